"""The cells of an Excel sheet. Rows are streamed, since a sheet may claim billions of cells."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from .._base.errors import InputError
from .cells import Grid, as_cell, is_number
from .limits import ADVICE, check_bytes, check_cells
from .names import find_name, name_listing

_ROWS_SAMPLED = 200
_LAST_ROW = 2**20


def read_workbook(data: bytes, sheet: str | int | None) -> Grid:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile unpacks no more of a part than its entry declares.
        check_bytes(sum(part.file_size for part in archive.infolist()), "The unpacked workbook")
    sheets = _sheets(data, values=True)
    name = _choose_sheet(sheets, sheet)
    rows, blanks = _values(sheets[name])
    if blanks:
        _check_formulas(_sheets(data, values=False)[name], blanks)
    notes = [f"The sheet {name!r} was read."] if len(sheets) > 1 else []
    return Grid(rows, [*range(1, len(rows) + 1)], notes=notes)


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
    """The rectangle from A1 that holds all values, and the places of the cells that have none."""
    found: dict[int, dict[int, object]] = {}
    blanks, width = set[tuple[int, int]](), 0
    for row, cells in _stored_cells(page):
        blanks.update((c.row, c.column) for c in cells if c.value is None and c.data_type == "n")
        if values := {c.column: value for c in cells if (value := as_cell(c.value)) != ""}:
            found[row], width = values, max(width, *values)
            what = f"With {width:,} columns and {row + 1:,} rows, the sheet {page.title!r}"
            check_cells(0, (row + 1) * width, what, f"Delete any stray cell. {ADVICE}")
    columns = range(1, width + 1)
    filled = (found.pop(row, {}) for row in range(max(found, default=-1) + 1))
    return [[values.get(j, "") for j in columns] for values in filled], blanks


def _check_formulas(page: Any, blanks: set[tuple[int, int]]) -> None:
    """A formula that was never calculated would pass for an empty cell."""
    for _, cells in _stored_cells(page):
        for cell in cells:
            if cell.data_type == "f" and (cell.row, cell.column) in blanks:
                raise InputError(
                    f"The formula in cell {cell.coordinate} has no saved value. Open the workbook "
                    "in a spreadsheet and save it."
                )


def _count_numbers(page: Any) -> int:
    rows = islice(_stored_cells(page), _ROWS_SAMPLED)
    return sum(is_number(as_cell(cell.value)) for _, cells in rows for cell in cells)


def _choose_sheet(sheets: dict[str, Any], sheet: str | int | None) -> str:
    names = list(sheets)
    if sheet is not None:
        positions = {str(number): name for number, name in enumerate(names, start=1)}
        if str(sheet) in positions and sheet not in names:
            return positions[str(sheet)]
        return find_name(names, str(sheet), "sheet")
    if len(names) == 1:
        return names[0]
    counts = {name: _count_numbers(page) for name, page in sheets.items()}
    enough = min(5, max(counts.values()))
    candidates = [name for name in names if counts[name] >= enough]
    if len(candidates) > 1 and any(counts.values()):
        shown = name_listing(candidates)
        raise InputError(f"Several sheets hold numbers: {shown}. Choose with --sheet (sheet=).")
    return candidates[0]
