"""The cells of a text file, whatever separates them."""

from __future__ import annotations

import csv
import io
import re

from .._base.errors import InputError
from . import limits
from .aligned import align, is_mostly_numbers
from .cells import Grid, as_cell, is_number, is_value
from .limits import check_cells

# Ties go to the first: a comma may be part of a number or a name, a tab never is.
_DELIMITERS = "\t;|,"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
_LAST_NUMBER = re.compile(r"[\t;|][-+]?\d[\d.,]*$")


def check_text_size(data: bytes) -> None:
    height = max(map(data.count, (b"\n", b"\r")))
    marks = _DELIMITERS.encode() if len(data) > limits.MOST_CELLS else b""
    check_cells(height, height + max(map(data.count, marks), default=0))


def split_text(text: str, decimal: str | None) -> Grid:
    lines = list(io.StringIO(text, newline=None))
    declared = re.fullmatch(r'(?i)"?sep=(.)"?[,;\s]*', lines[0]) if lines else None
    if declared:
        lines[0] = "\n"
    delimiter = declared[1] if declared else _delimiter(lines, decimal)
    written = lines
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() + "\n" for line in lines]
    reader = csv.reader([*lines, "\n", "end"], delimiter=delimiter, skipinitialspace=True)
    grid, line, count = Grid([], [], delimiter), 1, 0
    trimmed = as_cell if not text.isascii() or _CONTROL.search(text) else str.strip
    try:
        for row in reader:
            # The count above does not cover spaces, or a separator that the file declares.
            check_cells(0, (count := count + len(row)) - 1)
            grid.rows.append(list(map(trimmed, row)))
            grid.lines.append(line)
            line = reader.line_num + 1
    except MemoryError:
        grid.rows.clear()  # With no memory at all, Python can loop for ever passing the error on.
        raise
    except csv.Error as error:
        raise InputError(f"Line {line} cannot be read ({error}). Check its quotes.") from None
    # An open quote swallows the line that was added at the end.
    line = grid.lines.pop()
    if grid.rows.pop() != ["end"]:
        raise InputError(f"A quote on line {line} is never closed. Is the file cut short?")
    if delimiter == " ":
        align(grid, written)
    return grid


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The separator that frees the most numbers and dates; a tab if there is one column."""
    filled = [line.strip() for line in lines if line.strip()]
    numbers = filled if filled and "," in filled[0] else filled[1:]
    if decimal == "," and all(map(is_number, numbers)):
        return "\t"
    # Prose has commas and spaces of its own, and may outnumber the data.
    numeric = [
        line for line in filled if is_mostly_numbers(line) or _LAST_NUMBER.search(line[-40:])
    ]
    if len(numeric) > 2:
        filled = ["", *numeric]
    sample = [line[:400] for line in filled[:: len(filled) // 40 + 1]]

    def score(delimiter: str) -> int:
        rows = (next(csv.reader([s], delimiter=delimiter, skipinitialspace=True)) for s in sample)
        return sum(is_value(cell.strip()) for row in rows for cell in row)

    present = [mark for mark in _DELIMITERS if 2 * sum(mark in s for s in filled) > len(filled)]
    whole = score("\t")
    best = max(present or ",", key=score)
    if not present and whole:
        return "," if not any("," in line and is_number(line) for line in filled[1:]) else "\t"
    return " " if 4 * score(best) < score(" ") and not present else best
