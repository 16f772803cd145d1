"""The pieces from which results draw themselves. Only `new_figure` imports matplotlib."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._input import FloatArray, Sample

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DATA, _FIT, _BREAK = "#555555", "#0072b2", "#d55e00"


def literal(text: str) -> str:
    """Keep matplotlib from reading the user's text as mathematics."""
    return text.replace("$", r"\$")


def new_figure(title: str, panels: int) -> tuple[Figure, list[Axes]]:
    """A figure of stacked panels that share their time axis."""
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError('Plots need matplotlib: pip install "structbreak[plot]"') from error
    figure, grid = pyplot.subplots(
        panels, sharex=True, squeeze=False, figsize=(7.5, 1.4 + 2.1 * panels), layout="constrained"
    )
    figure.suptitle(literal(title))
    for axes in grid[:, 0]:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, list(grid[:, 0])


def time_axis(axes: Axes, sample: Sample) -> npt.NDArray[Any]:
    """The horizontal position of each observation; labels that have none become ticks."""
    nobs = len(sample.values)
    dates = sample.labels.dates(0, nobs)
    if isinstance(dates, pd.PeriodIndex):
        return dates.to_timestamp().to_numpy()
    if isinstance(dates, pd.DatetimeIndex):
        return dates.tz_localize(None).to_numpy()
    if dates.inferred_type in ("integer", "floating") and dates.is_monotonic_increasing:
        return dates.to_numpy(dtype=np.float64)
    ticks = np.unique(np.linspace(0, nobs - 1, 6).astype(int))
    axes.set_xticks(ticks, [literal(sample.labels.text(tick)) for tick in ticks])
    return np.arange(nobs)


def draw_fit(
    axes: Axes, times: npt.NDArray[Any], sample: Sample, fits: Iterable[tuple[slice, FloatArray]]
) -> None:
    """The data, and each regime's fitted values."""
    axes.plot(times, sample.values, color=_DATA, linewidth=0.9)
    for number, (span, fitted) in enumerate(fits):
        label = "Regime fit" if number == 0 else None
        axes.plot(times[span], fitted, color=_FIT, linewidth=2, label=label)
    axes.set_ylabel(literal(sample.labels.name or "y"))


def draw_break(
    axes: Axes, times: npt.NDArray[Any], sample: Sample, index: int, interval: Sequence[int] | None
) -> None:
    """A break and the band of its 95% interval, all given as break indices."""
    label = literal(f"Break: {sample.labels.text(index - 1)}")
    axes.axvline(times[index - 1], color=_BREAK, linewidth=1, label=label)
    if interval is None:
        return
    low, high = interval
    axes.axvspan(
        times[low - 1], times[high - 1], color=_BREAK, alpha=0.15, linewidth=0, label="95% interval"
    )


def draw_path(
    axes: Axes, times: npt.NDArray[Any], path: dict[str, Any], critical_value: float | None
) -> None:
    """The core's path, with the line that its maximum must cross."""
    start = path["first"] - 1
    axes.plot(times[start : start + len(path["values"])], path["values"], color=_FIT)
    axes.set_ylabel("Statistic by date")
    if critical_value is not None:
        axes.axhline(critical_value, color=_DATA, linestyle="--", lw=1, label="5% critical value")
        add_legend(axes)


def draw_unit_paths(
    axes: Axes, times: npt.NDArray[Any], paths: FloatArray, named: dict[int, str]
) -> None:
    """A line per column, in grey but for up to three that are named."""
    span = times[: len(paths)]
    axes.plot(span, paths, color=_DATA, linewidth=0.6, alpha=0.35)
    for (unit, name), color in zip(named.items(), (_BREAK, _FIT, "#009e73"), strict=False):
        # The space keeps a name that starts with an underscore in the legend.
        axes.plot(span, paths[:, unit], color=color, linewidth=1.4, label=" " + literal(name))
    axes.set_ylabel("Each unit alone")
    add_legend(axes)


