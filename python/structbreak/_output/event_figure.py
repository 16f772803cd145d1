"""The figure of what was found in a series: its path, its breaks and its outliers."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from .._inputs.arrange import FloatArray, Sample
from .plot import BREAK, DATA, FIT, add_legend, literal, new_figure, time_axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OTHER = "#009e73"
_OTHER_CHANGES = {"variance_indices": ("Variance", "--"), "season_indices": ("Season", ":")}


def events_figure(
    title: str, sample: Sample, found: Mapping[str, Any], bands: Mapping[int, Any]
) -> Figure:
    """`found` is the core's record, and `bands` holds each break's interval or None."""
    figure, (axes,) = new_figure(title, 1)
    figure.set_figheight(4)
    times, values = time_axis(axes, sample), sample.values
    outliers = [e["index"] - 1 for e in found["events"] if e["kind"] == "outlier"]
    adjusted = found["adjusted"]
    seasonal = not np.array_equal(np.delete(adjusted, outliers), np.delete(values, outliers))
    axes.plot(times, values, color=DATA, linewidth=0.8, alpha=0.4 if seasonal else 1)
    if seasonal:
        axes.plot(times, adjusted, color=DATA, linewidth=0.9, label="Without the season")
    width = 1.1 if sample.labels.regressors else 1.8
    for start, end in pairwise([0, *bands, len(values)]):
        label = None if start else "Fit"
        axes.plot(times[start:end], found["baseline"][start:end], color=FIT, lw=width, label=label)
    _draw_breaks(axes, times, sample, bands)
    for field, (name, style) in _OTHER_CHANGES.items():
        for number, index in enumerate(found.get(field, ())):
            label = None if number else f"{name} changed"
            axes.axvline(times[index - 1], color=_OTHER, linewidth=1, linestyle=style, label=label)
    _draw_outliers(axes, times, values, outliers, np.r_[np.delete(values, outliers), adjusted])
    axes.set_ylabel(literal(sample.labels.name or "y"))
    add_legend(axes)
    return figure


def _draw_breaks(axes: Axes, times: Any, sample: Sample, bands: Mapping[int, Any]) -> None:
    dates = ", ".join(sample.labels.text(index - 1) for index in bands)
    name = "Break" if len(bands) == 1 else "Breaks"
    line: str | None = literal(f"{name}: {dates}", 55) if len(dates) <= 34 else name
    shaded = False
    for index, interval in bands.items():
        axes.axvline(times[index - 1], color=BREAK, linewidth=1, label=line)
        line = None
        if interval is not None and interval[0] < interval[1]:
            low, high = (times[end - 1] for end in interval[:2])
            label = None if shaded else f"{100 * interval[2]:g}% interval"
            axes.axvspan(low, high, color=BREAK, alpha=0.15, linewidth=0, label=label)
            shaded = True


def _draw_outliers(
    axes: Axes, times: Any, values: FloatArray, outliers: list[int], others: FloatArray
) -> None:
    """A wild value would flatten the rest, so it is marked at the edge."""
    if not outliers:
        return
    low, high = others.min(), others.max()
    reach = (high - low) or np.inf
    heights = values[outliers]
    above, below = heights > high + reach, heights < low - reach
    near = ~(above | below)
    low, high = heights[near].min(initial=low), heights[near].max(initial=high)
    margin = 0.1 * (high - low)
    groups = (
        (near, heights, "o", "Outlier"),
        (above, np.full_like(heights, high + margin), "^", "Outlier, above the scale"),
        (below, np.full_like(heights, low - margin), "v", "Outlier, below the scale"),
    )
    for chosen, places, marker, label in groups:
        if chosen.any():
            where = times[outliers][chosen], places[chosen]
            axes.plot(*where, marker, color=BREAK, markerfacecolor="none", label=label)
    if not near.all():
        axes.set_ylim(low - 1.5 * margin, high + 1.5 * margin)
