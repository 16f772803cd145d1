"""What a result says, apart from how it is typeset, and its rendering as plain text."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field

_WIDTH = 79


@dataclass
class Table:
    """Formatted cells. The first column names the rows, and the others hold numbers."""

    header: list[str]
    rows: list[list[str]]


@dataclass
class Description:
    """A result's output in reading order. Strings are plain text, for a renderer to escape."""

    title: str
    facts: dict[str, str] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    sentences: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def format_number(value: object) -> str:
    """Five significant digits for a float; anything else as it prints."""
    return f"{value:.5g}" if isinstance(value, float) else str(value)


def format_estimates(estimates: Iterable[float], errors: Iterable[float]) -> list[list[str]]:
    """Pairs of estimate and standard error, to four digits of the smallest error."""
    pairs = list(zip(estimates, errors, strict=True))
    scales = [error for _, error in pairs if 0 < error < math.inf]
    decimals = 3 - math.floor(math.log10(min(scales))) if scales else math.inf
    if -6 <= decimals <= 9:
        return [[f"{value:.{max(decimals, 0)}f}" for value in pair] for pair in pairs]
    return [[f"{estimate:.10g}", f"{error:.4g}"] for estimate, error in pairs]


def format_pvalue(pvalue: float, is_bound: bool) -> str:
    """A p-value, or the bound on it when no simulated draw was as extreme."""
    if pvalue == 0:
        return "< 1e-16"
    return f"< {pvalue:.3g}" if is_bound else f"{pvalue:.3g}"


def as_text(description: Description) -> str:
    """Render for a terminal."""
    sentences = [f"{name}: {text}" for name, text in description.sentences.items()]
    sentences += [f"Note: {note}" for note in description.notes]
    margin = max(map(len, description.facts), default=0) + 2
    blocks = [
        [description.title, "=" * min(len(description.title), _WIDTH)]
        + [_wrap(name.ljust(margin) + text, margin) for name, text in description.facts.items()],
        *map(_table_lines, description.tables),
        [_wrap(sentence, 2) for sentence in sentences],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _wrap(text: str, indent: int) -> str:
    return textwrap.fill(text, _WIDTH, subsequent_indent=" " * indent, break_on_hyphens=False)


def _table_lines(table: Table) -> list[str]:
    rows = [table.header, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    ]
