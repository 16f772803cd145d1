"""Dates, counts and tests for several breaks."""

from __future__ import annotations

import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._inputs.regression import NamesOrNumbers, as_regression
from .multiple_breaks_result import MultipleBreaksResult


def multiple_breaks(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    fixed: NamesOrNumbers | None = None,
    intercept: str = "breaking",
    n_breaks: int | None = None,
    max_breaks: int = 5,
    trim: float = 0.15,
    min_size: int | None = None,
    select: str = "sequential",
    covariance: str = "hac",
    prewhiten: bool = True,
    pvalue: str = "auto",
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    missing: str = "raise",
) -> MultipleBreaksResult:
    """Count, date and test several breaks in a mean or a regression.

    Parameters
    ----------
    y : array_like or str
        The series, or a formula such as "y ~ x1 + log(x2)".
    x : array_like, optional
        Regressors whose coefficients break, without the constant. With none, the mean breaks.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    fixed : names or array_like, optional
        Regressors whose coefficients do not break. The search for two or more dates is then local.
    intercept : str
        The constant that is added: "breaking", "fixed" or "none".
    n_breaks : int, optional
        Date this many breaks, and run no tests.
    max_breaks : int
        The most breaks to consider. The default shrinks, with a note, if it does not fit.
    trim : float
        The shortest regime, as a share of the sample.
    min_size : int, optional
        The shortest regime in observations, in place of trim.
    select : str
        The rule that chooses the count: "sequential" (tests at 5%), "bic" or "lwz".
    covariance : str
        "hac" (serial correlation), "regime" (a variance per regime) or "iid".
    prewhiten : bool
        Whether the hac covariance first fits a VAR(1), as Bai and Perron do.
    pvalue : str
        "auto", or "none" for the statistics alone, which rules out the sequential rule.
    replications : int, optional
        The number of draws behind the laws of supF, UDmax and WDmax.
    seed : int
        The seed of those draws.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    missing : str
        "raise", or "drop" to leave out the rows that have a missing value.

    Returns
    -------
    MultipleBreaksResult

    Raises
    ------
    InputError
        If the breaks, the trim and the regressors do not fit the sample, the regressors are
        collinear, the search would take hours, or an option is invalid or would be ignored.

    References
    ----------
    Bai and Perron (1998, 2003); Bai (1997); Liu, Wu and Zidek (1997).

    Examples
    --------
    >>> import structbreak as sb
    >>> sb.multiple_breaks(sb.datasets.load("realint"), n_breaks=3).break_indices
    (24, 47, 79)
    """
    sample, arguments = as_regression(y, x, data, fixed=fixed, intercept=intercept, missing=missing)
    arguments |= {
        "n_breaks": n_breaks,
        "max_breaks": max_breaks,
        "trim": trim,
        "min_size": min_size,
        "select": select,
        "covariance": covariance,
        "prewhiten": prewhiten,
        "pvalue": pvalue,
        "replications": replications,
        "seed": seed,
        "threads": threads,
    }
    return MultipleBreaksResult(call("multiple_breaks", arguments, sample.labels, progress), sample)
