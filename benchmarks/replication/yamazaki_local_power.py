"""Yamazaki (2016), chapter 2: local asymptotic power of the panel constancy tests."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

import structbreak as sb
from benchmarks.replication import Table

TABLES: list[Table] = []
FIGURES_TITLE = "Yamazaki (2016), figure for chapter 2"
LARGEST_C = {1: 30, 10: 10, 50: 6}  # By J, so that each panel spans the rise in power.


def figures(quick: bool) -> Iterator[tuple[str, Figure]]:
    """Exact local asymptotic power at 5% against J coefficients that follow random walks with
    steps of size c / T, from `constancy_power`. These are the limits that the chapter derives. Its
    figures of size-adjusted power in finite samples are not redrawn here.
    """
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    panels = figure.subplots(1, len(LARGEST_C), sharey=True)
    for axes, (df, largest) in zip(panels, LARGEST_C.items(), strict=True):
        c = np.linspace(0, largest, 3 if quick else 41)
        for name, style in [("qLL", "-"), ("LM", "--")]:
            axes.plot(c, sb.distributions.constancy_power(name.lower(), c, df), style, label=name)
        axes.set(title=f"J = {df}", xlabel="c", ylim=(0, 1.02))
    panels[0].set_ylabel("Power")
    panels[0].legend()
    yield "yamazaki-local-power", figure
