"""From a column of cells to numbers, whatever marks the decimals and the thousands."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import filterfalse
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._base.errors import InputError
from .cells import NUMBER, Column, is_missing, is_number
from .names import listing

FloatArray = npt.NDArray[np.float64]
_COMMA_NOTE = "Commas in numbers were read as decimal marks."
_DECIMAL_HELP = "Add --decimal . or --decimal , (decimal=) to say which marks the decimals."


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    # Groups of two before the last three digits are the Indian way.
    grouped = (
        rf"[1-9]\d{{0,2}}([{group}\s'\u2019]\d{{3}})+|[1-9]\d?([{group}]\d\d)+[{group}]\d{{3}}"
    )
    return re.compile(rf"(\d*|{grouped})([{decimal}]\d*)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_FRACTION = re.compile(r"[0-9]*[.,][0-9]+")
_DASH = re.compile("[-\u2013\u2014]")
_EVIDENT_CODES = {-999.0, -9999.0, -99999.0, -99.99, -999.9, -999.99, -9999.9}
_CODES = _EVIDENT_CODES | {-99.0, -99.9, -9.99, 999.9, 999.99, 9999.0, 99999.0}
_BARE = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")


def _marks(digits: str) -> str:
    """The decimal marks under which these digits are a number."""
    return "".join(mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits))


def _shows_mark(texts: Iterable[str], mark: str) -> bool:
    """Whether some number can be read only with this decimal mark."""
    found = (_FRACTION.search(text) for text in texts)
    return any(_marks(match[0]) == mark for match in found if match)


def _matches(column: Column) -> dict[int, re.Match[str]]:
    found = ((i, NUMBER.fullmatch(c)) for i, c in enumerate(column.cells) if isinstance(c, str))
    return {row: match for row, match in found if match}


def _place(column: Column, row: int) -> str:
    return f"{column.cells[row]!r:.40} on line {column.lines[row]}"


def holds_text(column: Column, na_values: Sequence[str] = ()) -> bool:
    """Whether words outnumber numbers. Otherwise a word is a fault, not the level of a factor."""
    if column.parsed is not None:
        return False
    distinct = set(column.cells).difference(na_values)
    others = list(filterfalse(is_number, distinct))
    return len(distinct) - len(others) < sum(not is_missing(cell) for cell in others)


class Marks(NamedTuple):
    """What the user says about a file's numbers."""

    decimal: str | None = None
    dash: str | None = None
    na_values: tuple[str, ...] = ()


