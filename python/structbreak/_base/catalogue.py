"""The core's list of methods and options, and the Python function of each method."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from .call import call


@cache
def catalogue() -> dict[str, dict[str, Any]]:
    """By name: the `shape` of the data, the `purpose`, whether it `screens`, and `parameters`."""
    return dict(call("catalogue", {}))


def methods() -> dict[str, Callable[..., Any]]:
    """The public functions that take one data set."""
    others = ("helper", "law", "none", "columns")
    names = (name for name, entry in catalogue().items() if entry["shape"] not in others)
    return {name: getattr(sys.modules["structbreak"], name) for name in names}


@cache
def screened_tests() -> dict[str, Callable[..., Any]]:
    """The methods that the core can run on many series in one call."""
    return {name: method for name, method in methods().items() if catalogue()[name]["screens"]}
