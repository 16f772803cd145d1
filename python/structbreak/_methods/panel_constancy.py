"""Tests that the slopes of a panel regression are constant over time."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._inputs.panel import as_panel
from .._inputs.regression import NamesOrNumbers
from .panel_constancy_result import PanelConstancyResult


def panel_constancy(
    y: npt.ArrayLike | str,
    x: NamesOrNumbers | Mapping[str, npt.ArrayLike] | None = None,
    data: pd.DataFrame | None = None,
    *,
    entity: Hashable = None,
    time: Hashable = None,
    fixed: NamesOrNumbers | None = None,
    statistic: str = "qll",
    slopes: str = "heterogeneous",
    sup_form: str | None = None,
    trim: float | None = None,
    covariance: str = "classical",
    bandwidth: float | None = None,
    diagonal: bool = False,
    pooled_residuals: bool = False,
    center: bool = False,
    c_bar: float | None = None,
    pvalue: str = "auto",
    missing: str = "raise",
) -> PanelConstancyResult:
    """Test that the slopes of a panel regression are constant over time.

    Each unit has its own intercept, which is not tested. Errors may be correlated across units.
    The regressors must be stationary and strictly exogenous, and T large against N.

    Parameters
    ----------
    y : array_like or str
        A T x N array, a wide frame, a Series with a two-level index, a column of `data`, or a
        formula such as "y ~ x1 + log(x2)".
    x : array_like, dict or names, optional
        The regressors under test, without a constant: T x N or T x N x k, wide frames (one, a
        list or a dict), or columns of `data`.
    data : DataFrame, optional
        A long frame, with a row per unit and date in any order.
    entity, time : str, optional
        Its columns of units and dates. A two-level index needs neither.
    fixed : array_like or names, optional
        Regressors whose slopes are fitted but not tested.
    statistic : str
        "qll" (negative; small values reject), "lm" or "sup".
    slopes : str
        Under the null: "heterogeneous" (a slope per unit) or "homogeneous" (one for all).
        "sequential" tells constant, heterogeneous and time-varying slopes apart.
    sup_form : str, optional
        For "sup": "score" (the default) or the paper's "wald", which over-rejects unless N / T is
        below about 0.05.
    trim : float, optional
        For "sup": the share of dates left out at each end. By default 0.15.
    covariance : str
        "classical", or "hac" for serially correlated errors.
    bandwidth : float, optional
        For "hac": that of the quadratic-spectral kernel. By default Andrews' AR(1) plug-in.
    diagonal : bool
        Take the errors as uncorrelated across units, which allows more units than dates.
    pooled_residuals : bool
        With homogeneous slopes, estimate the errors' covariance from the pooled fit. It holds the
        size when N is near T.
    center : bool
        Subtract each unit's mean from x. Without it, the test depends on the origin of x and also
        reacts to moving intercepts.
    c_bar : float, optional
        For "qll": the variation against which it is optimal. By default it maximises average power.
    pvalue : str
        "auto" for the limit law, or "none" for the statistic alone.
    missing : str
        "raise", or "drop" to leave out the incomplete units.

    Returns
    -------
    PanelConstancyResult
        Its `units` frame shows which units moved.

    Raises
    ------
    InputError
        If the panel is unbalanced or too short for its units, a regressor is constant within a
        unit, the covariance is singular, or an option is invalid or would be ignored.

    References
    ----------
    Yamazaki (2016), chapter 2; Elliott and Mueller (2006). The score form of sup, the HAC recipe
    and the statistics by unit are our extensions.

    Examples
    --------
    >>> import structbreak as sb
    >>> result = sb.panel_constancy(
    ...     "I(ls.diff()) ~ I(ld.diff())", data=sb.datasets.load("parity"),
    ...     entity="country", time="quarter", missing="drop",
    ... )
    >>> round(result.statistic, 3), round(result.pvalue, 3)
    (-18.209, 0.417)
    """
    sample, arguments = as_panel(y, x, data, entity=entity, time=time, fixed=fixed, missing=missing)
    # The units are tested on first use, by when the caller may have changed the arrays.
    sample.values = arguments["y"] = sample.values.copy(order="K")
    for role in ("x", "fixed"):
        arguments[role] = [values.copy(order="K") for values in arguments[role]]
    arguments |= {
        "statistic": statistic,
        "slopes": slopes,
        "sup_form": sup_form,
        "trim": trim,
        "covariance": covariance,
        "bandwidth": bandwidth,
        "diagonal": diagonal,
        "pooled_residuals": pooled_residuals,
        "center": center,
        "c_bar": c_bar,
        "pvalue": pvalue,
    }
    record = call("panel_constancy", arguments, sample.labels, progress=False)
    record["arguments"] = arguments
    return PanelConstancyResult(record, sample)
