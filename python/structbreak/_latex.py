"""A description as a LaTeX table that needs only the booktabs package."""

from __future__ import annotations

import re

from ._description import Description, Table, printable, split_columns

_COLUMNS = 76
"""About as many characters as a line of an article holds in the small size."""

_SPECIALS = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    # Bare, these would be read as options of the line break or rule before them.
    | {character: "{" + character + "}" for character in "[]*"}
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


def escape(text: str) -> str:
    """Plain text as LaTeX, with a true minus sign before a negative number."""
    escaped = _LIGATURE.sub(r"\1{}", printable(text).translate(_SPECIALS))
    # A rule of booktabs reads a parenthesis after it as an option.
    return ("{}" if text.lstrip().startswith("(") else "") + _MINUS.sub("$-$", escaped)


def as_latex(description: Description) -> str:
    """Render as one floating table: the facts, each table, and the sentences as its notes."""
    blocks = [_facts(description.facts)] if description.facts else []
    for table in description.tables:
        blocks += map(_tabular, split_columns(table, _COLUMNS))
    if remarks := description.remarks():
        lines = [rf"\emph{{{escape(name)}:}} {escape(text)}\par" for name, text in remarks]
        blocks.append(
            [r"\begin{minipage}{\linewidth}", r"\footnotesize", *lines, r"\end{minipage}"]
        )
    head = [r"\begin{table}[htbp]", r"\centering", rf"\caption{{{escape(description.title)}}}"]
    body = [line for block in blocks for line in (r"\par\medskip", *block)]
    return "\n".join([*head, r"\small", *body, r"\end{table}", ""])


def _row(cells: list[str]) -> str:
    return " & ".join(map(escape, cells)) + r" \\"


def _ruled(columns: str, lines: list[str]) -> list[str]:
    begin = r"\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}" + columns + "@{}}"
    return [begin, r"\toprule", *lines, r"\bottomrule", r"\end{tabular*}"]


def _facts(facts: dict[str, str]) -> list[str]:
    return _ruled(r"lp{0.7\linewidth}", [_row([name, text]) for name, text in facts.items()])


def _tabular(table: Table) -> list[str]:
    columns = "l" + "r" * (len(table.header) - 1)
    return _ruled(columns, [_row(table.header), r"\midrule", *map(_row, table.rows)])
