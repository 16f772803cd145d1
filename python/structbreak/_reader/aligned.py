"""Files in which spaces part the fields, as they part the words of its prose."""

from __future__ import annotations

import re
from collections import Counter

from .cells import Grid, Row, as_cell, is_missing, is_value

_FIELD = re.compile(r"\S+")
_DIGIT, _LETTER = re.compile(r"\d"), re.compile(r"[^\W\d]")
Span = tuple[int, int]


def is_mostly_numbers(line: str) -> bool:
    start = line[:200]
    return not start.startswith("#") and len(_DIGIT.findall(start)) > len(_LETTER.findall(start))


def align(grid: Grid, lines: list[str]) -> None:
    """Make a sentence one cell, and put the words of a header over their columns."""
    texts = [
        lines[number - 1].expandtabs().rstrip() if number <= len(lines) else ""
        for number in grid.lines
    ]
    data = [i for i, row in enumerate(grid.rows) if _is_data(row)]
    if not data:
        return
    width = Counter(len(grid.rows[i]) for i in data).most_common(1)[0][0]
    spans = _column_spans([texts[i] for i in data if len(grid.rows[i]) == width][:200], width)
    for i, (row, text) in enumerate(zip(grid.rows, texts, strict=True)):
        if not _is_data(row):
            grid.rows[i] = _text_row(row, text, width, spans)
        elif spans and len(row) < width and i != data[-1]:
            grid.rows[i] = _placed(text, spans, exactly=True) or row
    _restore_comments(grid, texts, data[0])


def _restore_comments(grid: Grid, texts: list[str], first: int) -> None:
    """A comment holds the names only if no plain line under it does."""
    named = [i for i in range(first) if len(grid.rows[i]) > 1 and not texts[i].startswith("#")]
    for i in range(max(named, default=0)):
        if texts[i].startswith("#"):
            grid.rows[i] = [as_cell(texts[i])]


def _is_data(row: Row) -> bool:
    if not row or str(row[0]).startswith("#"):
        return False
    values = sum(is_value(cell) or is_missing(cell) for cell in row)
    return 2 * values >= len(row) and any(map(is_value, row[:3]))


def _column_spans(texts: list[str], width: int) -> list[Span] | None:
    """The characters that each column takes up, if the columns are lined up."""
    fields = [[match.span() for match in _FIELD.finditer(text)] for text in texts]
    if any(len(own) != width for own in fields) or not any("  " in text for text in texts):
        return None
    spans = [
        (min(start for start, _ in own), max(end for _, end in own))
        for own in zip(*fields, strict=True)
    ]
    return spans if all(spans[j][1] < spans[j + 1][0] + 1 for j in range(width - 1)) else None


def _text_row(row: Row, text: str, width: int, spans: list[Span] | None) -> Row:
    bare = re.sub(r"^\s*[#%]+", lambda mark: " " * len(mark[0]), text)
    words = row if bare == text else [as_cell(word) for word in bare.split()]
    is_spaced = "  " in bare.strip() or bare.startswith("   ")
    is_sentence = bare.endswith((".", ":")) and not is_spaced
    if not words or set(bare) <= set("-=_ "):
        return []
    if len(words) == width and not is_sentence:
        return words
    if (
        is_spaced
        and spans
        and len(words) <= 3 * width
        and (placed := _placed(bare, spans, exactly=False))
    ):
        return placed
    if len(words) == width - 1 and bare == text and not is_sentence:
        return words
    return [as_cell(text)]


def _placed(text: str, spans: list[Span], *, exactly: bool) -> Row | None:
    """Each word in its nearest column. `exactly` asks that it lie within one, and alone."""
    cells: list[list[str]] = [[] for _ in spans]
    for word in _FIELD.finditer(text):
        overlaps = [min(end, word.end()) - max(start, word.start()) for start, end in spans]
        own = cells[overlaps.index(max(overlaps))]
        if exactly and (own or max(overlaps) < len(word[0])):
            return None
        own.append(word[0])
    return [as_cell(" ".join(words)) for words in cells]
