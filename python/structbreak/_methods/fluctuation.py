"""Recursive residuals, and the tests that watch sums of residuals wander."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .._inputs.method_call import run
from .._output import plot
from .._results.base import HypothesisTestResult
from .._results.breaks import PathResult, SometimesDatedResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class FluctuationResult(PathResult, SometimesDatedResult, HypothesisTestResult):
    """The result of `fluctuation`: the test, its path and the path's boundary.

    The CUSUM of squares also has `break_index` and `break_date`: the best date for a change in
    variance.
    """

    _entry = "fluctuation"

    @cached_property
    def boundary(self) -> pd.Series[float] | None:
        """The boundary at the test's level by date, or None with ``pvalue="none"``.

        The test rejects when the absolute path crosses it; the Nyblom test, when the path's
        average does.
        """
        values = self._record["boundary"]
        if values is None:
            return None
        return pd.Series(values, index=self.path.index, name="boundary", copy=True)

    def plot(self) -> Figure:
        """Draw the path with its boundary."""
        figure, (axes,) = plot.new_figure(self.method, 1)
        plot.draw_bounded_path(
            axes,
            plot.time_axis(axes, self._sample),
            self._record["path"],
            self._record["boundary"],
            average=self.statistic if self.settings["process"] == "nyblom" else None,
            level=self._level,
        )
        return figure

    def _fields(self) -> dict[str, Any]:
        fields = super()._fields()
        fields["path"]["boundary"] = self._record["boundary"]
        return fields


def fluctuation(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    process: Literal[
        "recursive-cusum", "ols-cusum", "cusum-squares", "ols-mosum", "nyblom"
    ] = "recursive-cusum",
    weights: npt.ArrayLike | str | None = None,
    intercept: Literal["breaking", "none"] = "breaking",
    window: float = 0.15,
    variance: Literal["iid", "kernel", "ar", "gaussian"] = "iid",
    kernel: Literal["bartlett", "parzen", "qs", "daniell"] = "qs",
    bandwidth: float | None = None,
    lags: int | None = None,
    max_lags: int = 5,
    pvalue: Literal["auto", "none", "bootstrap", "asymptotic"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> FluctuationResult:
    """Test that a regression is stable, by CUSUM, MOSUM or Nyblom-Hansen.

    Parameters
    ----------
    y : array_like or str
        The dependent variable, or a formula such as "y ~ x1 + log(x2)".
    x : array_like, optional
        The regressors, a column each, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    process : str
        "recursive-cusum", "ols-cusum", "cusum-squares", "ols-mosum" or "nyblom".
    weights : array_like or str, optional
        Positive weights for weighted least squares, or the name of their column in `data`.
    intercept : str
        "breaking" adds a constant, which is tested with the rest; "none" adds none.
    window : float
        The MOSUM's window, as a share of the sample.
    variance : str
        "iid", or under serial correlation "kernel" or "ar" (not for "nyblom"). For
        "cusum-squares" also "gaussian", the classical test, which assumes normal errors.
    kernel : str
        For the kernel variance: "qs", "bartlett", "parzen" or "daniell".
    bandwidth : float, optional
        That kernel's bandwidth. By default Andrews' AR(1) plug-in.
    lags : int, optional
        The order of the autoregressive variance. By default chosen by BIC.
    max_lags : int
        The largest order that BIC considers.
    pvalue : str
        "bootstrap", "asymptotic" (the published law), "none" (the statistic and path alone), or
        "auto": the published law if the residuals fit it, and otherwise the bootstrap.
    level : float
        The significance level at which the test concludes.
    replications : int, optional
        The number of draws of the bootstrap or of a simulated law.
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
    FluctuationResult

    Raises
    ------
    InputError
        If the regressors are collinear or fit y exactly, the process needs a constant and there is
        none, or an option is invalid or would be ignored.

    References
    ----------
    Brown, Durbin and Evans (1975); Ploberger and Kraemer (1992); Deng and Perron (2008); Chu,
    Hornik and Kuan (1995); Nyblom (1989); Hansen (1992).

    Examples
    --------
    >>> import structbreak as sb
    >>> round(sb.fluctuation(sb.datasets.load("nile"), process="ols-cusum").statistic, 4)
    2.9518
    """
    return FluctuationResult(*run("fluctuation", locals()))


def recursive_residuals(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    weights: npt.ArrayLike | str | None = None,
    intercept: Literal["breaking", "none"] = "breaking",
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> pd.Series[float]:
    """The standardised errors of predicting each observation from those before it.

    Parameters
    ----------
    y : array_like or str
        The dependent variable, or a formula such as "y ~ x1 + log(x2)".
    x : array_like, optional
        The regressors, a column each, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    weights : array_like or str, optional
        Positive weights for weighted least squares, or the name of their column in `data`.
    intercept : str
        "breaking" adds a constant; "none" adds none.
    time : str, optional
        The column of a frame that holds the dates. By default its only such column, or its index.
    missing : str
        "raise", or "drop" to leave out the rows that have a missing value.

    Returns
    -------
    Series
        T - k residuals by date. The k rows that raise the regressors' rank, usually the first,
        cannot be predicted and are left out. ``attrs["notes"]`` tells of rows dropped or sorted.

    References
    ----------
    Brown, Durbin and Evans (1975).

    Examples
    --------
    >>> import structbreak as sb
    >>> sb.recursive_residuals([1, 3, 5, 7]).round(3).to_dict()
    {2: 1.414, 3: 2.449, 4: 3.464}
    """
    record, sample = run("recursive_residuals", locals())
    dates = sample.labels.dates(0, len(sample.values))
    skipped = record["skipped"]
    dates = dates[len(skipped) :] if skipped[-1] < len(skipped) else dates.delete(skipped)
    residuals = pd.Series(record["values"], index=dates, name="recursive_residual", copy=True)
    if sample.notes:
        residuals.attrs["notes"] = sample.notes
    return residuals
