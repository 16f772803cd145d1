import json
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from scipy import stats

import structbreak as sb
from structbreak._base.catalogue import screened_tests
from structbreak._batch.executor import MOST_IN_FLIGHT, map_chunks
from structbreak._cli import main
from structbreak._inputs.columns import as_columns


def shifted(count, shifts=2, nobs=80):
    values = np.random.default_rng(4).normal(size=(nobs, count))
    values[nobs // 2 :, :shifts] += 2.5
    dates = pd.period_range("1990Q1", periods=nobs, freq="Q", name="date")
    return pd.DataFrame(values, dates).add_prefix("s")


@pytest.mark.parametrize("name", screened_tests())
def test_rows_equal_single_calls(name):
    frame, test = shifted(3), screened_tests()[name]
    options = {} if name == "end_of_sample" else {"replications": 1999, "seed": 5}
    if name == "multiple_breaks":
        options["max_breaks"] = 1
    if name == "mean_shift":
        options = {"pvalue": "asymptotic"}  # Its bootstrap stops early; see the next test.
    for column, row in sb.screen(frame, test, "none", **options).iterrows():
        single = test(frame[column], **options)
        assert row.statistic == pytest.approx(single.statistic, rel=1e-10)
        assert row.pvalue == row.adjusted_pvalue == pytest.approx(single.pvalue, rel=1e-10)
        assert row.nobs == single.nobs
        if getattr(single, "break_index", None):
            assert (row.break_index, row.break_date) == (single.break_index, single.break_date)
        if name not in ("adf_gls", "unit_root"):
            assert row.conclusion == single.conclusion


def test_bootstrap_stops_early_only_on_insignificant_columns():
    frame = shifted(6)
    rows = sb.screen(frame, replications=499)
    singles = np.array([sb.mean_shift(frame[name], replications=499).pvalue for name in frame])
    np.testing.assert_array_equal(rows.pvalue.iloc[:2], singles[:2])
    # A count stopped at ten or more exceedances has a relative standard error under a third.
    assert (np.abs(np.log(rows.pvalue / singles)) < 1).all()


def test_change_is_the_difference_of_means():
    frame = shifted(3)
    for column, row in sb.screen(frame, pvalue="none").iterrows():
        y, k = frame[column].to_numpy(), row.break_index
        assert row.change == pytest.approx(y[k:].mean() - y[:k].mean())


def test_adjustments_follow_their_definitions():
    frame = shifted(40, shifts=6)
    fdr = sb.screen(frame, pvalue="asymptotic")
    np.testing.assert_allclose(fdr.adjusted_pvalue, stats.false_discovery_control(fdr.pvalue))
    assert ((fdr.conclusion == "change") == (fdr.adjusted_pvalue <= 0.05)).all()
    holm = sb.screen(frame, adjust="holm", pvalue="asymptotic").sort_values("pvalue")
    expected = (holm.pvalue * np.arange(40, 0, -1)).cummax().clip(upper=1)
    np.testing.assert_allclose(holm.adjusted_pvalue, expected)


def test_bad_columns_get_errors_and_leave_the_rest_alone():
    good = shifted(3)
    frame = good.assign(flat=1.0, gap=good.s0.mask(good.index == "1991Q2"))
    frame.insert(0, "words", "a")
    rows = sb.screen(frame, pvalue="asymptotic")
    assert "text" in rows.error["words"]
    assert "constant" in rows.error["flat"]
    assert "1991Q2" in rows.error["gap"]
    assert rows.loc[["words", "flat", "gap"]].drop(columns="error").isna().all(axis=None)
    alone = sb.screen(good, pvalue="asymptotic").drop(columns="error")
    assert_frame_equal(rows.loc[good.columns, alone.columns], alone)


def test_dates_survive_dropping_and_sorting():
    frame = shifted(2)
    frame.iloc[:7, 0] = np.nan
    row = sb.screen(frame[::-1], missing="drop", pvalue="none").loc["s0"]
    single = sb.mean_shift(frame.s0, missing="drop", pvalue="none")
    assert (row.break_date, row.break_index, row.nobs) == (
        single.break_date,
        single.break_index,
        73,
    )


def test_arrays_are_numbered_and_doubles_are_not_copied():
    frame = shifted(3)
    values = frame.to_numpy()
    assert np.shares_memory(as_columns(frame).sample.values, values)
    assert np.shares_memory(as_columns(values).sample.values, values)
    rows = sb.screen(np.ma.masked_equal(values, values[4, 2]), pvalue="none")
    assert rows.break_date[0] == sb.mean_shift(values[:, 0], pvalue="none").break_date
    assert "observation 5" in rows.error[2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"trimm": 0.1}, "no option 'trimm'"),
        ({"trim": 0.9}, "trim"),
        ({"adjust": "sidak"}, "adjust"),
        ({"test": "report"}, "test must be"),
        ({"test": lambda y: "low"}, "must return a p-value"),
        ({"executor": 2}, "executor must be"),
    ],
)
@pytest.mark.parametrize("pooled", [False, True])
def test_bad_options_raise(options, message, pooled):
    with ThreadPoolExecutor(1) as pool, pytest.raises(sb.InputError, match=message):
        sb.screen(shifted(3), **{"executor": pool if pooled else None} | options)


