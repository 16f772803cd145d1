"""Tables whose dates run across the columns."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from .._base.errors import InputError
from .cells import (
    Row,
    cell_at,
    cell_text,
    filled,
    is_date,
    is_missing,
    is_number,
    is_value,
    is_year,
)
from .date_spellings import plain_text, spelling
from .time_column import is_part_of_year, part_of_year

# No table has more columns of labels before its dates.
_MOST_LABELS = 100


class Across(NamedTuple):
    """The rows of the header, and the date of each column that has one."""

    rows: list[int]
    dates: dict[int, object]


def dates_across(rows: list[Row]) -> Across | None:
    """The header that has a label and then three dates or more, if it comes before any data."""
    for i, row in enumerate(rows):
        below = rows[i + 1] if i + 1 < len(rows) else []
        if dates := _years_and_parts(row, below) or _years_and_parts(below, row):
            return Across([i, i + 1], dates)
        # A row that says "Quarter" may stand between the two.
        if i + 2 < len(rows) and (dates := _years_and_parts(row, rows[i + 2])):
            return Across([i, i + 1, i + 2], dates)
        if (dates := _dates_in(row, rows[:i], below)) and not run_down(rows[i + 1 :]):
            return Across([i], dates)
        if sum(map(is_value, row[:_MOST_LABELS])) > 2 and any(map(is_number, row)):
            break
    return None


def run_down(rows: list[Row]) -> bool:
    """Whether dates start the rows. Those above them are then metadata, or vintages."""
    firsts = [row[0] for row in rows if any(map(is_number, row[1:_MOST_LABELS]))]
    return 2 * len(set(filter(is_date, firsts))) > max(len(firsts), 4)


def _dates_in(row: Row, above: list[Row], below: Row) -> dict[int, object] | None:
    if not any(is_year(cell) or is_date(cell) for cell in map(_without_code, row[:_MOST_LABELS])):
        return None
    cells = list(map(_without_code, row))
    dates = {j: cell for j, cell in enumerate(cells) if is_year(cell) or is_date(cell)}
    labels = [cell for j, cell in enumerate(cells) if j not in dates]
    labelled = 0 not in dates or all(filled(other) < len(dates) for other in above)
    heads = labelled and not any(map(is_number, labels)) and not is_date(cell_at(below, max(dates)))
    if not (heads and _is_calendar(list(dates.values()))):
        return None
    for j in range(min(dates), max(dates)):
        if j not in dates and re.search(r"\d", cell_text(cells[j])):
            dates[j] = cells[j]  # a mistyped date must be refused, not taken for a label
    return dict(sorted(dates.items()))


def _without_code(cell: object) -> object:
    """A date may be followed by its code, as in "1960 [YR1960]", or by a flag."""
    if not isinstance(cell, str) or len(cell) > 100:
        return cell
    return re.sub(r"\s*\[.*\]$|(?<=^\d{4})(\*+| ?[pr]| ?\([epr]\))$", "", cell)


def _years_and_parts(years: Row, parts: Row) -> dict[int, object] | None:
    """The year may stand over each of its periods, or over only one of them."""
    written = [cell for cell in years[1:] if cell != ""]
    if not written or not is_year(_without_code(written[-1])):
        return None
    parts = [cell.rstrip("* ") if isinstance(cell, str) else cell for cell in parts]
    places = [j for j, cell in enumerate(parts) if j and is_part_of_year(cell)]
    if len(places) < 3 or any(map(is_number, parts[: places[0]])):
        return None
    runs: list[list[int]] = [[]]
    for j in places:
        if _place_in_year(parts[j]) <= (_place_in_year(parts[runs[-1][-1]]) if runs[-1] else 0):
            runs.append([])
        runs[-1].append(j)
    over = {
        j: cell_text(year) for j, cell in enumerate(years) if is_year(year := _without_code(cell))
    }
    dates: dict[int, object] = {j: year for j, year in over.items() if j and j not in places}
    for run in runs:
        own = [over[j] for j in run if j in over] or [over.get(run[0] - 1, "")]
        if len(set(own)) > 1 and len(own) == len(run):
            dates |= {j: part_of_year(over[j], parts[j]) for j in run}
        elif len(set(own)) > 1 or not own[0]:
            return None
        else:
            dates |= {j: part_of_year(own[0], parts[j]) for j in run}
    return dict(sorted(dates.items()))


def _place_in_year(part: object) -> int:
    found = spelling(plain_text(part_of_year("2000", part)))
    return 0 if found is None else found.part


def _is_calendar(cells: Row) -> bool:
    """Data may look like years, but seldom step like them."""
    years = [int(cell_text(cell)) for cell in cells if is_year(cell)]
    if len(years) < len(cells):
        return len({cell for cell in cells if not is_year(cell)}) > 2
    steps = [later - earlier for earlier, later in pairwise(years)]
    return len(years) > 2 and 2 * sum(abs(step) in (1, 5, 10) for step in steps) > len(steps)


def body_across(rows: list[Row], header: int, dates: dict[int, object]) -> range:
    def has_data(row: Row) -> bool:
        return any(is_number(c) or (c != "" and is_missing(c)) for c in row[min(dates) :])

    found = [i for i in range(header + 1, len(rows)) if has_data(rows[i])]
    if not found:
        raise InputError("The file has dates across its columns, but no numbers under them.")
    labels = min(dates)
    full = [i for i in range(header + 1, len(rows)) if filled(rows[i]) >= labels > 2]
    return range(min(found + full), max(found + full) + 1)
