"""The flags that select data, and the data arguments that they give a function."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from .._base.errors import InputError
from .._reader.names import name_listing
from ._sample import add_sample_flags, prepare
from ._tables import add_file_flags, read_table, read_variables, takes_every_column


class Source(NamedTuple):
    """One shape of data. `read` leaves its notes in the `attrs` of `data`, or else of `y`."""

    add_flags: Callable[[argparse._ArgumentGroup], None]
    read: Callable[[argparse.Namespace], dict[str, Any]]


def _add_series_flags(group: argparse._ArgumentGroup) -> None:
    add_file_flags(group)
    add_sample_flags(group)
    group.add_argument("--column", metavar="NAME", help="The series, if there are several.")


def _add_regression_flags(group: argparse._ArgumentGroup) -> None:
    _add_series_flags(group)
    group.add_argument(
        "--formula", help='The regression, such as "y ~ x1 + log(x2)". Default: a constant alone.'
    )


def _numeric_table(arguments: argparse.Namespace) -> pd.DataFrame:
    """The column asked for, or all that hold numbers."""
    table = read_table(arguments, None if arguments.column is None else [arguments.column])
    numeric = table.select_dtypes("number")
    if numeric.shape[1] == 0:
        raise InputError(f"There is text, but no series, in {name_listing(table.columns)}.")
    notes = list(table.attrs.get("notes", ()))
    if text := [name for name in table.columns if name not in numeric.columns]:
        notes.append(f"Columns of text were left out: {name_listing(text)}.")
    is_empty: Any = numeric.isna().to_numpy().all(axis=0)
    if is_empty.any() and not is_empty.all():
        notes.append(f"Empty columns were left out: {name_listing(numeric.columns[is_empty])}.")
        numeric = numeric.loc[:, ~is_empty]
    numeric.attrs["notes"] = notes
    return numeric


def _only_series(table: pd.DataFrame, arguments: argparse.Namespace) -> pd.Series[float]:
    if table.shape[1] > 1:
        dates = ", and the dates with --time" if table.index.names == [None] else ""
        # The example is fixed: a header pasted into a formula would be run as code.
        model = ', or give a regression, as in --formula "y ~ x"' if "formula" in arguments else ""
        raise InputError(
            f"There are {table.shape[1]} columns: {name_listing(table.columns, 30)}. "
            f"Choose one with --column{dates}{model}."
        )
    series = prepare(table, arguments).iloc[:, 0]
    return series.rename(f"{arguments.transform}({series.name})") if arguments.transform else series


def _one_unit(table: pd.DataFrame, arguments: argparse.Namespace) -> pd.DataFrame:
    if table.index.nlevels == 1:
        return table
    units = table.index.unique(0)
    if len(units) == 1:
        return table.droplevel(0)
    advice = f" Choose one with --where {units.name}=VALUE, from {name_listing(units)}."
    raise InputError(
        f"{arguments.file or arguments.example} is a panel of {len(units)} units, but this command "
        f"takes one.{advice if arguments.file else ''}"
    )


def _read_series(arguments: argparse.Namespace) -> dict[str, Any]:
    return {"y": _only_series(_one_unit(_numeric_table(arguments), arguments), arguments)}


def _weights(arguments: argparse.Namespace) -> list[str]:
    return [arguments.weights] if "weights" in arguments else []


def model_table(arguments: argparse.Namespace) -> pd.DataFrame:
    """The variables of the formula or, without one, the candidates for the series."""
    fixed, weights = getattr(arguments, "fixed", []), _weights(arguments)
    if arguments.formula is None:
        if fixed:
            raise InputError('--fixed needs the regression, as in --formula "y ~ x".')
        if weights:
            raise InputError('--weights needs a formula. For a mean it is --formula "y ~ 1".')
        return _numeric_table(arguments)
    if arguments.column is not None:
        raise InputError("--formula names the series itself. Leave --column out.")
    return read_variables(arguments, arguments.formula, fixed + weights)


def _prepared_variables(table: pd.DataFrame, arguments: argparse.Namespace) -> pd.DataFrame:
    terms = " ".join([arguments.formula, *getattr(arguments, "fixed", [])])
    factors = re.findall(r"\bC\(\s*`?([^`,)]+?)`?\s*[,)]", terms)
    return prepare(table, arguments, factors + _weights(arguments))


def _as_regression(table: pd.DataFrame, arguments: argparse.Namespace) -> dict[str, Any]:
    table = _one_unit(table, arguments)
    if arguments.formula is None:
        return {"y": _only_series(table, arguments)}
    return {"y": arguments.formula, "data": _prepared_variables(table, arguments)}


def _as_panel(table: pd.DataFrame, arguments: argparse.Namespace) -> dict[str, Any]:
    y = arguments.formula
    if table.index.nlevels == 1:
        if y is not None:
            raise InputError("A formula needs a long file, with --entity for its units.")
        if table.shape[1] == 1:
            return {"y": _only_series(table, arguments)}
        return {"y": prepare(table, arguments, wide=True)}
    entity, time = table.index.names
    if y is None:
        return {"y": _only_series(table, arguments), "entity": entity, "time": time}
    table = _prepared_variables(table, arguments)
    if takes_every_column(y):
        # Without their names, the units and dates do not count among "every column".
        return {"y": y, "data": table.rename_axis([None, None])}
    return {"y": y, "data": table, "entity": entity, "time": time}


def _read_regression(arguments: argparse.Namespace) -> dict[str, Any]:
    return _as_regression(model_table(arguments), arguments)


def _read_panel(arguments: argparse.Namespace) -> dict[str, Any]:
    return _as_panel(model_table(arguments), arguments)


def _read_panel_regression(arguments: argparse.Namespace) -> dict[str, Any]:
    table = model_table(arguments)
    if arguments.formula is None:
        raise InputError(
            'This tests the slopes of a regression. Add one, as in --formula "y ~ x", for a file '
            "with a row per unit and date."
        )
    return _as_panel(table, arguments)


def as_any_shape(table: pd.DataFrame, arguments: argparse.Namespace) -> dict[str, Any]:
    has_units = table.index.nlevels > 1 and len(table.index.unique(0)) > 1
    return (_as_panel if has_units else _as_regression)(table, arguments)


def _read_columns(arguments: argparse.Namespace) -> dict[str, Any]:
    """A wide table as it is, or a long one with a column per unit."""
    table = _numeric_table(arguments)
    if table.index.nlevels == 1:
        return {"frame": prepare(table, arguments, wide=True)}
    series = _only_series(table, arguments)
    frame = series.unstack(0)
    frame.attrs["notes"] = series.attrs["notes"]
    return {"frame": frame}


# By the catalogue's shapes of data.
SOURCES = {
    "columns": Source(_add_series_flags, _read_columns),
    "series": Source(_add_series_flags, _read_series),
    "regression": Source(_add_regression_flags, _read_regression),
    "panel": Source(_add_regression_flags, _read_panel),
    "panel-regression": Source(_add_regression_flags, _read_panel_regression),
    "any": Source(_add_regression_flags, lambda given: as_any_shape(model_table(given), given)),
}
