"""The null laws of Bai and Perron's tests for several breaks."""

from __future__ import annotations

from .null_law import NullLaw, build_law


def sup_f(
    df: int,
    breaks: int,
    trim: float = 0.15,
    nobs: int | None = None,
    *,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the law of the largest Wald statistic over several breaks, over their number.

    Parameters
    ----------
    df : int
        The number of coefficients that break. The statistic is not divided by it.
    breaks : int
        The number of breaks under the alternative. One break gives the exact `sup_wald`.
    trim : float
        The shortest regime as a share of the sample.
    nobs : int, optional
        The sample length. The grid has `nobs` steps, but at most, and by default, 1,000.
    replications : int, optional
        The number of draws; 5,000 by default. They also serve `ud_max` and `wd_max`.
    seed, threads, progress
        As in `exp_wald`.

    References
    ----------
    Bai and Perron (1998).

    Examples
    --------
    >>> round(sup_f(1, 2, nobs=100).critical_value(0.05))
    6
    """
    return build_law("sup_f", locals())


def ud_max(
    df: int,
    max_breaks: int,
    trim: float = 0.15,
    nobs: int | None = None,
    *,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the law of the largest of supF(1), ..., supF(max_breaks).

    Parameters
    ----------
    df, trim, nobs, replications, seed, threads, progress
        As in `sup_f`.
    max_breaks : int
        The most breaks considered.

    References
    ----------
    Bai and Perron (1998).

    Examples
    --------
    >>> round(ud_max(1, 5, nobs=100).critical_value(0.05))
    8
    """
    return build_law("ud_max", locals())


def wd_max(
    df: int,
    max_breaks: int,
    trim: float = 0.15,
    level: float = 0.05,
    nobs: int | None = None,
    *,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the law of the largest supF(k) c(1) / c(k) for k up to `max_breaks`.

    Parameters
    ----------
    df, trim, nobs, replications, seed, threads, progress
        As in `sup_f`.
    max_breaks : int
        The most breaks considered.
    level : float
        The level at which c(k) is the critical value of `sup_f` with the same settings.

    References
    ----------
    Bai and Perron (1998).

    Examples
    --------
    >>> round(wd_max(1, 5, nobs=100).critical_value(0.05))
    9
    """
    return build_law("wd_max", locals())


def sequential_f(df: int, breaks: int, trim: float = 0.15, nobs: int | None = None) -> NullLaw:
    """Return the law of supF(breaks + 1 | breaks), the test for one more break.

    Parameters
    ----------
    df, trim, nobs
        As in `sup_wald`.
    breaks : int
        The number of breaks under the null, from 0.

    References
    ----------
    Bai and Perron (1998).

    Examples
    --------
    >>> round(sequential_f(1, 1, nobs=1000).critical_value(0.05), 2)
    10.1
    """
    return build_law("sequential_f", locals())
