"""What the report adds to a subcommand: data of any shape, and a page to write."""

from __future__ import annotations

import argparse
from typing import Any

from .. import datasets
from .._files import write_atomically
from .._report import ReportResult
from ._sources import PANEL, REGRESSION, Source


def _read(arguments: argparse.Namespace) -> dict[str, Any]:
    example = arguments.example
    bundled_panel = example is not None and datasets.load(example).index.name is None
    return (PANEL if bundled_panel or arguments.entity is not None else REGRESSION).read(arguments)


ANY_SHAPE = Source(PANEL.add_flags, _read)


def add_page_flag(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--html", metavar="FILE", help="Write one self-contained page, with a plot.")


def write_page(result: object, arguments: argparse.Namespace) -> None:
    if isinstance(result, ReportResult) and arguments.html is not None:
        write_atomically(arguments.html, result.to_html())
