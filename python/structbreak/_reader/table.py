"""Finding the table among a file's titles, metadata and footnotes."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from .._base.errors import InputError
from .cells import Column, Grid, cell_text, is_date, is_missing, is_number, is_value, is_year
from .limits import check_cells
from .names import fold, is_time_name, listing

Row = list[object]
_METADATA = re.compile(
    r".*:$|#|.*\b(title|source|units?|preunit|release|notes?|updated?|frequency|ticker|comment)\b"
)
_UNITS = re.compile(r".*= ?100\)?|in .*|%|percent|\(.*\)|\[.*\]")
_TOTAL = re.compile(r"((grand )?totals?|sum|summe|insgesamt|average|mean):?")
_LONGEST_PREAMBLE = 100
_NO_DATA = "The file holds no data. It needs a header row, then a row per date."


@dataclass
class Table:
    """The columns, and the dates that head those of a table with dates across."""

    columns: list[Column]
    dates: dict[int, object]
    header_line: int


def find_table(grid: Grid, notes: list[str]) -> Table:
    rows = grid.rows
    if sum(_filled(row) > 0 for row in rows) < 2:
        raise InputError(_NO_DATA)
    across = _dates_across(rows[: 1 if grid.has_schema else _LONGEST_PREAMBLE])
    header: int | None
    if across:
        header, dates = across
        body = _body_across(rows, header, dates)
    elif grid.has_schema:
        header, dates, body = 0, {}, range(1, len(rows))
    else:
        anchor, body = _body_down(rows)
        header, dates = _header(rows, anchor, body), {}
    names = [] if header is None else rows[header]
    kept = [i for i in body if _is_record(rows[i], names)]
    if not kept:
        raise InputError(_NO_DATA)
    if header is None:
        notes.append("The file has no header row, so the columns are named by their positions.")
    skipped = sorted({i for i, row in enumerate(rows) if _filled(row)} - {header, *kept})
    if skipped:
        shown = (f"{grid.lines[i]} ({_excerpt(rows[i])})" for i in skipped)
        notes.append(f"Lines outside the data were skipped: {listing(shown, 10)}.")
    if empty := [grid.lines[i] for i in set(body) - set(kept) - set(skipped)]:
        notes.append(f"Empty lines were skipped: {listing(sorted(empty), 5)}.")
    width = _check_widths(grid, names, kept)
    check_cells(0, width * len(kept))
    lines = [grid.lines[i] for i in kept]
    columns = [
        Column(" ".join(cell_text(_at(names, j)).split()), [_at(rows[i], j) for i in kept], lines)
        for j in range(width)
    ]
    return Table(columns, dates, grid.lines[header or 0])


def _at(row: Row, position: int) -> object:
    return row[position] if position < len(row) else ""


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _reach(row: Row) -> int:
    return max((j + 1 for j, cell in enumerate(row) if cell != ""), default=0)


def _excerpt(row: Row) -> str:
    text = " ".join(" ".join(map(cell_text, row)).split())
    return repr(text if len(text) <= 24 else text[:21] + "...")


def _is_record(row: Row, names: Row) -> bool:
    """Not a comment, a repeated header or an empty line, which in a lone column is a gap."""
    if not _filled(row):
        return len(names) == 1
    comment = str(row[0]).startswith("# ") and not any(map(is_number, row[1:]))
    return row != names and not comment


def _dates_across(rows: list[Row]) -> tuple[int, dict[int, object]] | None:
    """The header that has a label and then three dates or more, if it comes before any data."""
    for i, row in enumerate(rows):
        # A date may be followed by its code, as in "1960 [YR1960]".
        cells = [re.sub(r"\s*\[.*\]$", "", c) if isinstance(c, str) else c for c in row]
        dates = {j: cell for j, cell in enumerate(cells) if is_year(cell) or is_date(cell)}
        labels = [cell for j, cell in enumerate(cells) if j not in dates]
        below = _at(rows[i + 1], max(dates, default=0)) if i + 1 < len(rows) else ""
        labelled = 0 not in dates or all(_filled(above) < len(dates) for above in rows[:i])
        heads = labelled and not any(map(is_number, labels)) and not is_date(below)
        if heads and _is_calendar(list(dates.values())):
            for j in range(min(dates), max(dates)):
                if j not in dates and re.search(r"\d", cell_text(cells[j])):
                    dates[j] = cells[j]  # a mistyped date must be refused, not taken for a label
            return i, dict(sorted(dates.items()))
        if sum(map(is_value, row)) > 2 and any(map(is_number, row)):
            break
    return None


def _is_calendar(cells: Row) -> bool:
    """Data may look like years, but seldom step like them."""
    years = [int(cell_text(cell)) for cell in cells if is_year(cell)]
    if len(years) < len(cells):
        return len({cell for cell in cells if not is_year(cell)}) > 2
    steps = [later - earlier for earlier, later in pairwise(years)]
    return len(years) > 2 and 2 * sum(abs(step) in (1, 5, 10) for step in steps) > len(steps)


def _body_across(rows: list[Row], header: int, dates: dict[int, object]) -> range:
    def has_data(row: Row) -> bool:
        return any(is_number(c) or (c != "" and is_missing(c)) for c in row[min(dates) :])

    found = [i for i in range(header + 1, len(rows)) if has_data(rows[i])]
    if not found:
        raise InputError("The file has dates across its columns, but no numbers under them.")
    labels = min(dates)
    full = [i for i in range(header + 1, len(rows)) if _filled(rows[i]) >= labels > 2]
    return range(min(found + full), max(found + full) + 1)


def _body_down(rows: list[Row]) -> tuple[int, range]:
    """The column that marks the rows of data (dates if any, else numbers), and those rows."""
    sample = [row for row in rows[:: len(rows) // 100 + 1] if any(map(is_value, row))]
    sample = sample or [row for row in rows if any(map(is_value, row))]
    if not sample:
        raise InputError(
            f"The file holds no numbers. It starts {_excerpt(max(rows[:3], key=len))}."
        )
    counts = Counter(j for row in sample for j, cell in enumerate(row) if is_value(cell))
    most = max(counts.values())
    anchor = min(j for j, count in counts.items() if 2 * count > most)
    marks = [_at(row, anchor) for row in sample]
    dated = 2 * sum(is_date(cell) or is_year(cell) for cell in marks) > len(marks)
    marked = [row for row in sample if is_value(_at(row, anchor))]
    least = min(2, len(counts), max(map(_filled, marked)))

    def is_data(row: Row) -> bool:
        return _filled(row) >= least and is_value(_at(row, anchor))

    def may_be_data(row: Row) -> bool:
        """A damaged first or last row has to be reported, not skipped as a note."""
        cell = _at(row, anchor)
        if is_value(cell) or re.fullmatch(r"\d[-\d/., ]*[QM]?", str(cell)):
            return True
        if cell != "" and is_missing(cell) and _filled(row) == len(row):
            return True
        labelled = dated and not is_missing(cell) and not re.search(r"\d\d", str(cell))
        numbers = any(is_number(c) for j, c in enumerate(row) if j != anchor)
        return numbers and not labelled and not _METADATA.match(fold(row[0]))

    first = next((i for i, row in enumerate(rows) if is_data(row)), len(rows) - 1)
    last = next((i for i in range(len(rows) - 1, first, -1) if is_data(rows[i])), first)
    while first > 1 and _filled(rows[first - 2]) and may_be_data(rows[first - 1]):
        if any(map(is_time_name, rows[first - 1])):
            break
        first -= 1
    while last + 1 < len(rows) and may_be_data(rows[last + 1]):
        last += 1
    while last > first and _is_total(rows[last]) and not (dated and is_data(rows[last])):
        last -= 1
    if max(map(len, rows)) == 1:
        first, last = _widen_lone_column(rows, first, last)
    return anchor, range(first, last + 1)


def _is_total(row: Row) -> bool:
    return any(_TOTAL.fullmatch(fold(cell)) for cell in row[:2])


def _widen_lone_column(rows: list[Row], first: int, last: int) -> tuple[int, int]:
    """With no second column to tell them apart, a word that touches the last number is data."""
    while first > 1 and rows[first - 1] == [""]:
        first -= 1
    while last + 1 < len(rows) and len(rows[last + 1]) == 1 and " " not in str(rows[last + 1][0]):
        last += 1
    return first, last


def _header(rows: list[Row], anchor: int, body: range) -> int | None:
    """The row above the data that names the most columns, is no metadata, and is nearest."""
    cells = [(j, cell) for i in body[:50] for j, cell in enumerate(rows[i]) if cell != ""]
    # Labels, years and counters often have no name.
    numeric = {j for j, cell in cells if is_number(cell)} or {j for j, _ in cells}
    used = numeric - {0} or numeric

    def merit(i: int) -> tuple[bool, int, bool, int, int]:
        names = [rows[i][j] for j in used if _at(rows[i], j) != ""]
        timed = any(map(is_time_name, rows[i])) and 2 * len(names) > len(used)
        units = any(_UNITS.fullmatch(fold(name)) for name in names)
        plain = not units and not _METADATA.match(fold(_at(rows[i], 0)))
        words = {cell for cell in rows[i][1:] if cell != "" and not is_value(cell)}
        return timed, len(names), plain, len(words), i

    best = max(map(merit, range(body.start)), default=None)
    if best and best[1]:
        return best[-1]
    starts = [_at(rows[i], anchor) for i in body[:3]]
    years = [int(cell_text(cell)) for cell in starts if is_year(cell)]
    if all(map(is_date, starts)) or (len(years) == 3 and abs(years[2] - years[0]) == 2):
        return None
    raise InputError(
        f"No row above {_excerpt(rows[body.start])} names the columns. Add a header row or, for "
        "one column with decimal commas, --decimal , (decimal=',')."
    )


def _check_widths(grid: Grid, names: Row, kept: list[int]) -> int:
    usual = Counter(len(grid.rows[i]) for i in kept).most_common(1)[0][0]
    width, least = len(names) or usual, _reach(names) or usual
    for i in kept:
        row = grid.rows[i]
        short = len(row) < least and width > 1
        if short or _filled(row[width:]):
            advice = (
                "Is the file cut short? Complete the line or remove it."
                if short
                else "Put quotes round cells that hold the separator, or use semicolons."
            )
            raise InputError(
                f"Line {grid.lines[i]} ({_excerpt(row)}) has {len(row)} fields, but the header "
                f"has {width}. {advice}"
            )
    return width
