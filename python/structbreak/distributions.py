"""The null laws of the tests, for any trim and number of restrictions.

Each function returns a `NullLaw`, with ``pvalue(statistic)`` and ``critical_value(level)``.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from ._base import moved as _moved
from ._laws.multiple_breaks import sequential_f, sup_f, ud_max, wd_max
from ._laws.null_law import NullLaw, build_law
from ._laws.panel import constancy_power, optimal_c_bar
from ._laws.persistence import persistence_lm, persistence_power

__all__ = [
    "NullLaw",
    "constancy_power",
    "cramer_von_mises",
    "cusum",
    "exp_wald",
    "fixed_b",
    "fixed_b_at",
    "mean_wald",
    "optimal_c_bar",
    "persistence_lm",
    "persistence_power",
    "qll",
    "self_normalized",
    "sequential_f",
    "sup_f",
    "sup_wald",
    "ud_max",
    "wd_max",
]


def sup_wald(df: int = 1, trim: float = 0.15, nobs: int | None = None) -> NullLaw:
    """Return the law of the largest Wald statistic over the candidate dates.

    Parameters
    ----------
    df : int
        The number of restrictions. The statistic is not divided by it.
    trim : float
        The share of the sample left out at each end.
    nobs : int, optional
        The sample length, to correct for a scan over the dates h..nobs-h with
        h = floor(trim nobs), at least 1. By default the law is the continuous limit.

    References
    ----------
    Andrews (1993); Siegmund (1985) for the correction.

    Examples
    --------
    >>> round(sup_wald(1, 0.15).critical_value(0.05), 3)
    8.862
    >>> round(sup_wald(1, 0.15, nobs=100).critical_value(0.05), 3)
    8.095
    """
    return build_law("sup_wald", locals())


def mean_wald(df: int = 1, trim: float = 0.15, nobs: int | None = None) -> NullLaw:
    """Return the law of the average Wald statistic over the candidate dates.

    Parameters
    ----------
    df, trim, nobs
        As in `sup_wald`.

    References
    ----------
    Andrews and Ploberger (1994).

    Examples
    --------
    >>> round(mean_wald(1, 0.15).critical_value(0.05), 3)
    2.857
    """
    return build_law("mean_wald", locals())


def exp_wald(
    df: int = 1,
    trim: float = 0.15,
    nobs: int | None = None,
    *,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the law of the log of the average of exp(Wald / 2).

    Parameters
    ----------
    df, trim, nobs
        As in `sup_wald`. The grid has `nobs` steps, but at most, and by default, 1,000.
    replications : int, optional
        The number of draws; 20,000 by default.
    seed : int
        The same seed gives the same law.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.

    References
    ----------
    Andrews and Ploberger (1994).

    Examples
    --------
    >>> exp_wald(1, 0.15, nobs=100, replications=999).pvalue(50.0)
    0.001
    """
    return build_law("exp_wald", locals())


def fixed_b(
    statistic: Literal["sup", "mean", "exp"],
    df: int,
    *,
    b: float,
    kernel: Literal["bartlett", "parzen", "qs"] = "qs",
    trim: float = 0.2,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the law of a Wald test whose kernel covariance has the bandwidth b T.

    Parameters
    ----------
    statistic : {"sup", "mean", "exp"}
        The largest Wald statistic, their average, or the log of the average of exp(Wald / 2).
        Averages divide by the number of candidate dates. One simulation serves all three.
    df : int
        The number of restrictions, at most 100. The statistic is not divided by it.
    b : float
        The bandwidth as a share of the sample, above 0 and at most 1.
    kernel : {"qs", "bartlett", "parzen"}
        The quadratic spectral kernel is refused where a large `b` and `df` make it singular.
    trim : float
        The share of the sample left out at each end.
    replications : int, optional
        The number of draws; 10,000 by default.
    seed, threads, progress
        As in `exp_wald`.

    References
    ----------
    Cho and Vogelsang (2017).

    Examples
    --------
    >>> round(fixed_b("sup", 2, b=0.1, kernel="bartlett").pvalue(26.32), 2)
    0.05
    """
    return build_law("fixed_b", locals())


def fixed_b_at(
    fraction: float,
    df: int,
    *,
    b: float,
    kernel: Literal["bartlett", "parzen", "qs"] = "qs",
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the fixed-b law of the Wald statistic at a date that is known in advance.

    Parameters
    ----------
    fraction : float
        The share of the sample before the break.
    df, b, kernel, replications, seed, threads, progress
        As in `fixed_b`.

    References
    ----------
    Cho and Vogelsang (2017), Theorem 1.

    Examples
    --------
    >>> fixed_b_at(0.5, 1, b=0.1, replications=999).pvalue(1000.0)
    0.001
    """
    return build_law("fixed_b_at", locals())


def cusum(trim: float = 0.0) -> NullLaw:
    """Return the law of the largest absolute value of a Brownian bridge on [trim, 1 - trim].

    Parameters
    ----------
    trim : float
        The share of the sample left out at each end. At 0 this is Kolmogorov's law.

    References
    ----------
    Ploberger and Kraemer (1992).

    Examples
    --------
    >>> round(cusum().critical_value(0.05), 4)
    1.3581
    """
    return build_law("cusum", locals())


def cramer_von_mises(df: int = 1, span: Sequence[float] | None = None) -> NullLaw:
    """Return the law of the LM statistic: the integral of a squared Brownian bridge.

    Parameters
    ----------
    df : int
        The number of coefficients tested.
    span : pair of float, optional
        The shares of the sample between which the integral runs. By default 0 and 1.

    References
    ----------
    Anderson and Darling (1952); Nyblom (1989); Juhl and Xiao (2004).

    Examples
    --------
    >>> round(cramer_von_mises().critical_value(0.05), 4)
    0.4614
    """
    return build_law("cramer_von_mises", locals())


def qll(df: int = 1, c_bar: float = 10.0) -> NullLaw:
    """Return the law of the qLL statistic, which is negative and rejects when small.

    Parameters
    ----------
    df : int
        The number of coefficients tested.
    c_bar : float
        The size of the variation against which the test is optimal.

    References
    ----------
    Elliott and Mueller (2006).

    Examples
    --------
    >>> round(qll().critical_value(0.05), 3)
    -8.314
    """
    return build_law("qll", locals())


def self_normalized(
    *,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the law of the self-normalised statistic for a shift in mean.

    Parameters
    ----------
    replications : int, optional
        The number of draws.
    seed, threads, progress
        As in `exp_wald`.

    References
    ----------
    Shao and Zhang (2010).

    Examples
    --------
    >>> self_normalized(replications=999).pvalue(1000.0)
    0.001
    """
    return build_law("self_normalized", locals())


_moved.publish(__name__)
