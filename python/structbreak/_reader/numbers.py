"""From a column of cells to numbers, whatever marks the decimals and the thousands."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import filterfalse
from typing import Any

import numpy as np

from .._base.errors import InputError
from .cells import NUMBER, Column, is_missing, is_number
from .names import listing

_COMMA_NOTE = "Commas in numbers were read as decimal marks."
_DECIMAL_HELP = "Add --decimal . or --decimal , (decimal=) to say which marks the decimals."


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    # Groups of two before the last three digits are the Indian way.
    grouped = (
        rf"[1-9]\d{{0,2}}([{group}\s'\u2019]\d{{3}})+|[1-9]\d?([{group}]\d\d)+[{group}]\d{{3}}"
    )
    return re.compile(rf"(\d*|{grouped})([{decimal}]\d*)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_BARE = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")


def _marks(digits: str) -> str:
    """The decimal marks under which these digits are a number."""
    return "".join(mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits))


def _matches(column: Column) -> dict[int, re.Match[str]]:
    found = ((i, NUMBER.fullmatch(c)) for i, c in enumerate(column.cells) if isinstance(c, str))
    return {row: match for row, match in found if match}


def _place(column: Column, row: int) -> str:
    return f"{column.cells[row]!r:.40} on line {column.lines[row]}"


def holds_text(column: Column) -> bool:
    """Whether words outnumber numbers. Otherwise a word is a fault, not the level of a factor."""
    distinct = set(column.cells)
    others = list(filterfalse(is_number, distinct))
    return len(distinct) - len(others) < sum(not is_missing(cell) for cell in others)


class NumberReader:
    """Reads columns, letting the others in the file settle a decimal mark that one leaves open."""

    def __init__(self, columns: Sequence[Column], decimal: str | None, delimiter: str | None):
        self._columns = columns
        self._decimal = decimal
        self._delimiter = delimiter
        self._missing: Counter[str] = Counter()
        self._dropped: dict[str, None] = {}
        self._notes: dict[str, None] = {}

    def notes(self) -> list[str]:
        notes = list(self._notes)
        if self._missing:
            counts = listing(f"{mark!r} ({count})" for mark, count in self._missing.items())
            notes.append(f"These marks were read as missing values: {counts}.")
        if self._dropped:
            notes.append(f"Units and flags beside numbers were dropped: {listing(self._dropped)}.")
        return notes

    def read(self, column: Column) -> list[float]:
        values = self._read_bare(column) or self._read_any(column)
        for code in sorted({-999.0, -9999.0, -99.99, -999.9}.intersection(values)):
            self._notes[f"{column.name!r} holds {code:g}, read as a number, not a gap."] = None
        return values

    def _read_bare(self, column: Column) -> list[float] | None:
        """The quick way for the usual column: gaps, and digits with one evident decimal mark."""
        texts = [str(cell) for cell in column.cells if not isinstance(cell, (int, float))]
        gaps = Counter(filterfalse(_BARE.fullmatch, texts))
        if not all(map(is_missing, gaps)):
            return None
        joined = " ".join(text for text in texts if text not in gaps)
        marks = [mark for mark in ".," if mark in joined]
        if self._decimal is not None:
            is_evident = marks in ([], [self._decimal])
        else:
            digits = (match[0] for match in re.finditer(r"[0-9]+[.,][0-9]+", joined))
            is_evident = not marks or (len(marks) == 1 and marks[0] in map(_marks, digits))
        if not is_evident:
            return None
        if marks == [","] and self._decimal is None:
            self._notes[_COMMA_NOTE] = None
        self._missing.update({mark: count for mark, count in gaps.items() if mark})
        cells: list[Any] = [np.nan if cell in gaps else cell for cell in column.cells]
        if marks == [","]:
            cells = [cell.replace(",", ".") if isinstance(cell, str) else cell for cell in cells]
        return list(map(float, cells))

    def _read_any(self, column: Column) -> list[float]:
        matches = _matches(column)
        mark = self._decimal or self._decimal_mark(column, matches)
        self._check_units(column, matches)
        values = []
        for row, cell in enumerate(column.cells):
            if isinstance(cell, int | float):
                values.append(float(cell))
            elif row in matches and _SPELLINGS[mark].fullmatch(matches[row]["digits"]):
                values.append(self._value(matches[row], mark))
            elif is_missing(cell):
                self._missing.update([str(cell)] if cell else [])
                values.append(np.nan)
            elif row in matches:
                raise InputError(
                    f"The column {column.name!r} holds {_place(column, row)}, which is no number "
                    f"if {mark!r} marks the decimals. Correct it, or change --decimal (decimal=)."
                )
            else:
                raise InputError(
                    f"The column {column.name!r} holds text among its numbers: "
                    f"{_place(column, row)}. Correct or empty the cell, or choose other columns "
                    "with --column (column=)."
                )
        return values

    def _value(self, match: re.Match[str], mark: str) -> float:
        digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(",", ".")
        for extra in filter(None, match.group("before", "inner", "after", "flag")):
            self._dropped[extra.strip()] = None
        if match["open"]:
            self._notes["Numbers in parentheses were read as negative."] = None
        value = float(digits + (match["power"] or ""))
        return -value if match["open"] or match["sign"] not in (None, "+") else value

    @staticmethod
    def _check_units(column: Column, matches: dict[int, re.Match[str]]) -> None:
        units = {m["before"] or m["inner"] or m["after"] or "": row for row, m in matches.items()}
        for row, cell in enumerate(column.cells):
            if isinstance(cell, float):
                units[""] = row
        if "%" not in units:
            units.pop("", None)
        if len(units) > 1:
            first, second, *_ = sorted(units.values())
            raise InputError(
                f"The column {column.name!r} mixes units: {_place(column, first)} and "
                f"{_place(column, second)}. Write all its numbers in one unit."
            )

    def _decimal_mark(self, column: Column, matches: dict[int, re.Match[str]]) -> str:
        digits = {row: match["digits"] for row, match in matches.items()}
        first = {_marks(text): row for row, text in reversed(digits.items()) if not text.isdigit()}
        if "." in first and "," in first:
            raise InputError(
                f"The column {column.name!r} has both a decimal point, {_place(column, first['.'])}"
                f", and a decimal comma, {_place(column, first[','])}. Use one throughout."
            )
        mark = "." if "." in first else "," if "," in first else None
        if mark is None:
            unclear = [row for row, text in digits.items() if re.fullmatch(r"\d+[.,]\d{3}", text)]
            mark = self._settle(column, digits, unclear) if unclear else "."
        if mark == ",":
            self._notes[_COMMA_NOTE] = None
        return mark

    def _settle(self, column: Column, digits: dict[int, str], unclear: list[int]) -> str:
        """Decide a column in which every mark is followed by exactly three digits."""
        if len(self._file_marks) == 1:
            return next(iter(self._file_marks))
        points = all("." in digits[row] for row in unclear)
        # A writer that gives 987 without decimals would have dropped the zero of 1.120 too.
        grouped = any(map(str.isdigit, digits.values())) and any(
            digits[row].endswith("0") for row in unclear
        )
        if self._delimiter == "," and points and not grouped:
            return "."
        text = digits[unclear[0]]
        raise InputError(
            f"In the column {column.name!r}, {_place(column, unclear[0])} could be "
            f"{text.replace(',', '.')} or {re.sub('[.,]', '', text)}. {_DECIMAL_HELP}"
        )

    @cached_property
    def _file_marks(self) -> set[str]:
        numeric = (column for column in self._columns if not holds_text(column))
        marks = {_marks(m["digits"]) for column in numeric for m in _matches(column).values()}
        return marks & {".", ","}
