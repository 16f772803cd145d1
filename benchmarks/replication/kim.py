"""Kim (2009), Figure 1: the common date when T is fixed and N grows."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import lfilter

import structbreak as sb
from benchmarks.replication import Table

TABLES: list[Table] = []
FIGURES_TITLE = "Kim (2009), Figure 1"
NOBS, TRUE_DATE = 10, 3
UNITS = (1, 100, 500)
DESIGNS = [("joint", 0.0), ("joint", 0.8), ("disjoint", 0.0), ("disjoint", 0.8)]


def date_frequencies(model: str, root: float, units: int, draws: int) -> np.ndarray:
    rng = np.random.default_rng(units)
    since = np.maximum(np.arange(1, NOBS + 1) - TRUE_DATE, 0)[:, None]
    panels = lfilter([1], [1, -root], rng.normal(size=(draws, NOBS, units)), axis=1)
    panels += since * rng.uniform(0, 1, (draws, 1, units))
    if model == "disjoint":
        panels += (since > 0) * rng.uniform(0.2, 0.7, (draws, 1, units))
    dates = [sb.common_trend_break(y, model=model, trim=0.2).break_index for y in panels]
    return np.bincount(dates, minlength=NOBS) / draws


def figures(quick: bool) -> Iterator[tuple[str, Figure]]:
    """How often each date is chosen at T = 10 when the break is at 3, from 300 replications (paper:
    2,000), with the breaks' sizes redrawn in each. As the paper describes, more units find the date
    under independent errors, but settle on a wrong one under autoregressive errors.

    The paper has no table of simulations. Its Tables 1 and 2 are an application to price data of
    2009 that we cannot ship. The method's page measures the
    [coverage of the intervals](common-trend-break.md#coverage) on its designs.
    """
    figure = Figure(figsize=(9, 3), layout="constrained")
    panels = figure.subplots(1, len(DESIGNS), sharey=True)
    for axes, (model, root) in zip(panels, DESIGNS, strict=True):
        for offset, units in enumerate(UNITS, start=-1):
            shares = date_frequencies(model, root, units, 10 if quick else 300)
            axes.bar(np.arange(NOBS) + 0.28 * offset, shares, 0.28, label=f"N = {units}")
        title = f"{model.capitalize()}, {f'AR {root}' if root else 'iid'}"
        axes.set(title=title, xlabel="Date", xlim=(1.4, 8.6), xticks=range(2, 9))
    panels[0].set_ylabel("Frequency")
    panels[0].legend()
    yield "kim-figure-1", figure
