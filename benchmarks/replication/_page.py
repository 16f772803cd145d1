"""docs/replication.md: its sections in order, under a line that sums them."""

import re
from collections import Counter

from benchmarks.pages import with_section
from benchmarks.replication import ROOT

PAGE = ROOT / "docs" / "replication.md"
HEADER = (
    "| Part | Cells | Known gaps | {average} gap | Worst gap | Worst cell: published, ours "
    "| Median gap in standard errors | Worst gap in standard errors | Beyond 3 standard errors |\n"
    + "|---" * 9
    + "|"
)
TARGET_SHARE = 0.95


def overall(page: str) -> str:
    """Counted from the page, so that it covers the tables that this run left alone."""
    counts: Counter[str] = Counter()
    for header, lines in re.findall(r"^(\| Part \| Cells .*)\n.*\n((?:\|.*\n)+)", page, re.M):
        for line in lines.splitlines():
            row = zip(header.split("|"), line.split("|"), strict=False)
            counts.update({name.strip(): int(text) for name, text in row if text.strip().isdigit()})
    compared = counts["Cells"] - counts["Known gaps"]
    within = compared - counts["Beyond 3 standard errors"]
    verdict = "" if within >= TARGET_SHARE * compared else ": **missed**"
    return (
        f"**Overall:** {counts['Cells']:,} cells, of which {counts['Known gaps']:,} are known "
        f"gaps. Of the rest, {within / compared:.1%} lie within three standard errors "
        f"(target {TARGET_SHARE:.0%}{verdict})."
    )


def position(section: str) -> tuple[object, ...]:
    """By paper, tables by number and then figures. Titles without a year come last."""
    title = section.partition("\n")[0]
    paper, year, rest = title.partition(")")
    padded = re.sub(r"\d+", lambda number: number[0].zfill(3), rest)
    return not year, paper, "figure" in rest.lower(), padded


def tidied(page: str) -> str:
    opening, *sections = page.split("\n## ")
    opening = re.sub(r"^\*\*Overall:.*", overall(page), opening, flags=re.M)
    return "\n## ".join([opening, *sorted(sections, key=position)])


def write_section(title: str, body: str) -> None:
    PAGE.write_text(tidied(with_section(PAGE.read_text("utf-8"), title, body)), "utf-8")
