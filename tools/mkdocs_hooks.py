"""Lets one set of Markdown files read well both in the repository and as a site."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files
from pygments.formatters import HtmlFormatter

_LINK_OUT_OF_DOCS = re.compile(r"\[([^]]+)\]\(\.\./[^)]+\)")
_TABLE_CELL = re.compile(r"<td>.*?</td>")
_REMOTE_RESOURCE = re.compile(
    r"""(?:\bsrc=|<link\b[^>]*\bhref=|url\(|@import\s+)["']?((?:https?:)?//[^"')\s]+)"""
)


def on_config(config: MkDocsConfig) -> None:
    """Leave out the error page, whose links need the address at which the site is served."""
    config.theme.static_templates.discard("404.html")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Make the README the home page, and add the colours of the code."""
    readme = (Path(config.docs_dir).parent / "README.md").read_text("utf-8")
    home = re.sub(r"\]\((?!#|https?:)", "](../", readme).replace("](../docs/", "](")
    colours = HtmlFormatter(style="default").get_style_defs(".highlight")
    files.append(File.generated(config, "index.md", content=home))
    files.append(File.generated(config, "highlight.css", content=colours))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    """The site holds only docs/, so a link to another file of the repository becomes its text."""
    return _LINK_OUT_OF_DOCS.sub(r"\1", markdown)


def on_page_content(html: str, **_: object) -> str:
    """GitHub needs a bar in a table's code escaped, and Python-Markdown prints the backslash."""
    return _TABLE_CELL.sub(lambda cell: cell[0].replace(r"\|", "|"), html)


def on_post_build(config: MkDocsConfig) -> None:
    """Fail if a page or a style sheet would load anything from another host."""
    for path in Path(config.site_dir).rglob("*"):
        is_text = path.suffix in {".html", ".css"}
        if is_text and (remote := _REMOTE_RESOURCE.search(path.read_text("utf-8"))):
            raise PluginError(f"{path} loads {remote[1]} from another host.")
