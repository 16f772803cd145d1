"""The subcommand `monitor`, which a scheduled job runs again whenever its file has grown."""

from __future__ import annotations

import argparse
import copy
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .._inputs.arrange import Sample
from .._inputs.later_dates import conformed
from .._inputs.regression import as_regression
from .._methods.monitor import load_monitor, monitor
from .._results.monitor_state import MonitorResult, history_of
from ._flags import given_options
from ._sample import window

ALARM_STATUS = 3


def add_monitor_flags(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--state",
        metavar="FILE",
        type=Path,
        help="Where the monitor is kept. The first run fits the history; later ones take the new "
        f"rows. An alarm exits with status {ALARM_STATUS}.",
    )
    group.add_argument(
        "--history-end",
        metavar="DATE",
        help="The last date of the history. Default: all the rows of the first run.",
    )


def watch(data: dict[str, Any], arguments: argparse.Namespace) -> tuple[MonitorResult, list[str]]:
    """The state after the file's new rows, and what to say of this run."""
    options = given_options(arguments, monitor)
    missing = options.pop("missing", "raise")
    found, model = as_regression(
        data["y"], None, data.get("data"), intercept="breaking", missing=missing
    )
    if model["intercept"] == "none":
        raise InputError("monitor always fits a constant. Keep it in the formula.")
    sample = history_of(found)
    if arguments.state is not None and arguments.state.exists():
        state = load_monitor(arguments.state)
        _check_same_monitor(state, sample, options, arguments.state)
    else:
        dates = sample.labels.dates(0, len(sample.values))
        span = copy.copy(arguments)
        span.start, span.end = None, arguments.history_end
        state = monitor(*_rows(sample, slice(int(window(dates, span).sum()))), **options)
    first, remarks = _first_new_row(state, sample)
    count = len(sample.values) - first
    if count > state.remaining:
        remarks.append(
            f"The horizon has ended, so the last {count - state.remaining} of the rows were not "
            "watched. Start a new monitor, with another --state or a longer --horizon."
        )
    taken = min(count, state.remaining)
    state = state.update(*_rows(sample, slice(first, first + taken)))
    if count > taken == 0 and not state.alarm:
        raise InputError(remarks[-1])
    return state, [*sample.notes, f"New observations in this run: {taken}.", *remarks]


def _rows(sample: Sample, rows: slice) -> tuple[pd.Series[float], pd.DataFrame | None]:
    labels = sample.labels
    assert sample.regressors is not None
    dates = None if labels.calendar is None else labels.calendar[rows]
    x = pd.DataFrame(sample.regressors[rows], dates, labels.regressors)
    return pd.Series(sample.values[rows], dates, name=labels.name), x if labels.regressors else None


def _check_same_monitor(
    state: MonitorResult, sample: Sample, options: dict[str, Any], path: Path
) -> None:
    advice = "Run it as at first, or start a new monitor with another --state."
    for name, value in options.items():
        if name in state.settings and str(value).lower() != str(state.settings[name]):
            raise InputError(f"The monitor in {path} has --{name} {state.settings[name]}. {advice}")
    held, given = state._sample.labels, sample.labels
    ours, theirs = ([labels.name or given.name, *labels.regressors] for labels in (held, given))
    # R names a series after its expression, so the same numbers may have come under another name.
    is_renamed = np.array_equal(state._sample.values, sample.values[: state.nobs])
    if ours[is_renamed:] != theirs[is_renamed:]:
        watched, brought = (", ".join(map(str, names)) for names in (ours, theirs))
        raise InputError(
            f"The monitor in {path} watches {watched}, but these data are {brought}. {advice}"
        )
    if held.calendar is not None and given.calendar is None:
        raise InputError(f"The monitor in {path} has dates, but these data have none. {advice}")


def _first_new_row(state: MonitorResult, sample: Sample) -> tuple[int, list[str]]:
    """With remarks on the old rows that are not as the monitor saw them."""
    seen, count = state._sample, len(sample.values)
    known, dates = seen.labels.dates(0, state.nobs), sample.labels.dates(0, count)
    dates = (
        pd.RangeIndex(1, count + 1)
        if seen.labels.calendar is None
        else conformed(dates, known[-1:])
    )
    first = int((dates <= known[-1]).sum())
    places = known.get_indexer(dates[:first])
    now, then = (np.column_stack([s.values, np.asarray(s.regressors)]) for s in (sample, seen))
    is_same = np.isclose(now[:first], then[places], rtol=1e-12, atol=0).all(axis=1)
    remarks = []
    for what, rows in (("revised", ~is_same & (places >= 0)), ("added", places < 0)):
        if rows.any():
            remarks.append(
                f"Old rows were {what} since the monitor saw them: {rows.sum()}, the first at "
                f"{sample.labels.text(int(rows.argmax()))}. It keeps what it saw. If the revision "
                "is large, start a new monitor."
            )
    if dates[-1] < known[-1]:
        remarks.append(
            f"The file ends before {seen.labels.text(state.nobs - 1)}, the monitor's last date."
        )
    return first, remarks
