"""`panel_breaks` beside xtbreak's Wald forms: false alarms, power, counts and coverage."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import FOR_POWER, FOR_SIZE, Cell, Sample, Table, changed, each

SIZES = [(20, 10), (20, 50), (60, 10), (60, 50)]
SIZE_NAMES = [f"T = {periods}, N = {units}" for periods, units in SIZES]
XTBREAK = {"time_effects": False, "averages": False, "effects": "breaking", "max_breaks": 1}


@dataclass(frozen=True)
class Design:
    """Own terms and factors are AR(1), of variance 1. Loadings have mean 1 and deviation 0.5."""

    root: float = 0.5
    factor_in_errors: bool = False
    factor_in_both: bool = False
    neighbours: float = 0
    spread: float = 0
    """The standard deviation of the logarithm of the units' scales."""
    missing: float = 0
    df: int | None = None

    def own(self, rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
        values = d.arma([self.root], df=self.df)(rng, shape) * np.sqrt(1 - self.root**2)
        for i in range(1, shape[1] if self.neighbours else 0):
            values[:, i] *= np.sqrt(1 - self.neighbours**2)
            values[:, i] += self.neighbours * values[:, i - 1]
        return values

    def sample(self, periods: int, units: int, changes: Sequence[tuple[int, float]] = ()) -> Sample:
        """`changes` are dates and sizes, the sizes times the root of the number of cells."""
        slope = np.ones((periods, 1))
        for date, size in changes:
            slope[date:] += size / np.sqrt(periods * units)

        def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
            effects, loadings = rng.normal(size=units), rng.normal(1, 0.5, (3, units))
            first, second = (self.own(rng, (periods, 1)) for _ in range(2))
            x = 1 + effects / 2 + self.own(rng, (periods, units))
            x += self.factor_in_both * first * loadings[0]
            errors = self.own(rng, x.shape) * np.exp(self.spread * rng.normal(size=units))
            errors += self.factor_in_both * first * loadings[1]
            errors += self.factor_in_errors * second * loadings[2]
            entry = rng.integers(periods // 2, size=units) * (rng.random(units) < 2 * self.missing)
            unseen = (np.arange(periods)[:, None] < entry) | (rng.random(x.shape) < self.missing)
            return np.where(unseen, np.nan, effects + slope * x + errors), x[..., None]

        return draw


WHITE, FACTORS = Design(0), Design(0.5, True, True)
DESIGNS = {
    "White noise": WHITE,
    "AR(1) 0.5": Design(),
    "AR(1) 0.8": Design(0.8),
    "A factor in the errors": Design(factor_in_errors=True),
    "Factors in both": FACTORS,
    "Factors, AR(1) 0.8": Design(0.8, True, True),
    "Neighbours correlated 0.5": Design(neighbours=0.5),
    "Unequal variances": Design(spread=0.5),
    "Factors, late entry and gaps": Design(0.5, True, True, missing=0.1),
    "Factors, t(3) shocks": Design(0.5, True, True, df=3),
}


def by_size(cell: Callable[[int, int], Cell]) -> list[list[Cell]]:
    return [[cell(*size)] for size in SIZES]


def wald(sample: Sample, covariance: str) -> Cell:
    def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
        # One seed, so that the limit law is simulated once.
        return each(sb.panel_breaks, changed, covariance=covariance, seed=0, **XTBREAK)(samples)

    return Cell(sample, measure, 300)


def false_alarms() -> Table:
    ours = each(sb.panel_breaks, changed, replications=FOR_SIZE)
    table = Table(
        "Stable panels with one regressor in which `panel_breaks` reports a change, in 2,000 "
        "samples. The target is 7.5%. Own terms and factors are AR(1) with 0.5 unless stated. "
        '"Factors" are one in both regressor and errors, and a second in the errors. The last two '
        "columns are xtbreak's supF(1), with no time effects or averages, in 300 samples of "
        "each of the four sizes.",
        ["Errors", *SIZE_NAMES, "Wald, white", "Wald, cluster"],
    )
    for name, design in DESIGNS.items():
        samples = [design.sample(*size) for size in SIZES]
        quick = design is FACTORS
        table.rows[name] = [
            *([Cell(s, ours, 2000, 7.5, quick=quick and s is samples[1])] for s in samples),
            *([wald(s, covariance) for s in samples] for covariance in ("white", "cluster")),
        ]
    return table


def power_row(design: Design, size: float) -> list[list[Cell]]:
    measure = each(sb.panel_breaks, changed, replications=FOR_POWER)
    return by_size(lambda t, n: Cell(design.sample(t, n, [(7 * t // 20, size)]), measure, 500))


def count_row(shares: Sequence[float]) -> list[list[Cell]]:
    def cell(periods: int, units: int) -> Cell:
        changes = [(round(share * periods), 25 * (-1) ** i) for i, share in enumerate(shares)]
        is_right = each(
            sb.panel_breaks, lambda r: r.n_breaks == len(shares), replications=FOR_POWER
        )
        return Cell(FACTORS.sample(periods, units, changes), is_right, 500)

    return by_size(cell)


def coverage_row(design: Design, size: float) -> list[list[Cell]]:
    def cell(periods: int, units: int) -> Cell:
        date = 7 * periods // 20

        def covers(result: Any) -> bool:
            (interval,) = result.confidence_interval()
            return bool(interval.low <= date <= interval.high)

        measure = each(sb.panel_breaks, covers, n_breaks=1, replications=FOR_POWER)
        return Cell(design.sample(periods, units, [(date, size)]), measure, 500)

    return by_size(cell)


def changes() -> Table:
    covered = ("White noise", "AR(1) 0.8", "Factors in both", "Factors, late entry and gaps")
    return Table(
        "Panels whose slope changes after 35% of the periods, by the stated size over the root of "
        "NT, in 500 samples. Two breaks come at 35% and 70%, and the second undoes the first. "
        "Coverage is that of the 95% interval for the date.",
        ["Measure, errors, size", *SIZE_NAMES],
        {
            "Power: White noise, 10": power_row(WHITE, 10),
            "Power: Factors in both, 10": power_row(FACTORS, 10),
            "One break counted: Factors in both, 25": count_row([0.35]),
            "Two breaks counted: Factors in both, 25": count_row([0.35, 0.7]),
            **{
                f"Coverage: {name}, {size}": coverage_row(DESIGNS[name], size)
                for name in covered
                for size in (20, 10)
            },
        },
    )


def tables() -> list[Table]:
    return [false_alarms(), changes()]
