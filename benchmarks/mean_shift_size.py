"""The size of the default mean-shift test on the 60 null designs of Yamazaki (2016, chapter 4)."""

from functools import cache
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.simulation import markdown_table, publish
from benchmarks.strucchange_scans import checked_critical_value, kernel_path, plain_path

SERIES = 2000
PEER_SERIES = 500
LENGTHS = (100, 200)
SEED = 2026
# A test with 99 draws has the size of one with 999, and a little less power.
DEFAULT = {"replications": 99}
FOR_POWER = {"replications": 499}
THESIS = {"pvalue": "asymptotic"}
ROOTS = (0, 0.2, 0.4, 0.6, 0.8)

FIRST_ORDER = {f"AR(1) {phi}": {"ar": (phi,)} for phi in ROOTS}
OTHERS = {
    **{f"AR(2) {phi}, -0.3": {"ar": (phi, -0.3)} for phi in (0.3, 0.5, 0.7, 0.9, 1.1)},
    **{f"AR(2) {phi}, 0.3": {"ar": (phi, 0.3)} for phi in (-0.3, -0.1, 0.1, 0.3, 0.5)},
    **{f"MA(1) {theta}": {"ma": (theta,)} for theta in (-0.8, -0.4, 0, 0.4, 0.8)},
    **{
        f"ARMA(3,3) {phi}, {theta}": {"ar": (0, 0, phi**3), "ma": (0, 0, theta)}
        for theta in (-0.3, 0.3)
        for phi in ROOTS
    },
}


def rate(options: dict[str, Any], nobs: int, series: int = SERIES, **design: Any) -> float:
    generator = sb.designs.mean_shift(nobs, **design)
    return sb.rejection_rate(sb.mean_shift, generator, series, options=options, seed=SEED).rate


@cache
def peer_critical_value(nobs: int) -> float:
    return checked_critical_value(sb.designs.mean_shift(nobs, ar=(0.4,))(np.random.default_rng(0)))


def peer_rates(nobs: int, **design: Any) -> list[float]:
    generator, rng = sb.designs.mean_shift(nobs, **design), np.random.default_rng(SEED)
    sample = [generator(rng) for _ in range(PEER_SERIES)]
    point = peer_critical_value(nobs)
    return [np.mean([path(y).max() > point for y in sample]) for path in (plain_path, kernel_path)]


def percents(*rates: float) -> str:
    return ", ".join(f"{100 * rate:.1f}" for rate in rates)


def main() -> None:
    designs = FIRST_ORDER | OTHERS
    sizes = {
        name: np.array([[rate(test, n, **design) for n in LENGTHS] for test in (DEFAULT, THESIS)])
        for name, design in designs.items()
    }
    rows = []
    for name, (ours, thesis) in sizes.items():
        peers = ["", ""]
        if name in FIRST_ORDER:
            by_length = [peer_rates(n, **designs[name]) for n in LENGTHS]
            peers = [percents(*rates) for rates in zip(*by_length, strict=True)]
        rows.append([name, percents(*ours), percents(*thesis), *peers])
    every = np.array(list(sizes.values()))
    summary = [
        [
            name,
            percents(every[:, i].max()),
            int((every[:, i] > 0.075).sum()),
            int((every[:, i] > 0.1).sum()),
            percents(*(rate(test, 100, ar=(phi,), shift=7) for phi in (0, 0.4, 0.8))),
        ]
        for i, (name, test) in enumerate([("Default", FOR_POWER), ("Thesis", THESIS)])
    ]
    publish(
        "mean-shift.md",
        "Measured size and power",
        "Rejection rates in percent at the 5% level, on the 60 null designs of Yamazaki (2016,\n"
        f"Tables 4.4 to 4.9), from {SERIES:,} series each (standard error about 0.5) and 99 "
        "bootstrap draws.\nThe thesis's test is the same statistic with its limit law. Power is "
        "for a shift of 7 √(ω/T) at\nmid-sample with T = 100 and 499 draws, and is not "
        "adjusted for size.\n"
        "`python -m benchmarks.mean_shift_size` rewrites this section.",
        markdown_table(
            ["Test", "Worst size", "Above 7.5", "Above 10", "Power, AR(1) 0, 0.4, 0.8"], summary
        ),
        f"Each cell below gives T = 100, then 200. strucchange's sup-F test has {PEER_SERIES} "
        "series, through NumPy\nversions of its paths that are checked against R in the same run.",
        markdown_table(["Noise", "Default", "Thesis", "`Fstats`", "`Fstats`, `kernHAC`"], rows),
    )


if __name__ == "__main__":
    main()
