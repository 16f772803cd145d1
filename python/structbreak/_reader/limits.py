"""The largest input that is read. Sizes are checked before the memory is taken."""

from __future__ import annotations

from .._base.errors import InputError

MOST_BYTES = 500_000_000
MOST_ROWS = 5_000_000
MOST_CELLS = 50_000_000
ADVICE = "Save the part that you need, or read it with pandas and pass the frame."


def check_bytes(count: int, what: str = "The file") -> None:
    if count > MOST_BYTES:
        raise InputError(f"{what} is larger than the limit of {MOST_BYTES / 1e6:g} MB. {ADVICE}")


def check_cells(rows: int, cells: int, what: str = "The file", advice: str = ADVICE) -> None:
    for count, most, name in ((rows, MOST_ROWS, "rows"), (cells, MOST_CELLS, "cells")):
        if count > most:
            raise InputError(f"{what} has more than the limit of {most:,} {name}. {advice}")
