"""What the Monte Carlo studies share: their series, and the tables they write into the manual."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from benchmarks.pages import with_section

DOCS = Path(__file__).parents[1] / "docs"
START_UP = 100


def autoregressions(
    roots: np.ndarray, count: int, seed: int | Sequence[int], *, start: float | None = None
) -> np.ndarray:
    """`count` rows of x_t = roots[t] x_{t-1} + N(0, 1).

    They begin at x_0 = `start`, or else after discarded steps from zero under the first root.
    """
    discarded = START_UP if start is None else 0
    x = np.random.default_rng(seed).normal(size=(count, discarded + len(roots)))
    previous = start or 0.0
    for t, root in enumerate(np.r_[np.full(discarded, roots[0]), roots]):
        x[:, t] += root * previous
        previous = x[:, t]
    return x[:, discarded:]


def changing_root(before: float, after: float, nobs: int, fraction: float = 0.5) -> np.ndarray:
    return np.where(np.arange(nobs) < round(fraction * nobs), before, after)


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    first, *rest = ("| " + " | ".join(map(str, row)) + " |" for row in (header, *rows))
    return "\n".join([first, "|---" * len(header) + "|", *rest])


def publish(page: str, title: str, *paragraphs: str) -> None:
    """Print the paragraphs, and make them the section `title` of a page of the manual."""
    body, path = "\n\n".join(paragraphs), DOCS / page
    print(body)
    path.write_text(with_section(path.read_text("utf-8"), title, body), "utf-8")
