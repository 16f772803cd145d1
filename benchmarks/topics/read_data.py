"""Clean files that pandas wrote, with ISO dates and normal draws to four decimals.

pandas is told the layout and the format of the dates; `read_data` finds both. The values agree.
Memory is the rise in the peak size of a new process.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import structbreak as sb
from benchmarks.harness import Row, Timing, agree, peak_bytes, time_in_turn, within

TITLE = "Reading files"
PEER_OPTIONS = {"index_col": 0, "parse_dates": True, "date_format": "ISO8601"}


def timings(path: Path, nobs: int, series: int, step: str) -> tuple[Timing, Timing]:
    values = np.random.default_rng(0).normal(size=(nobs, series)).round(4)
    dates = pd.date_range("1700-01-01", periods=nobs, freq=step, name="date")
    pd.DataFrame(values, dates).add_prefix("s").to_csv(path)
    ours, peer = time_in_turn(
        {
            "structbreak": lambda: sb.read_data(path),
            f"pandas {pd.__version__} `read_csv`": lambda: pd.read_csv(path, **PEER_OPTIONS),
        }
    )
    agree(ours.answer, peer.answer)
    return ours, peer


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.csv")
        for nobs, series, step in [(200_000, 10, "D"), (200_000, 10, "h"), (200, 2000, "MS")]:
            unit = {"D": "days", "h": "hours", "MS": "months"}[step]
            case = f"CSV, {nobs:,} {unit} by {series:,} series"
            yield within(case, *timings(path, nobs, series, step), at_most=3)
            ours = peak_bytes(f"sb.read_data({str(path)!r})")
            peer = peak_bytes(f"pandas.read_csv({str(path)!r}, **{PEER_OPTIONS})")
            yield Row(f"{case}: memory", ours / peer, "times pandas' memory", "at most", 3)
