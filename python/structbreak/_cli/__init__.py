"""The command line. A subcommand is a public function, with its options as flags."""

from __future__ import annotations

import argparse
import copy
import json
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import pandas as pd

from .._base.call import ON_COMMAND_LINE
from .._base.catalogue import catalogue, methods
from .._base.dates import date_style, date_text
from .._base.errors import InputError
from .._base.labels import printable
from .._core import __version__
from .._report import report
from .._results.base import Result
from ._flags import add_flags, given_options
from ._follow_ups import add_follow_up_flags, follow_up, forecast_fields, forecast_of, forecast_text
from ._monitor import ALARM_STATUS, add_monitor_flags, watch
from ._outputs import add_output_flags, output_paths, save
from ._overview import overview
from ._screen import add_screen_command, run_screen
from ._sources import SOURCES, as_any_shape, model_table

COMMANDS: dict[str, Callable[..., Result | pd.Series[float]]] = {
    name.replace("_", "-"): function for name, function in ({"report": report} | methods()).items()
}


def _entry(function: Callable[..., object]) -> dict[str, Any]:
    entry = catalogue()[function.__name__]
    return entry | {"shape": "any"} if function is report else entry


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand and return the exit status."""
    spelling = ON_COMMAND_LINE.set(True)
    try:
        typed = sys.argv[1:] if argv is None else argv
        output, status = _run(_parser().parse_args(typed), typed)
        _print(output)
    except BrokenPipeError:
        # The reader left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, ImportError, OSError) as error:
        print(f"structbreak: {printable(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    finally:
        ON_COMMAND_LINE.reset(spelling)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="structbreak", description="Tests and dates for structural breaks.")
    parser.add_argument("--version", action="version", version=f"structbreak {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, function in COMMANDS.items():
        purpose, source = _entry(function)["purpose"], SOURCES[_entry(function)["shape"]]
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        source.add_flags(command.add_argument_group("data"))
        add_output_flags(command.add_argument_group("output"), function)
        add_flags(command.add_argument_group("method"), function)
        add_follow_up_flags(command, function)
        if name == "monitor":
            add_monitor_flags(command.add_argument_group("scheduled runs"))
    add_screen_command(commands)
    return parser


def _run(arguments: argparse.Namespace, typed: Sequence[str]) -> tuple[str, int]:
    """What to print, and the exit status."""
    if arguments.command == "screen":
        return run_screen(arguments), 0
    function = COMMANDS[arguments.command]
    paths = output_paths(arguments)
    if function is not report:
        data = SOURCES[_entry(function)["shape"]].read(arguments)
    elif (table := model_table(arguments)).shape[1] == 1 or arguments.formula is not None:
        data = as_any_shape(table, arguments)
    else:
        lines = overview(table, arguments, typed)
        save(lines, paths)
        return lines.to_json() if arguments.json else lines.summary(), 0
    notes = data.get("data", data["y"]).attrs["notes"]
    if arguments.command == "monitor":
        state, remarks = watch(data, arguments)
        # What concerns only this run is shown, and not stored.
        shown = copy.copy(state)
        _add_notes(shown, [*notes, *remarks])
        output = _output(shown, arguments, paths)
        if arguments.state is not None:
            state.save(arguments.state)
        return output, ALARM_STATUS * state.alarm
    result = function(**data, **given_options(arguments, function))
    _add_notes(result, notes)
    return _output(result, arguments, paths), 0


def _output(result: Any, arguments: argparse.Namespace, paths: dict[str, Path]) -> str:
    """Write the files, and return what to print."""
    result, forecast = follow_up(result, arguments), forecast_of(result, arguments)
    if isinstance(result, pd.Series):
        output = _series_output(result, arguments.json)
    elif arguments.json:
        ahead = {} if forecast is None else {"forecast": forecast_fields(forecast)}
        output = json.dumps(result.to_dict() | ahead, indent=2, allow_nan=False)
    else:
        output = result.summary() + ("" if forecast is None else "\n\n" + forecast_text(forecast))
    save(result, paths)
    return output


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
        print(f"Note: {printable(note)}", file=sys.stderr)
    rows = [("date", printable(str(series.name))), *zip(dates, series.tolist(), strict=True)]
    return "\n".join(f"{date}\t{value}" for date, value in rows)


def _print(text: str) -> None:
    """Print a column's name even where the terminal's encoding lacks its letters."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
