"""The code blocks of README.md and docs/.

A `text` block directly after an example is what the example prints. With STRUCTBREAK_REWRITE_MANUAL
set, the tests write what it does print into the page instead of comparing.
"""

import os
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_BLOCK = re.compile(
    r"^```(?P<language>\S*)\n(?P<code>.*?)^```$(?:\n\n```text\n(?P<shown>.*?)^```$)?", re.M | re.S
)


@dataclass(frozen=True)
class Example:
    page: Path
    number: int
    line: int
    language: str
    code: str
    shown: str | None

    def __str__(self):
        return f"{self.page.name}:{self.line}"


def examples(*languages, pages=PAGES):
    """The blocks in these languages, or in any, in the order of reading."""
    found = []
    for page in pages:
        text = page.read_text("utf-8")
        for number, block in enumerate(_BLOCK.finditer(text)):
            if not languages or block["language"] in languages:
                line = text.count("\n", 0, block.start()) + 1
                found.append(Example(page, number, line, **block.groupdict()))
    return found


def pages_with(language):
    return [page for page in PAGES if examples(language, pages=[page])]


def assert_prints_as_shown(example, printed):
    if example.shown is None:
        return
    printed = "".join(line.rstrip() + "\n" for line in printed.strip("\n").splitlines())
    if os.environ.get("STRUCTBREAK_REWRITE_MANUAL"):
        text = example.page.read_text("utf-8")
        start, end = list(_BLOCK.finditer(text))[example.number].span("shown")
        example.page.write_text(text[:start] + printed + text[end:], "utf-8")
    else:
        assert printed == example.shown, f"{example} does not print what it shows"


def assert_generated(page, part, lines):
    """The page has these lines between "<!-- part -->" and "<!-- end -->"."""
    path = ROOT / "docs" / page
    text, wanted = path.read_text("utf-8"), "\n" + "\n".join(lines) + "\n\n"
    start, end = re.search(rf"<!-- {part} -->\n(.*?)<!-- end -->", text, re.S).span(1)
    if os.environ.get("STRUCTBREAK_REWRITE_MANUAL"):
        path.write_text(text[:start] + wanted + text[end:], "utf-8")
    else:
        assert text[start:end] == wanted, f"{page} has an old list of {part}"
