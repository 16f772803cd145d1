"""What the studies of shifts in mean share: their noise, their steps and size-adjusted power."""

import textwrap
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks.replication import Cell, Table
from benchmarks.simulation import START_UP

LEVEL = 0.05
PARAMETERS = ("phi", "phi1", "phi2", "theta", "rho")


@dataclass(frozen=True)
class Noise:
    """Gaussian ARMA noise with unit innovations."""

    nobs: int
    ar: Sequence[float] = ()
    ma: Sequence[float] = ()

    @property
    def long_run_deviation(self) -> float:
        return (1 + sum(self.ma)) / (1 - sum(self.ar))

    def draw(self, count: int, purpose: str) -> np.ndarray:
        """`count` rows. The text `purpose` seeds them, so that designs are independent."""
        rng = np.random.default_rng(zlib.crc32(purpose.encode()))
        shocks = rng.normal(size=(count, START_UP + self.nobs))
        return lfilter([1, *self.ma], [1, *np.negative(self.ar)], shocks)[:, START_UP:]


def designs(table: pd.DataFrame) -> Iterator[tuple[str, Noise, pd.DataFrame]]:
    """The label, noise and rows of each design, as told by the table's parameter columns."""
    names = ["T", *(name for name in PARAMETERS if name in table)]
    for values, rows in table.groupby(names, sort=False):
        given = dict(zip(names, values, strict=True))
        label = ", ".join(f"{name} = {value:g}" for name, value in given.items())
        nobs = given.pop("T")
        ma = [given.pop("theta")] if "theta" in given else []
        ar = list(given.values())
        if ar and ma:  # The thesis's ARMA(3, 3) has lag 3 alone.
            ar, ma = [0, 0, ar[0] ** 3], [0, 0, *ma]
        yield label, Noise(nobs, ar, ma), rows


def steps(nobs: int, breaks: Sequence[int]) -> np.ndarray:
    """A mean that rises by 1 after each break."""
    return np.searchsorted(breaks, np.arange(nobs), side="right")


def size_adjusted_power(null: np.ndarray, shifted: Sequence[np.ndarray]) -> list[float]:
    """Rejection rates of the null draws and then each alternative's, at the null's 5% point."""
    critical = np.quantile(null, 1 - LEVEL)
    return [float(np.mean(values > critical)) for values in (null, *shifted)]


def thesis_table(
    number: str, compute: Callable[[str, bool], Iterator[Cell]], description: str
) -> Table:
    """One of several tables that `compute(name, quick)` serves."""
    name = f"yamazaki-table-{number}"

    def cells(quick: bool) -> Iterator[Cell]:
        return compute(name, quick)

    cells.__doc__ = textwrap.fill(description, 100)
    return Table(name, f"Yamazaki (2016), Table {number}", cells)
