"""Finding the table in a file: first its data, then the header above, and the rest is prose."""

from __future__ import annotations

import contextlib
import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from .._base.errors import InputError
from .across import body_across, dates_across
from .body import Block, Body
from .cells import (
    Column,
    Grid,
    Row,
    cell_at,
    cell_text,
    could_be_date,
    excerpt,
    filled,
    is_number,
    is_value,
    is_word,
)
from .dates import read_dates
from .header import Header, HeaderFinder
from .limits import check_cells
from .measures import separate_measures
from .names import choose, fold, is_time_name, listing
from .time_column import is_part_of_year

_LONGEST_PREAMBLE = 100
_NO_DATA = "The file holds no data. It needs a header row, then a row per date."


@dataclass
class Table:
    """The columns, and the dates that head those of a table with dates across."""

    columns: list[Column]
    dates: dict[int, object]
    header_line: int
    footnotes: list[str]
    """The numbers of those below it."""
    anchor: int | None = None
    """The column by which the rows of data were known, if the table is the file's only one."""


class _Part(NamedTuple):
    """One of a file's tables."""

    title: str
    header: Header
    rows: list[int]


def find_table(
    grid: Grid, wanted: str | int | None, frequency: str | None, notes: list[str]
) -> Table:
    rows, anchor, dates = grid.rows, None, {}
    if sum(filled(row) > 0 for row in rows) < 2:
        raise InputError(_NO_DATA)
    separate_measures(grid, 1 if grid.has_schema else _LONGEST_PREAMBLE)
    if across := dates_across(rows[: 1 if grid.has_schema else _LONGEST_PREAMBLE]):
        dates = across.dates
        parts = [
            _Part(
                "", _plain_header(rows, across.rows), [*body_across(rows, across.rows[-1], dates)]
            )
        ]
    elif grid.has_schema:
        parts = [_Part("", _plain_header(rows, [0]), [*range(1, len(rows))])]
    else:
        body = Body(rows)
        parts, anchor = _parts(rows, body), body.anchor
    part = _chosen(parts, wanted, frequency, grid, anchor or 0, notes)
    header = _fitted_header(grid, part, notes) if not dates else part.header
    heading = [rows[i] for i in header.rows]
    kept = [i for i in part.rows if _is_record(rows[i], heading)]
    if not kept:
        raise InputError(_NO_DATA)
    _note_skipped(grid, part, kept, [other for other in parts if other is not part], notes)
    width = _check_widths(grid, header, kept, notes)
    check_cells(0, width * len(kept))
    footnotes = _footnote_numbers(rows[kept[-1] + 1 :]) if not grid.has_schema else []
    lines, names = [grid.lines[i] for i in kept], header.names(footnotes) or [""] * width
    padded = [
        row if len(row := rows[i]) >= width else row + [""] * (width - len(row)) for i in kept
    ]
    columns = [
        Column(name, list(cells), lines, _aliases(header, j, name))
        for j, (name, cells) in enumerate(zip(names, zip(*padded, strict=False), strict=False))
    ]
    header_line = grid.lines[(header.rows or [0])[-1]]
    return Table(columns, dates, header_line, footnotes, anchor if len(parts) == 1 else None)


def _footnote_numbers(below: list[Row]) -> list[str]:
    texts = (" ".join(map(cell_text, row[:2])) for row in below[:_LONGEST_PREAMBLE])
    return [found[1] for text in texts if (found := re.match(r"([1-9]\d?)\.? [^\W\d]", text))]


def _aliases(header: Header, column: int, name: str) -> list[str]:
    cells = header.cells[column] if header.cells else []
    return [] if cells == [name] else [*cells, " ".join(cells)]


def _plain_header(rows: list[Row], heading: list[int]) -> Header:
    width = max(len(rows[i]) for i in heading)
    texts = (
        [" ".join(cell_text(cell_at(rows[i], j)).split()) for i in heading] for j in range(width)
    )
    return Header(heading, [list(filter(None, dict.fromkeys(cells))) for cells in texts])


