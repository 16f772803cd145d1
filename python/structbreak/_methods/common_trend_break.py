"""The date of a break in trend that the units of a panel share."""

from __future__ import annotations

import math
from collections.abc import Hashable
from copy import copy
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._base.labels import literal
from .._base.lazy import cached_property
from .._inputs.arrange import FloatArray
from .._inputs.method_call import run
from .._output import figures
from .._output.plain import to_json
from .._results.base import HypothesisTestResult, PanelResult
from .._results.breaks import (
    DatedResult,
    PathResult,
    band_of,
    exported_interval,
)
from .._results.unit_dates import TrendBreakInterval, UnitDatesResult, trend_interval

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COEFFICIENTS = ("intercept", "slope", "slope_change", "level_change")
_MOST_DRAWN_UNITS = 20


class CommonTrendBreakResult(PanelResult, PathResult, DatedResult):
    """The result of `common_trend_break`: the date, the SSR by date and each unit's trend.

    Unless a test was asked for, there is no statistic, p-value or conclusion.
    """

    _entry = "common_trend_break"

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
        method: Literal["bootstrap", "asymptotic"] = "bootstrap",
        errors: Literal["auto", "stationary", "integrated"] = "auto",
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
        options = {name: value for name, value in locals().items() if name != "self"}
        return self._interval(options, options.pop("progress"))

    def unit_dates(
        self,
        confidence_level: float = 0.95,
        *,
        method: Literal["bootstrap", "asymptotic"] = "bootstrap",
        errors: Literal["auto", "stationary", "integrated"] = "auto",
        factors: bool = True,
        n_factors: int | None = None,
        replications: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> UnitDatesResult:
        """Date each unit alone, and set its interval beside that of the common date.

        The options are those of `confidence_interval`. `factors` and `n_factors` concern only the
        common date, and with ``errors="auto"`` each unit gets its own type.
        """
        options = {name: value for name, value in locals().items() if name != "self"}
        record = self._refit("unit_dates", options, options.pop("progress"))
        return UnitDatesResult(record, self._sample)

    def _interval(self, options: dict[str, Any], progress: bool | None) -> TrendBreakInterval:
        record = self._refit("trend_break_interval", options, progress)
        return trend_interval(record, options["confidence_level"], self._sample.labels)

    def plot(self) -> Figure:
        """Draw the units with their fits, and the SSR by date.

        Of more than 20 units, 20 are drawn, evenly spaced in the order of their slope changes.
        """
        self._refit("common_trend_break", {}, False)
        shown, interval = self._spread_of_units(_MOST_DRAWN_UNITS), self._default_interval
        return figures.trend_break_figure(
            self.method,
            self._sample,
            {unit: self._trend(unit) for unit in shown},
            self.break_index,
            interval=None if isinstance(interval, str) else band_of(interval),
            path=self._record["path"],
        )

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data. Where `confidence_interval` is None, a note says why."""
        fields, interval = super().to_dict(), self._default_interval
        if isinstance(interval, str):
            return fields | {"notes": list(self._describe().notes), "confidence_interval": None}
        exported = exported_interval(interval, self._exported_date)
        return fields | {"confidence_interval": to_json(exported)}

    def _refit(self, name: str, options: dict[str, Any], progress: bool | None) -> dict[str, Any]:
        """Call the core on the input again. It was not copied, so it may have been changed."""
        settings = self._record["settings"]
        fit = {"y": self._sample.values, "model": settings["model"], "trim": settings["trim"]}
        if options.get("threads") is None:
            options = options | {"threads": self._record["threads"]}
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
        if asked := self._interval_options:
            return self.confidence_interval(**asked)
        try:
            return self._interval({"confidence_level": 0.95, "for_output": True}, False)
        except InputError as error:
            return str(error)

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

    def _for_description(self) -> dict[str, Any]:
        found = self._default_interval
        if isinstance(found, str):
            return {"refusal": literal(found)}
        fields = vars(found) | {"low_date": None, "high_date": None}
        return {"interval": fields | {"interval": fields, "notes": list(map(literal, found.notes))}}


class CommonTrendTestResult(CommonTrendBreakResult, HypothesisTestResult):
    """The result of `common_trend_break` with ``pvalue="bootstrap"``: the date, and the test.

    In a panel that is too short for the test, `statistic` is NaN and `pvalue` None.
    """


def common_trend_break(
    y: npt.ArrayLike | str,
    data: pd.DataFrame | None = None,
    *,
    entity: Hashable = None,
    time: Hashable = None,
    model: Literal["joint", "disjoint"] = "joint",
    trim: float = 0.15,
    pvalue: Literal["none", "bootstrap"] = "none",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    missing: Literal["raise", "drop"] = "raise",
) -> CommonTrendBreakResult:
    """Date a break in trend that all units of a panel share, and test for it if asked.

    Each unit has its own line before and after the break. Only the date is common, and it
    minimises the sum of squared residuals over all units.

    Parameters
    ----------
    y : array_like or str
        A row per period and a column per unit, one series, or the name of a column of `data`.
    data : DataFrame, optional
        A long frame, with a row for each unit and date, in any order.
    entity : str, optional
        The column of a long frame that names the units.
    time : str, optional
        The column of a long frame that holds the dates.
    model : str
        "joint" (the slope changes, and the lines meet) or "disjoint" (the level jumps as well).
    trim : float
        The share of the sample at each end that cannot hold the break.
    pvalue : str
        "none" for the date alone, or "bootstrap" to test that the trends break.
    level : float
        The significance level at which that test concludes.
    replications : int, optional
        The number of its draws; by default 999.
    seed : int
        The seed of those draws.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    missing : str
        "raise", or "drop" to leave out the units that have a missing value.

    Returns
    -------
    CommonTrendBreakResult
        It refers to an array of floats without copying it, so leave the array unchanged until
        you have the intervals and plots that you need.

    Raises
    ------
    InputError
        If the panel is unbalanced or too short, or every unit is a straight line.

    References
    ----------
    Kim (2009); Perron and Zhu (2005) for one series. The test is ours.

    Examples
    --------
    >>> import structbreak as sb
    >>> parity = sb.datasets.load("parity")
    >>> sb.common_trend_break("lp", parity, entity="country", time="quarter").break_index
    46
    """
    record, sample = run("common_trend_break", locals())
    return (CommonTrendBreakResult if pvalue == "none" else CommonTrendTestResult)(record, sample)
