"""Outliers, level shifts and slope changes, found together with the form of the series."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .._inputs.method_call import run
from .._output.event_figure import events_figure
from .._results.breaks import FittedResult, RegimesResult
from .._results.events import EventsResult
from .._results.several import SeveralBreaksResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Kind = Literal["outlier", "level", "slope"]


class FindChangesResult(EventsResult, SeveralBreaksResult, RegimesResult, FittedResult):
    """The result of `find_changes`: the events, the form, and the series taken apart.

    `break_indices` and `break_dates` are those of the level and slope events. `regimes` has each
    regime's average `level` and its `growth` in a period, in logarithms if the form is. `fitted` is
    all but the noise, in the units of y.
    """

    _entry = "find_changes"

    @cached_property
    def adjusted(self) -> pd.Series[float]:
        """The series without its season and its outliers. The breaks stay in it."""
        return self._by_row(self._record["adjusted"], self._sample.labels.name)

    @property
    def verdict(self) -> str:
        """The breaks in one sentence."""
        return str(self._record["verdict"])

    def plot(self) -> Figure:
        """Draw the data, their fit, the breaks with their intervals, and the outliers."""
        return events_figure(self.method, self._sample, self._record, self._bands())

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"verdict": self.verdict}


def find_changes(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    period: float | None = None,
    log: bool | None = None,
    trend: bool | None = None,
    kinds: Kind | Sequence[Kind] | None = None,
    level: float = 0.05,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> FindChangesResult:
    """Find outliers, level shifts and slope changes, and the form of the series.

    Parameters
    ----------
    y : array_like or str
        A series as it comes, with any trend or season, or a formula such as "y ~ x1 + x2".
    x : array_like, optional
        Regressors with constant coefficients, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    period : float, optional
        The observations in a seasonal cycle, or 1 for no season. By default the calendar suggests
        cycles, and the data choose among them.
    log : bool, optional
        Whether to work in logarithms. By default the data choose, if there are no regressors.
    trend : bool, optional
        Whether there is a linear trend, or a drift. By default the data choose.
    kinds : str or list of str, optional
        The events to look for, of "outlier", "level" and "slope". By default all.
    level : float
        About the most that the chance of a false break should be.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    time : str, optional
        The column of a frame that holds the dates. By default its only such column, or its index.
    missing : str
        "raise", or "drop" to leave out the rows that have a missing value.

    Returns
    -------
    FindChangesResult

    Raises
    ------
    InputError
        If y is constant or too short, the regressors are collinear, or an option is invalid.

    References
    ----------
    Chen and Liu (1993) for events in autocorrelated noise. The search and its criterion are ours.

    Examples
    --------
    >>> import structbreak as sb
    >>> sb.find_changes(sb.datasets.load("nile")).break_dates
    (1898,)
    """
    return FindChangesResult(*run("find_changes", locals()))