def test_any_function_of_a_series_is_a_test():
    frame = shifted(4).assign(flat=1.0)
    looped = sb.screen(frame, lambda y: sb.mean_shift(y, pvalue="asymptotic"))
    direct = sb.screen(frame, pvalue="asymptotic")
    assert_frame_equal(looped.drop(columns="change"), direct.drop(columns="change"))
    rows = sb.screen(shifted(4), lambda y: stats.ttest_ind(y.iloc[:40], y.iloc[40:]))
    expected = stats.ttest_ind(frame.iloc[:40, :4], frame.iloc[40:, :4]).pvalue
    np.testing.assert_allclose(rows.adjusted_pvalue, stats.false_discovery_control(expected))


@pytest.mark.parametrize("given", [{"x": np.sin(np.arange(80))}, {"break_date": "1999Q4"}])
def test_regressors_and_known_dates_reach_the_test(given):
    frame, options = shifted(2), {"pvalue": "none", **given}
    singles = [sb.regression_break(frame[name], **options).statistic for name in frame]
    np.testing.assert_allclose(sb.screen(frame, sb.regression_break, **options).statistic, singles)


@pytest.mark.parametrize("processes", [False, True])
def test_executors_give_the_rows_of_one_thread(processes):
    frame = shifted(130, shifts=1).assign(flat=1.0, words="a")
    expected = sb.screen(frame, threads=1)
    # The shifted columns need more draws than the first round makes.
    assert expected.pvalue.min() < 1 / (sb.mean_shift(frame.s0).settings["replications"] + 1)
    pool = ProcessPoolExecutor(2, get_context("spawn")) if processes else ThreadPoolExecutor(2)
    with pool:
        assert_frame_equal(sb.screen(frame, executor=pool), expected, check_exact=True)


def test_chunks_are_made_lazily_and_stop_at_an_error():
    made = []
    chunks = (made.append(number) or number for number in range(10_000))
    with ThreadPoolExecutor(1) as pool, pytest.raises(ZeroDivisionError):
        list(map_chunks(lambda n: 1 / (n - 5), chunks, pool, total=10_000, progress=False))
    assert len(made) <= 5 + MOST_IN_FLIGHT


def test_command_prints_and_saves_the_rows(tmp_path, capsys):
    frame, data, saved = shifted(3).assign(flat=1.0), tmp_path / "in.csv", tmp_path / "out.csv"
    frame.to_csv(data)
    expected = sb.screen(frame, adjust="holm", pvalue="asymptotic")
    command = ["screen", str(data), "--adjust", "holm", "--pvalue", "asymptotic"]
    assert main([*command, "--json", "--csv", str(saved)]) == 0
    for rows in (pd.DataFrame(json.loads(capsys.readouterr().out)["rows"]), pd.read_csv(saved)):
        assert rows["column"].tolist() == list(frame)
        np.testing.assert_allclose(rows.adjusted_pvalue, expected.adjusted_pvalue)
        assert rows.break_date[0] == str(expected.break_date["s0"])
    assert main(command) == 0
    assert "flat was not tested" in capsys.readouterr().out
    assert main([*command, "--test", "adf-gls", "--trim", "0.1"]) == 2
    assert "no option --trim" in capsys.readouterr().err


def test_command_screens_the_units_of_a_long_panel(capsys):
    assert main(["screen", "--example", "grunfeld", "--column", "inv", "--json"]) == 0
    units = sb.datasets.load("grunfeld").iloc[:, 0].unique()
    assert {row["column"] for row in json.loads(capsys.readouterr().out)["rows"]} == set(units)
