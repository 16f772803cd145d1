"""Breaks in the trend of one series."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

import numpy.typing as npt

from .._inputs.method_call import run
from .._output import figures
from .._results.base import HypothesisTestResult
from .._results.breaks import DatedResult, FittedResult, PathResult, RegimesResult
from .._results.several import SeveralBreaksResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class TrendBreakResult(
    SeveralBreaksResult, RegimesResult, FittedResult, PathResult, DatedResult, HypothesisTestResult
):
    """The result of `trend_break`: the test, the dates, and the growth in each regime.

    `regimes` has `growth` per period, its standard error and its 95% interval (`growth_low`,
    `growth_high`). Where the level may jump, `step` is the jump at the regime's start.
    `break_index` is the best date for one break, whether or not there is one; `break_indices` are
    the breaks that were found. With `n_breaks`, `statistic` is NaN and there is no `path`.
    """

    _entry = "trend_break"

    def plot(self) -> Figure:
        """Draw the data, the trend, and the breaks with their 95% intervals."""
        fits = self._fitted_between(self.break_indices)
        return figures.several_breaks_figure(self.method, self._sample, fits, self._bands())


def trend_break(
    y: npt.ArrayLike,
    *,
    model: Literal["joint", "disjoint", "level"] = "joint",
    trim: float = 0.1,
    max_breaks: int = 5,
    n_breaks: int | None = None,
    tails: Literal["estimated", "normal"] = "estimated",
    pvalue: Literal["auto", "bootstrap", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> TrendBreakResult:
    """Test, count and date breaks in a trend, with or without a unit root.

    Parameters
    ----------
    y : array_like
        The series in levels. Pass 100 times its log for growth in percent.
    model : str
        "joint" (the slope changes, and the lines meet), "disjoint" (the level may jump as well)
        or "level" (the level jumps, and the slope stays).
    trim : float
        The shortest regime, as a share of the sample. Not for "level".
    max_breaks : int
        The most breaks to find. The default shrinks if it does not fit.
    n_breaks : int, optional
        Date this many breaks, and run no tests.
    tails : str
        The shocks against which a jump is judged: of "estimated" tails, or "normal".
    pvalue : str
        "auto", which for a slope is "bootstrap", or "none" for the statistic alone.
    level : float
        The significance level of the test, and of each step of the count.
    replications : int, optional
        The number of bootstrap draws; by default 1,999.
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
    TrendBreakResult

    Raises
    ------
    InputError
        If y has under 30 observations or no noise, or an option is invalid or would be ignored.

    References
    ----------
    Harvey, Leybourne and Taylor (2009); Harvey and Leybourne (2014); Kejriwal and Perron (2010).
    The bootstrap, the test for several breaks, the intervals and the test for steps are ours.

    Examples
    --------
    >>> import numpy as np, structbreak as sb
    >>> growth = sb.trend_break(100 * np.log(sb.datasets.load("gdp")))
    >>> growth.conclusion, round(float(growth.regimes["growth"][1]), 2)
    ('no change', 0.78)
    """
    return TrendBreakResult(*run("trend_break", locals()))
