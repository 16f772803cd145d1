"""Runs the table in each language. An outcome maps the names of fields to their values."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
from parity_table import CALLS, DATA, FIRST_YEAR, LEVELS, PUBLIC_FUNCTIONS

from structbreak._base.labels import Labels

FIELDS = [
    *("method", "nobs", "n_units", "statistic", "value", "ssr", "path", "settings"),
    *("pvalue", "pvalue_is_bound", "critical_values", "conclusion", "direction"),
    *("break_index", "break_indices", "break_date", "break_dates", "form", "findings"),
    *("ar_coefficients", "ar_bias", "n_cells", "critical_value"),
]
INTERVAL_FIELDS = ["low", "high", "low_date", "high_date"]
FORECAST_FIELDS = ["forecast", "standard_error", "low", "high"]
UNIT_FIELDS = ["break_index", "low", "high", "slope_change", "disagrees"]


def _dated(array):
    if array.ndim > 1:
        return array
    return pd.Series(array, index=np.arange(len(array)) + FIRST_YEAR)


def _interval_options(call, has_interval):
    """Every estimated date gets an interval, by default if the table has no options for it."""
    given = call.arguments.keys() & {"break_index", "break_date"}
    return (call.interval or {}) if has_interval and not given else None


def run_python(call):
    data = {name: _dated(array) for name, array in DATA.items()}
    result = PUBLIC_FUNCTIONS[call.function](**call.with_data(data))
    if call.at is not None:
        return {
            "pvalue": result.pvalue(call.at),
            "critical_values": result.critical_value(LEVELS),
            "replications": result.replications,
        }
    if call.function == "screen":
        return {name: column.tolist() for name, column in result.drop(columns="error").items()}
    if isinstance(result, float | np.ndarray | pd.Series):
        return {"values": result}
    outcome = {name: getattr(result, name, None) for name in FIELDS} | {"page": str(result)}
    if call.function == "monitor":
        del outcome["path"]  # It is empty before an update: see test_saved_monitors.py.
    if outcome["critical_values"]:
        outcome["critical_values"] = [outcome["critical_values"][level] for level in LEVELS]
    if call.forecast is not None:
        ahead = result.forecast(**call.with_data(data, "forecast"))
        outcome |= {f"ahead_{name}": ahead[name] for name in FORECAST_FIELDS}
    if call.unit_dates is not None:
        own = result.unit_dates(**call.unit_dates)
        outcome |= {f"unit_{name}": own.units[name] for name in UNIT_FIELDS}
        outcome["page"] += f"\n{own}"
    options = _interval_options(call, hasattr(result, "confidence_interval"))
    if options is not None:
        found = result.confidence_interval(**options)
        intervals = found if isinstance(found, list) else [found]
        outcome |= {name: [getattr(each, name) for each in intervals] for name in INTERVAL_FIELDS}
    return outcome


def run_r(python_outcomes):
    """Return the outcomes by call, and the default of each argument of each exported function."""
    job = {
        "calls": [vars(call) | {"dated": "low" in python_outcomes[call.id]} for call in CALLS],
        # Hexadecimal, so that no bit is lost in reading.
        "data": {
            name: {"dim": array.shape, "values": [x.hex() for x in array.ravel("F").tolist()]}
            for name, array in DATA.items()
        },
        "fields": FIELDS,
        "interval_fields": INTERVAL_FIELDS,
        "forecast_fields": FORECAST_FIELDS,
        "unit_fields": UNIT_FIELDS,
        "levels": LEVELS,
        "first_year": FIRST_YEAR,
    }
    command = ["Rscript", "--vanilla", Path(__file__).with_name("runner.R")]
    done = subprocess.run(command, input=json.dumps(job), text=True, capture_output=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def _words(value):
    """The format that runner.cpp describes."""
    match value:
        case None | bool():
            return json.dumps(value)
        case str():
            return f"text {value}"
        case Path():
            return f"file {value}"
        case dict():
            return f"record {len(value)} " + " ".join(f"{k} {_words(v)}" for k, v in value.items())
        case np.ndarray(ndim=3):
            return _words(list(np.moveaxis(value, 2, 0)))
        case np.ndarray():
            return " ".join(map(str, ["array", value.ndim, *value.shape, *value.ravel("F")]))
        case list():
            return f"list {len(value)} " + " ".join(map(_words, value))
    return f"number {value}"


def ask(runner, name, arguments):
    runner.stdin.write(f"{name} {_words(arguments)}\n")
    runner.stdin.flush()
    record = json.loads(runner.stdout.readline())
    assert "error" not in record, record["error"]
    return record


def _cpp_intervals(runner, call, arguments, record):
    if call.function == "common_trend_break":
        of_test = ("pvalue", "level", "replications", "seed")
        dating = {name: value for name, value in arguments.items() if name not in of_test}
        return [ask(runner, "trend_break_interval", dating | (call.interval or {}))["interval"]]
    options = {"confidence_level": 0.95} | (call.interval or {})
    laws = record.get("date_laws", [record.get("date_law")])
    return [ask(runner, "date_interval", law | options) for law in laws if law]


def _cpp_follow_ups(runner, call, arguments, record):
    if call.unit_dates is not None:
        units = ask(runner, "unit_dates", arguments | call.unit_dates)["units"]
        return {f"unit_{name}": [unit[name] for unit in units] for name in UNIT_FIELDS}
    if call.forecast is None:
        return {}
    asked = call.with_data(DATA, "forecast")
    if "x" in asked:
        asked |= {"future": asked["x"], "steps": len(asked["x"])}
        asked["x"] = np.hstack([arguments["x"], arguments["fixed"]])
    # The runner reads no text with spaces, and a forecast needs none.
    needed = (
        "regimes",
        "waves",
        "has_trend",
        "has_unit_root",
        "drift_lag",
        "in_logs",
        "events",
        "fitted",
        "baseline",
        "adjusted",
    )
    result = {name: record[name] for name in needed if name in record}
    result["settings"] = {"model": record["settings"].get("model")}
    for name in {"breaking_terms", "fixed_terms"} & record.keys():
        result[name] = [term.replace(" ", "") for term in record[name]]
    for wave in result.get("waves", ()):
        wave["cycle"] = wave["cycle"] or "counted"
    given = {"method": call.function, "result": result, "weights": arguments.get("weights")}
    ahead = ask(runner, "forecast", given | asked | {"y": arguments["y"]})
    return {f"ahead_{name}": ahead[name] for name in FORECAST_FIELDS}


def _cpp_distribution(runner, call, arguments):
    if call.at is None:
        (values,) = ask(runner, call.function, arguments).values()
        return {"values": values}
    points = {"statistics": call.at, "levels": LEVELS}
    record = ask(runner, call.function, arguments | points)
    return record | {"pvalue": record["pvalues"], "replications": record["replications"] or None}


def _cpp_screen(runner, arguments):
    shared = {"adjust", "replications", "seed"}
    given = {name: arguments.pop(name) for name in shared & arguments.keys()}
    given |= {"y": arguments.pop("frame"), "test": arguments.pop("test", "mean_shift")}
    rows = ask(runner, "screen", given | {"options": arguments})
    names = [
        None if pd.isna(code) else rows["conclusions"][int(code)] for code in rows["conclusion"]
    ]
    return rows | {"conclusion": names, "break_date": np.array(rows["break_row"], float) + 1}


def _cpp_report(runner, arguments):
    """The core's page, with the labels that Python gives to the same data."""
    is_panel = arguments["y"].ndim == 2
    years = {"scale": "numbers", "times": np.arange(100.0) + FIRST_YEAR}
    given = arguments if is_panel else arguments | {"calendar": years}
    outcome = ask(runner, "panel_report" if is_panel else "report", given)
    labels = Labels(
        calendar=None if is_panel else _dated(arguments["y"]).index,
        regressors=("x1", "x2"),
        units=tuple(map(str, range(1, 9))),
    )
    dates = [labels.date(index - 1) for index in outcome["break_indices"]]
    return outcome | {"break_dates": dates, "findings": labels.resolve(outcome["findings"])}


