"""The part of a result that holds a regression's coefficients in any number of regimes."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._inputs.series import FloatArray
from .._output.description import Table, format_estimates
from .breaks import RegimesResult


class RegressionRegimesResult(RegimesResult):
    """A result whose regimes list the breaking terms, then the fixed ones."""

    @property
    def breaking_terms(self) -> tuple[str, ...]:
        """The names of the coefficients that may change. The added constant is "const"."""
        return tuple(map(self._sample.labels.resolve, self._record["breaking_terms"]))

    @property
    def fixed_terms(self) -> tuple[str, ...]:
        """The names of the coefficients that are the same in all regimes."""
        return tuple(map(self._sample.labels.resolve, self._record["fixed_terms"]))

    def _terms(self) -> tuple[str, ...]:
        return self.breaking_terms + self.fixed_terms

    def _fits(self) -> list[tuple[slice, FloatArray]]:
        """Each regime's rows and fitted values."""
        design, marks = self._sample.regressors, self._record["breaking_terms"]
        assert design is not None
        marks = marks + self._record["fixed_terms"]
        if "const" in marks:
            design = np.insert(design, marks.index("const"), 1.0, axis=1)
        spans = [(slice(r["start"], r["end"]), r["coefficients"]) for r in self._record["regimes"]]
        return [(span, design[span] @ coefficients) for span, coefficients in spans]

    def _fields(self) -> dict[str, Any]:
        terms = {"breaking_terms": self.breaking_terms, "fixed_terms": self.fixed_terms}
        return super()._fields() | terms

    def _coefficient_columns(self) -> dict[str, tuple[FloatArray, FloatArray]]:
        """Estimates and standard errors, by the heading of their column in the table."""
        return {
            f"Regime {number}": (regime["coefficients"], regime["standard_errors"])
            for number, regime in enumerate(self._record["regimes"], start=1)
        }

    def _regime_tables(self) -> list[Table]:
        """A row per term, with standard errors beneath, so that many terms stay readable."""
        spans = self._span_table()
        for number, row in enumerate(spans.rows, start=1):
            row[0] = f"{number}: {row[0]}"
        columns = self._coefficient_columns()
        breaking = Table(["Breaking (std. error)", *columns], [])
        for j, term in enumerate(self.breaking_terms):
            breaking.rows += _term_rows(term, j, list(columns.values()))
        fixed = Table(["Fixed (std. error)", "All regimes"], [])
        for j, term in enumerate(self.fixed_terms, start=len(self.breaking_terms)):
            fixed.rows += _term_rows(term, j, [columns["Regime 1"]])
        return [table for table in (spans, breaking, fixed) if table.rows]


def _term_rows(term: str, j: int, columns: list[tuple[FloatArray, FloatArray]]) -> list[list[str]]:
    cells = format_estimates((c[0][j] for c in columns), (c[1][j] for c in columns))
    return [[term, *(value for value, _ in cells)], ["", *(f"({error})" for _, error in cells)]]
