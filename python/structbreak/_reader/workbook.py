"""The cells of a sheet. Rows are streamed, since a sheet may claim billions of cells."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from .._base.errors import InputError
from . import limits
from .archives import check_parts
from .cells import Grid, as_cell, is_number
from .isolated import read_isolated
from .limits import ADVICE, check_cells
from .names import choose, name_listing

_ROWS_SAMPLED = 200
_LAST_ROW = 2**20


def read_workbook(data: bytes, sheet: str | int | None) -> Grid:
    _check_unpacked(data)
    sheets = _sheets(data, values=True)
    name = _choose_sheet(list(sheets), sheet, lambda name: _sampled_rows(sheets[name]))
    rows, blanks = _values(sheets[name])
    if blanks:
        _check_formulas(_sheets(data, values=False)[name], blanks)
    return _sheet_grid(rows, name, len(sheets))


def read_other_workbook(data: bytes, sheet: str | int | None) -> Grid:
    """Excel 97 or OpenDocument."""
    if data.startswith(b"PK"):
        _check_unpacked(data)
    sheets = read_isolated("sheets", data, limits.MOST_CELLS)
    if not sheets:
        raise InputError("The workbook has no sheet of cells. Save it again.")

    def rows_of(name: str) -> list[list[object]]:
        if isinstance(held := sheets[name], int):
            check_cells(0, held, f"The sheet {name!r}", f"Delete any stray cell. {ADVICE}")
        return list(held)

    name = _choose_sheet(list(sheets), sheet, lambda name: rows_of(name)[:_ROWS_SAMPLED])
    return _sheet_grid([list(map(as_cell, row)) for row in rows_of(name)], name, len(sheets))


def _check_unpacked(data: bytes) -> None:
    check_parts(zipfile.ZipFile(io.BytesIO(data)).infolist(), "The unpacked workbook")


def _sheet_grid(rows: list[list[object]], name: str, sheets: int) -> Grid:
    notes = [f"The sheet {name!r} was read."] if sheets > 1 else []
    if max(map(len, rows), default=0) == 1:
        rows = [row or [""] for row in rows]  # An empty cell in a lone column is a gap.
    return Grid(rows, [*range(1, len(rows) + 1)], is_ragged=True, notes=notes)


def _sheets(data: bytes, *, values: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    for page in book.worksheets:
        page.reset_dimensions()  # The stated ones may be too large, or too small.
    if not book.worksheets:
        raise InputError("The workbook has no sheet of cells. Save it again.")
    return {page.title: page for page in book.worksheets}


def _stored_cells(page: Any) -> Iterator[tuple[int, list[Any]]]:
    """The rows, counted from 0, with the cells that the file mentions, if only for their format."""
    count = 0
    for number, row in enumerate(page.iter_rows()):
        if number >= _LAST_ROW:
            raise InputError(f"The sheet {page.title!r} has more rows than Excel allows.")
        if row:
            check_cells(0, count := count + len(row), f"The sheet {page.title!r}")
            yield number, [cell for cell in row if hasattr(cell, "column")]


def _values(page: Any) -> tuple[list[list[object]], set[tuple[int, int]]]:
    """The rows from A1, each up to its last value, and the places of the cells that have none."""
    found: dict[int, dict[int, object]] = {}
    blanks, width = set[tuple[int, int]](), 0
    for row, cells in _stored_cells(page):
        blanks.update((c.row, c.column) for c in cells if c.value is None and c.data_type == "n")
        if values := {c.column: value for c in cells if (value := as_cell(c.value)) != ""}:
            found[row], width = values, max(width, *values)
            what = f"With {width:,} columns and {row + 1:,} rows, the sheet {page.title!r}"
            check_cells(0, (row + 1) * width, what, f"Delete any stray cell. {ADVICE}")
    filled = (found.pop(row, {}) for row in range(max(found, default=-1) + 1))
    return [[own.get(j + 1, "") for j in range(max(own, default=0))] for own in filled], blanks


def _check_formulas(page: Any, blanks: set[tuple[int, int]]) -> None:
    """A formula that was never calculated would pass for an empty cell."""
    for _, cells in _stored_cells(page):
        for cell in cells:
            if cell.data_type == "f" and (cell.row, cell.column) in blanks:
                raise InputError(
                    f"The formula in cell {cell.coordinate} has no saved value. Open the workbook "
                    "in a spreadsheet and save it."
                )


def _sampled_rows(page: Any) -> list[list[object]]:
    return [
        [cell.value for cell in cells] for _, cells in islice(_stored_cells(page), _ROWS_SAMPLED)
    ]


def _choose_sheet(
    names: list[str], sheet: str | int | None, sampled: Callable[[str], list[list[object]]]
) -> str:
    if sheet is not None:
        return names[choose(names, sheet, "sheet")]
    if len(names) == 1:
        return names[0]
    counts = {
        name: sum(is_number(as_cell(cell)) for row in sampled(name) for cell in row)
        for name in names
    }
    enough = min(5, max(counts.values()))
    candidates = [name for name in names if counts[name] >= enough]
    if len(candidates) > 1 and any(counts.values()):
        shown = name_listing(candidates)
        raise InputError(f"Several sheets hold numbers: {shown}. Choose with --sheet (sheet=).")
    return candidates[0]
