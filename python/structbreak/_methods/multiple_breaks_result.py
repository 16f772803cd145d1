"""The result of `multiple_breaks`."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._base.checks import number
from .._base.lazy import cached_property
from .._output import figures
from .._output.description import Description, Table, format_number, format_pvalue
from .._results.base import LEVELS, HypothesisTestResult
from .._results.breaks import DateInterval, date_interval, exported_interval, interval_text
from .._results.regression import RegressionRegimesResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CRITICAL = [f"critical_{level:.0%}".removesuffix("%") for level in LEVELS]


class MultipleBreaksResult(RegressionRegimesResult, HypothesisTestResult):
    """The result of `multiple_breaks`: the count, the dates, the tests and the regimes.

    `statistic`, `pvalue` and `critical_values` are those of UDmax. No tests run if `n_breaks` was
    given or the fit is exact: `statistic` is then NaN, and `pvalue` None.
    """

    @property
    def n_breaks(self) -> int:
        """The number of breaks, as chosen or given. It may be 0."""
        return len(self.break_indices)

    @property
    def break_indices(self) -> tuple[int, ...]:
        """The number of observations before each break, as `numpy.split` takes them."""
        return tuple(self._record["break_indices"])

    @property
    def break_dates(self) -> tuple[Hashable, ...]:
        """The label of the last observation before each break."""
        return tuple(self._sample.labels.date(index - 1) for index in self.break_indices)

    @property
    def partitions(self) -> dict[int, tuple[int, ...]]:
        """The least-squares break indices for each number of breaks."""
        return {m: tuple(fit["break_indices"]) for m, fit in enumerate(self._record["fits"])}

    @cached_property
    def ssr(self) -> pd.Series[float]:
        """The least sum of squared residuals, by number of breaks."""
        return self._by_count(["ssr"])["ssr"]

    @cached_property
    def criteria(self) -> pd.DataFrame:
        """The criteria `bic` and `lwz`, by number of breaks. Smaller is better."""
        return self._by_count(["bic", "lwz"])

    @cached_property
    def tests(self) -> pd.DataFrame:
        """A row per test: `statistic`, `pvalue`, `critical_10`, `critical_5` and `critical_1`.

        WDmax is weighted for the 5% level, and is left out with ``pvalue="none"``.
        """
        tests = self._record["tests"]
        rows = [
            test | dict(zip(_CRITICAL, test["critical_values"], strict=False)) for test in tests
        ]
        index = pd.Index([test["name"] for test in tests], name="test")
        return pd.DataFrame(rows, index, ["statistic", "pvalue", *_CRITICAL]).astype(float)

    @property
    def selected(self) -> dict[str, int]:
        """The number of breaks by each rule that ran: "sequential", "bic" and "lwz"."""
        return dict(self._record["selected"])

    def confidence_interval(self, confidence_level: float = 0.95) -> list[DateInterval]:
        """Bai's (1997) interval for each break date. They presume that the count is right."""
        laws = self._record["date_laws"]
        if not laws:
            number("confidence_level", confidence_level, 0, 1)
        return [date_interval(law, confidence_level, self._sample.labels) for law in laws]

    def plot(self) -> Figure:
        """Draw the data, the regimes' fits, and the breaks with their 95% intervals."""
        intervals = [(interval.low, interval.high) for interval in self.confidence_interval()]
        breaks = dict(zip(self.break_indices, intervals, strict=True))
        return figures.several_breaks_figure(self.method, self._sample, self._fits(), breaks)

    def _by_count(self, columns: list[str]) -> pd.DataFrame:
        fits = self._record["fits"]
        return pd.DataFrame(fits, pd.RangeIndex(len(fits), name="n_breaks"), columns)

    def _fields(self) -> dict[str, Any]:
        fits = self._record["fits"]
        tests = {
            test["name"]: {
                **{key: test[key] for key in ("statistic", "pvalue", "pvalue_is_bound")},
                "critical_values": dict(zip(LEVELS, test["critical_values"], strict=False)),
            }
            for test in self._record["tests"]
        }
        return super()._fields() | {
            "n_breaks": self.n_breaks,
            "break_indices": self.break_indices,
            "break_dates": [self._exported_date(index - 1) for index in self.break_indices],
            "confidence_intervals": [
                exported_interval(interval, self._exported_date)
                for interval in self.confidence_interval()
            ],
            "selected": self.selected,
            "partitions": self.partitions,
            "ssr": [fit["ssr"] for fit in fits],
            "criteria": {name: [fit[name] for fit in fits] for name in ("bic", "lwz")},
            "tests": tests,
        }

    def _test_facts(self) -> dict[str, str]:
        """The tests have a table, so the headline is the count."""
        rules = ", ".join(f"{rule} {count}" for rule, count in self.selected.items())
        return {"Breaks": f"{self.n_breaks} ({rules or 'given'})"}

    def _partition_tables(self) -> list[Table]:
        """For a mean, a row per regime says it all. A regression lists its dates apart."""
        labels = self._sample.labels
        intervals = [interval_text(interval, labels) for interval in self.confidence_interval()]
        if self._terms() == ("const",) and "const" in self._record["breaking_terms"]:
            table = self._compact_table(("mean",))
            if intervals:
                table.header.append("95% interval of end")
                for row, interval in zip(table.rows, [*intervals, ""], strict=True):
                    row.append(interval)
            return [table]
        ends = zip(self.break_indices, intervals, strict=True)
        dates = Table(["Break after", "95% interval"], [[labels.text(k - 1), i] for k, i in ends])
        return [dates, *super()._regime_tables()]

    def _regime_tables(self) -> list[Table]:
        tests = Table(
            ["Test", "Statistic", "P-value", "5% critical value"],
            [_test_row(test) for test in self._record["tests"]],
        )
        if self.pvalue is None:
            del tests.header[2:]
        return [table for table in (*self._partition_tables(), tests) if table.rows]

    def _describe(self) -> Description:
        description = super()._describe()
        del description.sentences["Alternative"]
        if not self._record["tests"]:
            del description.sentences["Null hypothesis"]
        return description


def _test_row(test: dict[str, Any]) -> list[str]:
    row = [test["name"], format_number(test["statistic"])]
    if test["pvalue"] is None:
        return row
    pvalue = format_pvalue(test["pvalue"], test["pvalue_is_bound"])
    return [*row, pvalue, f"{test['critical_values'][1]:.4g}"]
