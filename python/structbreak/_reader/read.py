"""The public entry: from a file to a frame."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .._base.labels import printable
from .cells import Column, cell_text, is_missing, is_number
from .dates import read_dates
from .decoding import Text, check_names
from .layout import Layout, Request, arrange, find_units
from .limits import ADVICE
from .names import fold
from .numbers import Marks, NumberReader, holds_text
from .source import Place, Source, open_source


def read_data(
    path: str | os.PathLike[str],
    *,
    column: str | Sequence[str] | None = None,
    time: str | None = None,
    entity: str | None = None,
    where: Mapping[str, object] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    frequency: str | None = None,
    table: str | int | None = None,
    member: str | int | None = None,
    dash: str | None = None,
    na_values: str | float | Sequence[str | float] = (),
) -> pd.DataFrame:
    """Read a text file, a workbook, or a Stata, R or Parquet file as it was downloaded or saved.

    Titles, metadata and footnotes are skipped. Where a file could mean two things, the error names
    the option that settles it. Names are matched in any letter case.

    Parameters
    ----------
    path : str or path
        The file, which may be packed. Its format is recognised from its content.
    column : str or sequence of str, optional
        The columns to read; the others may hold anything. Default: all.
    time : str, optional
        The column of dates. Default: the one that holds dates.
    entity : str, optional
        The column of a long panel's units. Default: if dates repeat, the text column that tells
        their rows apart.
    where : mapping, optional
        Keep the rows that have these values, such as ``{"geo": "DE"}``.
    sheet : str or int, optional
        A workbook's sheet, by name or counted from 1. Default: the one that holds numbers.
    encoding : str, optional
        The code page of a text file that is not Unicode, such as "cp1252".
    decimal : {".", ","}, optional
        The decimal mark, if the numbers do not show it.
    dayfirst : bool, optional
        Whether 01/02/2024 is the first of February, if the dates do not show it.
    frequency : str, optional
        The frequency to keep from a column that holds several, such as "quarterly".
    table : str or int, optional
        One of several tables in a file or a sheet, by its title or counted from 1.
    member : str or int, optional
        One of several files in a zip file.
    dash : {"zero", "missing"}, optional
        What a dash among numbers stands for.
    na_values : str, float or a sequence of them, optional
        Further marks of a missing value, such as -99.99.

    Returns
    -------
    pandas.DataFrame
        Floats and text, oldest first, indexed by date, or by unit and date for a long panel.
        ``attrs["notes"]`` lists what was skipped or assumed.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("gdp.csv").write_text("year;DE;FR\\n2021;3,5;2,5\\n2020;3,4;2,3\\n")
    >>> read_data("gdp.csv", column="DE")["DE"].to_dict()
    {2020: 3.4, 2021: 3.5}
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    if dash not in (None, "zero", "missing"):
        raise InputError(f"dash must be 'zero' or 'missing', not {dash!r}.")
    if not isinstance(where, Mapping | None):
        raise InputError(f'where must map columns to values, like {{"geo": "DE"}}, not {where!r}.')
    names = [str(name) for name in np.ravel(column)] if column is not None else None
    request = Request(names, time, entity, where or {})
    marks = Marks(decimal, dash, tuple(map(cell_text, np.array(na_values, object).ravel())))
    try:
        source = open_source(Path(path), Place(member, sheet, table, frequency), encoding, decimal)
        frame = _frame(source, request, marks, dayfirst, frequency)
    except InputError as error:
        error.args = (printable(str(error)),)
        raise
    except MemoryError:
        pass  # Leaving the handler frees the cells, so that there is room for the message.
    else:
        frame.attrs["notes"] = list(map(printable, frame.attrs["notes"]))
        return frame
    raise InputError(f"There is not enough memory to read {path}. {ADVICE}")


