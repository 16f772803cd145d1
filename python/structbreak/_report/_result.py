"""The result of `report`."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import astuple
from typing import TYPE_CHECKING, Any

from .._output import html, plot
from .._output.description import Description, Table, format_number, format_pvalue
from .._results.base import Result, SignificanceResult
from ._inquiry import Answer, Conclusion, Inquiry

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class ReportResult(Result):
    """The result of `report`: a conclusion, its reasons in words, and the results behind it."""

    @property
    def conclusion(self) -> Conclusion:
        """One of "change", "no change" and "inconclusive", as for data that need a transform."""
        conclusion: Conclusion = self._record["conclusion"]
        return conclusion

    @property
    def break_dates(self) -> tuple[Hashable, ...]:
        """The label of the last observation before each break. Empty unless there is a change."""
        return tuple(self._sample.labels.date(k - 1) for k in self._record["break_indices"])

    @property
    def findings(self) -> tuple[str, ...]:
        """The answer in plain sentences, the main one first."""
        return tuple(self._record["findings"])

    @property
    def results(self) -> dict[str, Result]:
        """The results of the methods that ran, by name."""
        return dict(self._record["results"])

    def plot(self) -> Figure:
        """Draw the data, with the regimes and breaks if the report found any."""
        if (shown := self._record["shown"]) is not None:
            figure: Figure = self._record["results"][shown].plot()
            return figure
        title = "No evidence of change" if self.conclusion == "no change" else "The data"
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
        dates = [self._exported_date(k - 1) for k in self._record["break_indices"]]
        return super()._fields() | {
            "conclusion": self.conclusion,
            "finding": self.findings[0],
            "findings": self.findings,
            "break_dates": dates,
            "transform": self._record["transform"],
        }

    def _describe(self) -> Description:
        labels = self._sample.labels
        span = "" if labels.calendar is None else f" ({labels.span(0, self.nobs - 1)})"
        facts = {"Series": labels.name} if labels.name else {}
        facts["Observations"] = f"{self.nobs}{span}"
        if labels.units:
            facts["Units"] = str(len(labels.units))
        if labels.regressors:
            facts["Regressors"] = ", ".join(labels.regressors)
        facts |= {"Conclusion": self.conclusion, "Findings": " ".join(self.findings)}
        tables = [Table(*cells) for cells in self._record["tables"]]
        return Description(self.method, facts, tables, notes=self.notes)


def write_up(inquiry: Inquiry, answer: Answer) -> ReportResult:
    notes = [*inquiry.notes, *(inquiry.results[answer.shown].notes if answer.shown else ())]
    notes += [f"{inquiry.titles[name]} could not run. {e}" for name, e in inquiry.refusals.items()]
    tables = [*answer.tables, _test_table(inquiry)]
    record = vars(answer) | {
        "method": "Structural break report",
        "nobs": len(inquiry.sample.values),
        "settings": {"seed": inquiry.options["seed"]},
        "notes": [note for note in dict.fromkeys(notes) if note not in inquiry.sample.notes],
        "tables": [astuple(table) for table in tables if table.rows],
        "results": inquiry.results,
    }
    return ReportResult(record, inquiry.sample)


def _test_table(inquiry: Inquiry) -> Table:
    rows = [
        [
            inquiry.titles[name],
            format_number(r.statistic),
            format_pvalue(r.pvalue, r.pvalue_is_bound),
        ]
        for name, r in inquiry.results.items()
        if isinstance(r, SignificanceResult) and r.pvalue is not None
    ]
    return Table(["Test", "Statistic", "P-value"], rows)
