"""The papers' simulation designs, for `rejection_rate`.

Each function returns a frozen, picklable callable. Given a `numpy.random.Generator`, that draws
one series, or a tuple of a test's positional arguments.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np

from ._base.checks import number, whole_number
from ._batch import generators
from ._batch.generators import Data, Design
from ._inputs.arrange import FloatArray

__all__ = ["mean_shift", "panel_constancy", "persistence", "regression", "trend_break"]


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
    noise = {"ar": _numbers("ar", ar), "ma": _numbers("ma", ma), "innovations": str(innovations)}
    return _with_break(generators.mean_shift, nobs, fraction, **noise, shift=number("shift", shift))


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
    return _with_break(
        generators.regression, nobs, fraction, dgp=str(dgp), change=_pair("change", change)
    )


def persistence(
    nobs: int,
    *,
    before: float = 1.0,
    after: float = 1.0,
    fraction: float = 0.5,
    start: float | None = None,
    short_run: float = 0.0,
) -> Design[FloatArray]:
    """An autoregression whose largest root changes once. The default is a random walk throughout.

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
    short_run : float
        A second root that does not change: psi in (1 - root L)(1 - psi L) x = u.

    References
    ----------
    Kurozumi (2005), equation 30.
    """
    roots = {"before": number("before", before), "after": number("after", after)}
    start = None if start is None else number("start", start)
    if number("short_run", short_run):
        roots["short_run"] = float(short_run)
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
    return _checked(
        generators.panel_constancy,
        nobs=whole_number("nobs", nobs, 2),
        units=whole_number("units", units, 1),
        dgp=whole_number("dgp", dgp, 1),
        c=number("c", c),
        correlation=number("correlation", correlation),
    )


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
    return _with_break(
        generators.trend_break,
        nobs,
        fraction,
        units=whole_number("units", units, 1),
        model=str(model),
        roots=tuple(sorted(_pair("roots", roots))),
        factor_root=None if factor_root is None else number("factor_root", factor_root),
        scale=number("scale", scale),
    )


def _with_break(draw: Callable[..., Data], nobs: int, fraction: float, **rest: Any) -> Design[Data]:
    return _checked(
        draw, nobs=whole_number("nobs", nobs, 2), **rest, fraction=number("fraction", fraction)
    )


def _checked(draw: Callable[..., Data], **parameters: Any) -> Design[Data]:
    design = Design(draw, tuple(parameters.items()))
    generators.needs_of(draw.__name__, design.parameters)
    return design


def _numbers(name: str, values: Any) -> tuple[float, ...]:
    return tuple(number(name, value) for value in np.atleast_1d(values).tolist())


def _pair(name: str, values: object) -> tuple[float, ...]:
    numbers = _numbers(name, values)
    return numbers * 2 if len(numbers) == 1 else numbers
