"""A test of the last few observations."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal

import numpy.typing as npt
import pandas as pd

from .._inputs.method_call import run
from .._output import figures
from .._results.base import HypothesisTestResult
from .._results.breaks import DatedResult, FittedResult, PathResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class EndOfSampleResult(PathResult, DatedResult, FittedResult, HypothesisTestResult):
    """The result of `end_of_sample`. Its `break_date` is given by `last`, not estimated.

    `path` holds the statistic of each earlier stretch, by its last date. A critical value is NaN
    where those are too few for its level. `fitted` is the whole sample's fit.
    """

    _entry = "end_of_sample"

    def plot(self) -> Figure:
        """Draw the data, and the statistic of the last stretch beside those of the earlier ones."""
        return figures.last_stretch_figure(
            self.method, self._sample, self._record, self._critical_line()
        )


def end_of_sample(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    last: int = 1,
    pvalue: Literal["auto", "none"] = "auto",
    level: float = 0.05,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> EndOfSampleResult:
    """Test whether the last few observations follow the model of those before.

    The stretch is compared with every earlier one of its length, so errors may be autocorrelated
    and far from normal. They and the regressors must be stationary.

    Parameters
    ----------
    y : array_like or str
        The series, or a formula such as "y ~ x1 + log(x2)".
    x : array_like, optional
        Regressors, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    last : int
        The number of observations to test.
    pvalue : str
        "auto", or "none" for the statistic alone.
    level : float
        The significance level at which the test concludes.
    time : str, optional
        The column of a frame that holds the dates. By default its only such column, or its index.
    missing : str
        "raise", or "drop" to leave out the rows that have a missing value.

    Returns
    -------
    EndOfSampleResult

    Raises
    ------
    InputError
        If the earlier stretches are too few to reach the level, the regressors are collinear, or
        the fit is exact.

    References
    ----------
    Andrews (2003). The p-value counts the last stretch too, which is ours.

    Examples
    --------
    >>> import structbreak as sb
    >>> sb.end_of_sample(sb.datasets.load("nile").loc[:1902], last=4).conclusion
    'change'
    """
    return EndOfSampleResult(*run("end_of_sample", locals()))
