"""The user's names for the observations, regressors and units that the core only counts."""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from .dates import date_style, date_text
from .lazy import cached_property

MARK = re.compile(r"\[\[|\[(observation|regressor|unit|name|date|span|row) (\d+)(?: (\d+))?\]")
# Control characters, line separators, changes of writing direction and undecodable bytes.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """Spell out the characters that would move a cursor or not be seen, as Python does."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def literal(text: str) -> str:
    """The user's text on its way through the core. It comes back as it was, and is never a mark."""
    return text.replace("[", "[[")


@lru_cache(maxsize=16)
def numbered(prefix: str, count: int) -> tuple[str, ...]:
    """The names x1, x2, ... for the prefix "x"."""
    return tuple(f"{prefix}{number}" for number in range(1, count + 1))


@dataclass
class Labels:
    """Labels of a sample. Methods take positions in the sample, counted from 0."""

    name: str | None = None
    """The name of the dependent variable."""
    calendar: pd.Index[Any] | None = None
    """The dates of the input as it was passed. None: the numbers 1..T."""
    rows: npt.NDArray[np.intp] | None = None
    """The input's row for each observation, if any were dropped or moved."""
    regressors: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    unit_index: pd.Index[Any] | None = None
    """A panel's units as the user labelled them; `units` is how they print."""
    index: pd.Index[Any] | None = None
    """The input's own index, if the dates came from a column."""

    @cached_property
    def _style(self) -> str | None:
        return None if self.calendar is None else date_style(self.calendar)

    def with_units(self, units: pd.Index[Any]) -> Labels:
        return replace(self, units=tuple(map(str, units)), unit_index=units)

    def row(self, position: int) -> int:
        """The row of the input that holds an observation."""
        return position if self.rows is None else int(self.rows[position])

    def date(self, position: int) -> Hashable:
        """The label of an observation."""
        if self.calendar is None:
            return self.row(position) + 1
        date: Hashable = self.calendar[self.row(position)]
        if isinstance(date, np.datetime64):  # Its item() may be a count of nanoseconds.
            return pd.Timestamp(date)
        return date.item() if isinstance(date, np.generic) else date

    def dates(self, start: int, stop: int) -> pd.Index[Any]:
        """The labels of the observations [start, stop)."""
        if self.calendar is not None:
            return self.calendar[slice(start, stop) if self.rows is None else self.rows[start:stop]]
        if self.rows is None:
            return pd.RangeIndex(start + 1, stop + 1)
        return pd.Index(self.rows[start:stop] + 1)

    def own_index(self, nobs: int) -> pd.Index[Any]:
        """The labels that the observations had in the input, which count from 0 if it had none."""
        index = self.calendar if self.index is None else self.index
        if self.rows is None:
            return pd.RangeIndex(nobs) if index is None else index
        return pd.Index(self.rows) if index is None else index[self.rows]

    def text(self, position: int) -> str:
        """The label of an observation, as it is printed."""
        return date_text(self.date(position), self._style)

    def span(self, first: int, last: int) -> str:
        """Two observations as "1871-1898" or "1983-02 to 1984-12"."""
        start, end = self.text(first), self.text(last)
        return f"{start}-{end}" if (start + end).isalnum() else f"{start} to {end}"

    def resolve(self, words: Any) -> Any:
        """Replace the core's marks, such as "[observation 28]", in text or in lists and dicts."""
        if isinstance(words, dict):
            return {key: self.resolve(part) for key, part in words.items()}
        if isinstance(words, list):
            return [self.resolve(part) for part in words]
        return MARK.sub(self._name, words) if "[" in words else words

    def _name(self, mark: re.Match[str]) -> str:
        kind, position = mark[1], int(mark[2] or 0) - 1
        if kind is None or kind == "row":
            return mark[2] or "["
        if kind == "span":
            return self.span(position, int(mark[3]) - 1)
        if kind not in ("observation", "date"):
            names = self.regressors if kind == "regressor" else self.units
            if not 0 <= position < len(names):
                return f"{kind} {position + 1}"
            name = names[position]
            return f"unit {name}" if kind == "unit" and name.isdigit() else name
        if not self.covers(position):
            return f"observation {position + 1}"
        text = self.text(position)
        return f"observation {text}" if self.calendar is None and kind != "date" else text

    def covers(self, position: int) -> bool:
        """Whether there is a label for this position."""
        known = self.calendar if self.rows is None else self.rows
        return position >= 0 and (known is None or position < len(known))
