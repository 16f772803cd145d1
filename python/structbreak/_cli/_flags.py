"""Flags and their help, from a function's keyword-only parameters and its docstring."""

from __future__ import annotations

import argparse
import inspect
import re
from collections.abc import Callable
from typing import Any

from .._base.catalogue import catalogue

_PARAMETER = re.compile(r"^(\w+) : .*\n((?: {4}.*\n?)+)", re.MULTILINE)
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


def _number_or_word(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _names(text: str) -> list[str]:
    """Split at commas, except inside a term such as poly(x, 2)."""
    return [name.strip() for name in re.split(r",(?![^(]*\))", text)]


_NAMES = {"type": _names, "action": "extend", "metavar": "NAME,NAME"}
# By the catalogue's kinds. Matrices are given as the names of their columns.
_KINDS: dict[str, dict[str, Any]] = {
    "flag": {"action": argparse.BooleanOptionalAction},
    "whole": {"type": int, "metavar": "N"},
    "number": {"type": float, "metavar": "X"},
    "number or word": {"type": _number_or_word, "metavar": "X"},
    "choice": {"metavar": "NAME"},
    "choices": _NAMES,
    "date": {"metavar": "DATE"},
    "column": {"metavar": "NAME"},
    "matrix": _NAMES,
    "panels": _NAMES,
    "numbers": {"type": _numbers, "metavar": "X,X"},
    "wholes": {"type": _whole_numbers, "metavar": "N,N"},
}
_READ_BY_WRAPPER = {
    "break_date": "date",
    "missing": "choice",
    "penalty": "number or word",
    "progress": "flag",
    "weights": "column",
}


def flag_options(function: Callable[..., object]) -> list[inspect.Parameter]:
    parameters = inspect.signature(function).parameters.values()
    return [p for p in parameters if p.kind is p.KEYWORD_ONLY and p.name not in _FROM_SOURCE]


def flag_kind(function: Callable[..., object], name: str) -> dict[str, Any]:
    """How argparse reads an option's value."""
    return entry_flag_kind(function.__name__, name)


def entry_flag_kind(entry: str, name: str) -> dict[str, Any]:
    declared = catalogue()[entry]["parameters"]
    return _KINDS[_READ_BY_WRAPPER.get(name) or declared[name]["kind"]]


def add_flags(group: argparse._ArgumentGroup, function: Callable[..., object]) -> None:
    """Add a flag per option. A flag that is not given leaves the function's default in force."""
    for option in flag_options(function):
        add_flag(group, function, option, flag_kind(function, option.name))


def add_flag(
    group: argparse._ArgumentGroup,
    function: Callable[..., object],
    option: inspect.Parameter,
    kind: dict[str, Any],
) -> None:
    descriptions = dict(_PARAMETER.findall(inspect.getdoc(function) or ""))
    text = " ".join(descriptions.get(option.name, "").split())
    if option.default not in (None, ()):
        text += f" Default: {option.default}."
    flag = "--" + option.name.replace("_", "-")
    group.add_argument(flag, default=argparse.SUPPRESS, help=text.replace("%", "%%"), **kind)
    if option.name == "averages":
        text = "Average only these regressors."
        group.add_argument(
            "--averages-of",
            dest=option.name,
            default=argparse.SUPPRESS,
            help=text,
            type=_names,
            metavar="NAME,NAME",
        )


def given_options(arguments: argparse.Namespace, function: Callable[..., object]) -> dict[str, Any]:
    """The options that the command line sets."""
    names = {option.name for option in flag_options(function)}
    return {name: value for name, value in vars(arguments).items() if name in names}
