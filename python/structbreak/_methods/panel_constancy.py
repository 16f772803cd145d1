"""Tests that the slopes of a panel regression are constant over time."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from copy import copy
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._base.labels import literal
from .._base.lazy import cached_property
from .._inputs.method_call import read_call
from .._inputs.regression import NamesOrNumbers
from .._output import plot
from .._output.plain import to_json
from .._results.base import HypothesisTestResult, PanelResult
from .._results.breaks import PathResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNITS_NAMED_IN_PLOT = 3


class PanelConstancyResult(PanelResult, PathResult, HypothesisTestResult):
    """The result of `panel_constancy`: the test, its path and a statistic for each unit.

    `path` is the sup statistic by date. For LM and qLL it is the squared length of the summed
    standardised scores over T, whose average is the LM statistic.
    """

    _entry = "panel_constancy"

    @property
    def break_index(self) -> int:
        """The number of dates up to the largest value of the sup statistic. Absent otherwise."""
        return int(self._only_for("break_index", 'statistic="sup"'))

    @property
    def break_date(self) -> Hashable:
        """The label of the last of those dates."""
        return self._sample.labels.date(self.break_index - 1)

    @property
    def slopes_verdict(
        self,
    ) -> Literal["constant", "heterogeneous", "time-varying", "inconclusive"]:
        """The outcome of the sequential procedure. Absent otherwise."""
        return self._only_for("slopes_verdict", 'slopes="sequential"')  # type: ignore[no-any-return]

    @property
    def steps(self) -> tuple[PanelConstancyResult, ...]:
        """The sequential procedure's homogeneous test and, if it rejects, the heterogeneous one."""
        shared = {"arguments": self._record["arguments"]}
        steps = self._only_for("steps", 'slopes="sequential"')
        return tuple(PanelConstancyResult(step | shared, self._sample) for step in steps)

    @cached_property
    def units(self) -> pd.DataFrame:
        """A row per unit: the statistic on its data alone, its p-value and an adjusted one.

        The adjustment is Holm's, or with a bootstrap Romano and Wolf's. For sup there are also
        `break_index` and `break_date`. This is our extension.
        """
        labels = self._sample.labels
        columns = self._unit_columns()
        if "break_index" in columns:
            columns["break_date"] = [labels.date(k - 1) for k in columns["break_index"]]
        return pd.DataFrame(columns, index=copy(labels.unit_index), copy=True)

    def plot(self) -> Figure:
        """Draw the panel's path, and below it each unit's, naming the most extreme."""
        figure, (above, below) = plot.new_figure(self.method, 2)
        times = plot.time_axis(below, self._sample)
        index = self._record["break_index"]
        if index is not None:
            plot.draw_break(above, times, self._sample, index, None)
        line = None if index is None else self._critical_line()
        plot.draw_path(above, times, self._record["path"], line)
        names = self._sample.labels.units
        named = {unit: names[unit] for unit in self._ranking()[:_UNITS_NAMED_IN_PLOT]}
        record = self._unit_record
        plot.draw_unit_paths(below, times[record["first"] - 1 :], record["paths"], named)
        above.set_ylabel("Panel" if index is not None else "Summed scores: panel")
        return figure

    def _only_for(self, name: str, option: str) -> Any:
        if not self._record[name]:
            raise AttributeError(f"This result has no {name}: that needs {option}.")
        return self._record[name]

    @cached_property
    def _unit_record(self) -> Any:
        arguments = self._record["arguments"] | {"pvalue": self.settings["pvalue"]}
        return call("panel_units", arguments, self._sample.labels)

    def _unit_columns(self) -> dict[str, Any]:
        record = self._unit_record
        columns = {"statistic": record["statistics"]}
        if record["pvalues"] is not None:
            columns |= {"pvalue": record["pvalues"], "adjusted_pvalue": record["adjusted_pvalues"]}
        if len(record["break_indices"]):
            columns["break_index"] = [int(index) for index in record["break_indices"]]
        return columns

    def _ranking(self) -> list[int]:
        """The units, most extreme first. They share one null law, and qLL is negative."""
        sizes = np.abs(self._unit_record["statistics"])
        return sorted(range(self.n_units), key=lambda unit: -sizes[unit])

    def _fields(self) -> dict[str, Any]:
        fields = super()._fields() | {"n_units": self.n_units}
        if (index := self._record["break_index"]) is not None:
            fields |= {"break_index": index, "break_date": self._exported_date(index - 1)}
        if self._record["steps"]:
            names = ("method", "statistic", "pvalue", "conclusion", "settings")
            fields["steps"] = [{name: getattr(step, name) for name in names} for step in self.steps]
            fields["slopes_verdict"] = self.slopes_verdict
        return fields

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, with the units' statistics as lists."""
        try:
            columns = to_json(self._unit_columns())
        except InputError:
            return super().to_dict() | {"units": None}
        if "break_index" in columns:
            columns["break_date"] = [self._exported_date(k - 1) for k in columns["break_index"]]
        return super().to_dict() | {"units": {"unit": list(self._sample.labels.units), **columns}}

    def _for_description(self) -> dict[str, Any]:
        own = {"tested": len(self._record["arguments"]["x"])}
        try:
            return own | {"units": self._unit_record if self.conclusion == "change" else None}
        except InputError as error:
            return own | {"refusal": literal(str(error))}