class NumberReader:
    """Reads columns, letting the others in the file settle a decimal mark that one leaves open."""

    def __init__(self, columns: Sequence[Column], marks: Marks, delimiter: str | None):
        self._columns = columns
        self._marks, self._decimal = marks, marks.decimal
        self._delimiter = delimiter
        self._codes: dict[float, list[str]] = {}
        self._missing: Counter[str] = Counter()
        self._dropped: dict[str, None] = {}
        self._notes: dict[str, None] = {}

    def notes(self) -> list[str]:
        notes = list(self._notes)
        if self._missing:
            counts = listing(f"{mark!r} ({count})" for mark, count in self._missing.items())
            notes.append(f"These marks were read as missing values: {counts}.")
        if self._marks.dash is None and any(map(_DASH.fullmatch, self._missing)):
            notes.append("If a dash stands for zero, add --dash zero (dash='zero').")
        for code, names in self._codes.items():
            notes.append(
                f"{code:g} in {listing(map(repr, names), 3)} was read as a number. If it marks a "
                f"missing value, add --na-values={code:g} (na_values={code:g})."
            )
        if self._dropped:
            notes.append(f"Units and flags beside numbers were dropped: {listing(self._dropped)}.")
        return notes

    def read(self, column: Column) -> FloatArray:
        values = self._parsed_values(column)
        if values is None:
            column = self._with_marks_settled(column)
            values = self._read_bare(column)
            values = self._read_any(column) if values is None else values
            self._check_dashes(column, values)
        for mark in self._marks.na_values:
            if _BARE.fullmatch(mark) and (coded := values == float(mark.replace(",", "."))).any():
                self._missing[mark] += int(coded.sum())
                values = np.where(coded, np.nan, values)
        for code in (float(np.fmin.reduce(values)), float(np.fmax.reduce(values))):
            if code in _CODES and (code in _EVIDENT_CODES or (values == code).sum() > 1):
                self._codes.setdefault(code, []).append(column.name)
        return values

    def _parsed_values(self, column: Column) -> FloatArray | None:
        """What the compiled parser read, if there is no doubt about its decimal mark."""
        if column.parsed is None:
            return None
        values, mark = column.parsed
        fractions = None
        texts: list[Any] = column.sample()
        is_shown = any(len(text.partition(mark)[2]) in (1, 2, 4) for text in texts)
        if self._decimal is None and not is_shown and not _shows_mark(texts, mark):
            fractions = (values % 1 > 0).sum()
            # As in `_settle`.
            is_plain = self._delimiter == "," and fractions == np.isfinite(values).sum()
            if (fractions or any(mark in text for text in texts)) and not is_plain:
                return None
        if mark == "," and self._decimal is None and fractions != 0:
            self._notes[_COMMA_NOTE] = None
        return values

    def _with_marks_settled(self, column: Column) -> Column:
        meanings: dict[object, object] = {
            m: "" for m in self._marks.na_values if not _BARE.fullmatch(m)
        }
        if self._marks.dash == "zero":
            meanings |= dict.fromkeys("-\u2013\u2014", 0)
        counts = Counter(cell for cell in column.cells if cell in meanings) if meanings else {}
        for mark in counts:
            if meanings[mark] == "":
                self._missing[str(mark)] += counts[mark]
            else:
                self._notes["Dashes were read as zeros."] = None
        return (
            Column(column.name, [meanings.get(cell, cell) for cell in column.cells], column.lines)
            if counts
            else column
        )

    def _check_dashes(self, column: Column, values: FloatArray) -> None:
        """A dash amid small numbers, in a column that never writes a zero, may well be one."""
        known = np.flatnonzero(~np.isnan(values))
        if self._marks.dash is not None or len(known) < 2 or (values == 0).any():
            return
        gaps = known[0] + np.flatnonzero(np.isnan(values[known[0] : known[-1]]))
        dashes = [row for row in gaps.tolist() if _DASH.fullmatch(str(column.cells[row]))]
        low, high = values[known].min(), values[known].max()
        if dashes and (low < 0 < high or np.abs(values[known]).min() <= (high - low) / 4):
            raise InputError(
                f"In the column {column.name!r}, {_place(column, dashes[0])} may be zero or a "
                "missing value. Add --dash zero or --dash missing (dash=)."
            )

    def _read_bare(self, column: Column) -> FloatArray | None:
        """For a column with one evident decimal mark: only its odd cells are looked at singly."""
        cells: list[Any] = column.cells
        odd = set(filterfalse(_BARE.fullmatch, {c for c in cells if isinstance(c, str)}))
        bare = [cell for cell in cells if isinstance(cell, str) and cell not in odd]
        joined = " ".join(bare)
        marks = [mark for mark in ".," if mark in joined]
        if self._decimal is not None:
            is_evident = marks in ([], [self._decimal])
        else:
            is_evident = not marks or (len(marks) == 1 and _shows_mark(bare, marks[0]))
        flagged = {cell for cell in odd if not is_missing(cell)}
        if not is_evident or not all(isinstance(cell, str | int | float) for cell in cells):
            return None
        mark = self._decimal or "".join(marks)
        matches = [NUMBER.fullmatch(cell) for cell in flagged]
        if not all(
            m
            and mark
            and m["flag"]
            and not any(m.group("before", "inner", "after", "open"))
            and _SPELLINGS[mark].fullmatch(m["digits"])
            for m in matches
        ):
            return None
        if marks == [","] and self._decimal is None:
            self._notes[_COMMA_NOTE] = None
        meanings = dict.fromkeys(odd, np.nan)
        for cell in filter(meanings.__contains__, cells) if odd else ():
            if cell in flagged and (match := NUMBER.fullmatch(cell)):
                meanings[cell] = self._value(match, mark)
            elif cell:
                self._missing[cell] += 1
        if marks == [","]:
            cells = [
                c.replace(",", ".") if isinstance(c, str) and c not in odd else c for c in cells
            ]
        return np.array(
            [meanings[cell] if cell in odd else float(cell) for cell in cells], dtype=np.float64
        )

    def _read_any(self, column: Column) -> FloatArray:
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
                others = ", or choose other columns with --column (column=)" * (
                    len(self._columns) > 1
                )
                raise InputError(
                    f"The column {column.name!r} holds text among its numbers: "
                    f"{_place(column, row)}. If it marks a missing value, name it with --na-values "
                    f"(na_values=). Otherwise correct the cell{others}."
                )
        return np.array(values, dtype=np.float64)

    def _value(self, match: re.Match[str], mark: str) -> float:
        digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(",", ".")
        for extra in filter(None, match.group("before", "inner", "after", "flag")):
            self._dropped[extra.strip()] = None
        if match["open"]:
            self._notes["Numbers in parentheses were read as negative."] = None
        value = float(digits + (match["power"] or ""))
        if match["minus"]:
            self._notes["Numbers with a minus after them were read as negative."] = None
        return (
            -value if match["open"] or match["minus"] or match["sign"] not in (None, "+") else value
        )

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
