"""What one cell holds, and the column that carries cells through the reader."""

from __future__ import annotations

import datetime
import numbers
import re
import unicodedata
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.lazy import cached_property
from .dates import looks_like_date
from .names import without_controls

Row = list[object]
_MISSING = re.compile(
    r"(?i)|\.{1,3}|\.[a-z]|…|:( ?[a-z@]{1,4})?|[-\u2013\u2014]{1,3}|[x/]|#?n[/.]?a\.?|n\.?d\.?"
    r"|\(na\)|<na>|nan|null|none|missing|#nv|\\n|\*{2,}"
)
_YEAR = re.compile(r"(1[0-9]|2[0-2])[0-9]{2}")
_PLAIN = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")
_WIDE_NUMBER = re.compile(r"[-+.,%\d\u2212\uff05\uff0b-\uff0e△▲]+")
_CURRENCY = r"[$€£¥₹]"
# No flag is k, m or B, which may stand for thousands, millions and billions.
NUMBER = re.compile(
    rf"'?(?P<open>\()?(?P<before>{_CURRENCY})?\s?(?P<sign>[-+\u2212\u2013△▲])?(?P<inner>{_CURRENCY})?"
    r"(?P<digits>[.,]?[0-9]+(?:[.,][0-9]+|[\s'\u2019][0-9]{3})*\.?)(?P<power>[eE][-+]?[0-9]+)?"
    rf"(?(sign)|(?P<minus>-)?)\s?(?P<after>%|{_CURRENCY})?(?(open)\))"
    r"(?P<flag>\s+[bcdefprsuz]{1,3}|\s+[AEFPR]|[pr]|\s*[(\[][A-Za-z]{1,2}[)\]]|\s*[*#†‡¹²³]+)?"
)


@dataclass
class Grid:
    """A file's cells: trimmed text ("" if empty), numbers or dates, with each row's line."""

    rows: list[list[object]]
    lines: list[int]
    delimiter: str | None = None
    has_schema: bool = False
    is_ragged: bool = False
    """Whether rows end at their last value, as in a sheet, so that a short one is not damaged."""
    notes: list[str] = field(default_factory=list)


class Column:
    """Cells under one name, with the line of the file that each came from."""

    parsed: Parsed | None = None

    def __init__(
        self, name: str, cells: list[object], lines: Sequence[int], aliases: Sequence[str] = ()
    ) -> None:
        self.name, self._cells, self.lines = name, cells, lines
        self.aliases = aliases
        """The cells of the header that its name was made from."""

    @property
    def cells(self) -> list[object]:
        return self._cells

    def named(self, name: str) -> Column:
        renamed = copy(self)
        renamed.name = name
        return renamed

    def take(self, rows: Sequence[int]) -> Column:
        cells = self.cells
        return Column(
            self.name, [cells[i] for i in rows], [self.lines[i] for i in rows], self.aliases
        )

    def texts(self) -> list[str]:
        """The cells as labels, which differences that nobody sees must not tell apart."""
        plain = {cell: _label(cell) for cell in set(self.cells)}
        return [plain[cell] for cell in self.cells]

    def sample(self) -> list[object]:
        """About 30 cells that are not empty."""
        spread = self._cells[:: len(self._cells) // 30 + 1]
        if "" not in spread:
            return spread
        cells = [cell for cell in self._cells if cell != ""]
        return cells[:: len(cells) // 30 + 1]

    def varies(self) -> bool:
        cells = self.cells
        return len(cells) == 1 or any(cell != cells[0] for cell in cells)


class Parsed(NamedTuple):
    """What a compiled parser made of a column of bare numbers and empty cells."""

    values: npt.NDArray[np.float64]
    decimal: str


class ParsedColumn(Column):
    """Its cells are read again, as text, only if something needs their spelling."""

    parsed: Parsed

    def __init__(
        self,
        sampled: Column,
        lines: Sequence[int],
        parsed: Parsed,
        reread: Callable[[], list[object]],
    ) -> None:
        super().__init__(sampled.name, sampled._cells, lines, sampled.aliases)
        self.parsed, self._reread = parsed, reread

    @cached_property
    def cells(self) -> list[object]:
        return self._reread()

    def take(self, rows: Sequence[int]) -> Column:
        parsed = self.parsed._replace(values=self.parsed.values[rows])
        return ParsedColumn(
            self, [self.lines[i] for i in rows], parsed, lambda: Column.take(self, rows).cells
        )

    def varies(self) -> bool:
        return len(set(self._cells)) > 1 or super().varies()


def _label(cell: object) -> str:
    return " ".join(unicodedata.normalize("NFC", cell_text(cell)).translate(_PLAIN).split())


def as_cell(value: Any) -> object:
    """What a library read, as trimmed text, an int, a float or a date."""
    if isinstance(value, str):
        if value.isascii() and value.isprintable():
            return value.strip()
        text = without_controls(value).strip()
        is_wide = _WIDE_NUMBER.fullmatch(text)
        return unicodedata.normalize("NFKC", text) if is_wide else text
    if isinstance(value, float):
        return float(value) if value == value else ""
    if value is None or pd.isna(value) is True:
        return ""
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    return value if isinstance(value, datetime.date) else str(value)


def cell_text(cell: object) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def is_missing(cell: object) -> bool:
    return isinstance(cell, str) and _MISSING.fullmatch(cell) is not None


def is_number(cell: object) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, int | float)
    if cell.isascii() and cell.removeprefix("-").replace(".", "", 1).isdigit():
        return True
    match = NUMBER.fullmatch(cell)
    # Two points or commas must group thousands, or 31.12.2020 would be a number.
    return match is not None and not re.search(r"([.,])(\d|\d{4,})\1|([.,])\d+\3(?!\d{3}\b)", cell)


@lru_cache(maxsize=1024, typed=True)  # Labels and flags repeat, and trying a date is slow.
def is_date(cell: object) -> bool:
    """A date that cannot be taken for a number."""
    return cell != "" and not is_number(cell) and looks_like_date(cell)


def is_year(cell: object) -> bool:
    return _YEAR.fullmatch(cell_text(cell)) is not None


def is_value(cell: object) -> bool:
    return is_number(cell) or is_date(cell)


def could_be_date(cell: object) -> bool:
    """Also 1984, 198401 and 1984.25, which may as well be data."""
    return cell != "" and looks_like_date(cell)


def is_word(cell: object) -> bool:
    return not (is_value(cell) or is_missing(cell))


def cell_at(row: Row, position: int) -> object:
    return row[position] if position < len(row) else ""


def filled(row: Row) -> int:
    return len(row) - row.count("")


def excerpt(row: Row, most: int = 24) -> str:
    text = " ".join(" ".join(map(cell_text, row[:200])).split())
    return repr(text if len(text) <= most else text[: most - 3] + "...")
