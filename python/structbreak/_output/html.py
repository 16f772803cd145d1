"""A description as HTML, for notebooks and for pages that need no other file."""

from __future__ import annotations

import base64
import html
import io
from collections.abc import Iterable
from typing import TYPE_CHECKING

from .._base.labels import printable
from .description import Description, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Colours are inherited, so a result follows the notebook's theme.
_RESULT_STYLE = """
.structbreak{max-width:48rem;line-height:1.45;overflow-wrap:break-word}
.structbreak dl{display:grid;grid-template-columns:auto minmax(0,1fr);gap:.1em 1.2em}
.structbreak dt,.structbreak dd{float:none;width:auto;margin:0;padding:0}
.structbreak dt{font-weight:600}
.structbreak .scroll{overflow-x:auto;margin:1em 0}
.structbreak table{border-collapse:collapse;border-block:1.5px solid;margin:0;
font-variant-numeric:tabular-nums}
.structbreak thead{border-bottom:1px solid #888}
.structbreak th,.structbreak td{padding:.2em .7em;text-align:right;white-space:nowrap}
.structbreak tr>:first-child{text-align:left}
.structbreak p{margin:.4em 0}
"""
_PAGE_STYLE = """
:root{color-scheme:light dark}
body{font:1rem/1.5 system-ui,sans-serif;max-width:48rem;margin:0 auto;padding:1rem;
color:#1c1c1c;background:#fff;overflow-wrap:break-word}
h1{font-size:1.6rem;line-height:1.25}
h2{font-size:1.25rem;margin-top:2rem}
summary{cursor:pointer}
.structbreak{margin:1.5rem 0}
figure{margin:1.5rem 0}
img{max-width:100%;height:auto;background:#fff;border-radius:4px}
@media (prefers-color-scheme:dark){body{color:#e4e4e4;background:#17191c}}
@media (max-width:30rem){.structbreak{font-size:.875rem}}
@media print{figure,table{break-inside:avoid}}
"""


def escape(text: str) -> str:
    """Plain text as HTML, for an element or an attribute."""
    return html.escape(printable(text))


def as_html(description: Description) -> str:
    """Render as a fragment that carries its own style."""
    facts = "".join(
        f"<dt>{escape(name)}</dt><dd>{escape(text)}</dd>"
        for name, text in description.facts.items()
    )
    parts = [
        # The two classes keep a notebook from typesetting a name between dollar signs.
        '<div class="structbreak tex2jax_ignore mathjax_ignore">',
        f"<style>{_RESULT_STYLE}</style>",
        f"<h3>{escape(description.title)}</h3>" if description.title else "",
        f"<dl>{facts}</dl>" if facts else "",
        *map(_table, description.tables),
        *(f"<p><b>{escape(name)}:</b> {escape(text)}</p>" for name, text in description.remarks()),
        "</div>",
    ]
    return "\n".join(filter(None, parts))


def page(title: str, parts: Iterable[str]) -> str:
    """A whole document. The title is plain text and becomes its heading; the parts are HTML."""
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title>\n<style>{_PAGE_STYLE}</style>\n</head>\n<body>\n<main>",
        f"<h1>{escape(title)}</h1>",
        *parts,
        "</main>\n</body>\n</html>\n",
    ]
    return "\n".join(lines)


def figure_html(figure: Figure) -> str:
    """The figure as an inline image. It is closed, so that a notebook does not show it twice."""
    from matplotlib import pyplot

    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=150)
    pyplot.close(figure)
    source = "data:image/png;base64," + base64.b64encode(image.getvalue()).decode()
    caption = escape(str(figure.get_label() or "Plot"))
    return f'<figure><img alt="{caption}" src="{source}"></figure>'


def _table(table: Table) -> str:
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in table.header)
    body = "\n".join(
        "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in table.rows
    )
    return (
        f'<div class="scroll"><table>\n<thead><tr>{head}</tr></thead>\n'
        f"<tbody>\n{body}\n</tbody></table></div>"
    )
