"""The quick way through a long text file: its layout from both ends, its body by pandas' parser.

Whatever does not look as the ends do is left to the general way, which gives the same table.
"""

from __future__ import annotations

import io
import re
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .aligned import is_mostly_numbers
from .cells import Column, Grid, Parsed, ParsedColumn, as_cell, is_value
from .delimited import split_text
from .quick_dates import MOST_SHAPES, shapes
from .table import Table, find_table

FEWEST_BYTES = 50_000
_CELLS_AT_ONCE = 200_000
_SAMPLED_BYTES, _FEWEST_ROWS, _LONGEST_PROSE = 4000, 6, 300
# A number matches in just one way, or a failure would try every way for every cell.
_COLUMN = {
    mark: re.compile(rf"(?:(?:[-+]?(?:\d+(?:[{mark}]\d+)?|[{mark}]\d+)(?:[eE][-+]?\d+)?)?;)*", re.A)
    for mark in ".,"
}
# The default converter of older pandas may miss the last digit.
_IS_OLDER = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _IS_OLDER else {}


def read_in_bulk(data: bytes, decimal: str | None, notes: list[str]) -> tuple[Table, Grid] | None:
    """`data` is UTF-8. The grid holds only the ends."""
    head, tail = _data_edge(data, 1), _data_edge(data, -1)
    if len(data) < FEWEST_BYTES or head is None or tail is None or head >= tail:
        return None
    own: list[str] = []
    try:
        grid = split_text((data[:head] + data[tail:]).decode(), decimal)
        gap, skipped = data.count(b"\n", 0, head), data.count(b"\n", head, tail)
        grid.lines = [line + skipped * (line > gap) for line in grid.lines]
        table = find_table(grid, None, None, own)
    except InputError:
        return None
    lines = table.columns[0].lines
    is_one_run = lines[0] <= gap < lines[-1] and lines[-1] - lines[0] + 1 == len(lines) + skipped
    if table.anchor is None or grid.delimiter == " " or not is_one_run:
        return None
    start, end = (
        _line_start(data, lines[0] - 1, 0),
        _line_start(data, lines[-1] - gap - skipped, tail),
    )
    body = _Body(data, start, end, grid, range(lines[0], lines[-1] + 1))
    columns = body.columns(table.columns, decimal)
    if columns is None or not _marks_every_row(columns[table.anchor]):
        return None
    table.columns = columns
    notes += own
    return table, grid


