"""From bytes to text."""

from __future__ import annotations

import codecs
from collections.abc import Iterable

from .._base.errors import InputError

# The mark of little-endian UTF-32 starts with that of UTF-16, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gb18030", "cp949")


def decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_unicode(data)
    chosen = known or _guess(data)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"There is no encoding {chosen!r}. Try utf-8 or cp1252.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Line {line} is not valid {chosen}. Name the file's encoding with --encoding "
            "(encoding=), or save it as CSV in UTF-8."
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("The file is not text, Excel, Stata or Parquet. Save it as CSV in UTF-8.")
    return text, None if known else chosen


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
