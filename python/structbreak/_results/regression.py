"""The part of a result that holds a regression's coefficients in any number of regimes."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._inputs.arrange import FloatArray
from .breaks import RegimesResult, RegimeTableResult


class TermsResult(RegimeTableResult):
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

    def _fields(self) -> dict[str, Any]:
        terms = {"breaking_terms": self.breaking_terms, "fixed_terms": self.fixed_terms}
        return super()._fields() | terms


class RegressionRegimesResult(TermsResult, RegimesResult):
    """The same, with fitted values."""

    def _fits(self) -> list[tuple[slice, FloatArray]]:
        """Each regime's rows and fitted values. A term that it does not identify adds nothing."""
        design, marks = self._sample.regressors, self._record["breaking_terms"]
        assert design is not None
        marks = marks + self._record["fixed_terms"]
        if "const" in marks:
            design = np.insert(design, marks.index("const"), 1.0, axis=1)
        spans = [(slice(r["start"], r["end"]), r["coefficients"]) for r in self._record["regimes"]]
        return [(span, design[span] @ np.nan_to_num(coefficients)) for span, coefficients in spans]