def run_cpp(runner, call, is_distribution):
    """The core gets only what the table says, so what is left out takes the core's default."""
    arguments = call.with_data(DATA)
    if is_distribution:
        return _cpp_distribution(runner, call, arguments)
    if call.function == "screen":
        return _cpp_screen(runner, arguments)
    offset = FIRST_YEAR - 1 if arguments["y"].ndim == 1 else 0
    if "break_date" in arguments:
        arguments["break_index"] = np.subtract(arguments.pop("break_date"), offset).tolist()
    if call.function == "report":
        return _cpp_report(runner, arguments)
    outcome = ask(runner, call.function, arguments)
    outcome |= _cpp_follow_ups(runner, call, arguments, outcome)
    intervals = _cpp_intervals(runner, call, arguments, outcome)
    outcome |= {end: [interval[end] for interval in intervals] for end in ("low", "high")}
    dates = {"break_index": "break_date", "break_indices": "break_dates"}
    for index, date in (dates | {"low": "low_date", "high": "high_date"}).items():
        if outcome.get(index) is not None:
            outcome[date] = np.add(outcome[index], offset)
    if outcome.get("path"):
        outcome["path"] = outcome["path"]["values"]
    if call.function == "monitor":
        outcome["critical_value"] = outcome.pop("rule")["critical_value"]
        del outcome["sums"]
    if "fits" in outcome:
        outcome["ssr"] = [fit["ssr"] for fit in outcome["fits"]]
    return outcome