def panel_constancy(
    y: npt.ArrayLike | str,
    x: NamesOrNumbers | Mapping[str, npt.ArrayLike] | None = None,
    data: pd.DataFrame | None = None,
    *,
    entity: Hashable = None,
    time: Hashable = None,
    fixed: NamesOrNumbers | None = None,
    statistic: Literal["qll", "lm", "sup"] = "qll",
    slopes: Literal["heterogeneous", "homogeneous", "sequential"] = "heterogeneous",
    sup_form: Literal["score", "wald"] | None = None,
    trim: float | None = None,
    covariance: Literal["classical", "hac"] = "classical",
    bandwidth: float | None = None,
    diagonal: bool = False,
    pooled_residuals: bool = False,
    center: bool = False,
    c_bar: float | None = None,
    pvalue: Literal["auto", "none", "bootstrap", "asymptotic"] = "auto",
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    missing: Literal["raise", "drop"] = "raise",
) -> PanelConstancyResult:
    """Test that the slopes of a panel regression are constant over time.

    Each unit has its own intercept, which is not tested. Errors may be correlated across units.
    The regressors must be stationary and strictly exogenous, and T large against N.

    Parameters
    ----------
    y : array_like or str
        A T x N array, a wide frame, a Series with a two-level index, a column of `data`, or a
        formula such as "y ~ x1 + log(x2)".
    x : array_like, dict or names, optional
        The regressors under test, without a constant: T x N or T x N x k, wide frames (one, a
        list or a dict), or columns of `data`.
    data : DataFrame, optional
        A long frame, with a row per unit and date in any order.
    entity, time : str, optional
        Its columns of units and dates. A two-level index needs neither.
    fixed : array_like or names, optional
        Regressors whose slopes are fitted but not tested.
    statistic : str
        "qll" (negative; small values reject), "lm" or "sup".
    slopes : str
        Under the null: "heterogeneous" (a slope per unit) or "homogeneous" (one for all).
        "sequential" tells constant, heterogeneous and time-varying slopes apart.
    sup_form : str, optional
        For "sup": "score" (the default) or the paper's "wald", which over-rejects unless N / T is
        below about 0.05.
    trim : float, optional
        For "sup": the share of dates left out at each end. By default 0.15.
    covariance : str
        "classical", or "hac" for serially correlated errors.
    bandwidth : float, optional
        For "hac": that of the quadratic-spectral kernel. By default Andrews' AR(1) plug-in.
    diagonal : bool
        Take the errors as uncorrelated across units, which allows more units than dates.
    pooled_residuals : bool
        With homogeneous slopes, estimate the errors' covariance from the pooled fit. It holds the
        size when N is near T.
    center : bool
        Subtract each unit's mean from x. Without it, the test depends on the origin of x and also
        reacts to moving intercepts.
    c_bar : float, optional
        For "qll": the variation against which it is optimal. By default it maximises average power.
    pvalue : str
        "bootstrap", "asymptotic" (the published law), "none" (the statistic alone), or "auto":
        the published law if the residuals fit it, and otherwise the bootstrap.
    level : float
        The significance level at which the test concludes.
    replications : int, optional
        The number of bootstrap draws.
    seed : int
        The seed of those draws.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    missing : str
        "raise", or "drop" to leave out the incomplete units.

    Returns
    -------
    PanelConstancyResult
        Its `units` frame shows which units moved.

    Raises
    ------
    InputError
        If the panel is unbalanced or too short for its units, a regressor is constant within a
        unit, the covariance is singular, or an option is invalid or would be ignored.

    References
    ----------
    Yamazaki (2016), chapter 2; Elliott and Mueller (2006). The score form of sup, the HAC recipe,
    the bootstrap and the statistics by unit are our extensions.

    Examples
    --------
    >>> import structbreak as sb
    >>> result = sb.panel_constancy(
    ...     "I(ls.diff()) ~ I(ld.diff())", data=sb.datasets.load("parity"),
    ...     entity="country", time="quarter", missing="drop",
    ... )
    >>> round(result.statistic, 3), round(result.pvalue, 3)
    (-18.209, 0.417)
    """
    sample, arguments = read_call("panel_constancy", locals())
    # The units are tested on first use, by when the caller may have changed the arrays.
    sample.values = arguments["y"] = sample.values.copy(order="K")
    for role in ("x", "fixed"):
        arguments[role] = [values.copy(order="K") for values in arguments[role]]
    record = call("panel_constancy", arguments, sample.labels, progress)
    return PanelConstancyResult(record | {"arguments": arguments}, sample)
