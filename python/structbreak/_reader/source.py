"""From a path to the table that was asked for."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from .._base.errors import InputError
from .archives import contents
from .bulk import read_in_bulk
from .decoding import Text, decode
from .delimited import check_text_size, split_text
from .formats import WORKBOOKS, format_of, read_binary
from .table import Table, find_table


class Place(NamedTuple):
    """Where in the file the table is."""

    member: str | int | None
    sheet: str | int | None
    table: str | int | None
    frequency: str | None


class Source(NamedTuple):
    table: Table
    notes: list[str]
    text: Text | None = None
    delimiter: str | None = None


def open_source(path: Path, place: Place, encoding: str | None, decimal: str | None) -> Source:
    notes: list[str] = []
    data, path = contents(path, place.member, notes)
    kind = format_of(data, path)
    if place.sheet is not None and kind not in WORKBOOKS:
        raise InputError(f"{path} is not a workbook. Leave out --sheet (sheet=).")
    if kind != "text":
        grid = read_binary(data, kind, path, place.sheet)
        notes += grid.notes
        return Source(find_table(grid, place.table, place.frequency, notes), notes)
    text = decode(data, encoding)
    del data
    check_text_size(text.data)
    if place.table is None and (found := read_in_bulk(text.data, decimal, notes)):
        return Source(found[0], notes, text, found[1].delimiter)
    grid = split_text(text.data.decode(), decimal)
    return Source(
        find_table(grid, place.table, place.frequency, notes), notes, text, grid.delimiter
    )
