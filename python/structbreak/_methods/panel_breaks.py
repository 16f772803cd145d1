"""Several breaks in the slopes that a panel's units share."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .._inputs.method_call import run
from .._inputs.regression import NamesOrNumbers
from .._output.slope_figure import slopes_figure
from .._results.base import HypothesisTestResult, PanelResult
from .._results.regression import TermsResult
from .._results.several import CountedBreaksResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class PanelBreaksResult(PanelResult, CountedBreaksResult, TermsResult, HypothesisTestResult):
    """The result of `panel_breaks`: the count, the dates, the tests and each regime's slopes.

    `statistic`, `pvalue` and `critical_values` are those of UDmax. With `n_breaks` no tests run:
    `statistic` is then NaN, and `pvalue` None. `nobs`, the indices and the regimes count periods.
    Standard errors are clustered by unit, unless `covariance` names another kind.
    """

    _entry = "panel_breaks"

    @property
    def n_cells(self) -> int:
        """The number of pairs of unit and period that have y and every regressor."""
        return int(self._record["n_cells"])

    @cached_property
    def period_slopes(self) -> pd.DataFrame:
        """Each period's own estimate of the slopes that may break, given the rest of the fit."""
        dates = self._sample.labels.dates(0, self.nobs)
        return pd.DataFrame(self._record["period_slopes"], dates, self.breaking_terms, copy=True)

    def plot(self) -> Figure:
        """Draw each period's slopes, each regime's, and the breaks with their intervals."""
        return slopes_figure(self.method, self._sample, self._record, self._bands())

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"n_units": self.n_units, "n_cells": self.n_cells}


def panel_breaks(
    y: npt.ArrayLike | str,
    x: NamesOrNumbers | Mapping[str, npt.ArrayLike] | None = None,
    data: pd.DataFrame | None = None,
    *,
    entity: Hashable = None,
    time: Hashable = None,
    fixed: NamesOrNumbers | None = None,
    n_breaks: int | None = None,
    max_breaks: int = 5,
    trim: float = 0.15,
    min_size: int | None = None,
    time_effects: bool = True,
    averages: bool | Sequence[str] = True,
    effects: Literal["fixed", "breaking"] = "fixed",
    covariance: Literal["iid", "white", "cluster"] | None = None,
    scale_units: bool = False,
    pvalue: Literal["auto", "none"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    missing: Literal["raise", "drop"] = "raise",
) -> PanelBreaksResult:
    """Count, date and test breaks in the slopes that a panel's units share.

    Each unit has its own constant. The panel may be unbalanced, and have more units than periods.
    Errors may be correlated over time and between units. Lags of y are not allowed for.

    Parameters
    ----------
    y : array_like or str
        A T x N array, a wide frame, a Series with a two-level index, a column of `data`, or a
        formula such as "y ~ x1 + log(x2)".
    x : array_like, dict or names, optional
        The regressors whose slopes may break, without a constant: T x N or T x N x k, wide frames
        (one, a list or a dict), or columns of `data`.
    data : DataFrame, optional
        A long frame, with a row per unit and date in any order.
    entity, time : str, optional
        Its columns of units and dates. A two-level index needs neither.
    fixed : array_like or names, optional
        Regressors whose slopes do not break.
    n_breaks : int, optional
        Date this many breaks, and run no tests.
    max_breaks : int
        The most breaks to consider. It shrinks, with a note, if it does not fit.
    trim : float
        The shortest regime, as a share of the periods. The default leaves it two periods at least.
    min_size : int, optional
        The shortest regime in periods, in place of trim.
    time_effects : bool
        Whether each period has a constant of its own.
    averages : bool or names
        The regressors whose averages over the units stand for common factors: all, none or some.
    effects : str
        "fixed", or "breaking" to fit the units' constants and loadings afresh in each regime, as
        xtbreak does when it dates.
    covariance : str, optional
        "iid", "white" or "cluster" for xtbreak's Wald tests. By default a wild cluster bootstrap.
    scale_units : bool
        Divide each unit's data by the standard deviation of its y, so that none dominates.
    pvalue : str
        "auto", or "none" for the statistics alone, which leaves the breaks uncounted.
    level : float
        The significance level of each test that the count rests on.
    replications : int, optional
        The number of draws for the tests, and for the dates' intervals.
    seed : int
        The seed of those draws.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    missing : str
        "raise", or "drop" to the same effect: every complete cell is used, and a note counts the
        others.

    Returns
    -------
    PanelBreaksResult

    Raises
    ------
    InputError
        If the effects absorb a regressor, the periods or the units are too few, or an option is
        invalid or would be ignored.

    References
    ----------
    Baltagi, Feng and Kao (2016); Karavias, Narayan and Westerlund (2023); Ditzen, Karavias and
    Westerlund (2025); Pesaran (2006). The bootstrap and the dating under fixed effects are ours.

    Examples
    --------
    >>> import structbreak as sb
    >>> firms = sb.datasets.load("grunfeld")
    >>> model = "log(inv) ~ log(value) + log(capital)"
    >>> sb.panel_breaks(model, firms, entity="firm", time="year", n_breaks=1).break_dates
    (1946,)
    """
    return PanelBreaksResult(*run("panel_breaks", locals()))
