"""The subcommand `screen`, whose flags are those of all the tests that it can run."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from .._base.catalogue import catalogue, screened_tests
from .._base.dates import date_style, date_text
from .._base.errors import InputError
from .._base.labels import printable
from .._batch.screen import screen
from .._inputs.regression import REGRESSION_OPTIONS
from .._output.plain import to_json
from ._flags import flag_kind, flag_options
from ._outputs import output_paths, save
from ._sources import SOURCES

_PURPOSE = catalogue()["screen"]["purpose"]
_TESTS = {name.replace("_", "-"): test for name, test in screened_tests().items()}
_OPTIONS = {
    option.name: flag_kind(test, option.name)
    for test in screened_tests().values()
    for option in flag_options(test)
    if option.name not in REGRESSION_OPTIONS
}


def add_screen_command(commands: argparse._SubParsersAction[Any]) -> None:
    command = commands.add_parser("screen", help=_PURPOSE, description=_PURPOSE, allow_abbrev=False)
    SOURCES["columns"].add_flags(command.add_argument_group("data"))
    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="Print the rows as JSON.")
    add("--csv", metavar="FILE", type=Path, help="Save a CSV table.")
    add = command.add_argument_group("method").add_argument
    add(
        "--test",
        type=lambda name: name.replace("_", "-"),
        choices=list(_TESTS),
        default="mean-shift",
        help="Default: mean-shift.",
    )
    add("--adjust", metavar="NAME", default="fdr", help='"fdr", "holm" or "none". Default: fdr.')
    group = command.add_argument_group("options of the test", "See structbreak TEST --help.")
    for name, kind in _OPTIONS.items():
        flag = "--" + name.replace("_", "-")
        group.add_argument(flag, default=argparse.SUPPRESS, **kind)


def run_screen(arguments: argparse.Namespace) -> str:
    test = _TESTS[arguments.test]
    options = {name: value for name, value in vars(arguments).items() if name in _OPTIONS}
    for name in sorted(options.keys() - {option.name for option in flag_options(test)}):
        raise InputError(f"--test {arguments.test} has no option --{name.replace('_', '-')}.")
    paths = output_paths(arguments)
    frame = SOURCES["columns"].read(arguments)["frame"]
    rows = screen(frame, test, arguments.adjust, **options).rename_axis("column")
    notes = list(dict.fromkeys([*frame.attrs["notes"], *rows.attrs.get("notes", ())]))
    if rows["break_date"].dtype.kind != "i":
        style = date_style(frame.index)
        dates = [None if pd.isna(date) else date_text(date, style) for date in rows["break_date"]]
        rows["break_date"] = dates
    cells = rows.astype(object).where(rows.notna(), None)
    save(cells, paths)
    if arguments.json:
        output = {"test": test.__name__, "adjust": arguments.adjust, "notes": notes}
        output["rows"] = cells.reset_index().to_dict("records")
        return json.dumps(to_json(output), indent=2, allow_nan=False)
    for note in notes:
        print(f"Note: {printable(note)}", file=sys.stderr)
    return _text(cells)


def _text(cells: pd.DataFrame) -> str:
    """The table, and below it the errors, which are too long for a cell."""
    tested = cells[cells["error"].isna()].drop(columns="error").rename_axis(None)
    tested = tested.rename(index=lambda name: printable(str(name)))
    shown = tested.map(lambda x: "-" if x is None else f"{x:.4g}" if isinstance(x, float) else x)
    errors = [f"{name} was not tested: {error}" for name, error in cells["error"].dropna().items()]
    errors = list(map(printable, errors))
    return "\n".join([shown.to_string(), *errors] if len(tested) else errors)
