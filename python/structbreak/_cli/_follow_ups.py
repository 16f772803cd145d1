"""The flags for what a result computes on request: intervals, the units' dates and forecasts."""

from __future__ import annotations

import argparse
import contextlib
import inspect
from collections.abc import Callable
from typing import Any

import pandas as pd

from .._base.dates import date_style, date_text
from .._base.errors import InputError
from .._output.description import Description, Table, as_text, format_number
from .._output.plain import to_json
from .._reader import find_name, read_data
from ._flags import add_flag, entry_flag_kind, flag_options
from ._outputs import result_class
from ._tables import spelling_options


def _interval_options(result: Any) -> list[inspect.Parameter]:
    """Of a result or its class."""
    if not hasattr(result, "confidence_interval"):
        return []
    options = inspect.signature(result.confidence_interval).parameters
    return [option for name, option in options.items() if name != "self"]


def add_follow_up_flags(command: argparse.ArgumentParser, function: Callable[..., object]) -> None:
    made, taken = result_class(function), {option.name for option in flag_options(function)}
    group = command.add_argument_group("intervals and forecasts")
    if _interval_options(made) or hasattr(made, "forecast"):
        group.add_argument(
            "--confidence-level",
            type=float,
            metavar="X",
            default=argparse.SUPPRESS,
            help="The coverage of the dates' intervals and of forecasts. Default: 0.95.",
        )
    for option in _interval_options(made)[1:]:
        if option.name not in taken:
            kind = entry_flag_kind("trend_break_interval", option.name)
            add_flag(group, made.confidence_interval, option, kind)
    if hasattr(made, "unit_dates"):
        group.add_argument(
            "--unit-dates",
            action="store_true",
            help="Show each unit's own date beside the common one.",
        )
    if hasattr(made, "forecast"):
        group.add_argument(
            "--forecast", type=int, metavar="N", help="Forecast N periods from the last regime."
        )
        group.add_argument(
            "--future",
            metavar="FILE",
            help="The regressors of the forecast, a row for each period.",
        )


def follow_up(result: Any, arguments: argparse.Namespace) -> Any:
    """The result to show: with the intervals that were asked for, or the units' dates."""
    names = [option.name for option in _interval_options(result)]
    asked = {name: getattr(arguments, name) for name in names if name in arguments}
    if getattr(arguments, "unit_dates", False):
        return result.unit_dates(**asked)
    # These two change no interval, and must not make a large panel wait for one.
    if asked.keys() - {"threads", "progress"}:
        result._record["interval_options"] = asked
    return result


def forecast_of(result: Any, arguments: argparse.Namespace) -> pd.DataFrame | None:
    steps, file = getattr(arguments, "forecast", None), getattr(arguments, "future", None)
    level = getattr(arguments, "confidence_level", 0.95)
    if steps is None and file is None:
        if "confidence_level" in arguments and not _interval_options(result):
            raise InputError("--confidence-level has no effect here without --forecast.")
        return None
    if file is None and result._sample.labels.regressors:
        raise InputError("A regression's forecast needs the future regressors. Add --future FILE.")
    if file is not None and arguments.transform:
        raise InputError(
            "--transform does not apply to --future. Write it in the formula instead, as in "
            '"log(y) ~ log(x)", or "y.diff() ~ x.diff()" with --missing drop.'
        )
    future: Any = file and read_data(file, **spelling_options(arguments))
    for name in (result._sample.formula or {}).get("data", ()) if file else ():
        with contextlib.suppress(InputError):  # The forecast says which columns it lacks.
            future[name] = future[find_name(future.columns, name)]
    table: pd.DataFrame = result.forecast(steps, future, confidence_level=level)
    return table


def _dates(forecast: pd.DataFrame) -> list[int | str]:
    style = date_style(forecast.index)
    return [date if isinstance(date, int) else date_text(date, style) for date in forecast.index]


def forecast_fields(forecast: pd.DataFrame) -> Any:
    return to_json({"dates": _dates(forecast), **forecast.to_dict("list"), **forecast.attrs})


def forecast_text(forecast: pd.DataFrame) -> str:
    level = f"{100 * forecast.attrs['settings']['confidence_level']:g}%"
    header = [
        "Step" if forecast.index.name == "step" else "Date",
        "Forecast",
        "Std. error",
        f"{level} low",
        f"{level} high",
    ]
    rows = [
        [str(date), *map(format_number, row)]
        for date, row in zip(_dates(forecast), forecast.to_numpy().tolist(), strict=True)
    ]
    return as_text(
        Description(
            "Forecast from the last regime",
            tables=[Table(header, rows)],
            notes=forecast.attrs["notes"],
        )
    )
