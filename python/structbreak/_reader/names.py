"""Matching the names that users type to the names in a file."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from .._base.dates import TIME_NAMES
from .._base.errors import InputError

YEAR_NAMES = ("year", "yr", "jahr", "année", "annee", "año", "anno", "ano", "yyyy", "年")
_TIME_NAME = re.compile(
    "|".join([*TIME_NAMES, *YEAR_NAMES])
    + r"|dates|day|week|datetime|timestamp|(obs|observation|ref)[ _]date|time[ _]period"
    + r"|datum|zeit|monat|quartal|p[ée]riode|per[ií]odo|fecha|mois|trimestre"
    + r"|yyyy|日付|年月日?|基準日|時点|日期|时间"
)
_ESCAPE_CODE = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]{0,200}(\x07|\x1b\\))")
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
# Not the 2 of km², nor the 1 of AR(1).
_FOOTNOTE = re.compile(
    r"(?i)(?<=\S)(\s+\(\d\d?\)|\s+\d\d?[)/]|\s*\[(note )?\d\d?\]|\s*\\\d\d?\\"
    r"|(?<!\bm)(?<!\b[kc]m)(?<!\bft)(?<!\br)\s*[⁰¹²³⁴-⁹⁽⁾]+\)?)+$"
)


def without_escape_codes(text: str) -> str:
    """Without a terminal's codes for colours and titles."""
    return _ESCAPE_CODE.sub("", text) if "\x1b" in text else text


def without_controls(text: str) -> str:
    return _UNSEEN.sub("", without_escape_codes(text))


def without_footnotes(names: Sequence[str], numbers: Collection[str] = ()) -> list[str]:
    """Names that only their marks tell apart keep them.

    A bare number is a mark only if it is among the `numbers` of the file's footnotes.
    """
    bare = [_without_footnote(name) for name in names]
    if numbers:
        mark = re.compile(rf"(?<=\D)( ({'|'.join(numbers)})){{1,9}}$")
        bare = [mark.sub("", name) for name in bare]
    spellings = Counter(short for short, _ in set(zip(bare, names, strict=True)))
    return [
        short if spellings[short] == 1 else name for short, name in zip(bare, names, strict=True)
    ]


def _without_footnote(name: str) -> str:
    bare = name if name[-1:].isascii() and name[-1:].isalnum() else _FOOTNOTE.sub("", name[-200:])
    is_inside_brackets = bare.count("(") > bare.count(")")
    return name if is_inside_brackets or len(name) > 200 else bare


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


def choose(names: Sequence[str], wanted: str | int, kind: str) -> int:
    """The place of the one with this name or, counted from 1, this number."""
    if wanted not in names and str(wanted) in map(str, range(1, len(names) + 1)):
        return int(wanted) - 1
    name = find_name(names, str(wanted), kind)
    if names.count(name) > 1:
        numbers = listing(k for k, other in enumerate(names, start=1) if other == name)
        raise InputError(
            f"Several are called {name!r}. Choose the {kind} by its number: {numbers}."
        )
    return names.index(name)
