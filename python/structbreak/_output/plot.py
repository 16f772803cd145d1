"""The pieces from which results draw themselves. Matplotlib is imported on first use."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._inputs.arrange import FloatArray, Sample
from .description import display_width, wrap

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DATA, FIT, BREAK = "#555555", "#0072b2", "#d55e00"
_TITLE_WIDTH, _LEGEND_WIDTH, _NAME_WIDTH, _TICK_WIDTH = 78, 84, 26, 14


def literal(text: str, width: int = _NAME_WIDTH) -> str:
    """The user's text in at most three lines, and kept from being read as mathematics."""
    lines = wrap(text, width)
    if len(lines) > 3:
        lines[2:] = [lines[2] + "..."]
    return "\n".join(lines).replace("$", r"\$")


CriticalLine = tuple[float, float]
"""A level and its critical value."""
Band = tuple[int, int, float]
"""The ends of an interval as break indices, and its confidence level."""


def new_figure(title: str, panels: int) -> tuple[Figure, list[Axes]]:
    """A figure of stacked panels that share their time axis."""
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError('Plots need matplotlib: pip install "structbreak[plot]"') from error
    figure, grid = pyplot.subplots(
        panels, sharex=True, squeeze=False, figsize=(7.5, 1.4 + 2.1 * panels), layout="constrained"
    )
    figure.suptitle(literal(title, _TITLE_WIDTH))
    figure.set_label(title)
    for axes in grid[:, 0]:
        axes.spines[["top", "right"]].set_visible(False)
        axes.margins(x=0.01)
    figure.align_ylabels()
    return figure, list(grid[:, 0])


def time_axis(axes: Axes, sample: Sample) -> npt.NDArray[Any]:
    """The horizontal position of each observation; labels that have none become ticks."""
    nobs = len(sample.values)
    dates = sample.labels.dates(0, nobs)
    # Matplotlib knows only the years 1 to 9999, and the axis needs a margin.
    if isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex) and (
        100 < dates.year.min() <= dates.year.max() < 9900
    ):
        return _calendar_axis(axes, dates)
    if dates.inferred_type in ("integer", "floating") and dates.is_monotonic_increasing:
        axes.locator_params(axis="x", integer=dates.inferred_type == "integer", steps=[1, 2, 5, 10])
        axes.ticklabel_format(axis="x", useOffset=False, style="plain")
        return dates.to_numpy(dtype=np.float64)
    ticks = np.unique(np.linspace(0, nobs - 1, 6).astype(int))
    axes.set_xticks(ticks, [literal(sample.labels.text(tick), _TICK_WIDTH) for tick in ticks])
    return np.arange(nobs)


def _calendar_axis(axes: Axes, dates: pd.PeriodIndex | pd.DatetimeIndex) -> npt.NDArray[Any]:
    from matplotlib import rc_context

    stamps = dates.to_timestamp() if isinstance(dates, pd.PeriodIndex) else dates.tz_localize(None)
    times = stamps.to_numpy()
    # Full dates would run into each other on a daily or hourly axis.
    with rc_context({"date.converter": "concise"}):
        for panel in axes.figure.axes:
            panel.xaxis.update_units(times)  # type: ignore[no-untyped-call]
    return times


def draw_fit(
    axes: Axes, times: npt.NDArray[Any], sample: Sample, fits: Iterable[tuple[slice, FloatArray]]
) -> None:
    """The data, and each regime's fitted values."""
    axes.plot(times, sample.values, color=DATA, linewidth=0.9)
    for number, (span, fitted) in enumerate(fits):
        # A fit that moves with its regressors would hide the data under a heavy line.
        width = 2 if np.ptp(fitted) == 0 else 1.1
        label = "Regime fit" if number == 0 else None
        axes.plot(times[span], fitted, color=FIT, linewidth=width, label=label)
    axes.set_ylabel(literal(sample.labels.name or "y"))


def draw_break(
    axes: Axes, times: npt.NDArray[Any], sample: Sample, index: int, interval: Band | None
) -> None:
    """A break, given as its index, and the band of its interval."""
    label = literal(f"Break: {sample.labels.text(index - 1)}")
    axes.axvline(times[index - 1], color=BREAK, linewidth=1, label=label)
    if interval is None:
        return
    low, high, level = interval
    label = f"{100 * level:g}% interval"
    axes.axvspan(times[low - 1], times[high - 1], color=BREAK, alpha=0.15, linewidth=0, label=label)


def draw_path(
    axes: Axes, times: npt.NDArray[Any], path: dict[str, Any], line: CriticalLine | None
) -> None:
    """The core's path, with the line that its maximum must cross."""
    start = path["first"] - 1
    axes.plot(times[start : start + len(path["values"])], path["values"], color=FIT)
    axes.set_ylabel("Statistic by date")
    if line is not None:
        level, value = line
        label = f"{100 * level:g}% critical value"
        axes.axhline(value, color=DATA, linestyle="--", lw=1, label=label)
        axes.autoscale(axis="y")  # Or a line just inside the limits would lie on the axis.
        add_legend(axes)


def draw_unit_paths(
    axes: Axes, times: npt.NDArray[Any], paths: FloatArray, named: dict[int, str]
) -> None:
    """A line per column, in grey but for up to three that are named."""
    span = times[: len(paths)]
    axes.plot(span, paths, color=DATA, linewidth=0.6, alpha=0.35)
    for (unit, name), color in zip(named.items(), (BREAK, FIT, "#009e73"), strict=False):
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
    level: float,
) -> None:
    """A path between two boundaries or, if its `average` is what is tested, with the upper one."""
    draw_path(axes, times, path, None)
    span = times[path["first"] - 1 :][: len(path["values"])]
    axes.axhline(0, color=DATA, linewidth=0.5)
    if average is not None:
        axes.plot(span[[0, -1]], [average] * 2, color=FIT, linestyle=":", label="Average")
    if boundary is None:
        return
    label = f"{100 * level:g}% boundary" + ("" if average is None else " for the average")
    axes.plot(span, boundary, color=BREAK, linestyle="--", linewidth=1, label=label)
    if average is None:
        axes.plot(span, -boundary, color=BREAK, linestyle="--", linewidth=1)
    add_legend(axes)


def add_legend(axes: Axes) -> None:
    """A legend above the panel, where it hides no data."""
    labels = axes.get_legend_handles_labels()[1]
    if not labels:
        return
    # An entry's key and the gap after it take the room of about eight characters.
    widths = [8 + max(map(display_width, label.splitlines())) for label in labels]
    columns = len(labels) if sum(widths) <= _LEGEND_WIDTH else max(_LEGEND_WIDTH // max(widths), 1)
    axes.legend(
        loc="lower right", bbox_to_anchor=(1, 0.97), ncols=columns, frameon=False, fontsize=9
    )
