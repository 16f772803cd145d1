"""What a result says, apart from how it is typeset, and its rendering as plain text."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import zip_longest

from .._base.labels import printable

_WIDTH = 79
_WIDEST_CELL = 38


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

    def remarks(self) -> list[tuple[str, str]]:
        """The sentences and then the notes, each with its heading."""
        return [*self.sentences.items(), *(("Note", note) for note in self.notes)]


def format_number(value: object) -> str:
    """Five significant digits for a float; anything else as it prints."""
    return f"{value:.5g}" if isinstance(value, float) else str(value)


def format_pvalue(pvalue: float, is_bound: bool) -> str:
    """A p-value, or the bound on it when no simulated draw was as extreme."""
    if pvalue == 0:
        return "< 1e-16"
    return f"< {pvalue:.3g}" if is_bound else f"{pvalue:.3g}"


def split_columns(table: Table, width: int) -> list[Table]:
    """Cut a table into parts that fit in `width` characters. Each repeats the first column."""
    first, *others = _column_widths(table)
    groups, used = [[0]], first
    for column, size in enumerate(others, start=1):
        if used + 2 + size > width and len(groups[-1]) > 1:
            groups.append([0])
            used = first
        groups[-1].append(column)
        used += 2 + size
    return [
        Table([table.header[j] for j in group], [[row[j] for j in group] for row in table.rows])
        for group in groups
    ]


def as_text(description: Description) -> str:
    """Render for a terminal of 80 columns."""
    title = wrap(description.title, _WIDTH)
    head = [*title, "=" * max(map(display_width, title))]
    margin = max(map(display_width, description.facts), default=0) + 2
    for name, text in description.facts.items():
        first, *rest = wrap(text, _WIDTH - margin)
        head += [printable(name) + _padding(name, margin) + first]
        head += [" " * margin + line for line in rest]
    parts = [part for table in description.tables for part in split_columns(table, _WIDTH)]
    remarks = [
        "\n  ".join(wrap(f"{name}: {text}", _WIDTH, 2)) for name, text in description.remarks()
    ]
    blocks = [head, *map(_table_lines, parts), remarks]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def display_width(text: str) -> int:
    """The columns that text takes in a terminal: two for a wide character, none for an accent."""
    text = printable(text)
    if text.isascii():
        return len(text)
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in ("W", "F") else 1 for c in spacing)


def _padding(text: str, width: int) -> str:
    return " " * (width - display_width(text))


def wrap(text: str, width: int, indent: int = 0) -> list[str]:
    """Lines of `width` columns, less `indent` after the first. textwrap counts characters."""
    lines, room = [""], width
    for gap, word in re.findall("( *)([^ ]+)", printable(text)):
        pieces = [word] if display_width(word) <= width - indent else list(word)
        for number, piece in enumerate(pieces):
            joined = piece if number else gap + piece
            if display_width(joined) > room:
                lines.append("")
                joined, room = piece, width - indent
            lines[-1] += joined
            room -= display_width(joined)
    return lines


def _column_widths(table: Table) -> list[int]:
    """Long cells are folded only in a table that would not fit otherwise."""
    widths = [
        max(map(display_width, column)) for column in zip(table.header, *table.rows, strict=True)
    ]
    if sum(widths) + 2 * (len(widths) - 1) <= _WIDTH:
        return widths
    return [min(width, _WIDEST_CELL) for width in widths]


def _table_lines(table: Table) -> list[str]:
    widths, lines = _column_widths(table), []
    for row in (table.header, *table.rows):
        for name, *cells in zip_longest(*map(wrap, row, widths), fillvalue=""):
            padded = (_padding(c, width) + c for c, width in zip(cells, widths[1:], strict=True))
            lines.append("  ".join([name + _padding(name, widths[0]), *padded]).rstrip())
    return lines