def _data_edge(data: bytes, step: int) -> int | None:
    """The start of a line some way into the data, from the top or from the bottom."""
    at, rows, size = (0 if step > 0 else len(data)), 0, 0
    for _ in range(_LONGEST_PROSE + _SAMPLED_BYTES // 2):
        following = data.find(b"\n", at) + 1 if step > 0 else data.rfind(b"\n", 0, at - 1) + 1
        if following == 0:
            return None
        line = data[min(at, following) : max(at, following)]
        at = following
        if len(re.findall(rb"\d", line[:400])) >= 4 or is_mostly_numbers(
            line[:200].decode("latin-1")
        ):
            rows, size = rows + 1, size + len(line)
        if rows >= _FEWEST_ROWS + 4 * (step > 0) and size >= _SAMPLED_BYTES:
            return at
    return None


def _line_start(data: bytes, lines: int, at: int) -> int:
    for _ in range(lines):
        at = data.find(b"\n", at) + 1 or len(data)
    return at


def _marks_every_row(anchor: Column) -> bool:
    """If not, a title, a second header or a damaged date may lie among the rows."""
    if anchor.parsed is not None:
        return not np.isnan(anchor.parsed.values).any()
    texts: list[Any] = anchor.cells
    found = shapes(texts)
    return len(found) < MOST_SHAPES and all(is_value(texts[place]) for place in found.values())


class _Body:
    """The lines of data."""

    def __init__(self, data: bytes, start: int, end: int, grid: Grid, lines: range) -> None:
        self._data, self._start, self._end, self._lines = data, start, end, lines
        self._delimiter = grid.delimiter or ","
        self._fields = len(grid.rows[grid.lines.index(lines[0])])

    def columns(self, sampled: list[Column], decimal: str | None) -> list[Column] | None:
        if self._fields < len(sampled) or not self._is_rectangle():
            return None
        joined = [";".join(map(str, column.cells)) + ";" for column in sampled]
        mark = decimal or self._likely_decimal(joined)
        numeric = [j for j, text in enumerate(joined) if _COLUMN[mark].fullmatch(text)]
        try:
            values, texts = self._numbers_and_texts(numeric, mark)
        except ValueError:
            return None
        if any(any(self._cells(j, texts)) for j in range(len(sampled), self._fields)):
            return None
        is_plain = (~np.isinf(values).any(axis=1)).tolist()
        parsed = {j: Parsed(values[k], mark) for k, j in enumerate(numeric) if is_plain[k]}
        return [
            ParsedColumn(column, self._lines, parsed[j], partial(self._cells, j, {}))
            if j in parsed
            else Column(column.name, self._cells(j, texts), self._lines, column.aliases)
            for j, column in enumerate(sampled)
        ]

    def _numbers_and_texts(self, numeric: list[int], mark: str) -> tuple[Any, dict[int, list[Any]]]:
        """A row for each numeric column, with an infinity if it is more than bare numbers."""
        values, places = np.empty((len(numeric), len(self._lines))), np.array(numeric, int)
        texts: dict[int, list[Any]] = {j: [] for j in set(range(self._fields)).difference(numeric)}
        # Stating a type costs pandas time for every column, and saves it some for every row.
        types = dict.fromkeys(texts, object) if len(self._lines) > self._fields else None
        done = 0
        for chunk in self._chunks(dtype=types, decimal=mark, na_values=[""]):
            is_bare = np.array([dtype.kind in "fi" for dtype in chunk.dtypes.to_numpy()])[places]
            span = slice(done, done := done + len(chunk))
            values[~is_bare, span] = np.inf
            for j, cells in texts.items():
                cells += chunk[j].to_numpy(object, na_value="").tolist()
            values[is_bare, span] = _numbers_in(chunk, places[is_bare])
        if done != len(self._lines):
            raise ValueError("A quoted cell runs over several lines.")
        return values, texts

    def _cells(self, place: int, known: dict[int, list[Any]]) -> list[object]:
        texts = known.pop(place, None)
        if texts is None or set(map(type, texts)) != {str}:
            chunks = self._chunks(usecols=[place], dtype=object, na_filter=False)
            texts = [text for chunk in chunks for text in chunk[place].tolist()]
        joined = "".join(texts)
        return list(map(str.strip if joined.isascii() and joined.isprintable() else as_cell, texts))

    def _likely_decimal(self, joined: list[str]) -> str:
        commas = sum("," in text and _COLUMN[","].fullmatch(text) is not None for text in joined)
        return "," if commas and self._delimiter != "," else "."

    def _is_rectangle(self) -> bool:
        """A short row would be filled in silently. A long one stops the parser."""
        data, part, mark = self._data, (self._start, self._end), self._delimiter.encode()
        if len(mark) > 1 or data.count(b"\r", *part) not in (
            0,
            len(self._lines) - 1,
            len(self._lines),
        ):
            return False
        count = data.count(mark, *part)
        if data.find(b'"', *part) >= 0:
            codes = np.frombuffer(data, np.uint8)[self._start : self._end]
            quoted = np.logical_xor.accumulate(codes == ord('"'))
            count -= int(np.count_nonzero(quoted[codes == mark[0]]))
        return count == len(self._lines) * (self._fields - 1)

    def _chunks(self, **options: Any) -> Iterable[pd.DataFrame]:
        stream = io.BytesIO(self._data)
        stream.seek(self._start)
        chunks: Iterable[pd.DataFrame] = pd.read_csv(
            stream,
            sep=self._delimiter,
            header=None,
            nrows=len(self._lines),
            engine="c",
            skipinitialspace=True,
            skip_blank_lines=False,
            keep_default_na=False,
            low_memory=False,
            chunksize=max(_CELLS_AT_ONCE // self._fields, 250),
            **_EXACT,
            **options,
        )
        return chunks


def _numbers_in(chunk: pd.DataFrame, places: Any) -> Any:
    """A row for each of these columns. Selecting them would cost pandas time for every one."""
    others = np.setdiff1d(np.arange(chunk.shape[1]), places)
    if 10 * len(others) > len(places):
        return chunk.take(places, axis=1).to_numpy(np.float64).T
    for place in others.tolist():
        chunk.isetitem(place, 0.0)
    return chunk.to_numpy(np.float64).T[places]
