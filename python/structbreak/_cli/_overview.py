"""What a bare `report` says of a file with several series: a line for each."""

from __future__ import annotations

import argparse
import contextlib
import json
import os
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from .._base.errors import InputError
from .._base.labels import printable
from .._base.progress import progress_bar
from .._methods.find_changes import find_changes
from .._output import html
from .._output.description import Description, Table, as_text, display_width
from .._output.latex import as_latex
from .._output.plain import to_json
from .._report import report
from ._flags import given_options
from ._sources import as_any_shape

# More series than this leave each a level so small that a report needs seconds of simulation.
_MOST_REPORTS = 12
_MOST_EVENTS_SHOWN, _WIDEST_NAME = 3, 40
_ORDER = ("change", "inconclusive", "no change", "not tested")
_OUTPUT_FLAGS = ("--html", "--latex", "--csv")


class _Line(NamedTuple):
    series: str
    conclusion: str
    finding: str
    break_dates: Sequence[int | str] = ()
    strength: float = 0.0
    """The largest change, in standard errors."""
    notes: Sequence[str] = ()


@dataclass
class Overview:
    """It offers the outputs of a result, under the same names."""

    lines: list[_Line]
    level: float
    notes: list[str]
    command: str

    def summary(self) -> str:
        page = self._description()
        width = min(max(display_width(line.series) for line in self.lines), _WIDEST_NAME)
        rows = [
            printable(name + " " * (width - display_width(name)) + "  " + finding)
            for name, finding in page.tables[0].rows
        ]
        blocks = [
            as_text(Description(page.title)),
            "\n".join(rows),
            as_text(Description("", notes=page.notes)).strip(),
            "For a full page on one series:\n  " + printable(self.command),
        ]
        return "\n\n".join(blocks)

    def to_json(self) -> str:
        fields = {"level": self.level, "notes": self.notes, "command": self.command}
        rows = [line._asdict() for line in self.lines]
        return json.dumps(to_json(fields | {"rows": rows}), indent=2, allow_nan=False)

    def to_frame(self) -> pd.DataFrame:
        frame = pd.DataFrame(self.lines).set_index("series").drop(columns="notes")
        frame["break_dates"] = [" ".join(map(str, line.break_dates)) for line in self.lines]
        return frame

    def to_html(self) -> str:
        page = self._description()
        findings = {line.series: line.finding for line in self.lines}
        shown = Description("", findings, [], {"For a full page": self.command}, page.notes)
        return html.page(page.title, [html.as_html(shown)])

    def to_latex(self) -> str:
        return as_latex(self._description())

    def _description(self) -> Description:
        changed = sum(line.conclusion == "change" for line in self.lines)
        rows = [[line.series, line.finding] for line in self.lines]
        return Description(
            f"Structural breaks in {changed} of {len(rows)} series",
            tables=[Table(["Series", "Finding"], rows)],
            notes=tuple(self.notes),
        )


def overview(table: pd.DataFrame, arguments: argparse.Namespace, typed: Sequence[str]) -> Overview:
    if arguments.plot:
        raise InputError("--plot draws one series. Choose it with --column, or leave --plot out.")
    count, level = table.shape[1], getattr(arguments, "level", 0.05)
    if not 0 < level < 1:
        raise InputError(f"--level must be between 0 and 1, not {level:g}.")
    is_quick = count > _MOST_REPORTS and table.index.nlevels == 1
    function = find_changes if is_quick else report
    options = given_options(arguments, function) | {"level": level / count, "progress": False}
    notes, table.attrs = list(table.attrs.get("notes", ())), {}
    lines: list[_Line] = []
    bar = progress_bar("Series", getattr(arguments, "progress", None))
    with contextlib.closing(bar) if bar else contextlib.nullcontext():
        for name in table.columns:
            line = _line(table[[name]], arguments, function, options | {"level": level})
            if line.conclusion == "change":
                shared = _line(table[[name]], arguments, function, options)
                line = shared if shared.conclusion == "change" else _doubtful(line)
            lines.append(line)
            if bar:
                bar(len(lines), count)
    if all(line.conclusion == "not tested" for line in lines):
        raise InputError(f"No series could be tested. {lines[0].series}: {lines[0].notes[0]}")
    notes.append(
        f"Each series was tested at the {100 * level / count:.2g}% level, so that the chance of "
        f"any false alarm is at most {100 * level:g}%."
    )
    if any(line.finding.startswith("perhaps") for line in lines):
        notes.append(
            f"'Perhaps' marks a change that is significant only by itself, at {100 * level:g}%."
        )
    if is_quick:
        lines.sort(key=lambda line: (_ORDER.index(line.conclusion), -line.strength))
        notes.append(
            "The strongest changes come first. With so many series, only the level and the "
            "slope were searched, by find-changes."
        )
    first = min(lines, key=lambda line: _ORDER.index(line.conclusion))
    return Overview(lines, level, notes, _command(typed, first.series))


def _line(
    column: pd.DataFrame, arguments: argparse.Namespace, function: Any, options: dict[str, Any]
) -> _Line:
    name = str(column.columns[0])
    try:
        data = as_any_shape(column, arguments)
        result = function(**data, **options)
    except InputError as error:
        return _Line(name, "not tested", f"not tested: {error}", notes=[str(error)])
    dates = result._exported_dates("break_indices")
    conclusion = getattr(result, "conclusion", "change" if dates else "no change")
    breaks = result.events[result.events["index"].isin(result.break_indices)]
    breaks = breaks[breaks["kind"].isin(("level", "slope"))]
    return _Line(
        name,
        conclusion,
        _finding(result, conclusion, breaks),
        dates,
        max((breaks["size"] / breaks["std_error"]).abs().dropna(), default=0.0),
        list(dict.fromkeys([*data["y"].attrs["notes"], *result.notes])),
    )


def _doubtful(line: _Line) -> _Line:
    return line._replace(conclusion="inconclusive", finding=f"perhaps {line.finding}")


def _finding(result: Any, conclusion: str, breaks: pd.DataFrame) -> str:
    def after(index: int) -> str:
        return f"after {result._sample.labels.text(index - 1)}"

    parts = []
    for index in result.break_indices:
        events = breaks[breaks["index"] == index]
        moves = zip(events["kind"], events["size"], strict=True)
        words = " and ".join(f"{kind} {'up' if size > 0 else 'down'}" for kind, size in moves)
        parts.append(f"{words or 'change'} {after(index)}")
    if len(parts) > _MOST_EVENTS_SHOWN:
        parts[_MOST_EVENTS_SHOWN:] = [f"and {len(parts) - _MOST_EVENTS_SHOWN} more"]
    text = ", ".join(parts) or conclusion.replace("no change", "no evidence of change")
    if shifts := list(result._record.get("variance_indices", ())):
        text = (
            text if parts or conclusion != "no change" else "no break in level or growth"
        ) + "; variance "
        text += f"changes {after(shifts[0])}" + (", and later" if shifts[1:] else "")
    return text


def _command(typed: Sequence[str], name: str) -> str:
    """The command as it was typed, for one series and with no files to write."""
    words = ["structbreak"]
    for before, word in zip(["", *typed], typed, strict=False):
        if before not in _OUTPUT_FLAGS and word.partition("=")[0] not in (*_OUTPUT_FLAGS, "--json"):
            words.append(word)
    words += [f"--column={name}"] if name.startswith("-") else ["--column", name]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
