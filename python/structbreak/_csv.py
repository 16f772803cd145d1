"""A strict reader of comma-separated UTF-8 files with a header row. It refuses to guess."""

from __future__ import annotations

import csv
from typing import Any

import numpy as np
import pandas as pd

from ._dates import TIME_NAMES, parse_dates
from ._errors import InputError
from ._labels import Labels

_MISSING = ("", "na", "n/a", "nan")


def read_csv(path: str, time: str | None = None) -> pd.DataFrame:
    """The file's cells as text, indexed by `time`, or by the first column if it holds dates."""
    header, *rows = _read_rows(path)
    table = pd.DataFrame(rows, columns=header, dtype=object)
    name = header[0] if time is None else find_column(header, time)
    dates = parse_dates(table[name].tolist())
    if time is None and (len(header) == 1 or dates is None or not _is_calendar(dates, name)):
        return table
    if dates is None:
        raise InputError(
            f"The column {name!r}, which starts with {table[name].iloc[0]!r}, cannot be read as "
            "dates. Write all of them in one of the forms 1898, 1984Q1, 1985-09 or 1985-09-23."
        )
    return table.drop(columns=name).set_index(dates.rename(name))


def find_column(names: list[str], wanted: str) -> str:
    """The column of that name, in any letter case if that is unambiguous."""
    if wanted in names:
        return wanted
    matches = [name for name in names if name.casefold() == wanted.casefold()]
    if len(matches) != 1:
        raise InputError(f"There is no column {wanted!r}. Choose from {', '.join(names)}.")
    return matches[0]


def numeric_column(table: pd.DataFrame, name: str) -> pd.Series[float]:
    """A column as numbers, with NaN for the cells that are missing."""
    values = [_number(str(cell)) for cell in table[name]]
    if None in values:
        row = values.index(None)
        labels = Labels(calendar=None if table.index.name is None else table.index)
        raise InputError(
            f"The column {name!r} holds text at {labels.resolve(f'[observation {row + 1}]')}: "
            f"{table[name].iloc[row]!r:.40}. Write numbers like 1234.5, and leave gaps empty.",
            row=row,
        )
    return pd.Series(np.array(values, dtype=np.float64), index=table.index, name=name)


def variable_column(table: pd.DataFrame, name: str) -> pd.Series[Any]:
    """A column for a formula. It is a factor only if no cell is a number, so a typo is an error."""
    cells = table[name].astype(str)
    present = ~cells.str.lower().isin(_MISSING)
    if present.any() and all(_number(cell) is None for cell in cells[present]):
        return cells.where(present).astype("category")
    return numeric_column(table, name)


def _number(cell: str) -> float | None:
    if cell.lower() in _MISSING:
        return np.nan
    try:
        return None if "_" in cell else float(cell)
    except ValueError:
        return None


def _is_calendar(dates: pd.Index[Any], name: str) -> bool:
    """Whole numbers may be data, so they need a telling name or an even step."""
    if dates.inferred_type != "integer" or name.lower() in TIME_NAMES:
        return True
    steps = np.unique(np.diff(dates))
    return bool(steps.size == 1 and steps[0] != 0)


def _read_rows(path: str) -> list[list[str]]:
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            rows = [[cell.strip() for cell in row] for row in csv.reader(file, strict=True)]
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"Cannot read {path} ({error}). Save it as CSV in UTF-8.") from None
    while rows and not rows[-1]:
        rows.pop()
    if len(rows) < 2:
        raise InputError(f"{path} holds no data. It needs a header row, then a row per date.")
    header = rows[0]
    _check_header(header, path)
    for number, row in enumerate(rows, start=1):
        # A blank line is a missing value in a file of one column, and nothing in any other.
        if row and len(row) != len(header):
            raise InputError(
                f"Row {number} of {path} has {len(row)} fields, but the header has {len(header)}. "
                "Separate fields by commas, and write decimals with a point."
            )
    return [row or [""] for row in rows if row or len(header) == 1]


def _check_header(header: list[str], path: str) -> None:
    if not header or (header[-1].lower() not in _MISSING and _number(header[-1]) is not None):
        raise InputError(f"The first row of {path} must name the columns. Add a header row.")
    if len(header) == 1 and (";" in header[0] or "\t" in header[0]):
        raise InputError(f"{path} uses semicolons or tabs. Separate its fields by commas.")
    for name in header:
        if header.count(name) > 1:
            raise InputError(f"{path} has two columns named {name!r}. Rename one.")
