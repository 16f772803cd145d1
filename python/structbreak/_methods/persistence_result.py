"""The result of a test for a change in persistence."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from .._base.lazy import cached_property
from .._output import figures
from .._output.description import Description, Table, format_pvalue
from .._results.base import HypothesisTestResult
from .._results.breaks import DatedResult, PathResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DIRECTIONS = {"0to1": "from stationary to a unit root", "1to0": "from a unit root to stationary"}
_ESTIMATES = ("root", "statistic", "pvalue", "lags", "ols_pvalue")


class PersistenceChangeResult(PathResult, DatedResult, HypothesisTestResult):
    """The result of `persistence_change`: the test, the date, the direction and the two regimes.

    No confidence interval is known for the date.
    """

    @property
    def direction(self) -> Literal["0to1", "1to0"]:
        """If there was a change: "0to1" from stationary to a unit root, "1to0" the reverse."""
        return self._record["direction"]  # type: ignore[no-any-return]

    @property
    def tail(self) -> Literal["lower", "upper"]:
        """Whether small ("lower") or large ("upper") values of the statistic reject."""
        return self._record["tail"]  # type: ignore[no-any-return]

    @property
    def t_ratios(self) -> tuple[float, float]:
        """The regimes' unit-root t ratios at the break date. Only the LM tests have them."""
        if self._record["t_ratios"] is None:
            raise AttributeError(f"This result has no t_ratios ({self.method}).")
        first, second = self._record["t_ratios"]
        return first, second

    @cached_property
    def regimes(self) -> pd.DataFrame:
        """A row per regime: its span, least-squares root and ADF-GLS test.

        `ols_pvalue` is that of the ordinary ADF test.
        The p-values ignore that the date was estimated. What could not be computed is NaN.
        """
        rows = self._regime_rows(self._sample.labels.date)
        frame = pd.DataFrame(rows, index=pd.RangeIndex(1, len(rows) + 1, name="regime"))
        return frame.astype({name: float for name in _ESTIMATES if frame[name].isna().any()})

    def plot(self) -> Figure:
        """Draw the two regimes with their roots, the break, and the path."""
        regimes = [
            (slice(regime["start"], regime["end"]), f"{name}: root {_cell(regime['root'], '.2f')}")
            for name, regime in zip(("Before", "After"), self._record["regimes"], strict=True)
        ]
        is_extreme = self.settings.get("statistic") in ("inf", "sup")
        return figures.persistence_figure(
            self.method,
            self._sample,
            regimes,
            self.break_index,
            path=None if self._record["date_is_given"] else self._record["path"],
            path_name="Sum of t ratios" if self._record["t_ratios"] else "Statistic by date",
            line=self.critical_values.get(0.05) if is_extreme else None,
        )

    def _regime_rows(self, date: Callable[[int], object]) -> list[dict[str, Any]]:
        return [
            {
                "start": date(regime["start"]),
                "end": date(regime["end"] - 1),
                "nobs": regime["end"] - regime["start"],
                **{name: regime[name] for name in (*_ESTIMATES, "pvalue_is_bound")},
            }
            for regime in self._record["regimes"]
        ]

    def _fields(self) -> dict[str, Any]:
        fields = super()._fields() | {"direction": self.direction, "tail": self.tail}
        if self._record["t_ratios"] is not None:
            fields["t_ratios"] = self.t_ratios
        return fields | {"regimes": self._regime_rows(self._exported_date)}

    def _facts(self) -> dict[str, str]:
        facts = super()._facts() | self._date_fact(self._record["date_is_given"])
        facts["Statistic"] += f" ({'small' if self.tail == 'lower' else 'large'} values reject)"
        doubt = "" if self.conclusion == "change" else ", if there was a change"
        return facts | {"Direction": f"{self.direction} ({_DIRECTIONS[self.direction]}{doubt})"}

    def _regime_cells(self, regime: dict[str, Any]) -> list[str]:
        pvalue = regime["pvalue"]
        return [
            self._sample.labels.span(regime["start"], regime["end"] - 1),
            str(regime["end"] - regime["start"]),
            _cell(regime["root"], ".3f"),
            _cell(regime["statistic"], ".3f"),
            _cell(regime["lags"], "d"),
            "-" if pvalue is None else format_pvalue(pvalue, regime["pvalue_is_bound"]),
            _cell(regime["ols_pvalue"], ".3f"),
        ]

    def _describe(self) -> Description:
        description = super()._describe()
        header = ["Regime", "Observations", "Root", "ADF-GLS", "Lags", "P-value", "P (plain ADF)"]
        rows = [self._regime_cells(regime) for regime in self._record["regimes"]]
        description.tables.append(Table(header, rows))
        return description


def _cell(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)
