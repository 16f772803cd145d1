"""Matching the names that users type to the names in a file."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable

from .._base.dates import TIME_NAMES
from .._base.errors import InputError

YEAR_NAMES = ("year", "yr", "jahr", "année", "annee", "año", "anno", "ano")
_TIME_NAME = re.compile(
    "|".join([*TIME_NAMES, *YEAR_NAMES])
    + r"|dates|day|week|datetime|timestamp|(obs|observation|ref)[ _]date|time[ _]period"
    + r"|datum|zeit|monat|quartal|p[ée]riode|per[ií]odo|fecha|mois|trimestre"
)


def fold(name: object) -> str:
    """A name without its letter case and its spacing."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def is_time_name(name: object) -> bool:
    return _TIME_NAME.fullmatch(fold(name)) is not None


def listing(names: Iterable[object], most: int = 12) -> str:
    """The first few distinct names, for a message."""
    distinct = list(dict.fromkeys(map(str, names)))
    rest = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + rest


def name_listing(names: Iterable[object], most: int = 12) -> str:
    """A listing in which a name that holds a comma is still seen to be one."""
    return listing((f'"{name}"' if "," in str(name) else name for name in names), most)


def find_name(names: Iterable[str], wanted: str, kind: str = "column") -> str:
    """The one of `names` that `wanted` means, in any letter case if that is unambiguous."""
    choices = list(dict.fromkeys(names))
    if wanted in choices:
        return wanted
    matches = [name for name in choices if fold(name) == fold(wanted)]
    if len(matches) == 1:
        return matches[0]
    if matches:
        shown = name_listing(matches)
        raise InputError(f"The {kind} {wanted!r} could be {shown}. Type it exactly.")
    close = difflib.get_close_matches(str(wanted), choices) if len(choices) > 12 else []
    shown = name_listing(close + choices)
    raise InputError(f"There is no {kind} {wanted!r}. Choose from {shown}.")