def _parts(rows: list[Row], body: Body) -> list[_Part]:
    """The tables. Blocks with the same names are one, unless titles part rows of the same dates."""
    blocks = body.blocks()
    if not blocks:
        raise InputError(_NO_DATA)
    parts: list[_Part] = []
    for block in blocks:
        header = HeaderFinder(rows, body.anchor, block).find()
        title = _title(rows, block, header)
        parts.append(
            _Part(title, header if header.rows or not parts else parts[-1].header, block.rows)
        )
    if len(parts) == 1:
        return parts
    longest = max(parts, key=lambda part: len(part.rows))

    def is_table(part: _Part) -> bool:
        """Not a dated line or two among the notes."""
        has_data = any(sum(map(is_number, rows[i][body.anchor + 1 :])) for i in part.rows)
        return has_data and (len(part.rows) > 2 or part.header.cells == longest.header.cells)

    parts = list(filter(is_table, parts)) or [longest]
    keys = [
        {tuple(rows[i][: body.anchor + 1]) for i in part.rows if filled(rows[i])} for part in parts
    ]
    are_pages = not any(part.title for part in parts[1:]) or sum(map(len, keys)) == len(
        set().union(*keys)
    )
    if are_pages and all(part.header.cells == parts[0].header.cells for part in parts):
        return [parts[0]._replace(rows=[i for part in parts for i in part.rows])]
    return parts


def _title(rows: list[Row], block: Block, header: Header) -> str:
    above = range(block.top, (header.rows or block.rows)[0])
    lines = [" ".join(cell_text(cell) for cell in rows[i] if cell != "") for i in above]
    return next((line for line in reversed(lines) if line and not line.startswith("#")), "")


def _chosen(
    parts: list[_Part],
    wanted: str | int | None,
    frequency: str | None,
    grid: Grid,
    anchor: int,
    notes: list[str],
) -> _Part:
    if len(parts) == 1:
        if str(wanted) not in ("None", "1") and fold(wanted) != fold(parts[0].title):
            raise InputError("The file holds one table. Leave out --table (table=).")
        return parts[0]
    titles = [part.title or f"Line {grid.lines[part.rows[0]]}" for part in parts]
    if wanted is not None:
        places = [choose(titles, wanted, "table")]
    else:
        places = [
            k for k, part in enumerate(parts) if _has_frequency(grid, part, anchor, frequency)
        ]
    if len(places) != 1:
        shown = "; ".join(f"{k + 1}: {titles[k]!r:.80}" for k in (places or range(len(parts)))[:30])
        raise InputError(
            f"The file holds several tables. {shown}. Choose with --table (table=), by title or "
            "number."
        )
    notes.append(f"Of {len(parts)} tables, {titles[places[0]]!r:.80} was read.")
    return parts[places[0]]


def _has_frequency(grid: Grid, part: _Part, anchor: int, frequency: str | None) -> bool:
    if frequency is None:
        return True
    cells = [cell for i in part.rows if (cell := cell_at(grid.rows[i], anchor)) != ""]
    with contextlib.suppress(InputError):
        return len(read_dates(cells, frequency=frequency, where=str).rows) > 0
    return False


def _is_record(row: Row, heading: list[Row]) -> bool:
    """Not a comment, a repeated header or an empty line, which in a lone column is a gap."""
    if not filled(row):
        return [len(names) for names in heading] == [1]
    comment = str(row[0]).startswith("# ") and not any(map(is_number, row[1:]))
    return row not in heading and not comment


def _fitted_header(grid: Grid, part: _Part, notes: list[str]) -> Header:
    """R leaves the column of row labels without a name, and some files name no column."""
    header, rows = part.header, [grid.rows[i] for i in part.rows if filled(grid.rows[i])]
    if grid.has_schema or not rows:
        return header
    if grid.delimiter == "," and len(header.cells) < 2 and _could_be_decimal_commas(rows):
        raise InputError(
            f"No row above {excerpt(rows[0])} names two columns. Add a header row or, for one "
            "column with decimal commas, --decimal , (decimal=',')."
        )
    names = header.cells
    if not names and not grid.is_ragged and len(rows[0]) == 2 and part.rows[0] > 0:
        lone = grid.rows[part.rows[0] - 1]
        if len(lone) == 1 and len(str(lone[0]).split()) == 1 and is_word(lone[0]):
            header, names = Header([part.rows[0] - 1]), [[str(lone[0])]]
    if _lacks_first_name(names, rows, grid.delimiter):
        notes.append("The header has one name too few, so the first column was taken for labels.")
        return Header(header.rows, [[], *names])
    if not header.cells:
        notes.append("The file has no header row, so the columns are named by their positions.")
    elif len(header.rows) > 1:
        notes.append(
            f"The names were put together from lines {listing(grid.lines[i] for i in header.rows)}."
        )
    return header


