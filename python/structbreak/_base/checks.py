"""Checks of the options that never reach the core."""

from __future__ import annotations

import math
from collections.abc import Collection
from numbers import Integral, Real

from .errors import InputError


def whole_number(name: str, value: object, least: int) -> int:
    """`value` as an int of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """`value` as a float strictly between the limits."""
    if isinstance(value, bool) or not isinstance(value, Real) or not low < float(value) < high:
        kind = "a finite number" if high == math.inf else f"above {low:g} and below {high:g}"
        raise InputError(f"{name} must be {kind}, not {value!r}.")
    return float(value)


def one_of(name: str, value: object, choices: Collection[object]) -> None:
    """Check that `value` is among the choices."""
    if not isinstance(value, str | Integral) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def known_options(test: str, given: Collection[str], known: Collection[str]) -> None:
    """Check the names of the options that are passed on to a test."""
    if unknown := [name for name in given if name not in known]:
        raise InputError(f"{test} has no option {unknown[0]!r}. It has {', '.join(known)}.")
