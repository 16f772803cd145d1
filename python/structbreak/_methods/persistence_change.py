"""Tests for a change between a unit root and stationarity."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .._inputs.method_call import run
from .._output import figures
from .._results.base import HypothesisTestResult
from .._results.breaks import DatedResult, PathResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ESTIMATES = ("root", "statistic", "pvalue", "lags", "ols_pvalue")


class PersistenceChangeResult(PathResult, DatedResult, HypothesisTestResult):
    """The result of `persistence_change`: the test, the date, the direction and the two regimes.

    No confidence interval is known for the date.
    """

    _entry = "persistence_change"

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
            line=self._critical_line() if is_extreme else None,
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


def _cell(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)


def persistence_change(
    y: npt.ArrayLike,
    *,
    method: Literal["lm", "lksn", "ratio", "busetti-taylor"] = "lm",
    statistic: Literal["exp", "avg", "inf", "sup", "mean", "score", "squared-score"] | None = None,
    trend: bool = False,
    demeaned: bool = True,
    quasi_difference: bool = False,
    thetas: Sequence[float] | None = None,
    direction: Literal["0to1", "1to0"] | None = None,
    recursive: bool = False,
    studentize: bool = True,
    lags: int | None = None,
    max_lags: int | None = None,
    trim: float = 0.2,
    break_index: int | None = None,
    break_date: Hashable | None = None,
    pvalue: Literal["auto", "simulation", "asymptotic", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> PersistenceChangeResult:
    """Test whether a series changed between a unit root and stationarity, and date the change.

    A rejection alone does not show a change, so read `conclusion`, which also weighs a unit-root
    test on each regime.

    Parameters
    ----------
    y : array_like
        The series. The index of a pandas object supplies the dates.
    method : str
        "lm" or "lksn", whose null is a unit root throughout; "ratio" or "busetti-taylor", whose
        null is stationarity throughout.
    statistic : str, optional
        For lm: "exp" (the default), "avg" or "inf". For lksn: "inf". For the others: "sup" (the
        default), "mean" or "exp". At a known date lm sums two t ratios by default; "score" and
        "squared-score" are Kurozumi's forms (13) and (12) if demeaned is off.
    trend : bool
        Whether to remove a linear trend as well as a level.
    demeaned : bool
        For lm: whether each regime has its own constant.
    quasi_difference : bool
        For lm with a trend: whether to detrend by quasi-differences.
    thetas : pair of float, optional
        The local alternatives of quasi-differencing in the two regimes. By default Kurozumi's.
    direction : str, optional
        Not for lm: test only against "0to1" (stationary, then a unit root) or "1to0" (the
        reverse). By default against both.
    recursive : bool
        For lksn: whether each date's regression uses only the stationary regime.
    studentize : bool
        For ratio: whether to divide by each regime's long-run variance. False is Kim's test.
    lags : int, optional
        For lm and lksn, the number of lagged differences; by default the last that is significant
        at 5%. For the others, the lags of a Bartlett long-run variance.
    max_lags : int, optional
        Where the search for lags starts. By default 12 (T / 100)^(1/4), or less in short regimes.
    trim : float
        The share of the sample at each end that cannot hold the change.
    break_index : int, optional
        For lm: the number of observations in the first regime, if known in advance.
    break_date : label, optional
        The same, as the last date of the first regime.
    pvalue : str
        "simulation" at the sample's own length, "asymptotic", "none", or "auto": simulation up
        to 2,000 observations (10,000 with quasi-differencing).
    level : float
        The significance level at which the test concludes.
    replications : int, optional
        The number of simulated draws behind the p-value; by default 5,000.
    seed : int
        The seed of the simulation. The same seed gives the same p-value.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    time : str, optional
        The column of a frame that holds the dates. By default its only such column, or its index.
    missing : str
        "raise", or "drop" to leave out missing values while the rest keep their dates.

    Returns
    -------
    PersistenceChangeResult

    Raises
    ------
    InputError
        If the series is not finite, noiseless or too short for the lags and trimming, or an
        option is invalid or would be ignored.

    References
    ----------
    Kurozumi (2005); Leybourne, Kim, Smith and Newbold (2003); Kim (2000); Leybourne and Taylor
    (2004); Busetti and Taylor (2004).

    Examples
    --------
    >>> import numpy as np
    >>> import structbreak as sb
    >>> noise = np.random.default_rng(1).normal(size=300)
    >>> result = sb.persistence_change(np.r_[noise[:150], noise[150:].cumsum()])
    >>> result.conclusion, result.direction
    ('change', '0to1')
    """
    return PersistenceChangeResult(*run("persistence_change", locals()))
