"""From bytes to text."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable
from typing import NamedTuple

from .._base.errors import InputError
from .names import without_escape_codes

# The mark of little-endian UTF-32 starts with that of UTF-16, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gb18030", "cp949")


class Text(NamedTuple):
    """A text file in UTF-8."""

    data: bytes
    code_page: str | None = None
    """If it had to be guessed."""
    is_evident: bool = False
    """Whether that guess gives words that leave no doubt."""


def decode(data: bytes, encoding: str | None) -> Text:
    if encoding is None and data.isascii() and not any(mark in data for mark in b"\x00\x1a\x1b"):
        return Text(data)
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_unicode(data)
    eastern = None if known else _with_calendar_words(data)
    chosen = known or eastern or _guess(data)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"There is no encoding {chosen!r}. Try utf-8 or cp1252.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line} is not valid {chosen}. Name the file's encoding with --encoding "
            "(encoding=), or save it as CSV in UTF-8."
        ) from None
    text = without_escape_codes(text.replace("\ufeff", "").rstrip("\x00\x1a"))
    if "\x00" in text:
        raise InputError(
            "The file is not text, a workbook, Stata, R or Parquet. Save it as CSV in UTF-8."
        )
    return Text(text.encode("utf-8", "replace"), None if known else chosen, eastern is not None)


def _with_calendar_words(data: bytes) -> str | None:
    """The Japanese or Chinese code page in which the file speaks of years, months or days."""
    for page in ("cp932", "gb18030"):
        if re.search(r"\d[年月]|日付|日期|年月|基準日", _read(data, page) or ""):
            return page
    return None


def _unmarked_unicode(data: bytes) -> str | None:
    head = data[:2000].rstrip(b"\x00")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 5 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _read(data, "utf-8") is not None else None


def _read(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _guess(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits say nothing about the language, and would drown the few lines that do.
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])
    matches = from_bytes(sample, cp_isolation=list(_CODE_PAGES))
    plausible = [name for match in matches for name in match.could_be_from_charset]
    western = _read(sample, "cp1252") or "éééé"
    # Western words seldom have four accented letters running; other scripts read as such do.
    if "????" not in western.replace("?", " ").encode("ascii", "replace").decode():
        return "cp1252"
    return plausible[0] if plausible else "latin-1"


def check_names(names: Iterable[object], text: str, guess: str) -> None:
    """Refuse a name whose spelling depends on a guessed code page."""
    for name in map(str, names):
        if name.isascii():
            continue
        raw = name.encode(guess, "replace")
        readings: dict[str, str] = {}
        for page in (guess, *_CODE_PAGES):
            readings.setdefault(_read(raw, page) or name, page)
        word = next((word for word in name.split() if not word.isascii()), name)
        line = text.count("\n", 0, max(text.find(word), 0)) + 1
        shown = " or ".join(f"{word!r} ({page})" for word, page in list(readings.items())[:3])
        raise InputError(
            f"The file is not UTF-8, and a name on line {line} could be {shown}. "
            f"Add --encoding {guess} (encoding={guess!r}), or the code page that is right."
        )
