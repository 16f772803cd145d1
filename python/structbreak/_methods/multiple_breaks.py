"""Dates, counts and tests for several breaks."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .._inputs.regression import NamesOrNumbers
from .._output import figures
from .._results.base import HypothesisTestResult
from .._results.regression import RegressionRegimesResult
from .._results.several import CountedBreaksResult
from .._results.staged import StagedResult, run_in_stages

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class MultipleBreaksResult(
    StagedResult, CountedBreaksResult, RegressionRegimesResult, HypothesisTestResult
):
    """The result of `multiple_breaks`: the count, the dates, the tests and the regimes.

    `statistic`, `pvalue` and `critical_values` are those of maxLR(1+|0) if the bootstrap counted,
    and otherwise of UDmax. No tests run with `n_breaks` or `penalty`, or if the fit is exact:
    `statistic` is then NaN, and `pvalue` None. In a large search, what the dates do not rest on is
    computed when it is first read.

    In `tests`, Bai and Perron's come first, and then the bootstrap's, maxLR, if it counted. WDmax
    is weighted for the 5% level, and is left out with ``pvalue="none"``.

    The dates' intervals invert the likelihood ratio if the bootstrap counted, and are otherwise
    Bai's (1997). With `n_breaks` they are Bai's if the residuals are uncorrelated and a break is
    strong.
    """

    _entry = "multiple_breaks"

    @cached_property
    def criteria(self) -> pd.DataFrame:
        """The criteria `bic` and `lwz`, by number of breaks. Smaller is better."""
        return self._by_count(["bic", "lwz"])

    @property
    def selected(self) -> dict[str, int]:
        """The number of breaks by each rule that ran: "sequential", "bic", "lwz", "bootstrap"."""
        return dict(self._record["selected"])

    def plot(self) -> Figure:
        """Draw the data, the regimes' fits, and the breaks with their 95% intervals."""
        return figures.several_breaks_figure(self.method, self._sample, self._fits(), self._bands())

    def _for_description(self) -> dict[str, Any]:
        untested = {"statistic": float("nan"), "selected": {}, "tests": []}
        return {} if "tests" in self._record else untested

    def _fields(self) -> dict[str, Any]:
        fits = self._record["fits"]
        return super()._fields() | {
            "selected": self.selected,
            "criteria": {name: [fit[name] for fit in fits] for name in ("bic", "lwz")},
        }


def multiple_breaks(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    fixed: NamesOrNumbers | None = None,
    weights: npt.ArrayLike | str | None = None,
    intercept: Literal["breaking", "fixed", "none"] = "breaking",
    n_breaks: int | None = None,
    max_breaks: int = 5,
    trim: float = 0.15,
    min_size: int | None = None,
    penalty: float | Literal["mbic"] | None = None,
    select: Literal["auto", "bootstrap", "sequential", "bic", "lwz"] = "auto",
    covariance: Literal["hac", "regime", "iid", "bias-corrected"] = "hac",
    prewhiten: bool = True,
    pvalue: Literal["auto", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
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
    weights : array_like or str, optional
        Positive weights for weighted least squares, or the name of their column in `data`.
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
    penalty : float or str, optional
        Minimise the sum of squares plus this for each break, and run no tests. "mbic" takes it from
        the noise. Regimes may then be short, unless min_size or another trim is given.
    select : str
        The rule that chooses the count: "bootstrap" (ours, which keeps its level), Bai and
        Perron's "sequential", "bic" or "lwz". "auto" is "bootstrap", or "sequential" with
        the covariances "regime" and "iid", or without prewhitening.
    covariance : str
        "hac" (serial correlation), "regime" (a variance per regime), "iid" or, for a mean,
        "bias-corrected": Yamazaki's (2016) long-run variance, which allows for the breaks.
    prewhiten : bool
        Whether the hac covariance first fits a VAR(1), as Bai and Perron do.
    pvalue : str
        "auto", or "none" for the statistics alone, which leaves only "bic" and "lwz".
    level : float
        The significance level of each test that the count rests on.
    replications : int, optional
        The number of draws of each bootstrap, and of the laws of supF, UDmax and WDmax.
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
    MultipleBreaksResult

    Raises
    ------
    InputError
        If the breaks, the trim and the regressors do not fit the sample, the regressors are
        collinear, the search would take hours, or an option is invalid or would be ignored.

    References
    ----------
    Bai and Perron (1998, 2003); Bai (1997); Liu, Wu and Zidek (1997); Eo and Morley (2015). The
    bootstrap rule is ours.

    Examples
    --------
    >>> import structbreak as sb
    >>> [str(date) for date in sb.multiple_breaks(sb.datasets.load("realint")).break_dates]
    ['1972Q3', '1980Q3']
    >>> sb.multiple_breaks(sb.datasets.load("realint"), n_breaks=3).break_indices
    (24, 47, 79)
    """
    return MultipleBreaksResult(*run_in_stages("multiple_breaks", locals()))
