"""Reads the data of a public function, as the catalogue says, and calls the core."""

from __future__ import annotations

from typing import Any

from .._base.call import call
from .._base.catalogue import catalogue
from .._base.errors import InputError
from .arrange import Sample, timeline_of
from .frames import DateColumn, is_wide, make_native, use_date_column
from .known_date import known_break
from .panel import as_panel
from .regression import as_names, as_regression
from .restrictions import restriction_matrix
from .series import as_series


def read_call(name: str, given: dict[str, Any]) -> tuple[Sample, dict[str, Any]]:
    """The sample and the core's arguments, from all the arguments of the public function."""
    entry, options = catalogue()[name], dict(given)
    options.pop("progress", None)
    make_native(options)
    is_panel = entry["shape"].startswith("panel")
    dates = DateColumn()
    if not is_panel or is_wide(options):
        dates = use_date_column(options, options.pop("time", None))
    take, y, missing = options.pop, options.pop("y"), options.pop("missing")
    if entry["shape"] == "series":
        sample = as_series(y, missing)
        arrays: dict[str, Any] = {"y": sample.values}
    elif entry["shape"] == "regression":
        model = {name: take(name, None) for name in ("fixed", "weights")}
        model["intercept"] = take("intercept", "breaking")
        sample, arrays = as_regression(y, take("x"), take("data"), **model, missing=missing)
        if "intercept" not in entry["parameters"] and arrays["intercept"] == "none":
            raise InputError(f"{name} always fits a constant. Keep it in the formula.")
    else:
        layout = {key: take(key, None) for key in ("x", "data", "entity", "time", "fixed")}
        slopes = entry["shape"] == "panel-regression"
        sample, arrays = as_panel(
            y, **layout, missing=missing, slopes=slopes, unbalanced=name == "panel_breaks"
        )
    dates.record_in(sample)
    if "calendar" in entry["parameters"]:
        options["calendar"] = timeline_of(sample)
    if options.get("restrictions") is not None:
        options["restrictions"] = restriction_matrix(options["restrictions"], sample, arrays)
    if (names := as_names(options.get("averages"))) is not None:
        options |= {"averages": True, "averaged": _places(names, sample.labels.regressors)}
    if "break_date" in options:
        options["break_index"] = known_break(sample, options["break_index"], take("break_date"))
    return sample, options | {key: arrays[key] for key in arrays if key in entry["parameters"]}


def _places(names: list[str], regressors: tuple[str, ...]) -> list[int]:
    for name in set(names).difference(regressors):
        raise InputError(f"averages names {name!r}, which is not among {', '.join(regressors)}.")
    return list(map(regressors.index, names))


def run(name: str, given: dict[str, Any]) -> tuple[dict[str, Any], Sample]:
    """The core's record and the sample, which make a result."""
    sample, arguments = read_call(name, given)
    return call(name, arguments, sample.labels, given.get("progress")), sample
