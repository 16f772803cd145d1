"""The figure of each unit's own date."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._inputs.arrange import Sample
from .plot import BREAK, DATA, FIT, Band, add_legend, literal, new_figure, time_axis

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_NAMED = 50


def unit_dates_figure(
    title: str, sample: Sample, units: list[dict[str, Any]], index: int, band: Band
) -> Figure:
    """A row for each unit that has a date, the earliest at the top, over the common interval."""
    dated = sorted((unit["break_index"], i) for i, unit in enumerate(units) if "low" in unit)
    figure, (axes,) = new_figure(title, 1)
    figure.set_figheight(max(3.5, 1.4 + 0.18 * min(len(dated), _MOST_NAMED)))
    times = time_axis(axes, sample)
    low, high, level = band
    common = literal(f"Common: {sample.labels.text(index - 1)}")
    axes.axvline(times[index - 1], color=FIT, linewidth=1, label=common)
    heading = f"Its {100 * level:g}% interval"
    axes.axvspan(times[low - 1], times[high - 1], color=FIT, alpha=0.15, lw=0, label=heading)
    for apart, color, marker, label in (
        (False, DATA, "o", "Own date"),
        (True, BREAK, "D", "Disagrees"),
    ):
        rows = [row for row, (_, i) in enumerate(dated) if units[i]["disagrees"] == apart]
        if not rows:
            continue
        own = np.array(
            [[units[dated[r][1]][k] for r in rows] for k in ("low", "high", "break_index")]
        )
        axes.hlines(rows, times[own[0] - 1], times[own[1] - 1], color=color, linewidth=1)
        axes.plot(times[own[2] - 1], rows, marker, color=color, markersize=4, label=label)
    names = [literal(sample.labels.units[i], 40) for _, i in dated]
    named = len(names) <= _MOST_NAMED
    axes.set_yticks(range(len(names) * named), names * named, fontsize=8)
    axes.set_ylabel("" if named else f"{len(names):,} units, by their date")
    axes.set(xlim=(times[0], times[-1]), ylim=(len(names), -1))
    add_legend(axes)
    return figure
