"""The figure for each kind of result, put together from the pieces in `_plot`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._inputs.arrange import FloatArray, Sample
from .plot import (
    BREAK,
    DATA,
    FIT,
    Band,
    CriticalLine,
    add_legend,
    draw_break,
    draw_fit,
    draw_path,
    literal,
    new_figure,
    time_axis,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_NAMED_UNITS = 6


def series_figure(title: str, sample: Sample, caption: str, breaks: Sequence[int] = ()) -> Figure:
    """The data under a caption, with a line at each break."""
    figure, (axes,) = new_figure(title, 1)
    times = time_axis(axes, sample)
    draw_fit(axes, times, sample, ())
    for index in breaks:
        draw_break(axes, times, sample, index, None)
    axes.set_title(caption, loc="left", fontsize=9)
    return figure


def single_break_figure(
    title: str,
    sample: Sample,
    fits: Iterable[tuple[slice, FloatArray]],
    index: int,
    *,
    interval: Band | None,
    path: dict[str, Any] | None,
    line: CriticalLine | None,
) -> Figure:
    """The data with their fit and break and, if there is a path, a second panel for it."""
    figure, panels = new_figure(title, 1 if path is None else 2)
    times = time_axis(panels[-1], sample)
    draw_fit(panels[0], times, sample, fits)
    draw_break(panels[0], times, sample, index, interval)
    add_legend(panels[0])
    if path is not None:
        draw_path(panels[1], times, path, line)
    return figure


def persistence_figure(
    title: str,
    sample: Sample,
    regimes: Iterable[tuple[slice, str]],
    index: int,
    *,
    path: dict[str, Any] | None,
    path_name: str,
    line: CriticalLine | None,
) -> Figure:
    """The data with a colour and a caption for each regime, and any path in a second panel."""
    figure, panels = new_figure(title, 1 if path is None else 2)
    times = time_axis(panels[-1], sample)
    for (span, caption), color in zip(regimes, (DATA, FIT), strict=True):
        joined = slice(max(span.start - 1, 0), span.stop)
        panels[0].plot(times[joined], sample.values[joined], color=color, lw=1, label=caption)
    panels[0].set_ylabel(literal(sample.labels.name or "y"))
    draw_break(panels[0], times, sample, index, None)
    add_legend(panels[0])
    if path is not None:
        draw_path(panels[1], times, path, line)
        panels[1].set_ylabel(path_name)
    return figure


def several_breaks_figure(
    title: str,
    sample: Sample,
    fits: Sequence[tuple[slice, FloatArray]],
    breaks: Mapping[int, Band | None],
    deviations: Sequence[float] = (),
) -> Figure:
    """The data with their fit, each break with any interval, and bands of two `deviations`."""
    figure, (axes,) = new_figure(title, 1)
    times = time_axis(axes, sample)
    draw_fit(axes, times, sample, fits)
    for index, interval in breaks.items():
        draw_break(axes, times, sample, index, interval)
    # One entry in the legend stands for all the lines, and one for all the bands.
    handles, _ = axes.get_legend_handles_labels()
    for handle in handles[3 if any(breaks.values()) else 2 :]:
        handle.set_label("_repeated")
    for (span, fit), deviation in zip(fits, deviations, strict=False):
        label = "_repeated" if span.start else "Two standard deviations"
        low, high = fit - 2 * deviation, fit + 2 * deviation
        axes.fill_between(times[span], low, high, color=FIT, alpha=0.12, lw=0, label=label)
    if len(breaks) > 1:
        dates = ", ".join(sample.labels.text(index - 1) for index in breaks)
        handles[1].set_label(literal(f"Breaks: {dates}", 55) if len(dates) <= 45 else "Breaks")
    add_legend(axes)
    return figure


def trend_break_figure(
    title: str,
    sample: Sample,
    trends: dict[int, FloatArray],
    index: int,
    *,
    interval: Band | None,
    path: dict[str, Any],
) -> Figure:
    """The units in `trends`, each in one colour with its fit, above the SSR by date."""
    figure, (above, below) = new_figure(title, 2)
    times = time_axis(below, sample)
    count = sample.values.shape[1]
    for number, (unit, trend) in enumerate(trends.items()):
        color = FIT if count == 1 else f"C{number}"
        shade, width = (DATA, 0.9) if count == 1 else (color, 0.5)
        above.plot(times, sample.values[:, unit], color=shade, linewidth=width, alpha=0.6)
        # The second line reaches back to the break, so a gap there is the change in level.
        after = np.r_[2 * trend[index] - trend[index + 1], trend[index:]]
        for line in ((times[:index], trend[:index]), (times[index - 1 :], after)):
            above.plot(*line, color=color, linewidth=1.3, zorder=3)
    above.set_ylabel(literal(sample.labels.name or "y"))
    if 1 < count <= _MOST_NAMED_UNITS:
        for number, unit in enumerate(trends):
            # The space keeps a name that starts with an underscore in the legend.
            above.plot([], [], color=f"C{number}", label=" " + literal(sample.labels.units[unit]))
        add_legend(above)
    elif count > 1:
        drawn = "" if len(trends) == count else f"{len(trends)} of "
        above.set_title(f"{drawn}{count:,} units and their trends", loc="left", fontsize=9)
    above.axvline(times[index - 1], color=BREAK, linewidth=1)
    draw_path(below, times, path, None)
    below.set_ylabel("SSR by date")
    draw_break(below, times, sample, index, interval)
    add_legend(below)
    return figure


def last_stretch_figure(
    title: str, sample: Sample, record: dict[str, Any], line: CriticalLine | None
) -> Figure:
    """The data with the stretch that was tested, above each stretch's statistic."""
    figure, (above, below) = new_figure(title, 2)
    times, tested = time_axis(below, sample), slice(record["break_index"], None)
    draw_fit(above, times, sample, ())
    above.plot(times, record["fitted"], color=FIT, linewidth=1.1, label="Fit")
    above.plot(times[tested], sample.values[tested], ".", color=BREAK, label="Tested")
    add_legend(above)
    below.plot(times[-1:], [record["statistic"]], "o", color=BREAK, label="The last stretch")
    if record["path"] is not None:
        draw_path(below, times, record["path"], line)
    below.set_ylabel("Statistic by stretch")
    return figure


def monitor_figure(title: str, sample: Sample, record: dict[str, Any]) -> Figure:
    """The data with the end of the history, above the path and its boundary."""
    figure, (above, below) = new_figure(title, 2)
    times, sums, history = time_axis(below, sample), record["sums"], record["rule"]["history"]
    draw_fit(above, times, sample, ())
    above.axvspan(times[0], times[history - 1], color=DATA, alpha=0.08, lw=0, label="History")
    watched, marker = times[history:], "." if sums["count"] == 1 else ""
    below.plot(watched, record["path"], color=FIT, marker=marker, label="Path")
    label = f"{100 * record['settings']['level']:g}% boundary"
    for sign in (1,) if record["rule"]["process"] == "page-cusum" else (1, -1):
        boundary = sign * record["boundary"]
        below.plot(watched, boundary, "--", color=BREAK, lw=1, marker=marker, label=label)
        label = "_repeated"
    below.set_ylabel("Summed errors")
    if (alarm := sums["alarm_index"]) is not None:
        draw_break(above, times, sample, sums["break_index"], None)
        label = literal(f"Alarm: {sample.labels.text(alarm - 1)}")
        below.plot(
            times[alarm - 1], record["path"][alarm - history - 1], "o", color=BREAK, label=label
        )
    add_legend(above)
    add_legend(below)
    return figure