def _lacks_first_name(names: list[list[str]], rows: list[Row], delimiter: str | None) -> bool:
    """The extra field may instead be the decimals of a number that has a comma and no quotes."""
    if not (names and all(names) and all(len(row) == len(names) + 1 for row in rows)):
        return False
    if delimiter == "," and all(str(row[-1]).isdigit() and "." not in str(row[-2]) for row in rows):
        return False
    names_dates = is_time_name(names[0][-1]) and could_be_date(rows[0][0])
    are_labels = len({row[0] for row in rows}) == len(rows)
    return are_labels and not names_dates and any(row[-1] != "" for row in rows)


def _could_be_decimal_commas(rows: list[Row]) -> bool:
    if not all(
        len(row) == 2 and str(row[0]).lstrip("-").isdigit() and str(row[1]).isdigit()
        for row in rows
    ):
        return False
    firsts = [int(str(row[0])[:18]) for row in rows]
    return not (len(rows) > 2 and firsts == sorted(set(firsts)) and firsts[0] >= 1000)


def _note_skipped(
    grid: Grid, part: _Part, kept: list[int], others: list[_Part], notes: list[str]
) -> None:
    rows, used = grid.rows, {*part.header.rows, *kept}
    used.update(i for other in others for i in (*other.header.rows, *other.rows))
    skipped = [i for i, row in enumerate(rows) if i not in used and filled(row)]
    if skipped:
        shown = (f"{grid.lines[i]} ({excerpt(rows[i])})" for i in skipped)
        notes.append(f"Lines outside the data were skipped: {listing(shown, 10)}.")
    if empty := [grid.lines[i] for i in part.rows if i not in used and not filled(rows[i])]:
        notes.append(f"Empty lines were skipped: {listing(empty, 5)}.")


def _check_widths(grid: Grid, header: Header, kept: list[int], notes: list[str]) -> int:
    rows = grid.rows
    lengths = Counter(len(rows[i]) for i in kept)
    if grid.is_ragged:
        header.cells += [[] for _ in range(len(header.cells), max(lengths)) if header.cells]
        return max(len(header.cells), *lengths)
    usual = lengths.most_common(1)[0][0]
    width = len(header.cells) or usual
    least = max((j + 1 for j, cells in enumerate(header.cells) if cells), default=usual)
    short = [i for i in kept if len(rows[i]) < least and width > 1]
    for i in _unexplained(short, kept, header, rows):
        advice = "Is the file cut short? Complete the line or remove it."
        if i != kept[-1]:
            advice = "Complete the line, with an empty cell or NA for a missing value."
        raise InputError(f"{_count_fields(grid, i, width)} {advice}")
    if short:
        lines = listing((grid.lines[i] for i in short), 5)
        notes.append(f"Lines that stop early were filled with missing values: {lines}.")
    long = [rows[i] for i in kept if filled(rows[i][width:])]
    for i in (i for i in kept if filled(rows[i][width:]) and not _ends_in_remark(rows[i], width)):
        advice = "Put quotes round cells that hold the separator, or name every column."
        raise InputError(f"{_count_fields(grid, i, width)} {advice}")
    if long:
        remarks = listing(excerpt(row[width:]) for row in long)
        notes.append(f"Remarks after the last column were dropped: {remarks}.")
    return width


def _unexplained(short: list[int], kept: list[int], header: Header, rows: list[Row]) -> list[int]:
    """A series may start late, a year be unfinished, and a program drop empty last cells."""
    if not short or (len(short) == len(kept) and len(rows[short[0]]) < len(header.cells) - 1):
        return short
    late = [i for i, first in zip(short, kept, strict=False) if i != first]
    ends_year = (
        late == kept[-1:] and sum(is_part_of_year(" ".join(cells)) for cells in header.cells) >= 4
    )
    if ends_year or len(late) < 3:
        return [] if ends_year and len(rows[late[0]]) > 1 else late
    is_cut = late[-1] == kept[-1] and all(len(rows[i]) > len(rows[late[-1]]) for i in short[:-1])
    return late[-1:] if is_cut else []


def _ends_in_remark(row: Row, width: int) -> bool:
    """A word after a number cannot be the rest of a cell that lacks its quotes."""
    return not is_word(row[width - 1]) and not any(map(is_value, row[width:]))


def _count_fields(grid: Grid, i: int, width: int) -> str:
    row = grid.rows[i]
    return (
        f"Line {grid.lines[i]} ({excerpt(row)}) has {len(row)} fields, but the header has {width}."
    )
