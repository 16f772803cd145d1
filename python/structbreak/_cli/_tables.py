"""The flags that say how to read a file, and the columns that a command asks of it."""

from __future__ import annotations

import argparse
import contextlib
import keyword
import re
from typing import Any

import pandas as pd

from .. import datasets
from .._base.errors import InputError
from .._reader import find_name, read_data
from .._reader.dates import FREQUENCIES

_MARKS = ("encoding", "decimal", "dash", "na_values")
_FILE_OPTIONS = ("where", "sheet", "table", "member", "frequency", *_MARKS)
# A name in backticks, a string, or a word that is no function and no argument's name.
_NAME = re.compile(
    r"""`([^`]+)`|"[^"]*"|'[^']*'|(?<![\w.])([^\W\d][\w.]*)(?![\w.]|\s*(?:\(|=[^=]))"""
)
_RECEIVER = re.compile(r"(?<![\w.`])(?!np\.)([^\W\d]\w*)\.\w+\(")
_EVERY_COLUMN = re.compile(r"(?<![\w.)\]])\.(?![\w.])")


def add_file_flags(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("file", nargs="?", metavar="FILE", help="A text, workbook, Stata, R or Parquet file.")
    add("--example", metavar="NAME", help="A bundled data set, such as nile.")
    add("--time", metavar="NAME", help="The column of dates. Default: the one that holds dates.")
    add("--entity", metavar="NAME", help="The column of units in a long panel.")
    add(
        "--where",
        type=_condition,
        action="append",
        metavar="NAME=VALUE",
        help="Keep the rows that have this value. May be repeated.",
    )
    add("--sheet", metavar="NAME", help="A workbook's sheet, by name or number.")
    add("--table", metavar="NAME", help="One of several tables, by title or number.")
    add("--member", metavar="NAME", help="One of several files in a zip file.")
    add("--encoding", metavar="NAME", help="The code page of a text file, such as cp1252.")
    add("--decimal", choices=(".", ","), metavar="MARK", help="The decimal mark: . or ,")
    add("--dash", choices=("zero", "missing"), help="What a dash among numbers stands for.")
    add(
        "--na-values",
        action="append",
        metavar="MARK",
        help="A mark of a missing value, as in --na-values=-99.99. May be repeated.",
    )
    add("--frequency", type=str.lower, choices=FREQUENCIES, help="The dates to keep, of several.")
    order = group.add_mutually_exclusive_group().add_argument
    order("--dayfirst", action="store_const", const=True, help="01/02/2024 is in February.")
    order(
        "--monthfirst",
        dest="dayfirst",
        action="store_const",
        const=False,
        help="01/02/2024 is in January.",
    )


def _condition(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"{text!r} is not a condition such as geo=DE")
    return name.strip(), value.strip()


def spelling_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """How numbers, dates and letters are written, which holds for every file of a command."""
    options = {name: getattr(arguments, name) for name in (*_MARKS, "dayfirst")}
    return options | {"na_values": arguments.na_values or ()}


def read_table(arguments: argparse.Namespace, columns: list[str] | None = None) -> pd.DataFrame:
    """The file or the example, by date or by unit and date, with its notes in `attrs`."""
    if (arguments.file is None) == (arguments.example is None):
        raise InputError("Give either a FILE or --example NAME, such as --example nile.")
    if arguments.file is None:
        table = _example(arguments)
        return table[[find_name(table.columns, name) for name in columns]] if columns else table
    options = {name: getattr(arguments, name) for name in (*_FILE_OPTIONS, "time")}
    options |= spelling_options(arguments)
    options["where"] = dict(arguments.where or ())
    if len(options["where"]) < len(arguments.where or ()):
        raise InputError("--where names a column twice. Give one value for each column.")
    return read_data(arguments.file, column=columns, entity=arguments.entity, **options)


def _example(arguments: argparse.Namespace) -> pd.DataFrame:
    for name in _FILE_OPTIONS:
        if getattr(arguments, name) is not None:
            flag = name.replace("_", "-")
            raise InputError(f"--{flag} says how to read a FILE. Leave it out with --example.")
    table = pd.DataFrame(datasets.load(arguments.example))
    if table.index.name is None:
        # The bundled panels start with their units and dates.
        table = table.set_index(list(table.columns[:2])).sort_index()
    keys = dict(zip(("time", "entity"), table.index.names[::-1], strict=False))
    for flag in ("time", "entity"):
        given = getattr(arguments, flag)
        if given is not None and given.lower() != keys.get(flag):
            advice = f"use --{flag} {keys[flag]}" if flag in keys else f"leave --{flag} out"
            raise InputError(f"With --example {arguments.example}, {advice}.")
    return table


def takes_every_column(formula: str) -> bool:
    return _EVERY_COLUMN.search(_NAME.sub("x", formula)) is not None


def _is_column(arguments: argparse.Namespace, name: str) -> bool:
    try:
        find_name(read_table(arguments, [name]).columns, name)
    except InputError:
        return False
    return True


def read_variables(arguments: argparse.Namespace, formula: str, fixed: list[str]) -> pd.DataFrame:
    """The columns that a formula mentions, under the names typed.

    The formula is never rewritten with the file's spelling, since a formula is code.
    """
    # A name in --fixed that is a column is taken whole, so that it is never run as a term.
    whole = [name for name in fixed if not name.isidentifier() and _is_column(arguments, name)]
    terms = " + ".join([formula, *(name for name in fixed if name not in whole)])
    found = [*(quoted or word for quoted, word in _NAME.findall(terms)), *whole]
    found += _RECEIVER.findall(terms)
    typed = [name for name in dict.fromkeys(found) if name and not keyword.iskeyword(name)]
    everything = takes_every_column(formula)
    try:
        table = read_table(arguments, None if everything else typed)
    except InputError as error:
        # Not every word need be a column: it may be the dates, or part of a name in --fixed.
        try:
            table = read_table(arguments)
        except InputError:
            raise error from None
    sources = {}
    for name in [*typed, *fixed]:
        with contextlib.suppress(InputError):
            sources[name] = find_name(table.columns, name)
    unknown = [name for name in typed if name not in (*sources, *table.index.names)]
    if everything:
        sources |= {name: name for name in table.columns if name not in sources.values()}
    elif unknown and (not sources or not (fixed or "(" in formula)):
        find_name(table.columns, unknown[0])  # raises, with the columns to choose from
    return table[list(sources.values())].set_axis(list(sources), axis=1)
