"""Tests for a unit root that allow the trend to break."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

import numpy.typing as npt

from .._inputs.method_call import run
from .._output import figures
from .._results.base import SignificanceResult
from .._results.breaks import FittedResult, PathResult, SometimesDatedResult
from .._results.several import SeveralDatesResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class UnitRootResult(
    SeveralDatesResult, FittedResult, PathResult, SometimesDatedResult, SignificanceResult
):
    """The result of `unit_root`. It tests for no change, so it has a verdict but no conclusion.

    The dates are where the trend was allowed to break, and are no evidence that it did.
    `break_index`, `break_date` and `path` need one break.
    """

    _entry = "unit_root"

    def plot(self) -> Figure:
        """Draw the data with the broken trend and, with one break, the statistic by date."""
        fits = self._fitted_between(self.break_indices)
        if self.n_breaks != 1:
            breaks = dict.fromkeys(self.break_indices)
            return figures.several_breaks_figure(self.method, self._sample, fits, breaks)
        return figures.single_break_figure(
            self.method,
            self._sample,
            fits,
            self.break_index,
            interval=None,
            path=self._record["path"],
            line=self._critical_line(),
        )


def unit_root(
    y: npt.ArrayLike,
    *,
    breaks: int = 1,
    model: Literal["disjoint", "joint", "level"] = "disjoint",
    method: Literal["gls", "zivot-andrews"] = "gls",
    lags: int | None = None,
    lag_rule: Literal["fixed", "aic", "bic", "t"] = "fixed",
    max_lags: int | None = None,
    each_date: bool = False,
    trim: float = 0.15,
    pvalue: Literal["auto", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> UnitRootResult:
    """Test for a unit root around a trend that may break.

    Parameters
    ----------
    y : array_like
        The series in levels.
    breaks : int
        The number of breaks to allow: 0, 1 or 2.
    model : str
        What may break: "disjoint" (level and slope), "joint" (the slope) or "level".
    method : str
        "gls", which keeps its level when a random walk has a break, or "zivot-andrews".
    lags : int, optional
        The number of lagged differences. By default 4 (T/100)^(1/4) rounded up, or what fits.
    lag_rule : str
        "fixed", or choose the lags by "aic", "bic" or "t" (the last that is significant at 10%).
    max_lags : int, optional
        The most that such a rule tries. By default 12 (T/100)^(1/4) rounded up, or what fits.
    each_date : bool
        Apply the rule at each date, and not once with no break.
    trim : float
        The shortest regime, as a share of the sample.
    pvalue : str
        "auto" for a law simulated with these options, or "none" for the statistic alone.
    level : float
        The significance level at which the test concludes.
    replications : int, optional
        The number of draws of that law; by default 9,999, or 999 with two breaks.
    seed : int
        The seed of those draws.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    time : str, optional
        The column of a frame that holds the dates. By default its only such column, or its index.
    missing : str
        "raise", or "drop" to leave out missing values.

    Returns
    -------
    UnitRootResult

    Raises
    ------
    InputError
        If y is too short for the trim and the lags or has no noise, or an option is invalid or
        would be ignored.

    References
    ----------
    Harvey, Leybourne and Taylor (2013); Zivot and Andrews (1992). The GLS test with jumps in level
    is our extension.

    Examples
    --------
    >>> import structbreak as sb
    >>> result = sb.unit_root(sb.datasets.load("nile"))
    >>> round(result.statistic, 3), result.break_date, result.pvalue < 0.01
    (-5.063, 1898, True)
    """
    return UnitRootResult(*run("unit_root", locals()))
