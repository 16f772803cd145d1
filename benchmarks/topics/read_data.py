"""Clean files that pandas wrote, with ISO dates and normal draws to four decimals.

pandas is told the layout and the format of the dates. `read_data` finds both, and checks each cell
for flags and separators, so it is much slower. The values agree. Memory is the rise in peak size.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import structbreak as sb
from benchmarks.harness import Row, Timing, agree, peak_bytes, time_python, within

TITLE = "Reading files"


def timings(path: Path, nobs: int, series: int) -> tuple[Timing, Timing]:
    values = np.random.default_rng(0).normal(size=(nobs, series)).round(4)
    dates = pd.date_range("1700-01-01", periods=nobs, name="date")
    pd.DataFrame(values, dates).add_prefix("s").to_csv(path)
    ours = time_python(lambda: sb.read_data(path), f"Ours at {nobs:,} by {series:,}")
    peer = time_python(
        lambda: pd.read_csv(path, index_col=0, parse_dates=True, date_format="ISO8601"),
        f"pandas {pd.__version__} `read_csv`",
    )
    agree(ours.answer, peer.answer)
    return ours, peer


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.csv")
        for usual, large in [((10_000, 3), (100_000, 3)), ((200, 200), (200, 2000))]:
            small, _ = timings(path, *usual)
            ours, peer = timings(path, *large)
            case = f"CSV, {large[0]:,} rows by {large[1]:,} series"
            yield within(case, ours, peer, at_most=None)
            yield within(case, ours, small, at_most=15)
            peak = peak_bytes(f"sb.read_data({str(path)!r})")
            yield Row(f"{case}: memory", peak / np.prod(large), "bytes a value", "under", None)
