"""Measure how often each rule finds a break in noise, and write docs/multiple-breaks.md."""

from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import structbreak as sb
from benchmarks.speed import with_section

PAGE = Path(__file__).parents[1] / "docs" / "multiple-breaks.md"
SERIES = 2000
START_UP = 100
HEADER = "| Noise | T | Sequential | BIC | LWZ |\n|---|---|---|---|---|"
METHOD = f"""\
The share of {SERIES:,} Gaussian series with a constant mean in which each rule reports a break,
with the default settings. Standard errors are at most {50 / SERIES**0.5:.1f} points.
`python -m benchmarks.false_breaks` rewrites this table."""


def table_line(phi: float, nobs: int) -> str:
    innovations = np.random.default_rng(nobs).normal(size=(SERIES, START_UP + nobs))
    noise = lfilter([1], [1, -phi], innovations)[:, START_UP:]
    counts = [sb.multiple_breaks(y).selected for y in noise]
    rates = [
        f"{np.mean([count[rule] > 0 for count in counts]):.1%}"
        for rule in ("sequential", "bic", "lwz")
    ]
    return "| " + " | ".join([f"AR(1), {phi}" if phi else "White", str(nobs), *rates]) + " |"


def main() -> None:
    lines = [table_line(phi, nobs) for phi in (0, 0.5, 0.8) for nobs in (100, 500)]
    table = "\n".join([HEADER, *lines])
    print(table)
    page = with_section(PAGE.read_text("utf-8"), "False breaks", f"{METHOD}\n\n{table}")
    PAGE.write_text(page, "utf-8")


if __name__ == "__main__":
    main()
