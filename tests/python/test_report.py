"""The report reaches the answer that the data were built, or are known, to have."""

import json
import pickle
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._cli import main

NILE = sb.datasets.load("nile")


def noise(*shape, seed=1):
    return np.random.default_rng(seed).normal(size=shape)


def text(result):
    return " ".join(result.summary().split())


def long_panel(change):
    x, errors = noise(2, 120, 4)
    y = x * (1 + change * (np.arange(120) >= 60))[:, None] + errors
    index = pd.MultiIndex.from_product([range(1901, 2021), list("abcd")], names=["year", "firm"])
    return pd.DataFrame({"y": y.ravel(), "x": x.ravel()}, index).reset_index()


def test_the_nile_shifted_once():
    result = sb.report(NILE)
    assert (result.conclusion, result.break_dates) == ("change", (1898,))
    assert f"fell by {NILE.loc[:1898].mean() - NILE.loc[1899:].mean():.2f}" in text(result)
    assert result.results["mean_shift"].to_dict() == sb.mean_shift(NILE).to_dict()


def test_the_real_interest_rate_has_two_breaks():
    result = sb.report(sb.datasets.load("realint"))
    assert list(map(str, result.break_dates)) == ["1972Q3", "1980Q3"]
    assert "The test for one break does not confirm it" in text(result)


@pytest.mark.parametrize(
    ("y", "transform", "form"),
    [
        (2000 * np.exp(np.cumsum(0.008 + 0.01 * noise(300))), "logdiff", "drift, in logarithms"),
        (noise(400).cumsum(), "diff", "like a random walk"),
        (noise(100) + np.linspace(-3, 3, 100), None, "a linear trend"),
        (np.arange(50.0), None, "a straight line"),
    ],
)
def test_a_trend_or_random_walk_is_named_and_gets_no_dates(y, transform, form):
    result = sb.report(y)
    assert (result.conclusion, result.break_dates) == ("no change", ())
    assert result.to_dict()["transform"] == transform
    assert form in text(result)


def test_the_results_keep_their_names():
    names = {"mean_shift", "multiple_breaks", "regimes", "adf_gls", "adf_gls_regimes", "trend"}
    results = sb.report(NILE).results
    assert names <= results.keys()
    assert results["find_changes"].to_dict() == sb.find_changes(NILE).to_dict()
    assert results["trend"].breaking_terms == ("const", "time")


def test_a_result_on_differences_keeps_the_callers_dates():
    y = pd.Series((noise(200) * np.repeat([1, 4], 100)).cumsum(), index=range(1801, 2001))
    result = sb.report(y)
    direct = sb.variance_break(y.diff().dropna())
    assert result.variance_dates == result.results["variance_break"].break_dates
    assert result.variance_dates == direct.break_dates
    assert f"variance changed once, after {direct.break_dates[0]}" in text(result)


@pytest.mark.parametrize("build", [np.asarray, np.cumsum])
def test_false_alarms_are_rare(build):
    claims = sum(sb.report(build(y)).conclusion == "change" for y in noise(20, 100))
    assert claims <= 3  # Exceeded with probability 0.016 at a rate of 5%.


def test_white_noise_shows_no_change():
    assert sb.report(noise(100)).findings[0].startswith("There is no evidence of change")


def test_a_shift_that_is_undone_is_found():
    assert sb.report(noise(120) + np.repeat([0, 8, 0], 40)).break_dates == (40, 80)


def test_a_method_that_cannot_run_becomes_a_note():
    step = sb.report(np.repeat([0.0, 1.0], 30))
    assert step.break_dates == (30,)
    assert "From 0 it rose by 1 to 1." in step.findings
    assert any("could not run" in note for note in step.notes)


def test_a_tiny_sample_shows_only_an_evident_shift():
    assert sb.report(noise(10)).conclusion == "inconclusive"
    assert sb.report(noise(10) + np.repeat([0, 100], 5)).break_dates == (5,)


@pytest.mark.parametrize(
    ("y", "cause"), [([1.0] * 50, "constant"), ([1, 2], "too short"), ([*NILE, np.nan], "missing")]
)
def test_unusable_data_are_refused(y, cause):
    with pytest.raises(sb.InputError, match=cause):
        sb.report(y)


