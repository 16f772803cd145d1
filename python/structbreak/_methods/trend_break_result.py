"""The result of `common_trend_break`, and the interval for its date."""

from __future__ import annotations

import math
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from .._base.call import call
from .._base.checks import number
from .._base.errors import InputError
from .._base.lazy import cached_property
from .._inputs.series import FloatArray
from .._output import figures
from .._output.description import Description, Table, format_number
from .._output.plain import to_json
from .._results.breaks import (
    DatedResult,
    DateInterval,
    PathResult,
    exported_interval,
    interval_text,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COEFFICIENTS = ("intercept", "slope", "slope_change", "level_change")
_MOST_VALUES_FOR_PRINTED_INTERVAL = 200_000
_MOST_PRINTED_UNITS = 20
_MOST_DRAWN_UNITS = 20


@dataclass(frozen=True)
class TrendBreakInterval(DateInterval):
    """A `DateInterval` for a break in trend, with how it was found.

    Attributes
    ----------
    lower, upper : float
        The ends as break indices, before rounding outward and clipping.
    method : str
        "bootstrap" or "asymptotic".
    errors : str
        The type of errors that was used: "stationary" or "integrated".
    settings : dict
        All else that was given or chosen.
    notes : tuple of str
        Plain sentences about anything doubtful.
    """

    lower: float
    upper: float
    method: Literal["bootstrap", "asymptotic"]
    errors: Literal["stationary", "integrated"]
    settings: dict[str, Any] = field(hash=False)
    notes: tuple[str, ...]


class CommonTrendBreakResult(PathResult, DatedResult):
    """The result of `common_trend_break`: the date, the SSR by date and each unit's trend.

    The method dates a break and does not test for one, so there is no p-value or conclusion.
    """

    @property
    def n_units(self) -> int:
        """The number of units used. `nobs` is the number of periods."""
        return int(self._record["n_units"])

    @property
    def ssr(self) -> float:
        """The sum of squared residuals over all units. `path` has it for every candidate date."""
        return float(self._record["ssr"])

    @property
    def verdict(self) -> str:
        """The date in one sentence."""
        return str(self._record["verdict"])

    @cached_property
    def units(self) -> pd.DataFrame:
        """A row per unit: `intercept`, `slope`, `slope_change` and `level_change`.

        With k = `break_index`, the trend in period t = 1..T is
        ``intercept + slope * t + (t > k) * (level_change + slope_change * (t - k))``.
        """
        columns = {name: self._record[f"{name}s"] for name in _COEFFICIENTS}
        return pd.DataFrame(columns, index=copy(self._sample.labels.unit_index), copy=True)

    def confidence_interval(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        errors: str = "auto",
        factors: bool = True,
        n_factors: int | None = None,
        replications: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> TrendBreakInterval:
        """An interval for the break date. It presumes that there is a break.

        Parameters
        ----------
        confidence_level : float
            The nominal coverage.
        method : str
            "bootstrap" (ours), or "asymptotic" for those of Kim (2009), which under-cover unless
            the break is strong.
        errors : str
            "stationary", "integrated" or "auto". State the type if you know it: "auto" can miss
            a unit root in a short, narrow panel.
        factors : bool
            Whether an asymptotic interval allows for common factors in the errors.
        n_factors : int, optional
            Their number, for the disjoint model with integrated errors. By default it is estimated.
        replications : int, optional
            The number of bootstrap panels, or of draws from a simulated limit law.
        seed : int
            The seed of those draws.
        threads : int, optional
            The most threads to use; by default as for the date. It does not affect the result.
        progress : bool, optional
            Whether long jobs show a bar. By default they do on a terminal or in a notebook.

        Raises
        ------
        InputError
            If no slope changes, the sample is too short, an option is invalid or would be ignored,
            or the input array was changed after the date was estimated.
        """
        options = {
            "confidence_level": number("confidence_level", confidence_level, 0, 1),
            "method": method,
            "errors": errors,
            "factors": factors,
            "n_factors": n_factors,
            "replications": replications,
            "seed": seed,
            "threads": self._record["threads"] if threads is None else threads,
        }
        record = self._refit("trend_break_interval", options, progress)
        ends, date = record["interval"], self._sample.labels.date
        return TrendBreakInterval(
            **ends,
            low_date=date(ends["low"] - 1),
            high_date=date(ends["high"] - 1),
            confidence_level=float(confidence_level),
            method=record["method"],
            errors=record["errors"],
            settings=dict(record["settings"]),
            notes=tuple(record["notes"]),
        )

    def plot(self) -> Figure:
        """Draw the units with their fits, and the SSR by date.

        Of more than 20 units, 20 are drawn, evenly spaced in the order of their slope changes.
        """
        self._refit("common_trend_break", {"threads": self._record["threads"]}, False)
        shown, interval = self._spread_of_units(_MOST_DRAWN_UNITS), self._default_interval
        return figures.trend_break_figure(
            self.method,
            self._sample,
            {unit: self._trend(unit) for unit in shown},
            self.break_index,
            interval=None if isinstance(interval, str) else (interval.low, interval.high),
            path=self._record["path"],
        )

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data. Where `confidence_interval` is None, a note says why."""
        fields, interval = super().to_dict(), self._default_interval
        if isinstance(interval, str):
            return fields | {"notes": [*self.notes, interval], "confidence_interval": None}
        exported = exported_interval(interval, self._exported_date)
        return fields | {"confidence_interval": to_json(exported)}

    def _refit(self, name: str, options: dict[str, Any], progress: bool | None) -> dict[str, Any]:
        """Call the core on the input again. It was not copied, so it may have been changed."""
        settings = self._record["settings"]
        fit = {"y": self._sample.values, "model": settings["model"], "trim": settings["trim"]}
        record: dict[str, Any] = call(name, fit | options, self._sample.labels, progress)
        # The tolerance is for a result that was pickled by another build.
        same_ssr = math.isclose(record["ssr"], self.ssr, rel_tol=1e-12)
        if record["break_index"] != self.break_index or not same_ssr:
            raise InputError(
                "The data changed after the break was dated: the sum of squared residuals was "
                f"{self.ssr:.12g} and is now {record['ssr']:.12g}. The result does not copy its "
                "input. Call common_trend_break again, on a copy if the array is to be reused."
            )
        return record

    @cached_property
    def _default_interval(self) -> TrendBreakInterval | str:
        """The interval that output shows, or why it shows none."""
        if self.nobs * self.n_units > _MOST_VALUES_FOR_PRINTED_INTERVAL:
            return (
                f"The interval is left out for more than {_MOST_VALUES_FOR_PRINTED_INTERVAL:,} "
                "values, because it takes time. The result's confidence_interval() computes it."
            )
        try:
            return self.confidence_interval(progress=False)
        except InputError as error:
            return f"confidence_interval() has no default interval here. {error}"

    def _spread_of_units(self, most: int) -> list[int]:
        """At most `most` positions, from the lowest slope change to the highest."""
        order = np.argsort(self._record["slope_changes"], kind="stable")
        ranks = np.linspace(0, self.n_units - 1, min(most, self.n_units)).round().astype(int)
        return [int(unit) for unit in order[ranks]]

    def _trend(self, unit: int) -> FloatArray:
        intercept, slope, turn, jump = (self._record[f"{name}s"][unit] for name in _COEFFICIENTS)
        periods = np.arange(1.0, self.nobs + 1)
        since = periods - self.break_index
        return np.asarray(intercept + slope * periods + (since > 0) * (jump + turn * since))

    def _fields(self) -> dict[str, Any]:
        units = {"unit": self.units.index.tolist(), **self.units.to_dict("list")}
        fields = {"n_units": self.n_units, "ssr": self.ssr, "verdict": self.verdict}
        return super()._fields() | fields | {"units": units}

    def _facts(self) -> dict[str, str]:
        labels, k, interval = self._sample.labels, self.break_index, self._default_interval
        facts = super()._facts()
        facts["Periods"] = facts.pop("Observations")
        facts |= {"Units": str(self.n_units), **self._date_fact(given=False)}
        if not isinstance(interval, str):
            how = f"{interval.method}, {interval.errors} errors"
            facts["95% interval"] = f"{interval_text(interval, labels)}; {how}"
        facts["Regimes"] = f"{labels.span(0, k - 1)}, {labels.span(k, self.nobs - 1)}"
        return facts | {"SSR": format_number(self.ssr)}

    def _unit_table(self) -> Table:
        joint = self._record["settings"]["model"] == "joint"
        frame = self.units[list(_COEFFICIENTS[1 : 3 if joint else 4])]
        heading = "Unit"
        if self.n_units > _MOST_PRINTED_UNITS:
            heading = f"Over {self.n_units} units"
            frame = frame.quantile([0, 0.25, 0.5, 0.75, 1])
            frame.index = pd.Index(["lowest", "25%", "median", "75%", "highest"])
        rows = [[str(name), *map(format_number, row)] for name, *row in frame.itertuples()]
        return Table([heading, *(name.replace("_", " ") for name in frame.columns)], rows)

    def _describe(self) -> Description:
        description = super()._describe()
        description.tables.append(self._unit_table())
        description.sentences["Estimate"] = self.verdict
        interval = self._default_interval
        description.notes += (interval,) if isinstance(interval, str) else interval.notes
        return description
