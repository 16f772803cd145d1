"""The names of a block's columns, from the rows above it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from .body import METADATA, Block
from .cells import Row, cell_at, cell_text, filled, is_number, is_value
from .names import fold, is_time_name, without_footnotes

_UNITS = re.compile(r".*= ?100\)?|in .*|%|percent|\(.*\)|\[.*\]")
_CODE = re.compile(r"(?=.*[A-Z\d_])[A-Z][A-Z\d_.]{2,}|[a-z][a-z\d]*(_[a-z\d]+)+|[a-z]+\d+")
_MOST_ROWS = 300
_MOST_JOINED_WORDS = 8


@dataclass
class Header:
    """It is empty if the columns have no names."""

    rows: list[int] = field(default_factory=list)
    cells: list[list[str]] = field(default_factory=list)
    """For each column, from the top."""

    def names(self, footnotes: list[str]) -> list[str]:
        return without_footnotes([" ".join(cells) for cells in self.cells], footnotes)


def _text(cell: object) -> str:
    return " ".join(cell_text(cell).split())


class HeaderFinder:
    """One row names the most columns. Its neighbours join it if they belong to the names."""

    def __init__(self, rows: list[Row], anchor: int, block: Block) -> None:
        self._rows, self._anchor = rows, anchor
        self._above = [i for i in range(block.top, block.rows[0]) if filled(rows[i])][-_MOST_ROWS:]
        width = len(rows[block.rows[0]])
        records = [rows[i] for i in block.rows[: max(2, min(50, 4000 // max(width, 1)))]]
        cells = [(j, cell) for row in records for j, cell in enumerate(row) if cell != ""]
        numeric = {j for j, cell in cells if is_number(cell)} or {j for j, _ in cells}
        # Labels, years and counters often have no name.
        self._used = sorted(numeric - {0} or numeric)

    def find(self) -> Header:
        main = (
            self._above[0]
            if len(self._above) == 1
            else max(self._above, key=self._merit, default=None)
        )
        if main is None or not self._names(main):
            return Header()
        upper = self._run(main, -1)
        if self._is_enough(self._joined([main])):
            return self._joined([*upper, main] if self._is_stacked(upper, main) else [main])
        rows = [*upper, main, *self._run(main, 1)]
        best = self._joined(rows)
        # Names that still repeat may lie under a merged cell, or differ in a row of codes or units.
        for more in ([], *([i] for i in self._above if i not in rows and abs(i - main) < 10)):
            for spread in (False, True):
                other = self._joined(sorted({*best.rows, *more}), spread_above=main * spread)
                is_whole = all(len(self._names(i)) == len(self._used) for i in more)
                if is_whole and self._repeats(other) < self._repeats(best):
                    best = other
        return best

    def _names(self, row: int) -> list[object]:
        return [cell for j in self._used if (cell := cell_at(self._rows[row], j)) != ""]

    def _has_units(self, row: int) -> bool:
        return any(_UNITS.fullmatch(fold(name)) for name in self._names(row)[:50])

    def _is_labelled(self, row: int) -> bool:
        """Whether it says in its first cells what it holds, as a row of metadata does."""
        lead = self._rows[row][: max(self._used[0], 1)]
        return any(cell not in ("", "#") and not is_time_name(cell) for cell in lead)

    def _merit(self, i: int) -> tuple[int, int, bool, int, bool, int]:
        row, names = self._rows[i], self._names(i)
        is_metadata = METADATA.match(fold(cell_at(row, 0))) is not None
        timed = is_time_name(cell_at(row, self._anchor)) + (
            not is_metadata and any(map(is_time_name, row[:50]))
        )
        words = {cell for cell in row[1:50] if cell != "" and not is_value(cell)}
        # Names stand above their metadata, with nothing in the corner.
        heads_metadata = (
            row[0] == "" and sum(map(self._is_labelled, range(i + 1, self._above[-1] + 1))) > 2
        )
        is_plain = not is_metadata and not self._has_units(i)
        return (
            timed * (2 * len(names) > len(self._used)),
            len(names),
            is_plain,
            len(words),
            heads_metadata,
            i,
        )

    def _run(self, main: int, step: int) -> list[int]:
        """The adjacent rows that hold only words over the columns."""
        found, i = [], main + step
        while i in self._above and self._names(i) and not self._is_labelled(i):
            names = self._names(i)
            is_title = len(names) == 1 and len(str(names[0]).split()) > 4
            if (is_title and step < 0) or any(map(is_number, names)):
                break
            if 2 * sum(bool(_UNITS.fullmatch(fold(name))) for name in names) <= len(names):
                found.append(i)
            i += step
        return sorted(found)

    def _is_stacked(self, upper: list[int], main: int) -> bool:
        """Whether the rows above continue the names, though these differ without them.

        A description over a code does not, nor does a title or one row of groups.
        """
        if not upper or all(_CODE.fullmatch(str(name)) for name in self._names(main)):
            return False
        if any(
            len(str(name).split()) > _MOST_JOINED_WORDS for i in upper for name in self._names(i)
        ):
            return False
        places = [
            k
            for k, j in enumerate(self._used)
            if any(cell_at(self._rows[i], j) != "" for i in upper)
        ]
        is_spaced = all(k + 1 not in places for k in places) and places[-1] + 1 < len(self._used)
        is_one = len({name for i in upper for name in self._names(i)}) == 1
        return not (places[0] == 0 and (is_one or (is_spaced and len(upper) == 1)))

    def _joined(self, rows: list[int], spread_above: int = 0) -> Header:
        """In the rows before `spread_above`, a cell also stands for the empty ones to its right."""
        cells: list[list[str]] = [[] for _ in range(max(len(self._rows[i]) for i in rows))]
        starts: set[int] = set()
        for i in rows:
            held = ""
            for j, own in enumerate(cells):
                if text := _text(cell_at(self._rows[i], j)):
                    held = text if i < spread_above and j >= self._used[0] else ""
                    starts.add(j)
                elif j in starts or j > self._used[-1]:
                    held = ""
                if (
                    (text or held)
                    and (text or held) not in own[-1:]
                    and not (own and j < self._used[0])
                ):
                    own.append(text or held)
        if cells[0] and len(self._rows[rows[0]]) > 1:
            cells[0][0] = re.sub(r"^#+\s+", "", cells[0][0])
        return Header(rows, cells)

    def _repeats(self, header: Header) -> int:
        names = [
            tuple(header.cells[j]) for j in self._used if j < len(header.cells) and header.cells[j]
        ]
        return len(names) - len(set(names))

    def _is_enough(self, header: Header) -> bool:
        return len(self._names(header.rows[0])) == len(self._used) and not self._repeats(header)
