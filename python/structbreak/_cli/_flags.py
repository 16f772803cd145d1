"""Flags and their help, from a function's keyword-only parameters and its docstring."""

from __future__ import annotations

import argparse
import inspect
import re
from collections.abc import Callable
from typing import Any

_PARAMETER = re.compile(r"^(\w+) : .*\n((?: {4}.*\n?)+)", re.MULTILINE)
_SETTING = re.compile(r'\b([a-z_]+)="([a-z-]+)"')
_FROM_SOURCE = ("entity", "time")


def _whole_numbers(text: str) -> list[int]:
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 28,60") from None


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 26,13.25") from None


def _names(text: str) -> list[str]:
    """Split at commas, except inside a term such as poly(x, 2)."""
    return [name.strip() for name in re.split(r",(?![^(]*\))", text)]


_KINDS: dict[str, dict[str, Any]] = {
    "bool": {"action": argparse.BooleanOptionalAction},
    "int": {"type": int, "metavar": "N"},
    "float": {"type": float, "metavar": "X"},
    "str": {"metavar": "NAME"},
    "Hashable": {"metavar": "DATE"},
    "NamesOrNumbers": {"type": _names, "action": "extend", "metavar": "NAME,NAME"},
    "Sequence[float]": {"type": _numbers, "metavar": "X,X"},
    "Sequence[int]": {"type": _whole_numbers, "metavar": "N,N"},
}


def flag_options(function: Callable[..., object]) -> list[inspect.Parameter]:
    parameters = inspect.signature(function).parameters.values()
    return [p for p in parameters if p.kind is p.KEYWORD_ONLY and p.name not in _FROM_SOURCE]


def flag_kind(option: inspect.Parameter) -> dict[str, Any]:
    """How argparse reads the option's value."""
    return _KINDS[option.annotation.removesuffix(" | None")]


def add_flags(group: argparse._ArgumentGroup, function: Callable[..., object]) -> None:
    """Add a flag per option. A flag that is not given leaves the function's default in force."""
    descriptions = dict(_PARAMETER.findall(inspect.getdoc(function) or ""))
    for option in flag_options(function):
        text = " ".join(descriptions.get(option.name, "").split())
        if option.default not in (None, ()):
            text += f" Default: {option.default}."
        group.add_argument(
            "--" + option.name.replace("_", "-"),
            default=argparse.SUPPRESS,
            help=text.replace("%", "%%"),
            **flag_kind(option),
        )


def given_options(arguments: argparse.Namespace, function: Callable[..., object]) -> dict[str, Any]:
    """The options that the command line sets."""
    names = {option.name for option in flag_options(function)}
    return {name: value for name, value in vars(arguments).items() if name in names}


def with_flags(message: str) -> str:
    """A method's advice, such as missing="drop", as it is typed on the command line."""
    return _SETTING.sub(lambda match: f"--{match[1].replace('_', '-')} {match[2]}", message)
