"""The methods that a report has run, and the answer that it draws from them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from .._base.errors import InputError
from .._inputs.arrange import Sample
from .._output.description import Table, format_pvalue
from .._results.base import Result, SignificanceResult

R = TypeVar("R", bound=Result)
Conclusion = Literal["change", "no change", "inconclusive"]
LEVEL = 0.05


@dataclass
class Answer:
    """What a report says."""

    conclusion: Conclusion
    findings: list[str]
    break_indices: tuple[int, ...] = ()
    tables: list[Table] = field(default_factory=list)
    shown: str | None = None
    """The name of the result whose plot and notes the report shows."""
    transform: str | None = None


@dataclass
class Inquiry:
    """Runs methods with the caller's options, and keeps their results and refusals by name."""

    sample: Sample
    options: dict[str, Any]
    level: float = LEVEL
    """Of the tests for a change. Those that only check the form of the data keep their own."""
    results: dict[str, Result] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)
    refusals: dict[str, InputError] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def run(
        self, name: str, title: str, method: Callable[..., R], *data: Any, **settings: Any
    ) -> R | None:
        """The method's result, or None if it cannot use these data."""
        accepted = inspect.signature(method).parameters
        shared = {key: value for key, value in self.options.items() if key in accepted}
        self.titles[name] = title
        try:
            result = self.results[name] = method(*data, **shared, **settings)
        except InputError as error:
            self.refusals[name] = error
            return None
        self.refusals.pop(name, None)
        return result

    def require_a_result(self) -> None:
        """Data that every method so far has refused are unusable, for the first reason given."""
        if not self.results:
            raise next(iter(self.refusals.values()))


def rejects(test: SignificanceResult | None, level: float) -> bool:
    return test is not None and test.pvalue is not None and test.pvalue <= level


def cite(test: SignificanceResult) -> str:
    """A p-value as "p = 0.02" or "p < 0.001"."""
    if test.pvalue is None:
        return "an exact fit"
    text = format_pvalue(test.pvalue, test.pvalue_is_bound)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def in_words(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
