"""The long-run variance of a series."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt

from .._inputs.method_call import run
from .._output import figures
from .._output.description import format_number
from .._results.base import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class LongRunVarianceResult(Result):
    """The result of `long_run_variance`. ``float(result)`` is its `value`."""

    _entry = "long_run_variance"

    @property
    def value(self) -> float:
        """The estimate. Infinite, with a note, if the fitted autoregression has a unit root."""
        return float(self._record["value"])

    @property
    def break_indices(self) -> tuple[int, ...]:
        """The number of observations before each shift in mean that was allowed for."""
        return tuple(self._record["break_indices"])

    @property
    def break_dates(self) -> tuple[Hashable, ...]:
        """The label of the last observation before each shift."""
        return tuple(self._sample.labels.date(index - 1) for index in self.break_indices)

    @property
    def ar_coefficients(self) -> tuple[float, ...]:
        """The least-squares coefficients from lag 1 on. Only autoregressive estimates have them."""
        return self._by_lag("ar_coefficients")

    @property
    def ar_bias(self) -> tuple[float, ...]:
        """Their estimated first-order bias. Subtract it to correct them."""
        return self._by_lag("ar_bias")

    def _by_lag(self, name: str) -> tuple[float, ...]:
        if self._record.get(name) is None:
            raise AttributeError(f"This result has no {name}: it holds no autoregression.")
        return tuple(self._record[name].tolist())

    def plot(self) -> Figure:
        """Draw the data and the shifts that were allowed for, with the estimate above them."""
        caption = f"Long-run variance: {format_number(self.value)}"
        if self.break_indices:
            caption += " (vertical lines mark the shifts in mean)"
        return figures.series_figure(self.method, self._sample, caption, self.break_indices)

    def __float__(self) -> float:
        return self.value

    def _fields(self) -> dict[str, Any]:
        by_lag = [name for name in ("ar_coefficients", "ar_bias") if hasattr(self, name)]
        return super()._fields() | {
            **{name: getattr(self, name) for name in by_lag},
            "value": self.value,
            "break_indices": self.break_indices,
            "break_dates": [self._exported_date(index - 1) for index in self.break_indices],
        }


def long_run_variance(
    y: npt.ArrayLike,
    *,
    method: Literal[
        "bias-corrected",
        "bias-corrected-reciprocal",
        "ar",
        "kernel",
        "hybrid",
        "nonparametric",
        "iid",
    ] = "bias-corrected",
    breaks: Sequence[int] = (),
    n_breaks: int | None = None,
    trim: float = 0.15,
    lags: int | None = None,
    max_lags: int = 5,
    kernel: Literal["bartlett", "parzen", "qs", "daniell"] = "qs",
    bandwidth: float | None = None,
    smoothing: float = 2.0,
    prewhiten: bool = False,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> LongRunVarianceResult:
    """Estimate the sum of all autocovariances of a series about a mean that may shift.

    Parameters
    ----------
    y : array_like
        The series. The index of a pandas object supplies the dates.
    method : str
        "bias-corrected", "bias-corrected-reciprocal", "ar", "kernel", "hybrid", "nonparametric"
        or "iid".
    breaks : sequence of int
        The number of observations before each shift in mean, in increasing order. Dropped
        values do not count.
    n_breaks : int, optional
        Instead of `breaks`: date this many shifts by least squares, as `multiple_breaks` does.
    trim : float
        With `n_breaks`: the shortest regime, as a share of the sample.
    lags : int, optional
        The autoregressive order. By default BIC chooses it.
    max_lags : int
        The largest order that BIC considers.
    kernel : str
        "qs", "bartlett", "parzen" or "daniell".
    bandwidth : float, optional
        The kernel's bandwidth. By default Andrews' (1991) plug-in.
    smoothing : float
        The nonparametric method smooths over a half-width of smoothing * T^(4/5).
    prewhiten : bool
        Filter by an AR(1) before applying the kernel.
    time : str, optional
        The column of a frame that holds the dates. By default its only such column, or its index.
    missing : str
        "raise", or "drop" to leave out missing values while the rest keep their dates.

    Returns
    -------
    LongRunVarianceResult

    Raises
    ------
    InputError
        If the series is not finite, constant or too short, or an option is invalid or would be
        ignored.

    References
    ----------
    Yamazaki (2016), chapter 3; Andrews (1991); Andrews and Monahan (1992); Juhl and Xiao (2004);
    Kejriwal (2009).

    Examples
    --------
    >>> import structbreak as sb
    >>> round(sb.long_run_variance(sb.datasets.load("nile"), method="iid", breaks=[28]).value)
    15975
    """
    return LongRunVarianceResult(*run("long_run_variance", locals()))
