"""The flags that select data, and the data arguments that they give a function."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from .. import datasets
from .._csv import find_column, numeric_column, read_csv, variable_column
from .._errors import InputError


class Source(NamedTuple):
    """One shape of data."""

    add_flags: Callable[[argparse._ArgumentGroup], None]
    read: Callable[[argparse.Namespace], dict[str, Any]]


def _add_table_flags(group: argparse._ArgumentGroup) -> None:
    group.add_argument("file", nargs="?", metavar="FILE", help="A CSV file with a header row.")
    group.add_argument("--example", metavar="NAME", help="A bundled data set, such as nile.")
    group.add_argument(
        "--time", metavar="NAME", help="The dates. Default: the first column, if it holds dates."
    )


def _add_series_flags(group: argparse._ArgumentGroup) -> None:
    _add_table_flags(group)
    group.add_argument("--column", metavar="NAME", help="The series, if there are several.")


def _add_regression_flags(group: argparse._ArgumentGroup) -> None:
    _add_series_flags(group)
    group.add_argument(
        "--formula", help='The regression, such as "y ~ x1 + log(x2)". Default: a constant alone.'
    )


def _read_table(arguments: argparse.Namespace) -> pd.DataFrame:
    if (arguments.file is None) == (arguments.example is None):
        raise InputError("Give either a FILE or --example NAME, such as --example nile.")
    if arguments.file is not None:
        return read_csv(arguments.file, arguments.time)
    table = pd.DataFrame(datasets.load(arguments.example))
    if table.index.name is None:
        raise InputError(f"{arguments.example} is a panel, but this command takes one series.")
    if arguments.time not in (None, table.index.name):
        raise InputError(f"The dates of {arguments.example} are in {table.index.name!r}.")
    return table


def _read_series(arguments: argparse.Namespace) -> dict[str, Any]:
    table = _read_table(arguments)
    names = list(table.columns)
    if not names:
        raise InputError("The file holds dates, but no series.")
    if arguments.column is None and len(names) > 1:
        dates = ", and the dates with --time" if table.index.name is None else ""
        raise InputError(
            f"There are {len(names)} columns: {', '.join(names)}. Choose one with --column{dates}."
        )
    name = names[0] if arguments.column is None else find_column(names, arguments.column)
    return {"y": numeric_column(table, name)}


def _read_regression(arguments: argparse.Namespace) -> dict[str, Any]:
    formula, fixed = arguments.formula, getattr(arguments, "fixed", [])
    if formula is None and (fixed or arguments.column is None):
        names = list(_read_table(arguments).columns)
        if len(names) > 1:
            raise InputError(
                f"There are {len(names)} columns: {', '.join(names)}. Give the regression, as in "
                f'--formula "{names[0]} ~ {names[1]}".'
            )
    if formula is None:
        return _read_series(arguments)
    if arguments.column is not None:
        raise InputError("--formula names the series itself. Leave --column out.")
    return {"y": formula, "data": _with_variables(_read_table(arguments), [formula, *fixed])}


def _with_variables(table: pd.DataFrame, terms: list[str]) -> pd.DataFrame:
    """Convert the columns that the terms mention."""
    for name in table.columns:
        if re.search(rf"(?<!\w)({re.escape(name)}|\.)(?!\w)", " ".join(terms)):
            table[name] = variable_column(table, name)
    return table


def _add_panel_flags(group: argparse._ArgumentGroup) -> None:
    _add_regression_flags(group)
    group.add_argument(
        "--entity", metavar="NAME", help="The units of a long file. Without it, a column is a unit."
    )


def _read_panel_table(arguments: argparse.Namespace) -> tuple[pd.DataFrame, str | None]:
    """The table indexed by date, and the column of units if it is long."""
    entity, time = arguments.entity, arguments.time
    if arguments.example is None or arguments.file is not None:
        table = _read_table(arguments)
    else:
        table = pd.DataFrame(datasets.load(arguments.example))
        if table.index.name is None:
            # The bundled panels start with their units and dates.
            names = list(table.columns)
            entity = entity or names[0]
            table = table.set_index(find_column(names, time or names[1]))
    if entity is None:
        return table, None
    if time is None and arguments.file is not None:
        raise InputError("A long file needs --time as well as --entity.")
    return table, find_column(list(table.columns), entity)


def _read_panel(arguments: argparse.Namespace) -> dict[str, Any]:
    table, entity = _read_panel_table(arguments)
    formula, column = arguments.formula, arguments.column
    if formula is not None and column is not None:
        raise InputError("--formula names the series itself. Leave --column out.")
    if entity is None:
        if formula is not None or not table.index.is_unique:
            raise InputError("A long file needs --entity and --time, its units and dates.")
        if column is not None:
            return _read_series(arguments)
        return {"y": pd.DataFrame({name: numeric_column(table, name) for name in table.columns})}
    cells = table.pop(entity).astype(str)
    numbered = cells.str.fullmatch(r"0|[1-9]\d{0,17}").all()
    units = cells.astype("int64") if numbered else cells.where(cells != "")
    names = list(table.columns)
    if formula is None:
        if column is None and len(names) != 1:
            raise InputError(
                f"There are {len(names)} variables: {', '.join(names)}. Choose with --column or "
                "--formula."
            )
        formula = names[0] if column is None else find_column(names, column)
    table = _with_variables(table, [formula, *getattr(arguments, "fixed", [])])
    table[entity] = units.to_numpy()
    return {"y": formula, "data": table, "entity": entity, "time": table.index.name}


SERIES = Source(_add_series_flags, _read_series)
REGRESSION = Source(_add_regression_flags, _read_regression)
PANEL = Source(_add_panel_flags, _read_panel)
