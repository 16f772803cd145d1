"""Kurozumi (2005), Figure 2: local asymptotic power at a known date."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

import structbreak as sb
from benchmarks.replication import Table

TABLES: list[Table] = []
FIGURES_TITLE = "Kurozumi (2005), Figure 2"
PANELS = {
    "No trend": {"": {}},
    "Trend": {
        "": {"trend": True},
        ", quasi-differenced": {"trend": True, "quasi_difference": True},
    },
}


def figures(quick: bool) -> Iterator[tuple[str, Figure]]:
    """Local asymptotic power at 5% against a change at mid-sample whose date is known, from 5,000
    replications of `persistence_power`. Left of the null at 0, a unit root gives way to a
    stationary regime; right of it, the stationary regime comes first. The curves have not been
    compared with the printed ones point by point.
    """
    distance = np.linspace(-40, 40, 5 if quick else 33)
    before, after = np.maximum(distance, 0), np.maximum(-distance, 0)
    design = {"fraction": 0.5, "known_date": True, "replications": 200 if quick else 5000}
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, (title, forms) in zip(figure.subplots(1, 2), PANELS.items(), strict=True):
        for colour, (form, options) in enumerate(forms.items()):
            for name, demeaned, style in [("Plain", False, "--"), ("Demeaned", True, "-")]:
                power = sb.distributions.persistence_power(
                    before, after, demeaned=demeaned, **design, **options
                )
                axes.plot(distance, power, f"C{colour}{style}", label=name + form)
        axes.set(title=title, ylabel="Power", ylim=(0, 1.02))
        axes.set_xlabel("I(1) to I(0): -c2          I(0) to I(1): c1")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    yield "kurozumi-figure-2", figure
