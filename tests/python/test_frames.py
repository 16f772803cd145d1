"""Frames with a column of dates, frames of other libraries, and fitted models."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._base.catalogue import catalogue, methods

QUICK = {"pvalue": "none", "covariance": "iid"}
MONTHS = pd.date_range("2015-01-01", periods=80, freq="MS")
Y, X = np.random.default_rng(1).normal(size=(2, 80))
Y[50:] += 8
FRAME = pd.DataFrame({"date": MONTHS, "y": Y, "x": X})


def gaps(index):
    notes = sb.mean_shift(pd.Series(Y[: len(index)], index), pvalue="none").notes
    return [note for note in notes if "gaps" in note]


@pytest.mark.parametrize(
    ("index", "after"),
    [
        (MONTHS.delete(range(20, 30)), "2016-08"),
        (
            pd.date_range("2020-01-01", periods=45).append(MONTHS[-35:] + pd.Timedelta(days=999)),
            "2020-02-14",
        ),
        (pd.date_range("2020-01-01", periods=80).delete(9), "2020-01-09"),
        (pd.bdate_range("2020-01-01", periods=80).delete(range(30, 45)), "2020-02-11"),
        (pd.date_range("2020-01-01", periods=80, freq="h").delete(5), "2020-01-01 04:00:00"),
        (pd.Index(2000 + np.delete(np.arange(80), 6) / 12), "2000-06"),
    ],
)
def test_uneven_stamps_get_a_note(index, after):
    (note,) = gaps(index)
    assert f"after {after};" in note


SPRING = pd.date_range("2021-03-27", periods=80, freq="h", tz="Europe/Berlin")


@pytest.mark.parametrize(
    "index",
    [
        pd.bdate_range("2021-03-01", periods=80).delete([24, 25, 60]),
        *(pd.date_range("2000", periods=80, freq=step) for step in ("ME", "BME", "QS", "YE", "W")),
        pd.date_range("2021-03-01", periods=80, tz="Europe/Berlin"),
        SPRING,
        SPRING.tz_localize(None),
        pd.Index(np.round(2000 + np.arange(80) / 12, 2)),
    ],
)
def test_holidays_month_ends_and_daylight_saving_are_no_gaps(index):
    assert gaps(index) == []


@pytest.mark.parametrize(
    "column", [MONTHS, MONTHS.to_period("M"), MONTHS.date, MONTHS.strftime("%Y-%m")]
)
def test_a_frames_only_date_column_is_its_calendar(column):
    frame = pd.DataFrame({"when": column, "y": Y})[::-1].reset_index(drop=True)
    for result in (
        sb.report("y", data=frame),
        sb.report(frame),
        sb.multiple_breaks("y ~ 1", frame),
    ):
        assert [date[:7] for date in result.to_dict()["break_dates"]] == ["2019-02"]
        assert result.notes[0] == "The dates were taken from the column when."
    assert "rose" in sb.report(frame).findings[1]


def test_a_column_of_years_is_no_unit():
    frame = pd.DataFrame({"year": range(1941, 2021), "y": Y})
    assert sb.report(frame).break_dates == (1990,)
    assert sb.common_trend_break(frame.assign(x=X)).n_units == 2
    assert sb.regression_break("y ~ year", frame, **QUICK).breaking_terms == ("const", "year")


@pytest.mark.parametrize("name", sorted(set(methods()) - {"panel_constancy", "panel_breaks"}))
def test_time_works_on_every_method(name):
    method, frame = methods()[name], FRAME.rename(columns={"date": "when"})
    more = {"x": X} if name == "cointegration_break" else {}
    by_name = method(frame[["when", "y"]], time="when", **more)
    assert str(by_name) == str(method(frame.set_index("when")[["y"]], **more))


def test_a_row_number_is_still_a_known_date():
    for date in (50, "2019-02"):
        assert sb.regression_break("y ~ x", FRAME, break_date=date, **QUICK).break_index == 50


@pytest.mark.parametrize(("count", "text"), [(12, "2004-02"), (4, "2012Q2")])
def test_decimal_years_print_as_periods_and_stay_numbers(count, text):
    result = sb.mean_shift(pd.Series(Y, 2000 + np.arange(80) / count))
    assert f"after {text}" in result.verdict
    assert result.break_date == 2000 + 49 / count


@pytest.mark.parametrize("library", ["polars", "pyarrow"])
def test_other_libraries_frames_give_the_pandas_result(library):
    module = pytest.importorskip(library)
    convert = module.from_pandas if library == "polars" else module.Table.from_pandas
    frame = FRAME.assign(s=["a", "b"] * 40, x=FRAME.x.mask(FRAME.index == 7))
    options = {"missing": "drop", **QUICK}
    expected = sb.regression_break("y ~ x + s", data=frame, **options).to_dict()
    assert sb.regression_break("y ~ x + s", data=convert(frame), **options).to_dict() == expected
    named = sb.regression_break(convert(FRAME)["y"], convert(FRAME[["x"]]), **QUICK)
    assert named.breaking_terms == ("const", "x")


@pytest.mark.parametrize("formula", ["y ~ x", "y ~ x - 1"])
def test_a_fitted_model_gives_its_data_names_and_dates(formula):
    formulas = pytest.importorskip("statsmodels.formula.api")
    frame = FRAME.set_index("date")
    expected = sb.regression_break(formula, frame, **QUICK).to_dict()
    assert sb.regression_break(formulas.ols(formula, frame).fit(), **QUICK).to_dict() == expected
    with pytest.raises(sb.InputError, match="only OLS and WLS"):
        sb.regression_break(formulas.glsar(formula, frame).fit())


@pytest.mark.parametrize(
    "work", ["sb.mean_shift(y, threads=1)", "sb.mean_shift(y, replications=10**6)"]
)
def test_the_interpreter_exits_cleanly_with_a_thread_in_the_core(work):
    program = f"""
