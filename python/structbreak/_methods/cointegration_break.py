"""Tests for cointegration that allow the relation to shift."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .._inputs.method_call import run
from .._output import figures
from .._results.base import SignificanceResult
from .._results.breaks import DatedResult, FittedResult, PathResult
from .._results.regression import RegressionRegimesResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class CointegrationBreakResult(
    RegressionRegimesResult, FittedResult, PathResult, DatedResult, SignificanceResult
):
    """The result of `cointegration_break`. It has a verdict but no conclusion.

    The date is the least-squares one, and is no evidence that the relation shifted.
    """

    _entry = "cointegration_break"

    @cached_property
    def regimes(self) -> pd.DataFrame:
        """A row per regime: its dates, size and coefficients. They have no standard errors."""
        return self._regime_frame().dropna(axis=1, how="all")

    def plot(self) -> Figure:
        """Draw y with its long-run relation, and the statistic by date."""
        return figures.single_break_figure(
            self.method,
            self._sample,
            self._fitted_between([self.break_index]),
            self.break_index,
            interval=None,
            path=self._record["path"],
            line=self._critical_line(),
        )


def cointegration_break(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    model: Literal["regime", "level", "trend", "regime-trend"] = "regime",
    statistic: Literal["adf", "zt", "za"] = "adf",
    lags: int | None = None,
    bandwidth: int | None = None,
    trim: float = 0.15,
    pvalue: Literal["auto", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> CointegrationBreakResult:
    """Test for cointegration, by a relation that may shift once.

    Parameters
    ----------
    y : array_like or str
        The dependent variable in levels, or a formula such as "log(y) ~ log(x1) + x2".
    x : array_like, optional
        The regressors in levels, a column each, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    model : str
        What shifts: "level" (the constant), "trend" (the same, beside a linear trend), "regime"
        (the constant and the slopes) or "regime-trend" (those and a trend).
    statistic : str
        "adf", or Phillips' "zt" or "za", which have more power and can reject far too often.
    lags : int, optional
        For "adf": the lagged differences. By default 4 (T/100)^(1/4) rounded up, or what fits.
    bandwidth : int, optional
        For "zt" and "za": the lags of Bartlett's weights. By default the same, rounded down.
    trim : float
        The share of the sample at each end that cannot hold the break.
    pvalue : str
        "auto" for a law simulated with these options, or "none" for the statistic alone.
    level : float
        The significance level at which the test concludes.
    replications : int, optional
        The number of draws of that law; by default 9,999.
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
    CointegrationBreakResult

    Raises
    ------
    InputError
        If there is no regressor, the regressors are collinear or fit y exactly, the sample is too
        short, or an option is invalid or would be ignored.

    References
    ----------
    Gregory and Hansen (1996a, 1996b); Phillips (1987).

    Examples
    --------
    >>> import structbreak as sb
    >>> italy = sb.datasets.load("parity").query("country == 'ITA'").set_index("quarter")
    >>> result = sb.cointegration_break("ls ~ lp", data=italy)
    >>> round(result.statistic, 3), result.pvalue > 0.05
    (-4.109, True)
    """
    return CointegrationBreakResult(*run("cointegration_break", locals()))
