"""The result of a test of parameter constancy in a panel."""

from __future__ import annotations

from collections.abc import Hashable
from copy import copy
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._base.lazy import cached_property
from .._output import plot
from .._output.description import Description, Table, format_number, format_pvalue
from .._output.plain import to_json
from .._results.base import HypothesisTestResult
from .._results.breaks import PathResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNITS_PRINTED, _UNITS_NAMED_IN_PLOT = 10, 3


class PanelConstancyResult(PathResult, HypothesisTestResult):
    """The result of `panel_constancy`: the test, its path and a statistic for each unit.

    `path` is the sup statistic by date. For LM and qLL it is the squared length of the summed
    standardised scores over T, whose average is the LM statistic.
    """

    @property
    def n_units(self) -> int:
        """The number of units used."""
        return int(self._record["n_units"])

    @property
    def break_index(self) -> int:
        """The number of dates up to the largest value of the sup statistic. Absent otherwise."""
        return int(self._only_for("break_index", 'statistic="sup"'))

    @property
    def break_date(self) -> Hashable:
        """The label of the last of those dates."""
        return self._sample.labels.date(self.break_index - 1)

    @property
    def slopes_verdict(self) -> Literal["constant", "heterogeneous", "time-varying"]:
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
        """A row per unit: the statistic on its data alone, its p-value and Holm's adjusted one.

        For sup there are also `break_index` and `break_date`. This is our extension.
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
        line = None if index is None else self.critical_values.get(0.05)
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
        return call("panel_units", self._record["arguments"], self._sample.labels, progress=False)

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

    def _facts(self) -> dict[str, str]:
        labels = self._sample.labels
        facts = {}
        for name, text in super()._facts().items():
            facts[name] = text
            if name == "Observations":
                tested = labels.regressors[: len(self._record["arguments"]["x"])]
                facts |= {"Units": str(self.n_units), "Slopes tested": ", ".join(tested)}
        if (index := self._record["break_index"]) is not None:
            facts["Break date"] = f"{labels.text(index - 1)} (last of the first regime)"
        return facts

    def _describe(self) -> Description:
        description = super()._describe()
        if self._record["steps"]:
            rows = [
                [slopes, format_number(step.statistic), step._test_facts()["P-value"]]
                for slopes, step in zip(("homogeneous", "heterogeneous"), self.steps, strict=False)
            ]
            description.tables.append(Table(["Slopes", "Statistic", "P-value"], rows))
        if self.conclusion == "change" and self.n_units > 1:
            try:
                description.tables.append(self._unit_table())
            except InputError as error:
                description.notes += (f"The units cannot be tested one by one. {error}",)
        return description

    def _unit_table(self) -> Table:
        columns, labels = self._unit_columns(), self._sample.labels
        cut = self.n_units > _UNITS_PRINTED
        title = f"Unit (top {_UNITS_PRINTED} of {self.n_units})" if cut else "Unit"
        dated = "break_index" in columns
        table = Table([title, "Statistic", "P-value", "Holm p-value"] + ["Break date"] * dated, [])
        for unit in self._ranking()[:_UNITS_PRINTED]:
            row = [labels.units[unit], format_number(columns["statistic"][unit])]
            row += [format_pvalue(columns[p][unit], False) for p in ("pvalue", "adjusted_pvalue")]
            if dated:
                row.append(labels.text(columns["break_index"][unit] - 1))
            table.rows.append(row)
        return table
