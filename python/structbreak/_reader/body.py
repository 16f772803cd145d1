"""Finding the rows of data, and the separate tables among them. Headers come afterwards."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from .._base.errors import InputError
from .cells import (
    Row,
    cell_at,
    could_be_date,
    excerpt,
    filled,
    is_missing,
    is_number,
    is_value,
    is_word,
)
from .names import fold, is_time_name
from .time_column import is_part_of_year

METADATA = re.compile(
    r".*:$|#|.*\b(title|source|units?|preunit|release|notes?|updated?|frequency|ticker|comment)\b"
)
_TOTAL = re.compile(r"((grand )?totals?|sum|summe|insgesamt|average|mean):?")


@dataclass
class Block:
    """Rows of data with no text between them. The text above starts at the row `top`."""

    top: int
    rows: list[int]


class Body:
    """The rows of data are known by their `anchor` column: the dates if any, or else numbers."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        written = [row for row in rows if row]
        spread = written[:: len(written) // 100 + 1]
        sample = [row for row in spread if any(is_value(cell) for _, cell in _first_cells(row))]
        sample = sample or [row for row in written if any(map(is_value, row))]
        if not sample:
            raise InputError(
                f"The file holds no numbers. It starts {excerpt(max(written[:3], key=len))}."
            )
        # The anchor is the first column that qualifies, so the far ones hardly matter.
        counts = Counter(j for row in sample for j, cell in _first_cells(row) if is_value(cell))
        most = max(counts.values(), default=0)
        self.anchor = min((j for j, count in counts.items() if 2 * count > most), default=0)
        marks = [cell_at(row, self.anchor) for row in sample]
        self.dated = 2 * sum(map(could_be_date, marks)) > sum(mark != "" for mark in marks)
        marked = [row for row in sample if is_value(cell_at(row, self.anchor))]
        self._least = min(2, len(counts), max(map(filled, marked), default=0))

    def blocks(self) -> list[Block]:
        blocks, top, is_open = list[Block](), 0, False
        for i in self._span():
            if self.dated and self._is_text(self._rows[i]):
                top, is_open = i if is_open else top, False
            elif is_open:
                blocks[-1].rows.append(i)
            elif filled(self._rows[i]) and (not blocks or self._may_be_data(self._rows[i])):
                blocks.append(Block(top, [i]))
                is_open = True
        return blocks

    def _span(self) -> range:
        rows = self._rows
        first = next((i for i, row in enumerate(rows) if self._is_data(row)), len(rows) - 1)
        last = next((i for i in range(len(rows) - 1, first, -1) if self._is_data(rows[i])), first)
        while first > 1 and filled(rows[first - 2]) and self._may_be_data(rows[first - 1]):
            if any(map(is_time_name, rows[first - 1])):
                break
            first -= 1
        while last + 1 < len(rows) and self._may_be_data(rows[last + 1]):
            last += 1
        while (
            last > first
            and _is_total(rows[last])
            and not (self.dated and self._is_data(rows[last]))
        ):
            last -= 1
        if max(map(len, rows)) == 1:
            first, last = _widen_lone_column(rows, first, last)
        return range(first, last + 1)

    def _is_data(self, row: Row) -> bool:
        is_marked = filled(row) >= self._least and is_value(cell_at(row, self.anchor))
        return is_marked and not self._is_footnote(row)

    def _has_numbers(self, row: Row) -> bool:
        return any(is_number(cell) for j, cell in enumerate(row) if j != self.anchor)

    def _is_footnote(self, row: Row) -> bool:
        """A number that is no date, and then words."""
        is_numbered = self.dated and not self._has_numbers(row)
        return (
            is_numbered and any(map(is_word, row)) and not could_be_date(cell_at(row, self.anchor))
        )

    def _may_be_data(self, row: Row) -> bool:
        """A damaged first or last row has to be reported, not skipped as a note."""
        cell = cell_at(row, self.anchor)
        if is_value(cell) or re.fullmatch(r"\d[-\d/., ]*[QM]?", str(cell)):
            return not self._is_footnote(row)
        if cell != "" and is_missing(cell) and filled(row) == len(row):
            return True
        is_label = self.dated and not is_missing(cell) and not _is_mostly_digits(cell)
        return self._has_numbers(row) and not is_label and not METADATA.match(fold(row[0]))

    def _is_text(self, row: Row) -> bool:
        """A title or a header among the data. A row whose numbers are all missing is neither."""
        cell = cell_at(row, self.anchor)
        if is_value(cell) or len(self._rows[0]) == len(row) == 1 == self._least:
            return False
        if not filled(row) or _is_mostly_digits(cell) or self._has_numbers(row):
            return False
        return not any(
            c != "" and (is_missing(c) or is_part_of_year(c)) for c in row[1 : self.anchor + 3]
        )


def _first_cells(row: Row, count: int = 40) -> list[tuple[int, object]]:
    return list(islice(((j, cell) for j, cell in enumerate(row) if cell != ""), count))


def _is_mostly_digits(cell: object) -> bool:
    """As a mistyped date is. A label such as "Weight per 1000" is not."""
    text = str(cell)
    digits = sum(map(str.isdigit, text))
    return digits >= 2 and (3 * digits >= len(text) or " " not in text)


def _is_total(row: Row) -> bool:
    return any(_TOTAL.fullmatch(fold(cell)) for cell in row[:2])


def _widen_lone_column(rows: list[Row], first: int, last: int) -> tuple[int, int]:
    """With no second column to tell them apart, a word that touches the last number is data."""
    while first > 1 and rows[first - 1] == [""]:
        first -= 1
    while last + 1 < len(rows) and len(rows[last + 1]) == 1 and " " not in str(rows[last + 1][0]):
        last += 1
    return first, last
