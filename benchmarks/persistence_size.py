"""Measure the default persistence test's size and conclusions; write docs/persistence-change.md."""

import sys

import numpy as np

import structbreak as sb
from benchmarks.simulation import autoregressions, changing_root, markdown_table, publish

NULL_SERIES = 10_000
SERIES = 1000
PSIS = (0, 0.5, -0.5, 0.8)
ROOTS = ((0.8, 0.8), (1, 0.8), (0.8, 1), (1, 0.5))
TRENDS = {"Level": False, "Trend": True}
LOWEST, HIGHEST = 0.04, 0.075
SIZE_METHOD = f"""\
How often the default test rejects at 5% in {NULL_SERIES:,} Gaussian series of T = 100 with a unit \
root,
whose differences are AR(1) with coefficient psi. The target is {LOWEST:.0%} to {HIGHEST:.1%}. \
Standard errors are
about 0.25 points from the series, and 0.3 from the simulated null law, which a row shares."""
CONCLUSION_METHOD = f"""\
How often it rejects, and how often `conclusion` is `"change"`, in {SERIES:,} AR(1) series of \
T = 200
whose root changes at mid-sample. Standard errors are at most {50 / SERIES**0.5:.1f} points.
`python -m benchmarks.persistence_size` rewrites both tables."""


def rates(series: np.ndarray, trend: bool) -> np.ndarray:
    """The shares that are rejected at 5%, and that are called a change."""
    results = (sb.persistence_change(y, trend=trend) for y in series)
    return np.mean([(r.pvalue <= 0.05, r.conclusion == "change") for r in results], axis=0)


def size(psi: float, trend: bool) -> float:
    differences = autoregressions(np.full(100, psi), NULL_SERIES, seed=100)
    return rates(differences.cumsum(axis=1), trend)[0]


def conclusion_row(before: float, after: float) -> list[str]:
    series = autoregressions(changing_root(before, after, 200), SERIES, seed=200)
    label = f"{before} throughout" if before == after else f"{before}, then {after}"
    return [label, *(f"{rate:.1%}" for trend in TRENDS.values() for rate in rates(series, trend))]


def main() -> None:
    sizes = {name: [size(psi, trend) for psi in PSIS] for name, trend in TRENDS.items()}
    missed = {rate for row in sizes.values() for rate in row if not LOWEST <= rate <= HIGHEST}
    size_rows = [
        [name, *(f"{rate:.1%}" + (": **missed**" if rate in missed else "") for rate in row)]
        for name, row in sizes.items()
    ]
    outcomes = [f"{name}: {outcome}" for name in TRENDS for outcome in ("rejects", "change")]
    publish(
        "persistence-change.md",
        "Size and conclusions",
        SIZE_METHOD,
        markdown_table(["Removed", *(f"psi = {psi}" for psi in PSIS)], size_rows),
        CONCLUSION_METHOD,
        markdown_table(["Root", *outcomes], [conclusion_row(*roots) for roots in ROOTS]),
    )
    if missed:
        sys.exit("\nThe size misses its target.")


if __name__ == "__main__":
    main()
