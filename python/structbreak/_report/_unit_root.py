"""Whether data wander, and the transform that would make them stationary."""

from __future__ import annotations

from typing import Any

from .._base.errors import InputError
from .._inputs.arrange import FloatArray
from .._methods.adf_gls import AdfGlsResult, adf_gls
from .._methods.long_run_variance import long_run_variance
from ._inquiry import LEVEL, Inquiry, rejects

_REPLICATIONS = 999


def max_lags(nobs: int) -> int:
    """The methods' default longest autoregression, or the longest that a short sample allows."""
    return min(5, max(nobs - 3, 0) // 2)


def _order(values: FloatArray) -> int:
    """The autoregressive order by BIC. The test's own search takes long lags, which cost power."""
    most = max_lags(len(values))
    try:
        return int(long_run_variance(values, method="ar", max_lags=most).settings["lags"])
    except InputError:
        return 1


def unit_root_test(
    inquiry: Inquiry, name: str, title: str, values: FloatArray, **settings: Any
) -> AdfGlsResult | None:
    lags = max(_order(values) - 1, 0)
    return inquiry.run(name, title, adf_gls, values, lags=lags, **settings)


def wandering(
    inquiry: Inquiry, title: str, values: FloatArray, level: float = LEVEL
) -> AdfGlsResult | None:
    """The test, if the values are autocorrelated and it cannot reject a unit root."""
    test = unit_root_test(inquiry, "adf_gls", title, values, replications=_REPLICATIONS)
    return None if rejects(test, level) or _order(values) == 0 else test


def remedy(values: FloatArray) -> tuple[str, str]:
    """The transform to try, and the advice in words."""
    if (values > 0).all() and (values[-1] > values[0]).all():
        return "logdiff", (
            "The level is positive and grows, so take growth rates and run the report again: "
            "--transform logdiff, or numpy.log(y).diff().dropna() in Python."
        )
    return "diff", (
        "Take first differences and run the report again: --transform diff, or "
        "y.diff().dropna() in Python."
    )
