"""The files that a command writes. All are made in memory before any is replaced."""

from __future__ import annotations

import argparse
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from .._base.errors import InputError
from .._output.files import write_atomically
from .._output.spreadsheet import safe_csv


class _Output(NamedTuple):
    method: str
    """A result offers the output if it has this method."""
    help: str
    render: Callable[[Any, Path], str | bytes]


def _picture(result: Any, path: Path) -> bytes:
    figure = result.plot()
    from matplotlib import pyplot

    picture = io.BytesIO()
    try:
        kind = path.suffix[1:].lower()
        if kind not in figure.canvas.get_supported_filetypes():
            raise InputError(f"Cannot tell the plot's format from {path}. Use .png, .pdf or .svg.")
        figure.savefig(picture, format=kind, dpi=150)
    finally:
        pyplot.close(figure)
    return picture.getvalue()


def _table(result: Any, _path: Path) -> str:
    return safe_csv(result if isinstance(result, pd.DataFrame) else result.to_frame())


_OUTPUTS = {
    "plot": _Output("plot", "Save a plot (.png, .pdf, .svg).", _picture),
    "html": _Output("to_html", "Save a self-contained page.", lambda result, _: result.to_html()),
    "latex": _Output("to_latex", "Save a LaTeX table.", lambda result, _: result.to_latex()),
    "csv": _Output("to_frame", "Save a CSV table.", _table),
}


def result_class(function: Callable[..., object]) -> Any:
    return function.__globals__.get(function.__annotations__["return"], pd.Series)


def add_output_flags(group: argparse._ArgumentGroup, function: Callable[..., object]) -> None:
    group.add_argument("--json", action="store_true", help="Print the result as JSON.")
    returned = result_class(function)
    for flag, output in _OUTPUTS.items():
        if flag == "csv" if returned is pd.Series else hasattr(returned, output.method):
            group.add_argument(f"--{flag}", metavar="FILE", type=Path, help=output.help)


def output_paths(arguments: argparse.Namespace) -> dict[str, Path]:
    """The files to write, by flag. They are checked now, before a run that may be long."""
    taken = {} if arguments.file is None else {"the input": Path(arguments.file)}
    if future := getattr(arguments, "future", None):
        taken["the file of --future"] = Path(future)
    paths = {flag: path for flag in _OUTPUTS if (path := getattr(arguments, flag, None))}
    state = getattr(arguments, "state", None)
    for flag, path in (({"state": state} if state else {}) | paths).items():
        if path.is_dir() or not path.parent.is_dir():
            cause = "it is a folder" if path.is_dir() else f"there is no folder {path.parent}"
            raise InputError(f"Cannot write {path}: {cause}.")
        for owner, other in taken.items():
            both_exist = path.exists() and other.exists()
            if path.samefile(other) if both_exist else path.resolve() == other.resolve():
                raise InputError(f"--{flag} {path} would overwrite {owner}. Choose another name.")
        taken[f"the file of --{flag}"] = path
    return paths


def save(result: object, paths: dict[str, Path]) -> None:
    contents = {path: _OUTPUTS[flag].render(result, path) for flag, path in paths.items()}
    for path, content in contents.items():
        try:
            write_atomically(path, content)
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}.") from None
