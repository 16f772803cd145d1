"""`report`: what it concludes."""

from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import Cell, Table, changed, each


def tables() -> list[Table]:
    def outcome(result: Any) -> tuple[bool, bool]:
        return changed(result), result.conclusion == "inconclusive"

    def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
        return each(sb.report, outcome, seed=0)(samples)

    designs = {
        **{name: d.series(100, d.ORDINARY[name]) for name in list(d.ORDINARY)[:3]},
        "A random walk": d.series(100, d.walk),
        "White noise about a trend of 0.05": d.series(100, d.WHITE, 0.05 * np.arange(100)),
        "White noise with a shift of 1": d.series(100, d.WHITE, d.step(100)),
    }
    return [
        Table(
            'How often `report` says "change", and in brackets "inconclusive", in 200 series of '
            "T = 100.",
            ["Series", "Conclusion"],
            {name: [[Cell(sample, measure, 200)]] for name, sample in designs.items()},
        )
    ]
