"""Measure the coverage of the trend break's intervals; write docs/common-trend-break.md."""

import argparse
import itertools
import sys
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter
from tqdm import tqdm

import structbreak as sb
from benchmarks.simulation import START_UP, markdown_table, publish

MODELS = ("joint", "disjoint")
PERIODS = (100, 300)
UNITS = (1, 10, 50)
TARGET = 0.92
DRAWS, LAW_DRAWS = 99, 399


class Noise(NamedTuple):
    """The range of the units' own AR(1) roots, and the root of the factor if there is one."""

    roots: tuple[float, float]
    factor_root: float | None = None

    @property
    def errors(self) -> str:
        return "integrated" if 1 in (*self.roots, self.factor_root) else "stationary"


NOISES = {
    "iid": Noise((0, 0)),
    "AR": Noise((0.4, 0.7)),
    "AR + AR factor": Noise((0.4, 0.7), 0.6),
    "I(1)": Noise((1, 1)),
    "iid + I(1) factor": Noise((0, 0), 1),
    "I(1) + I(1) factor": Noise((1, 1), 1),
}
HEADER = (
    *("Model, errors", "T", "Asymptotic, no factors", "Asymptotic", "Bootstrap"),
    *('Bootstrap, "auto"', "Length: asymptotic", "Length: bootstrap"),
)
METHOD = """\
Coverage (%) of 95% intervals on the 72 designs of Figures 2 to 5 in Kim (2009), with {count:,} \
panels each.
A cell lists N = 1, 10 and 50; one series always uses the theorems with factors.
The break is at 0.3 T. Slope changes are U(0, 0.3), level changes
U(0.1, 0.4), AR roots U(0.4, 0.7) and loadings U(0, 1), redrawn for each panel and at mid-range for
N = 1; the AR factor's root is 0.6. The type of errors is given, except under "auto". The bootstrap
has {draws} draws and the simulated laws {law_draws}. A dash marks an interval that is refused; one
that is refused for some panels counts there as a miss. Length is the mean number of dates. Standard
errors are {error:.1f} points at 95% and {most:.1f} at 50%.
`python -m benchmarks.trend_break_coverage --panels {count}` rewrites this section."""


def autoregression(rng: np.random.Generator, root: float, nobs: int) -> np.ndarray:
    discarded = START_UP if 0 < root < 1 else 0
    return lfilter([1], [1, -root], rng.normal(size=discarded + nobs))[discarded:]


def panel(rng: np.random.Generator, model: str, noise: Noise, nobs: int, units: int) -> np.ndarray:
    def parameters(low: float, high: float) -> np.ndarray:
        return rng.uniform(low, high, units) if units > 1 else np.array([(low + high) / 2])

    since = np.maximum(np.arange(1, nobs + 1) - true_date(nobs), 0)
    y = np.column_stack([autoregression(rng, root, nobs) for root in parameters(*noise.roots)])
    y += np.outer(since, parameters(0, 0.3))
    if model == "disjoint":
        y += np.outer(since > 0, parameters(0.1, 0.4))
    if noise.factor_root is not None:
        y += np.outer(autoregression(rng, noise.factor_root, nobs), parameters(0, 1))
    return y


def true_date(nobs: int) -> int:
    return 3 * nobs // 10


def asymptotic_ends(result: sb.CommonTrendBreakResult, **options: object) -> tuple[float, float]:
    try:
        interval = result.confidence_interval(method="asymptotic", **options)
    except sb.InputError:  # Without a factor, the law of Theorem 5(iii) is a single point.
        return np.nan, np.nan
    return interval.low, interval.high


def interval_ends(y: np.ndarray, model: str, errors: str, seed: int) -> list[tuple[float, float]]:
    """The ends of the four intervals, in the order of the table."""
    result = sb.common_trend_break(y, model=model, threads=1)
    auto = given = result.confidence_interval(replications=DRAWS, seed=seed)
    if auto.errors != errors:
        given = result.confidence_interval(errors=errors, replications=DRAWS, seed=seed)
    ends = []
    for factors in (False, True):
        simulated = model == "disjoint" and (errors == "integrated" or not factors)
        draws = {"replications": LAW_DRAWS} if simulated else {}
        ends.append(asymptotic_ends(result, errors=errors, factors=factors, seed=seed, **draws))
    return [*ends, (given.low, given.high), (auto.low, auto.high)]


def study(number: int, model: str, name: str, nobs: int, units: int, count: int) -> list[float]:
    """The four coverages in percent, then two mean lengths. NaN: always refused."""
    rng, noise = np.random.default_rng(number), NOISES[name]
    panels = (panel(rng, model, noise, nobs, units) for _ in range(count))
    ends = [interval_ends(y, model, noise.errors, seed) for seed, y in enumerate(panels)]
    low, high = np.transpose(ends)
    covered = ((low <= true_date(nobs)) & (true_date(nobs) <= high)).mean(axis=1)
    lengths = np.ma.masked_invalid(high - low + 1).mean(axis=1).filled(np.nan)
    return [*np.where(np.isnan(lengths), np.nan, 100 * covered), *lengths[1:3]]


def table(figures: dict[tuple, list[float]]) -> str:
    rows = []
    for model, name, nobs in itertools.product(MODELS, NOISES, PERIODS):
        columns = zip(*(figures[model, name, nobs, units] for units in UNITS), strict=True)
        cells = [" ".join(f"{x:.0f}".replace("nan", "-") for x in column) for column in columns]
        rows.append([f"{model}, {name}" if nobs == PERIODS[0] else "", nobs, *cells])
    return markdown_table(HEADER, rows)


def standard_error(percent: float, count: int) -> float:
    return (percent * (100 - percent) / count) ** 0.5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--panels", type=int, default=500, help="per design (default: 500)")
    count = parser.parse_args().panels
    designs = tqdm(list(itertools.product(MODELS, NOISES, PERIODS, UNITS)), disable=None)
    figures = {design: study(number, *design, count) for number, design in enumerate(designs)}
    given = {design: row[2] for design, row in figures.items()}
    missed = [
        f"{model}, {name}, T = {nobs}, N = {units}: {rate:.1f}% "
        f"(standard error {standard_error(rate, count):.1f})"
        for (model, name, nobs, units), rate in given.items()
        if rate < 100 * TARGET
    ]
    verdict = (
        f"With the type given, the bootstrap covers {min(given.values()):.1f}% to "
        f"{max(given.values()):.1f}%. The target is at least {TARGET:.0%} on every design."
    )
    errors = {"error": standard_error(95, count), "most": standard_error(50, count)}
    publish(
        "common-trend-break.md",
        "Coverage",
        METHOD.format(count=count, draws=DRAWS, law_draws=LAW_DRAWS, **errors),
        table(figures),
        verdict + "".join(f"\n**Missed** on {design}." for design in missed),
    )
    if missed:
        sys.exit("\nThe coverage misses its target.")


if __name__ == "__main__":
    main()