def test_dropped_values_keep_the_dates():
    result = sb.report(NILE.mask(NILE.index == 1880), missing="drop")
    assert (result.break_dates, result.nobs) == ((1898,), 99)
    assert "1880" in result.notes[0]


def test_a_column_takes_its_dates_from_time():
    assert sb.report("flow", data=NILE.reset_index(), time="year").break_dates == (1898,)


def test_regressions():
    x, errors = noise(2, 150)
    frame = pd.DataFrame({"x": x, "y": x * np.repeat([1, 4], 75) + errors})
    (date,) = sb.report("y ~ x", frame).break_dates
    assert abs(date - 75) <= 3
    assert sb.report(x + errors, x).conclusion == "no change"
    assert "spurious" in text(sb.report(errors.cumsum(), x.cumsum()))


def test_panels():
    layout = {"entity": "firm", "time": "year"}
    (date,) = sb.report("y ~ x", long_panel(1.5), **layout).break_dates
    assert abs(date - 1960) <= 3
    assert sb.report("y ~ x", long_panel(0), **layout).conclusion == "no change"
    assert "need stationary" in text(
        sb.report("inv ~ value", sb.datasets.load("grunfeld"), **layout)
    )


def test_a_wild_value_does_not_hide_a_panels_change():
    frame = long_panel(1.5)
    frame.loc[41, "y"] = 1e4
    result = sb.report("y ~ x", frame, entity="firm", time="year")
    assert abs(result.break_dates[0] - 1960) <= 3
    assert "1 outlier: b at 1911" in text(result)
    assert list(result.results["panel_sup"].units.index) == list("abcd")


def test_a_panel_of_trends_gets_a_verdict():
    time = np.arange(60)[:, None]
    steady = 0.3 * time + noise(60, 6)
    assert sb.report(steady).conclusion == "no change"
    for change in (0.5 * np.maximum(time - 29, 0), 3 * (time >= 30)):
        (index,) = sb.report(steady + change).break_indices
        assert abs(index - 30) <= 2


def test_a_long_run_relation_that_shifts_is_dated():
    x = (0.3 + noise(200)).cumsum()
    stable = sb.report(x + noise(200, seed=2), x)
    assert stable.conclusion == "no change"
    assert "they are cointegrated" in text(stable)
    (index,) = sb.report(x * np.repeat([1, 1.5], 100) + noise(200, seed=2), x).break_indices
    assert abs(index - 100) <= 2


def test_the_result_is_frozen_and_survives_export():
    result = sb.report(NILE)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["break_dates"] == [1898]
    assert result.to_frame().loc["flow", "conclusion"] == "change"
    assert "1097.75" in result.to_latex()
    assert "1097.75" in result._repr_html_()
    with pytest.raises(FrozenInstanceError):
        result.conclusion = "no change"


@pytest.mark.parametrize("y", [NILE, pd.Series(noise(100))])
def test_a_name_stays_text_on_the_page(y):
    pytest.importorskip("matplotlib")
    page = sb.report(y.rename("<script>")).to_html()
    assert "&lt;script&gt;" in page
    assert "<script" not in page


def test_the_command_prints_and_writes_the_page(tmp_path, capsys):
    pytest.importorskip("matplotlib")
    page = tmp_path / "nile.html"
    assert main(["report", "--example", "nile", "--html", str(page)]) == 0
    for output in (capsys.readouterr().out, page.read_text("utf-8")):
        for part in ("1871-1898", "1899-1970", "1097.75", "849.97", "P-value", "95% interval"):
            assert part in output


def test_the_command_reads_a_panel(tmp_path, capsys):
    file = tmp_path / "panel.csv"
    long_panel(1.5).to_csv(file, index=False)
    flags = ["--formula", "y ~ x", "--entity", "firm", "--time", "year", "--json"]
    assert main(["report", str(file), *flags]) == 0
    assert json.loads(capsys.readouterr().out)["conclusion"] == "change"


def test_a_long_frame_may_have_its_units_as_the_index():
    frame = long_panel(0)
    by_index = sb.report(frame.set_index("firm")[["year", "y"]], time="year")
    assert by_index.to_dict() == sb.report("y", frame, entity="firm", time="year").to_dict()
