"""Wald tests for one break in the coefficients of a regression."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .._inputs.method_call import run
from .._inputs.regression import NamesOrNumbers
from .._output import figures
from .._results.base import HypothesisTestResult
from .._results.breaks import PathResult, SingleBreakResult, band_of
from .._results.regression import RegressionRegimesResult
from .._results.several import SeveralDatesResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RegressionBreakResult(
    PathResult, RegressionRegimesResult, SingleBreakResult, HypothesisTestResult
):
    """The result of `regression_break`: the test, the date and both regimes' coefficients."""

    _entry = "regression_break"

    @property
    def sup_index(self) -> int:
        """The break index at which the path peaks. It can be far from `break_index`."""
        return int(self._record["sup_index"])

    @cached_property
    def differences(self) -> pd.DataFrame:
        """A row per breaking term: `difference` (after less before) and its `standard_error`.

        With several known dates the rows are indexed by the break's number too.
        """
        columns = {
            "difference": self._record["differences"],
            "standard_error": self._record["difference_errors"],
        }
        return pd.DataFrame(columns, index=self._difference_rows(), copy=True)

    def _difference_rows(self) -> pd.Index[Any]:
        return pd.Index(self.breaking_terms, name="term")

    def _exported_differences(self, column: str) -> object:
        return self.differences[column].to_dict()

    def plot(self) -> Figure:
        """Draw the data, the regimes' fits and the break; for an unknown date, also the path."""
        law, path = self._record["date_law"], self._record["path"]
        return figures.single_break_figure(
            self.method,
            self._sample,
            self._fits(),
            self.break_index,
            interval=None if law is None else band_of(self._shown_interval()),
            path=None if law is None else path,
            line=self._critical_line() if self.settings.get("statistic") == "sup" else None,
        )

    def _fields(self) -> dict[str, Any]:
        differences = {
            "coefficients": self._exported_differences("difference"),
            "standard_errors": self._exported_differences("standard_error"),
        }
        return super()._fields() | {"sup_index": self.sup_index, "differences": differences}


class KnownDatesResult(SeveralDatesResult, RegressionBreakResult):
    """The result of `regression_break` at several known dates. `break_date` is the first."""

    def _difference_rows(self) -> pd.Index[Any]:
        levels = [range(1, self.n_breaks + 1), self.breaking_terms]
        return pd.MultiIndex.from_product(levels, names=["break", "term"])

    def _exported_differences(self, column: str) -> object:
        by_break = self.differences[column].groupby(level="break")
        return [own.droplevel("break").to_dict() for _, own in by_break]

    def plot(self) -> Figure:
        """Draw the data, the regimes' fits and the breaks."""
        breaks = dict.fromkeys(self.break_indices)
        return figures.several_breaks_figure(self.method, self._sample, self._fits(), breaks)


def regression_break(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    fixed: NamesOrNumbers | None = None,
    restrictions: NamesOrNumbers | None = None,
    weights: npt.ArrayLike | str | None = None,
    intercept: Literal["breaking", "fixed", "none"] = "breaking",
    statistic: Literal["sup", "mean", "exp"] = "mean",
    covariance: Literal["fixed-b", "hac", "white", "iid"] = "fixed-b",
    kernel: Literal["bartlett", "parzen", "qs"] = "qs",
    b: float | None = None,
    trim: float = 0.2,
    break_index: int | Sequence[int] | None = None,
    break_date: Hashable | Sequence[Hashable] = None,
    pvalue: Literal["auto", "none", "bootstrap", "asymptotic"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> RegressionBreakResult:
    """Test for one break in the coefficients of a regression, and date it.

    Parameters
    ----------
    y : array_like or str
        The dependent variable, or a formula such as "y ~ x1 + log(x2)".
    x : array_like, optional
        The regressors, a column each, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    fixed : names or array_like, optional
        Regressors whose coefficients do not break.
    restrictions : names or array_like, optional
        The coefficients to test ("const" is the constant); by default all that may break. The
        others stay free to break. In Python also a matrix R with a column per breaking term, the
        constant first, for the null R (before - after) = 0.
    weights : array_like or str, optional
        Positive weights for weighted least squares, or the name of their column in `data`.
    intercept : str
        The constant that is added: "breaking", "fixed" or "none".
    statistic : str
        How the Wald statistics of the candidate dates are combined: "mean", "sup" or "exp".
    covariance : str
        "fixed-b", "hac" (the traditional law, with a bandwidth per date unless b is given),
        "white" or "iid".
    kernel : str
        "qs", "bartlett" or "parzen".
    b : float, optional
        The bandwidth as a share of the sample. For fixed-b by default Cho and Vogelsang's b*.
    trim : float
        The share of the sample at each end that cannot hold the break.
    break_index : int or list of int, optional
        A break known in advance, as the number of observations before it. Several get one
        joint test.
    break_date : label or list of labels, optional
        The same, as the last date before each break, such as 1983-01.
    pvalue : str
        "bootstrap", "asymptotic" (the published law), "none" (the statistic alone), or "auto":
        with the fixed-b covariance the bootstrap, except in long and calm samples.
    level : float
        The significance level at which the test concludes.
    replications : int, optional
        The number of draws of a simulated null law.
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
    RegressionBreakResult

    Raises
    ------
    InputError
        If the regressors are collinear in the sample or in a candidate regime, fit y exactly or
        are too many for the trim, or an option is invalid or would be ignored.

    References
    ----------
    Cho and Vogelsang (2017); Andrews (1991, 1993); Andrews and Ploberger (1994); Bai (1997).

    Examples
    --------
    >>> import structbreak as sb
    >>> seatbelt = sb.datasets.load("seatbelt")
    >>> sb.regression_break("y ~ ylag1 + ylag12", data=seatbelt).break_date
    Period('1973-10', 'M')
    """
    record, sample = run("regression_break", locals())
    return (KnownDatesResult if "break_indices" in record else RegressionBreakResult)(
        record, sample
    )
