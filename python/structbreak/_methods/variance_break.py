"""Breaks in variance."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

import numpy.typing as npt
import pandas as pd

from .._inputs.method_call import run
from .._output import figures
from .._results.base import HypothesisTestResult
from .._results.breaks import DatedResult, FittedResult, PathResult, RegimesResult
from .._results.several import SeveralBreaksResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class VarianceBreakResult(
    SeveralBreaksResult, RegimesResult, FittedResult, PathResult, DatedResult, HypothesisTestResult
):
    """The result of `variance_break`: the test, the dates, and each regime's standard deviation.

    `regimes` has the residuals' standard deviation `sd`, its standard error, and its `ratio` to
    the regime before, which is 1 for the first. `break_index` is the best date for one break,
    whether or not there is one; `break_indices` are the breaks that were found. With `n_breaks`,
    `statistic` is NaN and there is no `path`.
    """

    _entry = "variance_break"

    def plot(self) -> Figure:
        """Draw the data, two standard deviations about their fit, and the breaks."""
        fits = self._fitted_between(self.break_indices)
        deviations = [regime["coefficients"][0] for regime in self._record["regimes"]]
        return figures.several_breaks_figure(
            self.method, self._sample, fits, self._bands(), deviations
        )


def variance_break(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    method: Literal["rank", "kappa2", "kappa1", "inclan-tiao"] = "rank",
    trim: float = 0.1,
    max_breaks: int = 5,
    n_breaks: int | None = None,
    pvalue: Literal["auto", "bootstrap", "asymptotic", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> VarianceBreakResult:
    """Test, count and date breaks in the variance of a series or of residuals.

    Parameters
    ----------
    y : array_like or str
        A stationary series, such as growth rates or returns, or a formula such as "y ~ x1 + x2".
    x : array_like, optional
        Regressors to take out first, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    method : str
        "rank" (ours, unharmed by fat tails), or the published "kappa2", "kappa1" or "inclan-tiao".
    trim : float
        The shortest regime, as a share of the sample.
    max_breaks : int
        The most breaks to find. The default shrinks if it does not fit.
    n_breaks : int, optional
        Date this many breaks, and run no tests.
    pvalue : str
        "bootstrap" (which allows for volatility clustering), "asymptotic", "none", or "auto": the
        bootstrap for "rank", and the limit law for the others.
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
        "raise", or "drop" to leave out the rows that have a missing value.

    Returns
    -------
    VarianceBreakResult

    Raises
    ------
    InputError
        If y is too short or fitted exactly, the regressors are collinear, or an option is invalid
        or would be ignored.

    References
    ----------
    Inclan and Tiao (1994); Sanso, Arago and Carrion (2004). The rank test, its bootstrap, the
    dates and their intervals are ours.

    Examples
    --------
    >>> import numpy as np, structbreak as sb
    >>> growth = 100 * np.log(sb.datasets.load("gdp")).diff().dropna()
    >>> [str(date) for date in sb.variance_break(growth).break_dates]
    ['1984Q1']
    """
    return VarianceBreakResult(*run("variance_break", locals()))
