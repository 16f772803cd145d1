"""Juhl and Xiao (2004), Table 1 and Figures 1-6: size and power under two long-run variances."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import structbreak as sb
from benchmarks.replication import Cell, Table, published, rate_error
from benchmarks.replication._mean_shift_designs import Noise, designs, size_adjusted_power, steps

FIGURES_TITLE = "Juhl and Xiao (2004), non-monotonic power"
PAPER_DRAWS = 2000
DRAWS = 800
QUICK_DRAWS = 20
CRITICAL = {"cusum": 1.358, "lm": 0.461, "qll": 8.36}
NAMES = {"cusum": "CUSUM", "lm": "LM", "qll": "qLL"}
SHIFTS = (0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10)


def statistics(series: np.ndarray, statistic: str, **options: Any) -> np.ndarray:
    options |= {"statistic": statistic, "pvalue": "none"}
    if statistic == "cusum":
        options["trim"] = 0
    return np.abs([sb.mean_shift(y, **options).statistic for y in series])


def table_1(quick: bool) -> Iterator[Cell]:
    """Rejection rates at 5% with AR(1) noise and no shift, for the untrimmed CUSUM, LM (the paper's
    QS) and qLL (its EM). The variance is the kernel estimator under the null, or the nonparametric
    one with smoothing c. There are 800 replications (paper: 2,000). The paper calls the limit a
    demeaned Brownian motion; it is a Brownian bridge, whose critical values we use.
    """
    for design, noise, rows in designs(published("juhl-xiao-table-1")):
        series = noise.draw(QUICK_DRAWS if quick else DRAWS, design)
        for row in rows.itertuples():
            options = {} if pd.isna(row.c) else {"smoothing": row.c}
            values = statistics(series, row.statistic, variance=row.variance, **options)
            rate = np.mean(values > CRITICAL[row.statistic])
            pooled = np.average([rate, row.value], weights=[len(series), PAPER_DRAWS])
            error = rate_error(pooled, len(series), PAPER_DRAWS)
            label = f"c = {row.c:g}" if options else row.variance
            yield Cell(f"{label}, {design}", row.value, rate, error, NAMES[row.statistic])


def figures(quick: bool) -> Iterator[tuple[str, Figure]]:
    """After Juhl and Xiao (2004), Figures 1-6: size-adjusted power against a shift at T/2, with
    T = 200 and AR(1) noise with unit innovations. A large shift inflates the kernel variance under
    the null, and power falls. The nonparametric variance (c = 2) prevents that over this range,
    except for qLL, whose power still falls at the largest shifts. There are 800 replications
    without a shift and 200 with each.
    """
    null_draws, draws = (10, 3) if quick else (DRAWS, 200)
    nobs = 200
    figure = Figure(figsize=(8, 5), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    for row, rho in zip(panels, (0.5, 0.7), strict=True):
        u = Noise(nobs, [rho]).draw(null_draws, f"power, rho = {rho}")
        samples = [u, *(u[:draws] + shift * steps(nobs, [nobs // 2]) for shift in SHIFTS)]
        for axes, (statistic, name) in zip(row, NAMES.items(), strict=True):
            for variance, style in {"nonparametric": "-", "null-kernel": "--"}.items():
                null, *shifted = (statistics(y, statistic, variance=variance) for y in samples)
                axes.plot([0, *SHIFTS], size_adjusted_power(null, shifted), style, label=variance)
            axes.set(title=f"{name}, rho = {rho}", xlabel="Shift", ylabel="Size-adjusted power")
            axes.label_outer()
    figure.legend(handles=panels[0, 0].lines, loc="outside lower center", ncols=2, frameon=False)
    yield "juhl-xiao-power", figure


TABLES = [Table("juhl-xiao-table-1", "Juhl and Xiao (2004), Table 1", table_1)]
