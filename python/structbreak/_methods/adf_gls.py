"""The ADF-GLS test for a unit root."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

import numpy.typing as npt

from .._inputs.method_call import run
from .._output import figures
from .._results.base import SignificanceResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class AdfGlsResult(SignificanceResult):
    """The result of `adf_gls`. It tests for no change, so it has a verdict but no conclusion."""

    _entry = "adf_gls"

    def plot(self) -> Figure:
        """Draw the data, with the statistic and its critical value above them."""
        caption = f"Statistic: {self.statistic:.4g}"
        if line := self._critical_line():
            caption += f"; {line[0]:.0%} critical value: {line[1]:.4g} (smaller rejects)"
        return figures.series_figure(self.method, self._sample, caption)


def adf_gls(
    y: npt.ArrayLike,
    *,
    trend: bool = False,
    lags: int | None = None,
    max_lags: int | None = None,
    pvalue: Literal["auto", "simulation", "asymptotic", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> AdfGlsResult:
    """Test a unit root against stationarity, after detrending by quasi-differences.

    Parameters
    ----------
    y : array_like
        The series. The index of a pandas object supplies the dates.
    trend : bool
        Whether to remove a linear trend as well as a level.
    lags : int, optional
        The number of lagged differences. By default the last that is significant at 5%.
    max_lags : int, optional
        Where that search starts. By default 12 (T / 100)^(1/4), or less in a short sample.
    pvalue : str
        "simulation" at the sample's own length, "asymptotic", "none", or "auto": simulation up
        to 2,000 observations.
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
    AdfGlsResult

    Raises
    ------
    InputError
        If the series is not finite, noiseless or too short, or an option is invalid or would be
        ignored.

    References
    ----------
    Elliott, Rothenberg and Stock (1996).

    Examples
    --------
    >>> import structbreak as sb
    >>> sb.adf_gls(sb.datasets.load("nile"), lags=1).pvalue < 0.05
    True
    """
    return AdfGlsResult(*run("adf_gls", locals()))
