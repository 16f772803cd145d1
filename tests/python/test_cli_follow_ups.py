"""The command line reaches the options of the results' methods."""

import inspect
import json

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._cli import COMMANDS, main
from structbreak._cli._outputs import result_class
from support import ar_noise

PARITY = ["common-trend-break", "--example", "parity", "--column", "lp"]
# Those whose flags have other names than their options.
FLAGS = {"steps": "forecast", "x": "future", "data": "future", "path": "state"}


def printed(capsys, *arguments):
    assert main([*map(str, arguments)]) == 0, capsys.readouterr().err
    output = capsys.readouterr().out
    return json.loads(output) if "--json" in arguments else output


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_of_every_method_has_a_flag(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    listed, made = capsys.readouterr().out, result_class(COMMANDS[command])
    assert "--json" in listed
    for name, method in (
        inspect.getmembers(made, inspect.isfunction) if made is not pd.Series else ()
    ):
        # A monitor's new rows are those of its file.
        is_hidden = name.startswith("_") or name == "update"
        options = [] if is_hidden else list(inspect.signature(method).parameters)[1:]
        for option in options:
            assert f"--{FLAGS.get(option, option).replace('_', '-')}" in listed, (name, option)


def test_the_interval_of_a_common_date(capsys):
    flags = [
        "--method",
        "asymptotic",
        "--errors",
        "integrated",
        "--no-factors",
        "--confidence-level",
        0.8,
    ]
    result = sb.common_trend_break(
        "lp", sb.datasets.load("parity"), entity="country", time="quarter"
    )
    expected = result.confidence_interval(
        0.8, method="asymptotic", errors="integrated", factors=False
    )
    shown = printed(capsys, *PARITY, *flags, "--json")["confidence_interval"]
    assert (shown["lower"], shown["settings"]["theorem"]) == (expected.lower, "5(i)")
    page = " ".join(printed(capsys, *PARITY, *flags).split())
    assert f"80% interval {expected.low_date}-{expected.high_date}; asymptotic, integrated" in page
    assert main([*PARITY, "--no-factors"]) == 2
    assert "--method bootstrap" in capsys.readouterr().err


def test_the_units_dates(capsys, tmp_path):
    table, picture = tmp_path / "units.csv", tmp_path / "units.png"
    page = printed(
        capsys, *PARITY, "--unit-dates", "--errors", "integrated", "--csv", table, "--plot", picture
    )
    result = sb.common_trend_break(
        "lp", sb.datasets.load("parity"), entity="country", time="quarter"
    )
    expected = result.unit_dates(errors="integrated")
    assert list(pd.read_csv(table)["low"]) == list(expected.units["low"])
    assert "Own date" in page
    assert picture.stat().st_size > 1000


@pytest.mark.parametrize("command", ["mean-shift", "multiple-breaks", "find-changes"])
def test_the_level_of_a_series_intervals(command, capsys):
    found = COMMANDS[command](sb.datasets.load("nile")).confidence_interval(0.999)
    expected = found[0] if isinstance(found, list) else found
    page = printed(capsys, command, "--example", "nile", "--confidence-level", 0.999)
    assert "99.9% interval" in page
    assert f"{expected.low_date}-{expected.high_date}" in page


def test_forecasts_weights_and_known_dates(capsys, tmp_path):
    frame = pd.DataFrame(
        {"y": ar_noise(1, 63), "x": ar_noise(2, 63), "w": 1.0 + np.arange(63) % 3},
        pd.RangeIndex(1950, 2013, name="year"),
    )
    past, future = tmp_path / "past.csv", tmp_path / "future.csv"
    frame[:60].to_csv(past)
    frame[60:][["x"]].to_csv(future)
    model = [
        "regression-break",
        past,
        "--formula",
        "y ~ x",
        "--weights",
        "w",
        "--break-date",
        "1970,1990",
    ]
    shown = printed(capsys, *model, "--future", future, "--confidence-level", 0.9, "--json")
    result = sb.regression_break("y ~ x", frame[:60], weights="w", break_index=[21, 41])
    assert shown["statistic"] == pytest.approx(result.statistic)
    assert shown["forecast"]["dates"] == [2010, 2011, 2012]
    assert shown["forecast"]["low"] == pytest.approx(
        list(result.forecast(x=frame[60:], confidence_level=0.9)["low"])
    )
    changes = ["regression-break", past, "--formula", "Y.diff() ~ X.diff()", "--missing", "drop"]
    assert "2012" in printed(capsys, *changes, "--future", future).splitlines()[-1]
    assert main([*map(str, model), "--forecast", "2"]) == 2
    assert "--future FILE" in capsys.readouterr().err
    assert (
        "1972"
        in printed(capsys, "mean-shift", "--example", "nile", "--forecast", 2).splitlines()[-1]
    )
