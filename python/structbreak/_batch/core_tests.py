"""The tests that the core can run on many series in one call."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._methods.adf_gls import adf_gls
from .._methods.fluctuation import fluctuation
from .._methods.mean_shift import mean_shift
from .._methods.multiple_breaks import multiple_breaks
from .._methods.persistence_change import persistence_change
from .._methods.regression_break import regression_break

TESTS: dict[str, Callable[..., Any]] = {
    "mean_shift": mean_shift,
    "regression_break": regression_break,
    "multiple_breaks": multiple_breaks,
    "fluctuation": fluctuation,
    "persistence_change": persistence_change,
    "adf_gls": adf_gls,
}
REGRESSION_OPTIONS = frozenset({"x", "data", "fixed", "restrictions"})
"""Only the test's own function can read these, so a call with them loops in Python."""
