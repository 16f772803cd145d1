"""Tests for one shift in the mean of a series."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Literal

import numpy.typing as npt

from .._inputs.method_call import run
from .._output import figures
from .._results.base import HypothesisTestResult
from .._results.breaks import PathResult, RegimesResult, SingleBreakResult, band_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class MeanShiftResult(PathResult, RegimesResult, SingleBreakResult, HypothesisTestResult):
    """The result of `mean_shift`: the test, the date and the two regimes' means."""

    _entry = "mean_shift"

    def plot(self) -> Figure:
        """Draw the data, the regimes' means, the break with its interval, and the path."""
        is_maximum = self.settings["statistic"] in ("cusum", "sup")
        return figures.single_break_figure(
            self.method,
            self._sample,
            self._fits(),
            self.break_index,
            interval=band_of(self._shown_interval()),
            path=self._record["path"],
            line=self._critical_line() if is_maximum else None,
        )


def mean_shift(
    y: npt.ArrayLike,
    *,
    statistic: Literal["cusum", "sup", "mean", "exp", "lm", "qll"] = "cusum",
    variance: Literal[
        "bias-corrected",
        "ar",
        "kernel",
        "hybrid",
        "nonparametric",
        "null-kernel",
        "iid",
        "self-normalized",
        "fixed-b",
    ] = "bias-corrected",
    trim: float = 0.15,
    lags: int | None = None,
    max_lags: int = 5,
    kernel: Literal["bartlett", "parzen", "qs", "daniell"] = "qs",
    bandwidth: float | None = None,
    smoothing: float = 2.0,
    b: float | None = None,
    span: Sequence[float] | None = None,
    pvalue: Literal["auto", "bootstrap", "asymptotic", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> MeanShiftResult:
    """Test for one shift in the mean of a serially correlated series, and date it.

    Parameters
    ----------
    y : array_like
        The series. The index of a pandas object supplies the dates.
    statistic : str
        "cusum", "sup", "mean", "exp", "lm" or "qll".
    variance : str
        The long-run variance: "bias-corrected", "ar", "kernel", "hybrid", "nonparametric",
        "null-kernel", "iid", "self-normalized" (with cusum) or "fixed-b" (with sup).
    trim : float
        The share of the sample at each end that cannot hold the break.
    lags : int, optional
        The autoregressive order. By default BIC chooses it.
    max_lags : int
        The largest order that BIC considers.
    kernel : str
        "qs", "bartlett", "parzen" or "daniell".
    bandwidth : float, optional
        The kernel's bandwidth. By default Andrews' (1991) plug-in.
    smoothing : float
        The nonparametric variance smooths over a half-width of smoothing * T^(4/5).
    b : float, optional
        The fixed-b bandwidth as a share of the sample. By default chosen from the persistence.
    span : pair of float, optional
        For lm: the shares of the sample between which it sums. By default 0 and 1.
    pvalue : str
        "bootstrap", "asymptotic", "none", or "auto": the bootstrap up to 1,000 observations.
    level : float
        The significance level at which the test concludes.
    replications : int, optional
        The number of simulated draws behind the p-value.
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
    MeanShiftResult

    Raises
    ------
    InputError
        If the series is not finite, constant, noiseless or too short, or an option is invalid
        or would be ignored.

    References
    ----------
    Yamazaki (2016), chapters 3 and 4; Bai (1997); Juhl and Xiao (2004); Kejriwal (2009);
    Shao and Zhang (2010); Sayginsoy and Vogelsang (2011).

    Examples
    --------
    >>> import structbreak as sb
    >>> sb.mean_shift(sb.datasets.load("nile")).break_date
    1898
    """
    return MeanShiftResult(*run("mean_shift", locals()))
