"""Headers that join each date to what is measured, as PX-Web's "1970 Current prices" does."""

from __future__ import annotations

from collections import Counter

from .across import run_down
from .cells import Grid, Row, cell_at, is_date, is_number, is_word, is_year
from .time_column import is_part_of_year

_MOST_LABELS = 20


def separate_measures(grid: Grid, rows_searched: int) -> None:
    """Give each measure a row of its own under a header of plain dates."""
    rows = grid.rows
    for i, header in enumerate(rows[:rows_searched]):
        if any(map(is_number, header[:_MOST_LABELS])):
            return
        places = _places(header, 0) or _places(header, -1)
        if places and not run_down(rows[i + 1 :]):
            break
    else:
        return
    first = min(places.values())
    dates, measures = (list(dict.fromkeys(part)) for part in zip(*places, strict=True))
    new = [(grid.lines[i], [*header[:first], "measure", *dates])]
    for line, row in zip(grid.lines[i + 1 :], rows[i + 1 :], strict=True):
        if len(row) <= first or (len(row) != len(header) and not grid.is_ragged):
            if any(map(is_number, row[first:])):
                return  # A damaged row is reported as the file has it.
            new.append((line, row))
            continue
        for measure in measures:
            values = [cell_at(row, places.get((date, measure), len(row))) for date in dates]
            new.append((line, [*row[:first], measure, *values]))
    grid.lines[i:], grid.rows[i:] = zip(*new, strict=True)


def _places(header: Row, end: int) -> dict[tuple[str, str], int] | None:
    """The column of each date and measure, if the dates stand at this `end` of the names."""
    last = next((str(cell) for cell in reversed(header) if cell != ""), "")
    if " " not in last:
        return None
    names = [(j, str(cell)) for j, cell in enumerate(header) if cell != ""]
    places: dict[tuple[str, str], int] = {}
    for j, name in reversed(names):
        words = name.split()
        date = words.pop(end) if len(words) > 1 else ""
        measure = " ".join(words)
        is_dated = bool(date) and (is_year(date) or is_date(date)) and not is_date(name)
        if not is_dated or not is_word(measure) or is_part_of_year(measure):
            break
        places[date, measure] = j
    counts = Counter(measure for _, measure in places)
    first = min(places.values(), default=0)
    is_whole = len(places) == sum(j >= first for j, _ in names)
    if not counts or not is_whole or min(counts.values()) < 3:
        return None
    return dict(reversed(places.items())) if len(names) - len(places) < _MOST_LABELS else None
