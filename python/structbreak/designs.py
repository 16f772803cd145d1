"""The papers' simulation designs, for `rejection_rate`.

Each function returns a frozen, picklable callable. Given a `numpy.random.Generator`, that draws
one series, or a tuple of a test's positional arguments.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np

from ._base.checks import number, one_of, whole_number
from ._base.errors import InputError
from ._batch import generators
from ._batch.generators import Coefficients, Data, Design
from ._inputs.arrange import FloatArray

__all__ = ["mean_shift", "panel_constancy", "persistence", "regression", "trend_break"]

_LARGEST_ROOT = 0.9999


def mean_shift(
    nobs: int,
    *,
    ar: float | Sequence[float] = (),
    ma: float | Sequence[float] = (),
    shift: float = 0.0,
    fraction: float = 0.5,
    innovations: Literal["normal", "t", "garch"] = "normal",
) -> Design[FloatArray]:
    """One shift in the mean of stationary ARMA noise whose innovations have unit variance.

    Parameters
    ----------
    nobs : int
        The length T.
    ar, ma : float or sequence of float
        The coefficients from lag 1 on, in u_t = ar_1 u_{t-1} + ... + e_t + ma_1 e_{t-1} + ...
    shift : float
        The shift in units of sqrt(omega / T), where omega is the noise's long-run variance.
    fraction : float
        The share of the sample before the shift.
    innovations : str
        "normal", "t" (5 degrees of freedom) or "garch" (GARCH(1, 1) with 0.1 and 0.8).

    References
    ----------
    Yamazaki (2016), chapter 4; Juhl and Xiao (2004). The t and GARCH innovations are ours.

    Examples
    --------
    >>> import numpy as np, structbreak as sb
    >>> sb.designs.mean_shift(200, ar=0.8, shift=6)(np.random.default_rng(0)).shape
    (200,)
    """
    ar, ma, shift = _numbers("ar", ar), _numbers("ma", ma), number("shift", shift)
    one_of("innovations", innovations, generators.INNOVATIONS)
    if (root := generators.largest_root(ar)) > _LARGEST_ROOT:
        raise InputError(
            f"ar = {ar} has a root of {root:.6g}, but stationary noise needs at most "
            f"{_LARGEST_ROOT}. For a unit root use designs.persistence."
        )
    if shift != 0 and abs(1 + sum(ma)) < 1e-12:
        raise InputError(
            f"ma = {ma} makes the long-run variance zero, and with it the unit of shift. "
            "Use coefficients that do not sum to -1."
        )
    noise = {"ar": ar, "ma": ma, "innovations": innovations}
    return _with_break(generators.mean_shift, nobs, fraction, **noise, shift=shift)


def regression(
    nobs: int,
    *,
    dgp: Literal["A", "B", "C"] = "A",
    change: float | Sequence[float] = 0.0,
    fraction: float = 0.5,
) -> Design[tuple[FloatArray, FloatArray]]:
    """A regression on a constant and one AR(1) regressor with ARMA(1, 1) noise, as (y, x).

    Parameters
    ----------
    nobs : int
        The length T.
    dgp : str
        The regressor's root and the noise's AR and MA coefficients: "A" (0.5, 0, 0),
        "B" (0.8, 0.5, 0.5) or "C" (0.9, 0.9, 0.9).
    change : float or pair of float
        The change in the intercept and in the slope. One number changes both.
    fraction : float
        The share of the sample before the change.

    References
    ----------
    Cho and Vogelsang (2017).
    """
    one_of("dgp", dgp, generators.REGRESSIONS)
    change = _pair("change", change)
    return _with_break(generators.regression, nobs, fraction, dgp=dgp, change=change)


def persistence(
    nobs: int,
    *,
    before: float = 1.0,
    after: float = 1.0,
    fraction: float = 0.5,
    start: float | None = None,
) -> Design[FloatArray]:
    """An AR(1) series whose root changes once. The default is a random walk throughout.

    Parameters
    ----------
    nobs : int
        The length T.
    before, after : float
        The roots of the two regimes.
    fraction : float
        The share of the sample in the first regime.
    start : float, optional
        The value before the first. By default 100 steps under the first root are discarded.

    References
    ----------
    Kurozumi (2005).
    """
    roots = {"before": number("before", before), "after": number("after", after)}
    start = None if start is None else number("start", start)
    return _with_break(generators.persistence, nobs, fraction, **roots, start=start)


def panel_constancy(
    nobs: int, units: int, *, dgp: Literal[1, 2, 3, 4] = 1, c: float = 0.0, correlation: float = 0.6
) -> Design[tuple[FloatArray, FloatArray]]:
    """A panel with fixed effects, one AR(1) regressor and correlated errors, as (y, x).

    Parameters
    ----------
    nobs, units : int
        T and N. The units' roots, U(0.3, 0.7), and variances, U(1, 3), depend on N alone.
    dgp : int
        A common slope that follows a random walk (1) or breaks at mid-sample (2), or each
        unit's own slope that does so (3 and 4).
    c : float
        The instability: a break of c / sqrt(T), or steps of c / T in units of the score's
        inverse standard deviation. Zero is the null hypothesis.
    correlation : float
        The correlation of any two units' errors, from 0 to below 1.

    References
    ----------
    Yamazaki (2016), chapter 2.
    """
    one_of("dgp", dgp, (1, 2, 3, 4))
    if not 0 <= number("correlation", correlation) < 1:
        raise InputError(f"correlation must be at least 0 and below 1, not {correlation!r}.")
    shape = {"nobs": whole_number("nobs", nobs, 2), "units": whole_number("units", units, 1)}
    slopes = {"dgp": int(dgp), "c": number("c", c), "correlation": float(correlation)}
    return Design(generators.panel_constancy, (*shape.items(), *slopes.items()))


def trend_break(
    nobs: int,
    units: int,
    *,
    model: Literal["joint", "disjoint"] = "joint",
    roots: float | Sequence[float] = 0.0,
    factor_root: float | None = None,
    scale: float = 1.0,
    fraction: float = 0.3,
) -> Design[FloatArray]:
    """A T x N panel whose linear trends break at one date.

    Parameters
    ----------
    nobs, units : int
        T and N. The units' parameters are redrawn for each panel, and at mid-range if N is 1.
    model : str
        "joint": the slopes change by U(0, 0.3). "disjoint": the levels too, by U(0.1, 0.4).
    roots : float or pair of float
        The root of the units' own AR(1) errors, or the range that it is drawn from.
    factor_root : float, optional
        The root of a common factor with U(0, 1) loadings. By default there is none.
    scale : float
        Multiplies the changes.
    fraction : float
        The share of the sample before the break.

    References
    ----------
    Kim (2009).
    """
    one_of("model", model, ("joint", "disjoint"))
    roots = tuple(sorted(_root("roots", root) for root in _pair("roots", roots)))
    return _with_break(
        generators.trend_break,
        nobs,
        fraction,
        units=whole_number("units", units, 1),
        model=model,
        roots=roots,
        factor_root=None if factor_root is None else _root("factor_root", factor_root),
        scale=number("scale", scale),
    )


def _with_break(draw: Callable[..., Data], nobs: int, fraction: float, **rest: Any) -> Design[Data]:
    nobs, fraction = whole_number("nobs", nobs, 2), number("fraction", fraction, 0, 1)
    if not 0 < generators.first_regime(nobs, fraction) < nobs:
        raise InputError(
            f"fraction = {fraction:g} leaves a regime of the {nobs} observations empty. "
            f"Use {1 / nobs:g} to {1 - 1 / nobs:g}."
        )
    return Design(draw, (("nobs", nobs), *rest.items(), ("fraction", fraction)))


def _numbers(name: str, values: Any) -> Coefficients:
    return tuple(number(name, value) for value in np.atleast_1d(values).tolist())


def _pair(name: str, values: object) -> Coefficients:
    pair = _numbers(name, values)
    if len(pair) not in (1, 2):
        raise InputError(f"{name} must be one number or two, not {len(pair)}.")
    return pair[0], pair[-1]


def _root(name: str, value: float) -> float:
    if not -1 < number(name, value) <= 1:
        raise InputError(f"{name} must be above -1 and at most 1, not {value!r}.")
    return float(value)