import threading, time, numpy as np, structbreak as sb
y = np.random.default_rng(0).normal(size=200)
def work():
    while True: {work}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


FITTING = ["cointegration_break", "find_changes", "mean_shift", "multiple_breaks"]
FITTING += ["regression_break", "trend_break", "unit_root", "variance_break"]


@pytest.mark.parametrize("name", FITTING)
@pytest.mark.parametrize("layout", ["column", "index", "plain"])
def test_fitted_and_residuals_add_up_on_the_users_index(name, layout):
    frame = FRAME.assign(y=FRAME.y.mask(FRAME.index == 7))
    frame = (
        frame.drop(columns="date") if layout == "plain" else frame.sample(frac=1, random_state=0)
    )
    frame = frame.set_index("date") if layout == "index" else frame
    takes_x = "x" in catalogue()[name]["parameters"]
    data = ("y ~ x", frame) if takes_x else (frame.drop(columns="x"),)
    result = methods()[name](*data, missing="drop")
    expected = frame["y"].dropna().sort_index()
    pd.testing.assert_series_equal(
        result.fitted + result.residuals, expected, check_names=False, check_freq=False
    )


def test_fitted_values_are_those_of_least_squares_in_each_regime():
    result = sb.multiple_breaks("y ~ x", FRAME, n_breaks=1)
    assert result.regime.tolist() == [1] * 50 + [2] * 30
    for _, part in FRAME.groupby(result.regime):
        line = np.polyval(np.polyfit(part.x, part.y, 1), part.x)
        np.testing.assert_allclose(result.fitted[part.index], line)
    means = sb.mean_shift(FRAME.y)
    np.testing.assert_allclose(means.fitted, FRAME.y.groupby(means.regime).transform("mean"))


def test_a_dummy_that_a_regime_does_not_identify_leaves_a_fit():
    dummy = 1.0 * (np.arange(80) >= 65)
    fitted = sb.multiple_breaks(Y, dummy, n_breaks=1).fitted
    np.testing.assert_allclose(
        fitted, np.repeat([part.mean() for part in np.split(Y, [50, 65])], [50, 15, 15])
    )


@pytest.mark.parametrize(
    ("name", "count", "third"), [("quarter", 4, "2000Q3"), ("month", 12, "2000-03")]
)
def test_years_and_parts_written_as_doubles_are_dates(tmp_path, name, count, third):
    years, parts = np.divmod(np.arange(80.0), count)
    pd.DataFrame({"year": 2000 + years, name: parts + 1, "y": Y}).to_csv(
        tmp_path / "a.csv", index=False
    )
    assert str(sb.read_data(tmp_path / "a.csv").index[2]) == third
