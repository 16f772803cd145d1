"""What one cell holds, and the column that carries cells through the reader."""

from __future__ import annotations

import datetime
import numbers
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any

import pandas as pd

from .dates import looks_like_date

_MISSING = re.compile(
    r"(?i)|\.{1,3}|\.[a-z]|…|:( ?[a-z@]{1,4})?|[-\u2013\u2014]{1,3}|[x/]|#?n[/.]?a\.?|n\.?d\.?"
    r"|\(na\)|<na>|nan|null|none|missing|#nv|\\n"
)
_PLAIN = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")
_CURRENCY = r"[$€£¥₹]"
# No flag is k, m or B, which may stand for thousands, millions and billions.
NUMBER = re.compile(
    rf"'?(?P<open>\()?(?P<before>{_CURRENCY})?\s?(?P<sign>[-+\u2212\u2013])?(?P<inner>{_CURRENCY})?"
    r"(?P<digits>[.,]?[0-9]+(?:[.,][0-9]+|[\s'\u2019][0-9]{3})*\.?)(?P<power>[eE][-+]?[0-9]+)?"
    rf"\s?(?P<after>%|{_CURRENCY})?(?(open)\))"
    r"(?P<flag>\s+[bcdefprsuz]{1,3}|\s+[AEFPR]|[pr]|\s*[(\[][A-Za-z]{1,2}[)\]]|\s*[*†‡¹²³]+)?"
)


@dataclass
class Grid:
    """A file's cells: trimmed text ("" if empty), numbers or dates, with each row's line."""

    rows: list[list[object]]
    lines: list[int]
    delimiter: str | None = None
    has_schema: bool = False
    text: str = ""
    guessed_encoding: str | None = None
    notes: list[str] = field(default_factory=list)


@dataclass
class Column:
    """Cells under one name, with the line of the file that each came from."""

    name: str
    cells: list[object]
    lines: list[int]

    def take(self, rows: Sequence[int]) -> Column:
        return Column(self.name, [self.cells[i] for i in rows], [self.lines[i] for i in rows])

    def texts(self) -> list[str]:
        """The cells as labels, which differences that nobody sees must not tell apart."""
        plain = {cell: _label(cell) for cell in set(self.cells)}
        return [plain[cell] for cell in self.cells]


def _label(cell: object) -> str:
    return " ".join(unicodedata.normalize("NFC", cell_text(cell)).translate(_PLAIN).split())


def as_cell(value: Any) -> object:
    """What a library read, as trimmed text, an int, a float or a date."""
    if isinstance(value, str):
        return value.strip().strip("\u200b")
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
    return re.fullmatch(r"(1[0-9]|2[0-2])[0-9]{2}", cell_text(cell)) is not None


def is_value(cell: object) -> bool:
    return is_number(cell) or is_date(cell)
