"""From a file of any format to rows of cells."""

from __future__ import annotations

import csv
import datetime
import gzip
import io
import numbers
import re
import warnings
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas as pd

from .._errors import InputError
from .cells import is_number, is_value
from .decoding import decode
from .names import find_name, listing

# Ties go to the first: a comma may be part of a number or a name, a tab never is.
_DELIMITERS = "\t;|,"
_SUFFIXES = {".xlsx": "Excel", ".xlsm": "Excel", ".dta": "Stata", ".parquet": "Parquet"}
_EXTRAS = {"Excel": "openpyxl", "Parquet": "pyarrow"}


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


def load(path: Path, sheet: str | int | None, encoding: str | None, decimal: str | None) -> Grid:
    try:
        data = path.expanduser().read_bytes()
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (OSError, EOFError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', 0) or error}.") from None
    kind = _format(data, path)
    if sheet is not None and kind != "Excel":
        raise InputError(f"{path} is not an Excel workbook. Leave out --sheet (sheet=).")
    if kind == "text":
        text, guess = decode(data, encoding)
        grid = _split(text, decimal)
        grid.text, grid.guessed_encoding = text, guess
        return grid
    try:
        return _workbook(data, sheet) if kind == "Excel" else _typed(data, kind)
    except InputError:
        raise
    except ImportError:
        raise InputError(
            f"{kind} files need {_EXTRAS[kind]}: pip install 'structbreak[{kind.lower()}]'."
        ) from None
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(f"Cannot read {path} as {kind} ({error}). Save it again.") from error


def _format(data: bytes, path: Path) -> str:
    """The content decides, since downloads often have the wrong suffix."""
    if data.startswith(b"PK\x03\x04"):
        if b"xl/" in data or _SUFFIXES.get(path.suffix.lower()) == "Excel":
            return "Excel"
        raise InputError(f"{path} is a zip or OpenDocument file. Unpack it, or save it as .xlsx.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or protected workbook. Save it as .xlsx or CSV.")
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        return "Stata"
    if re.match(rb"(?i)\s*(<!doctype|<html|<\?xml|%PDF)", data):
        raise InputError(f"{path} is a web page or a document. Download the data as CSV.")
    if data.startswith(b"PAR1") and b"\x00" in data:
        return "Parquet"
    return _SUFFIXES.get(path.suffix.lower(), "text") if b"\x00" in data[:500] else "text"


def _cell(value: Any) -> object:
    if isinstance(value, str):
        return value.strip().strip("\u200b")
    if value is None or pd.isna(value) is True:
        return ""
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    return value if isinstance(value, datetime.date) else str(value)


def _typed(data: bytes, kind: str) -> Grid:
    stream = io.BytesIO(data)
    frame = pd.read_stata(stream) if kind == "Stata" else pd.read_parquet(stream)
    if any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex):
        frame = frame.reset_index(allow_duplicates=True)
    rows = [[_cell(value) for value in row] for row in frame.itertuples(index=False, name=None)]
    return Grid([list(map(_cell, frame.columns)), *rows], [*range(len(rows) + 1)], has_schema=True)


def _open_workbook(data: bytes, *, values: bool) -> Any:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        # These concern styles and extensions, not values.
        warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
        return load_workbook(io.BytesIO(data), data_only=values)


def _check_formulas(data: bytes, name: str, values: Any) -> None:
    """A formula that was never calculated would pass for an empty cell."""
    for row in _open_workbook(data, values=False)[name].iter_rows():
        for cell in row:
            saved = values.cell(cell.row, cell.column)
            if cell.data_type == "f" and saved.value is None and saved.data_type == "n":
                raise InputError(
                    f"The formula in cell {cell.coordinate} has no saved value. Open the workbook "
                    "in a spreadsheet and save it."
                )


def _workbook(data: bytes, sheet: str | int | None) -> Grid:
    book = _open_workbook(data, values=True)
    sheets = {page.title: [[_cell(v) for v in row] for row in page.values] for page in book}
    name = _choose_sheet(sheets, sheet)
    rows = sheets[name]
    if any("" in row for row in rows):
        _check_formulas(data, name, book[name])
    notes = [f"The sheet {name!r} was read."] if len(sheets) > 1 else []
    return Grid(rows, [*range(1, len(rows) + 1)], notes=notes)


def _choose_sheet(sheets: dict[str, list[list[object]]], sheet: str | int | None) -> str:
    names = list(sheets)
    if sheet is not None:
        positions = {str(number): name for number, name in enumerate(names, start=1)}
        if str(sheet) in positions and sheet not in names:
            return positions[str(sheet)]
        return find_name(names, str(sheet), "sheet")
    counts = {name: sum(is_number(c) for row in sheets[name][:200] for c in row) for name in names}
    candidates = [name for name in names if counts[name] >= min(5, max(counts.values()))]
    if len(candidates) > 1 and any(counts.values()):
        raise InputError(
            f"Several sheets hold numbers: {listing(candidates)}. Choose with --sheet (sheet=)."
        )
    return candidates[0]


def _split(text: str, decimal: str | None) -> Grid:
    lines = list(io.StringIO(text, newline=None))
    declared = re.fullmatch(r'(?i)"?sep=(.)"?[,;\s]*', lines[0]) if lines else None
    if declared:
        lines[0] = "\n"
    delimiter = declared[1] if declared else _delimiter(lines, decimal)
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() + "\n" for line in lines]
    reader = csv.reader([*lines, "\n", "end"], delimiter=delimiter, skipinitialspace=True)
    grid, line = Grid([], [], delimiter), 1
    try:
        for row in reader:
            grid.rows.append([_cell(cell) for cell in row])
            grid.lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {line} cannot be read ({error}). Check its quotes.") from None
    # An open quote swallows the line that was added at the end.
    line = grid.lines.pop()
    if grid.rows.pop() != ["end"]:
        raise InputError(f"A quote on line {line} is never closed. Is the file cut short?")
    return grid


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The separator that frees the most numbers and dates; a tab if there is one column."""
    sample = [line.strip("\n")[:1000] for line in lines[:: len(lines) // 40 + 1]]

    def score(delimiter: str) -> int:
        rows = (next(csv.reader([s], delimiter=delimiter, skipinitialspace=True)) for s in sample)
        return sum(is_value(cell.strip()) for row in rows for cell in row)

    filled = [line.strip() for line in lines if line.strip()]
    if decimal == "," and filled and "," not in filled[0] and all(map(is_number, filled[1:])):
        return "\t"
    present = [mark for mark in _DELIMITERS if 2 * sum(mark in s for s in filled) > len(filled)]
    whole = score("\t")
    best = max(present or ",", key=score)
    if not present and whole:
        return "," if not any("," in line and is_number(line) for line in filled[1:]) else "\t"
    return " " if 4 * score(best) < score(" ") and not present else best
