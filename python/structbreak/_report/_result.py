"""The result of `report`."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from .._base.labels import literal
from .._output import html, plot
from .._output.description import Description, Table
from .._output.event_figure import events_figure
from .._results.base import Result
from .._results.events import EventsResult
from .._results.several import SeveralBreaksResult

Conclusion = Literal["change", "no change", "inconclusive"]
_TITLES = {
    "change": "What changed",
    "no change": "No evidence of change",
    "inconclusive": "The data",
}

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class ReportResult(EventsResult):
    """The result of `report`: a conclusion, its reasons in words, and the results behind it."""

    _entry = "report"

    @property
    def conclusion(self) -> Conclusion:
        """One of "change", "no change" and "inconclusive", about level, slope and coefficients."""
        conclusion: Conclusion = self._record["conclusion"]
        return conclusion

    @property
    def break_indices(self) -> tuple[int, ...]:
        """The number of observations before each break. Empty unless there is a change."""
        return tuple(self._record["break_indices"])

    @property
    def break_dates(self) -> tuple[Hashable, ...]:
        """The label of the last observation before each break."""
        return self._dates_before("break_indices")

    @property
    def variance_dates(self) -> tuple[Hashable, ...]:
        """The last date before each change in variance, which `conclusion` does not count."""
        return self._dates_before("variance_indices")

    @property
    def findings(self) -> tuple[str, ...]:
        """The answer in plain sentences, the main one first."""
        return tuple(self._record["findings"])

    @property
    def results(self) -> dict[str, Result]:
        """The results of the methods that ran, by name."""
        return dict(self._record["results"])

    def plot(self) -> Figure:
        """Draw the data, their fit, the breaks with their intervals, and the outliers."""
        title = _TITLES["change" if self.variance_dates or self.season_dates else self.conclusion]
        if len(self._record.get("baseline", ())):
            bands = SeveralBreaksResult(self._record, self._sample)._bands()
            return events_figure(title, self._sample, self._record, bands)
        if (shown := self._record["shown"]) is not None:
            figure: Figure = self._record["results"][shown].plot()
            return figure
        figure, (axes,) = plot.new_figure(title, 1)
        plot.draw_fit(axes, plot.time_axis(axes, self._sample), self._sample, [])
        return figure

    def to_html(self) -> str:
        """One self-contained page with the plot. It needs matplotlib."""
        whole = self._describe()
        answer = Description("", whole.facts)
        evidence = Description("Evidence", tables=whole.tables, notes=whole.notes)
        picture = html.figure_html(self.plot())
        return html.page(whole.title, [html.as_html(answer), picture, html.as_html(evidence)])

    def to_dict(self) -> dict[str, Any]:
        """The report as strict JSON data, with that of each result under "results"."""
        results = {name: result.to_dict() for name, result in self.results.items()}
        return super().to_dict() | {"results": results}

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {
            "conclusion": self.conclusion,
            "finding": self.findings[0],
            "findings": self.findings,
            "break_indices": self.break_indices,
            "break_dates": self._exported_dates("break_indices"),
            "variance_dates": self._exported_dates("variance_indices"),
            "transform": self._record["transform"],
        }

    def _for_description(self) -> dict[str, Any]:
        labels = self._sample.labels
        return {
            "results": None,
            "tables": None,
            "settings": {},
            "units": len(labels.units),
            "regressors": list(map(literal, labels.regressors)),
            "findings": list(map(literal, self.findings)),
        }

    def _describe(self) -> Description:
        page = super()._describe()
        # A report that release 0.1.0 saved holds its tables as text.
        saved = [Table(*cells) for cells in self._record.get("tables", ())]
        return replace(page, tables=[*page.tables, *saved])
