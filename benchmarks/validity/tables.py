"""A table of simulated rates: its cells, their targets, and how they are measured."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.stats import binom

Sample = Callable[[np.random.Generator], tuple[Any, ...]]
Measure = Callable[[list[tuple[Any, ...]]], np.ndarray]
"""From samples to a row of outcomes for each. The first outcome is the one with a target."""

SEED = 20_261_224
# A test with 99 draws has the size of one with 999, and a little less power.
FOR_SIZE, FOR_POWER = 99, 199


@dataclass(frozen=True)
class Cell:
    """Some rates in percent, on one design."""

    sample: Sample
    measure: Measure
    samples: int = 1000
    at_most: float = 100
    at_least: float = 0
    quick: bool = False
    """Whether the quick run has it too."""
    warned: bool = False
    """Whether the outcomes are `alarms`, so that a warning excuses one."""

    def rates(self, name: str, samples: int, seed: int = SEED) -> np.ndarray:
        """The data depend on the cell's name, so a row's tests can be given the same."""
        rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
        outcomes = self.measure([self.sample(rng) for _ in range(samples)])
        return 100 * np.nanmean(np.reshape(outcomes, (samples, -1)).astype(float), axis=0)

    def text(self, rates: np.ndarray) -> str:
        first, *others = (f"{rate:.{int(self.samples >= 500)}f}" for rate in rates)
        if self.warned:
            shown = others[0] if self.meets(rates[1]) else f"{others[0]} [{first}]"
        else:
            shown = first + "".join(f" ({other})" for other in others)
        return shown if self.meets(rates[0]) else f"**{shown}: missed**"

    def meets(self, rate: float) -> bool:
        return self.at_least <= rate <= self.at_most

    def could_meet(self, rate: float, samples: int) -> bool:
        """Whether a short run is within chance, at 1%, of the target."""
        low, high = binom.ppf([0.01, 0.99], samples, [self.at_least / 100, self.at_most / 100])
        return bool(low <= round(rate * samples / 100) <= high)


Row = Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Table:
    """Rows of cells, of which several may share a column of the page."""

    introduction: str
    header: Sequence[str]
    rows: dict[str, Row] = field(default_factory=dict)
    mean_at_least: float | None = None


def each(test: Callable[..., Any], outcome: Callable[[Any], Any], **options: Any) -> Measure:
    """Runs one of our tests on every sample, each with its own seed."""

    def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
        shared = {"threads": 1, "progress": False} | options
        return np.array(
            [outcome(test(*data, **{"seed": i} | shared)) for i, data in enumerate(samples)]
        )

    return measure


def changed(result: Any) -> bool:
    return bool(result.conclusion == "change")


WARNINGS = (
    "The evidence is not strong",
    "Volatility clustering fits",
    "The residuals are very",
    "The residuals repeat",
    "The other shocks have fat tails",
)


def alarms(result: Any) -> tuple[bool, bool]:
    """A change with no warning about the noise, and any change."""
    warned = any(note.startswith(WARNINGS) for note in result.notes)
    return changed(result) and not warned, changed(result)


def false_alarm(
    sample: Sample, test: Callable[..., Any], *, hard: bool, quick: bool = False, **options: Any
) -> Cell:
    """The target is 7.5%. On a hard design it is 12%, without the alarms that carry a warning."""
    measure = each(test, alarms if hard else changed, **{"replications": FOR_SIZE} | options)
    return Cell(sample, measure, at_most=12 if hard else 7.5, quick=quick and not hard, warned=hard)


def missed_and_found(result: Any) -> tuple[bool, bool]:
    return result.conclusion == "no change", result.conclusion == "change"
