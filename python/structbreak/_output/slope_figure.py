"""The picture of breaks in a panel's slopes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .._inputs.arrange import Sample
from .plot import DATA, FIT, Band, add_legend, draw_break, literal, new_figure, time_axis

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SLOPES = 6


def slopes_figure(
    title: str, sample: Sample, record: dict[str, Any], breaks: Mapping[int, Band | None]
) -> Figure:
    """A panel for each of the first slopes that may break."""
    by_period = record["period_slopes"]
    figure, panels = new_figure(title, min(by_period.shape[1], _MOST_SLOPES))
    times = time_axis(panels[-1], sample)
    for j, axes in enumerate(panels):
        axes.plot(times, by_period[:, j], ".", color=DATA, label="Each period")
        for regime in record["regimes"]:
            span = times[[regime["start"], regime["end"] - 1]]
            slope, margin = regime["coefficients"][j], 2 * regime["standard_errors"][j]
            label = "_repeated" if regime["start"] else "Regime, with two standard errors"
            axes.plot(span, [slope] * 2, color=FIT, linewidth=2, label=label)
            axes.fill_between(span, slope - margin, slope + margin, color=FIT, alpha=0.12, lw=0)
        for index, interval in breaks.items():
            draw_break(axes, times, sample, index, interval)
        axes.set_ylabel(literal(f"Slope on {sample.labels.regressors[j]}"))
    seen: set[object] = set()
    for handle in panels[0].get_legend_handles_labels()[0]:
        if handle.get_label() in seen:
            handle.set_label("_repeated")
        seen.add(handle.get_label())
    add_legend(panels[0])
    return figure