def _frame(
    source: Source, request: Request, marks: Marks, dayfirst: bool | None, frequency: str | None
) -> pd.DataFrame:
    notes, text = source.notes, source.text
    try:
        layout = arrange(source.table, request, notes)
    except InputError as error:
        if text is None or text.code_page is None or str(error).isascii():
            raise
        raise InputError(f"{error} If names look wrong, add --encoding (encoding=).") from None
    evidence = [c for c in layout.others if c is not layout.time]
    numbers = NumberReader(evidence, marks, source.delimiter)
    index = _index(layout, dayfirst, frequency, notes)
    if not layout.chosen:
        raise InputError("The file holds dates, but no series.")
    across = bool(source.table.dates)
    values = {
        c.name: numbers.read(c)
        if across or not holds_text(c, marks.na_values)
        else _labels(c, notes)
        for c in layout.chosen
    }
    frame = _sorted(_joined(values, index), notes)
    if text is not None and text.code_page is not None:
        _check_encoding(frame, text, request)
        notes.append(f"The file is not UTF-8. It was read as {text.code_page}.")
    frame.attrs["notes"] = notes + numbers.notes()
    return frame


def _joined(values: dict[str, Any], index: pd.Index[Any] | None) -> pd.DataFrame:
    """One block of numbers is much quicker for pandas to take than thousands of columns."""
    numbers = {name: column for name, column in values.items() if isinstance(column, np.ndarray)}
    if len(numbers) < 100:
        return pd.DataFrame(values, index=index)
    frame = pd.DataFrame(np.array(list(numbers.values())).T, columns=list(numbers), copy=False)
    if texts := {name: column for name, column in values.items() if name not in numbers}:
        frame = pd.concat([frame, pd.DataFrame(texts)], axis=1)[list(values)]
    frame.index = frame.index if index is None else index
    return frame


def _index(
    layout: Layout, dayfirst: bool | None, frequency: str | None, notes: list[str]
) -> pd.Index[Any] | None:
    """The dates, with the units if there are any. The layout keeps only the rows that they date."""
    time, units = layout.time, layout.entity
    if time is None:
        if units is not None or frequency is not None:
            raise InputError("No column of dates was found. Name it with --time (time=).")
        notes.append("No column of dates was found, so the rows keep the file's order.")
        return None
    parsed = read_dates(
        time.cells,
        dayfirst=dayfirst,
        frequency=frequency,
        where=lambda row: f"line {time.lines[row]}",
    )
    notes += parsed.notes
    if len(parsed.rows) < len(time.cells):
        rows = parsed.rows.tolist()
        layout.time, layout.entity = time.take(rows), units.take(rows) if units else None
        layout.chosen = [column.take(rows) for column in layout.chosen]
        layout.others = [column.take(rows) for column in layout.others]
    dates = parsed.index.rename(time.name)
    if units is None and dates.is_unique:
        return dates
    units = find_units(layout, dates, notes)
    assert units is not None
    layout.chosen = [column for column in layout.chosen if column.name != units.name]
    return pd.MultiIndex.from_arrays([_unit_labels(units), dates])


def _unit_labels(units: Column) -> pd.Index[Any]:
    texts = units.texts()
    spellings: dict[str, str] = {}
    for text in dict.fromkeys(texts):
        if (other := spellings.setdefault(fold(text), text)) != text:
            raise InputError(
                f"The unit {other!r} is written {text!r} on line {units.lines[texts.index(text)]}. "
                "Write it in one way or, if these are two units, rename one."
            )
    numbered = all(re.fullmatch(r"0|[1-9]\d{0,17}", text) for text in set(texts))
    return pd.Index(list(map(int, texts)) if numbered else texts, name=units.name)


def _labels(column: Column, notes: list[str]) -> list[str | None]:
    if any(map(is_number, column.cells)):
        notes.append(f"The column {column.name!r} holds more words than numbers, so it is text.")
    return [None if is_missing(text) else text for text in column.texts()]


def _sorted(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    if frame.index.is_monotonic_increasing:
        return frame
    if frame.index.nlevels == 1:
        notes.append("The dates were not in order, so the rows were sorted, oldest first.")
    return frame.sort_index()


def _check_encoding(frame: pd.DataFrame, text: Text, request: Request) -> None:
    """A name that the user typed confirms the guess; any other that depends on it is refused."""
    typed = [*(request.columns or ()), request.time, request.entity, *request.where.values()]
    if not text.is_evident and all(fold(name).isascii() for name in typed):
        units = list(frame.index.unique(0)) if frame.index.nlevels > 1 else []
        check_names([*frame.columns, *units], text.data.decode(), str(text.code_page))
