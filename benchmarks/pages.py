"""Editing the generated pages of the manual."""

import re


def with_section(page: str, title: str, body: str) -> str:
    """`page` with the section `title` replaced, or added at the end."""
    section = f"\n## {title}\n\n{body}\n"
    pattern = rf"\n## {re.escape(title)}\n.*?(?=\n## |\Z)"
    page, found = re.subn(pattern, lambda _: section, page, flags=re.S)
    return page if found else page + section
