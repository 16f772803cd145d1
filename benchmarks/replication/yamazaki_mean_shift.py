"""Yamazaki (2016), Tables 4.4-4.10 and Figures 4.1-4.2: size and power of mean-shift tests."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

import structbreak as sb
from benchmarks.replication import Cell, Table, published, rate_error
from benchmarks.replication._mean_shift_designs import (
    LEVEL,
    Noise,
    designs,
    size_adjusted_power,
    steps,
    thesis_table,
)

FIGURES_TITLE = "Yamazaki (2016), power of the mean-shift tests"
PAPER_DRAWS = 2000
DRAWS = 800
KERNEL_DRAWS = 300  # These scans cost T^2.
QUICK_DRAWS = 15
CRITICAL = {"sup": 8.58, "cusum": 1.358, "mean": 2.88, "exp": 2.06, "lm": 0.461, "qll": 8.36}
SELF_NORMALIZED_CRITICAL = 40.1
NAMES = {"sup": "sup-Wald", "mean": "mean-Wald", "exp": "exp-Wald"}
NAMES |= {"cusum": "CUSUM", "lm": "LM", "qll": "qLL"}
SHIFTS = (5, 10, 15, 20, 30, 40)
CURVES = {  # By variance: the colour, and the statistics drawn.
    "kernel": ("C0", ("sup", "cusum")),
    "bias-corrected": ("C3", ("sup", "cusum")),
    "hybrid": ("C2", ("sup",)),
    "self-normalized": ("C7", ("cusum",)),
}

SIZES = (
    "Rejection rates at 5% with {noise} noise and no shift, for the sup-Wald and CUSUM tests under "
    f"each variance. There are {DRAWS} replications, or {KERNEL_DRAWS} for the kernel and hybrid "
    f"variances (paper: {PAPER_DRAWS:,}). The paper gives no critical values. We use 8.58, 1.358 "
    "and 40.1 (self-normalised), which fit it best; the fixed-b test uses our own p-value."
)
CORRECTED = (
    "Rejection rates at 5% of six bias-corrected tests, with AR(1) noise and no shift. There are "
    f"{DRAWS} replications (paper: {PAPER_DRAWS:,}). The critical values are "
    + ", ".join(f"{value} for {NAMES[name]}" for name, value in CRITICAL.items())
    + " (in absolute value)."
)


def statistics(series: np.ndarray, variance: str, names: list[str]) -> dict[str, np.ndarray]:
    """Each named statistic of each series, in absolute value."""

    def results(name: str) -> list[sb.MeanShiftResult]:
        return [sb.mean_shift(y, statistic=name, variance=variance, pvalue="none") for y in series]

    values = {}
    if "sup" in names:  # One scan serves both: CUSUM(k)^2 = W(k) k (T - k) / T^2.
        paths = np.array([result.path.to_numpy() for result in results("sup")])
        nobs = series.shape[1]
        shares = (np.arange(paths.shape[1]) + (nobs - paths.shape[1] + 1) / 2) / nobs
        values["sup"] = paths.max(axis=1)
        values["cusum"] = np.sqrt((paths * shares * (1 - shares)).max(axis=1))
    for name in set(names) - set(values):
        values[name] = np.abs([result.statistic for result in results(name)])
    return values


def rejections(series: np.ndarray, variance: str, names: list[str]) -> dict[str, np.ndarray]:
    if variance == "fixed-b":  # Its critical value depends on the data.
        options = {"statistic": "sup", "variance": variance, "trim": 0.1, "pvalue": "asymptotic"}
        return {"sup": np.array([sb.mean_shift(y, **options).pvalue <= LEVEL for y in series])}
    critical = {"cusum": SELF_NORMALIZED_CRITICAL} if variance == "self-normalized" else CRITICAL
    values = statistics(series, variance, names)
    return {name: values[name] > critical[name] for name in names}


def size_cells(name: str, quick: bool) -> Iterator[Cell]:
    table = published(name).fillna({"variance": "self-normalized"})
    table["statistic"] = table["statistic"].replace("self-normalized", "cusum")
    if quick:  # Simulating the fixed-b law takes seconds.
        table = table[table["variance"] != "fixed-b"]
    for design, noise, rows in designs(table):
        series = noise.draw(QUICK_DRAWS if quick else DRAWS, f"{name} {design}")
        for variance, tests in rows.groupby("variance", sort=False):
            used = series[:KERNEL_DRAWS] if variance in ("kernel", "hybrid") else series
            rejected = rejections(used, variance, list(tests["statistic"]))
            for row in tests.itertuples():
                rate = rejected[row.statistic].mean()
                pooled = np.average([rate, row.value], weights=[len(used), PAPER_DRAWS])
                error = rate_error(pooled, len(used), PAPER_DRAWS)
                yield Cell(f"{variance}, {design}", row.value, rate, error, NAMES[row.statistic])


def figures(quick: bool) -> Iterator[tuple[str, Figure]]:
    """After the paper's Figures 4.1 and 4.2: size-adjusted power against a shift of c / sqrt(T) at
    T/2, in AR(1) noise of variance 1. There are 600 replications without a shift and 200 with each.
    We adjust every test to 5%. The paper adjusts them to the size of the fixed-b test, which is not
    drawn here.
    """
    null_draws, draws = (6, 2) if quick else (600, 200)
    figure = Figure(figsize=(8, 6), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    cases = [(nobs, phi) for nobs in (100, 200) for phi in (0.6, 0.8)]
    for axes, (nobs, phi) in zip(panels.flat, cases, strict=True):
        title = f"T = {nobs}, φ = {phi}"
        u = Noise(nobs, [phi]).draw(null_draws, title) * np.sqrt(1 - phi**2)
        step = steps(nobs, [nobs // 2]) / np.sqrt(nobs)
        samples = [u, *(u[:draws] + c * step for c in SHIFTS)]
        for variance, (color, names) in CURVES.items():
            values = [statistics(series, variance, list(names)) for series in samples]
            for name in names:
                null, *shifted = (sample[name] for sample in values)
                power, label = size_adjusted_power(null, shifted), f"{NAMES[name]}, {variance}"
                style = "-" if name == "sup" else "--"
                axes.plot([0, *SHIFTS], power, style, color=color, label=label)
        axes.set(title=title, xlabel="c", ylabel="Size-adjusted power", ylim=(0, 1.02))
        axes.label_outer()
    panels[1, 0].legend(loc="lower right", frameon=False, fontsize="small")
    yield "yamazaki-power", figure


NOISES = {
    "4.4": "AR(1)",
    "4.5": "AR(2) (phi2 = -0.3)",
    "4.6": "AR(2) (phi2 = 0.3)",
    "4.7": "MA(1)",
    "4.8": "ARMA(3, 3) (theta = -0.3)",
    "4.9": "ARMA(3, 3) (theta = 0.3)",
}
TABLES: list[Table] = [
    *(thesis_table(key, size_cells, SIZES.format(noise=noise)) for key, noise in NOISES.items()),
    thesis_table("4.10", size_cells, CORRECTED),
]
