"""The papers' tables, recomputed through the public API.

Each public module of this package lists its tables in ``TABLES``, and is found by that alone.
It may also have ``figures(quick)``, which yields pairs of a file's stem and a Matplotlib figure.
That function's docstring is their caption, and ``FIGURES_TITLE`` heads their section.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from structbreak.distributions import NullLaw

ROOT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Cell:
    """One published figure beside ours."""

    label: str
    published: float
    ours: float
    standard_error: float  # Of the gap: it holds the paper's Monte Carlo error and ours.
    group: str = "All"  # The line of the summary that counts this cell.
    known_gap: bool = False  # A misprint or the like, which the table's description explains.


@dataclass(frozen=True)
class Table:
    """A published table. The docstring of `cells` opens its section of the page."""

    name: str  # On the command line; by custom also the name of its file in tests/data.
    title: str
    cells: Callable[[bool], Iterable[Cell]]  # Takes `quick`: fewer cells or replications.
    relative: bool = False  # Whether gaps are shares of the published values.
    median_gap_at_most: dict[str, float] | None = None  # Targets of a full run, by group.
    mean_gap_at_most: dict[str, float] | None = None  # The same, to report means instead.


def published(name: str) -> pd.DataFrame:
    """The table `name` of tests/data, one value a row."""
    return pd.read_csv(ROOT / "tests" / "data" / f"{name}.csv")


def rate_error(rate: float, *replications: int) -> float:
    """The standard error of the gap between rejection rates from independent simulations."""
    variance = max(rate * (1 - rate), 1 / max(replications))
    return (variance * sum(1 / count for count in replications)) ** 0.5


def quantile_error(law: NullLaw, level: float, *replications: int) -> float:
    """The same for critical values: a level's error times the slope of the quantile function."""
    near, far = law.critical_value([1.2 * level, 0.8 * level])
    return rate_error(level, *replications) * abs(float(far - near)) / (0.4 * level)