def draw_bounded_path(
    axes: Axes,
    times: npt.NDArray[Any],
    path: dict[str, Any],
    boundary: FloatArray | None,
    average: float | None,
) -> None:
    """A path between two boundaries or, if its `average` is what is tested, with the upper one."""
    draw_path(axes, times, path, None)
    span = times[path["first"] - 1 :][: len(path["values"])]
    axes.axhline(0, color=_DATA, linewidth=0.5)
    if average is not None:
        axes.plot(span[[0, -1]], [average] * 2, color=_FIT, linestyle=":", label="Average")
    if boundary is None:
        return
    label = "5% boundary" if average is None else "5% boundary for the average"
    axes.plot(span, boundary, color=_BREAK, linestyle="--", linewidth=1, label=label)
    if average is None:
        axes.plot(span, -boundary, color=_BREAK, linestyle="--", linewidth=1)
    add_legend(axes)


def single_break_figure(
    title: str,
    sample: Sample,
    fits: Iterable[tuple[slice, FloatArray]],
    index: int,
    *,
    interval: Sequence[int] | None,
    path: dict[str, Any] | None,
    line: float | None,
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
    line: float | None,
) -> Figure:
    """The data with a colour and a caption for each regime, and any path in a second panel."""
    figure, panels = new_figure(title, 1 if path is None else 2)
    times = time_axis(panels[-1], sample)
    for (span, caption), color in zip(regimes, (_DATA, _FIT), strict=True):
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
    fits: Iterable[tuple[slice, FloatArray]],
    breaks: dict[int, tuple[int, int]],
) -> Figure:
    """The data with their fit, and each break with its interval."""
    figure, (axes,) = new_figure(title, 1)
    times = time_axis(axes, sample)
    draw_fit(axes, times, sample, fits)
    for index, interval in breaks.items():
        draw_break(axes, times, sample, index, interval)
    # One entry in the legend stands for all the lines, and one for all the bands.
    handles, _ = axes.get_legend_handles_labels()
    for handle in handles[3:]:
        handle.set_label("_repeated")
    if len(breaks) > 1:
        dates = ", ".join(sample.labels.text(index - 1) for index in breaks)
        handles[1].set_label(literal(f"Breaks: {dates}") if len(dates) <= 45 else "Breaks")
    add_legend(axes)
    return figure


def trend_break_figure(
    title: str,
    sample: Sample,
    trends: dict[int, FloatArray],
    index: int,
    *,
    interval: Sequence[int] | None,
    path: dict[str, Any],
) -> Figure:
    """The units in `trends`, each in one colour with its fit, above the SSR by date."""
    figure, (above, below) = new_figure(title, 2)
    times = time_axis(below, sample)
    count = sample.values.shape[1]
    for number, (unit, trend) in enumerate(trends.items()):
        color = _FIT if count == 1 else f"C{number}"
        shade, width = (_DATA, 0.9) if count == 1 else (color, 0.5)
        above.plot(times, sample.values[:, unit], color=shade, linewidth=width, alpha=0.6)
        # The second line reaches back to the break, so a gap there is the change in level.
        after = np.r_[2 * trend[index] - trend[index + 1], trend[index:]]
        for line in ((times[:index], trend[:index]), (times[index - 1 :], after)):
            above.plot(*line, color=color, linewidth=1.3, zorder=3)
    above.set_ylabel(literal(sample.labels.name or "y"))
    if count > 1:
        drawn = "" if len(trends) == count else f"{len(trends)} of "
        above.set_title(f"{drawn}{count:,} units and their trends", loc="left", fontsize=9)
    above.axvline(times[index - 1], color=_BREAK, linewidth=1)
    draw_path(below, times, path, None)
    below.set_ylabel("SSR by date")
    draw_break(below, times, sample, index, interval)
    add_legend(below)
    return figure


def add_legend(axes: Axes) -> None:
    """A legend above the panel, where it hides no data."""
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3, frameon=False, fontsize=9)
