"""Measure how often each rule finds a break in noise, and write docs/multiple-breaks.md."""

import numpy as np

import structbreak as sb
from benchmarks.simulation import autoregressions, markdown_table, publish

SERIES = 2000
HEADER = ("Noise", "T", "Sequential", "BIC", "LWZ")
METHOD = f"""\
The share of {SERIES:,} Gaussian series with a constant mean in which each rule reports a break,
with the default settings. Standard errors are at most {50 / SERIES**0.5:.1f} points.
`python -m benchmarks.false_breaks` rewrites this table."""


def table_row(phi: float, nobs: int) -> list[str]:
    noise = autoregressions(np.full(nobs, phi), SERIES, seed=nobs)
    counts = [sb.multiple_breaks(y).selected for y in noise]
    rates = [
        f"{np.mean([count[rule] > 0 for count in counts]):.1%}"
        for rule in ("sequential", "bic", "lwz")
    ]
    return [f"AR(1), {phi}" if phi else "White", str(nobs), *rates]


def main() -> None:
    rows = [table_row(phi, nobs) for phi in (0, 0.5, 0.8) for nobs in (100, 500)]
    publish("multiple-breaks.md", "False breaks", METHOD, markdown_table(HEADER, rows))


if __name__ == "__main__":
    main()
