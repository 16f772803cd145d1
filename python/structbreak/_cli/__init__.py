"""The command line. A subcommand is a public function, with its options as flags."""

from __future__ import annotations

import argparse
import inspect
import json
import os
import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

import pandas as pd

from .._base.dates import date_style, date_text
from .._base.errors import InputError
from .._core import __version__
from .._methods.adf_gls import adf_gls
from .._methods.common_trend_break import common_trend_break
from .._methods.fluctuation import fluctuation, recursive_residuals
from .._methods.long_run_variance import long_run_variance
from .._methods.mean_shift import mean_shift
from .._methods.multiple_breaks import multiple_breaks
from .._methods.panel_constancy import panel_constancy
from .._methods.persistence_change import persistence_change
from .._methods.regression_break import regression_break
from .._report import report
from .._results.base import Result
from ._flags import add_flags, given_options, with_flags
from ._outputs import add_output_flags, output_paths, save
from ._screen import add_screen_command, run_screen
from ._sources import ANY_SHAPE, PANEL, PANEL_REGRESSION, REGRESSION, SERIES, Source

COMMANDS: dict[str, tuple[Callable[..., Result | pd.Series[float]], Source]] = {
    "report": (report, ANY_SHAPE),
    "mean-shift": (mean_shift, SERIES),
    "regression-break": (regression_break, REGRESSION),
    "multiple-breaks": (multiple_breaks, REGRESSION),
    "fluctuation": (fluctuation, REGRESSION),
    "recursive-residuals": (recursive_residuals, REGRESSION),
    "persistence-change": (persistence_change, SERIES),
    "panel-constancy": (panel_constancy, PANEL_REGRESSION),
    "adf-gls": (adf_gls, SERIES),
    "common-trend-break": (common_trend_break, PANEL),
    "long-run-variance": (long_run_variance, SERIES),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand and return the exit status."""
    try:
        _print(_run(_parser().parse_args(argv)))
    except BrokenPipeError:
        # The reader left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, ImportError, OSError) as error:
        print(f"structbreak: {with_flags(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="structbreak", description="Tests and dates for structural breaks.")
    parser.add_argument("--version", action="version", version=f"structbreak {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (function, source) in COMMANDS.items():
        purpose = (inspect.getdoc(function) or "").partition("\n")[0]
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        source.add_flags(command.add_argument_group("data"))
        add_output_flags(command.add_argument_group("output"), function)
        add_flags(command.add_argument_group("method"), function)
    add_screen_command(commands)
    return parser


def _run(arguments: argparse.Namespace) -> str:
    if arguments.command == "screen":
        return run_screen(arguments)
    function, source = COMMANDS[arguments.command]
    paths = output_paths(arguments)
    data = source.read(arguments)
    result = function(**data, **given_options(arguments, function))
    _add_notes(result, data.get("data", data["y"]).attrs["notes"])
    save(result, paths)
    if isinstance(result, pd.Series):
        return _series_output(result, arguments.json)
    if arguments.json:
        return json.dumps(result.to_dict(), indent=2, allow_nan=False)
    return result.summary()


def _add_notes(result: Result | pd.Series[float], notes: Sequence[str]) -> None:
    """Put the notes on reading the data before the method's own."""
    if isinstance(result, pd.Series):
        result.attrs["notes"] = tuple(dict.fromkeys([*notes, *result.attrs.get("notes", ())]))
    else:
        result._sample.notes = tuple(dict.fromkeys([*notes, *result._sample.notes]))


def _series_output(series: pd.Series[float], as_json: bool) -> str:
    """A line per date, with every digit."""
    style, notes = date_style(series.index), series.attrs.get("notes", ())
    dates = [date if isinstance(date, int) else date_text(date, style) for date in series.index]
    if as_json:
        return json.dumps({"dates": dates, "values": series.tolist(), "notes": notes}, indent=2)
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    rows = [("date", series.name), *zip(dates, series.tolist(), strict=True)]
    return "\n".join(f"{date}\t{value}" for date, value in rows)


def _print(text: str) -> None:
    """Print a column's name even where the terminal's encoding lacks its letters."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
