"""A description as a LaTeX table that needs only the booktabs package."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from .._base.labels import printable
from .description import Description, Table, split_columns

_COLUMNS = 76
"""About as many characters as a line of an article holds in the small size."""
_LINES = 42
"""About as many lines as a page holds. A float cannot break, so more go into another."""
_ROWS = 30
"""Even, so that an estimate stays with the standard error below it."""
_LONGEST_NAME = 28
_GREEK = "gamma delta theta lambda xi pi sigma phi psi omega"
_SMALL_GREEK = "alpha beta epsilon zeta eta iota kappa mu nu rho tau upsilon chi"
_SYMBOLS = {"\u2212": "-", "≤": r"\leq", "≥": r"\geq", "\u2206": r"\Delta"} | {
    # Unicode spells lambda without its b.
    unicodedata.lookup(f"greek {case} letter {name.replace('mb', 'm')}"): "\\" + spell(name)
    for case, spell, names in (
        ("capital", str.title, _GREEK),
        ("small", str.lower, f"{_GREEK} {_SMALL_GREEK}"),
    )
    for name in names.split()
}

_SPECIALS = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    # Bare, these would be read as options of the line break or rule before them.
    | {character: "{" + character + "}" for character in "[]*"}
    | {character: f"${symbol}$" for character, symbol in _SYMBOLS.items()}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
    }
)
_LIGATURE = re.compile(r"([-',])(?=\1)")
_MINUS = re.compile(r"(?<![^\s(=])-(?=\d)")
_LONG_WORD = re.compile(rf"[^\s=]{{{_LONGEST_NAME},}}")


class _Block(NamedTuple):
    source: list[str]
    height: int
    """An estimate, in lines."""


def escape(text: str) -> str:
    """Plain text as LaTeX, with a true minus sign before a negative number."""
    # A long code may break after any eight characters. No printable text holds the mark used.
    marked = _LONG_WORD.sub(lambda word: re.sub(r"(.{8})\B", "\\1\0", word[0]), printable(text))
    escaped = _LIGATURE.sub(r"\1{}", marked.translate(_SPECIALS)).replace("\0", r"\allowbreak{}")
    # A rule of booktabs reads a parenthesis after it as an option.
    return ("{}" if text.lstrip().startswith("(") else "") + _MINUS.sub("$-$", escaped)


def as_latex(description: Description) -> str:
    """Render the facts, each table, and the sentences as notes, in as few floats as hold them."""
    blocks = [_facts(description.facts)] if description.facts else []
    for table in description.tables:
        for part in split_columns(table, _COLUMNS):
            folds = max(_height(row[0], _LONGEST_NAME) for row in (part.header, *part.rows))
            step = max(_ROWS // folds // 2 * 2, 2)
            starts = range(0, len(part.rows) or 1, step)
            blocks += [_tabular(Table(part.header, part.rows[at : at + step])) for at in starts]
    if remarks := description.remarks():
        blocks.append(_remarks(remarks))
    pages: list[list[_Block]] = [[]]
    for block in blocks:
        if pages[-1] and sum(each.height for each in (*pages[-1], block)) > _LINES:
            pages.append([])
        pages[-1].append(block)
    title = escape(description.title)
    captions = [rf"\caption{{{title}}}"]
    captions += [rf"\addtocounter{{table}}{{-1}}\caption[]{{{title} (continued)}}"] * len(pages[1:])
    return "".join(map(_float, captions, pages))


def _float(caption: str, blocks: list[_Block]) -> str:
    head = [r"\begin{table}[htbp]", r"\centering", caption, r"\small\setlength{\tabcolsep}{2pt}"]
    body = [line for block in blocks for line in (r"\par\medskip", *block.source)]
    return "\n".join([*head, *body, r"\end{table}", ""])


def _height(text: str, width: int) -> int:
    return max(len(text) - 1, 0) // width + 1


def _ruled(columns: str, lines: list[str], height: int) -> _Block:
    begin = r"\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}" + columns + "@{}}"
    return _Block([begin, r"\toprule", *lines, r"\bottomrule", r"\end{tabular*}"], height + 2)


def _facts(facts: dict[str, str]) -> _Block:
    lines = [
        rf"{escape(name)} & \raggedright {escape(text)} \tabularnewline"
        for name, text in facts.items()
    ]
    height = sum(_height(text, 2 * _COLUMNS // 3) for text in facts.values())
    return _ruled(r"lp{0.7\linewidth}", lines, height)


def _tabular(table: Table) -> _Block:
    rows = [table.header, *table.rows]
    height = sum(_height(row[0], _LONGEST_NAME) for row in rows)
    first, start = (r"p{0.4\linewidth}", r"\raggedright ") if height > len(rows) else ("l", "")
    header, *body = (start + " & ".join(map(escape, row)) + r" \\" for row in rows)
    return _ruled(first + "r" * (len(table.header) - 1), [header, r"\midrule", *body], height)


def _remarks(remarks: list[tuple[str, str]]) -> _Block:
    lines = [rf"\emph{{{escape(name)}:}} {escape(text)}\par" for name, text in remarks]
    head = [r"\begin{minipage}{\linewidth}", r"\footnotesize\raggedright"]
    height = sum(_height(name + text, _COLUMNS) for name, text in remarks)
    return _Block([*head, *lines, r"\end{minipage}"], height)
