"""Forecasts from the last regime."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

import structbreak as sb
from support import ar_noise, assert_same_rate, step, walk

X = ar_noise(2, 80)
Y = X * (1 + 2 * step(80, 50)) + 3 * step(80, 50) + ar_noise(1, 80)
FRAME = pd.DataFrame({"y": Y, "x": X, "g": pd.Categorical(list("bcab" * 20), list("cba"))})
NEW = pd.DataFrame({"x": [0.5, -1, 2], "g": list("aab")})
QUICK = {"break_index": 50, "pvalue": "none"}


def test_with_white_noise_it_is_the_last_regimes_textbook_interval():
    ahead = sb.regression_break(Y, X, **QUICK).forecast(x=NEW["x"].to_numpy(), confidence_level=0.9)
    w, new = np.c_[np.ones(30), X[50:]], np.c_[np.ones(3), NEW["x"]]
    beta, (ssr,), *_ = np.linalg.lstsq(w, Y[50:], rcond=None)
    errors = np.sqrt(ssr / 28 * (1 + np.diag(new @ np.linalg.solve(w.T @ w, new.T))))
    reach = stats.t.ppf(0.95, 28) * errors
    np.testing.assert_allclose(
        ahead.T, [new @ beta, errors, new @ beta - reach, new @ beta + reach]
    )
    assert list(ahead.index) == [80, 81, 82]


def test_with_autoregressive_noise_it_is_goldbergers_predictor():
    y = 4 * step(120, 70) + ar_noise(4, 120, 0.6)
    result = sb.mean_shift(y, pvalue="none")
    ahead = result.forecast(200)
    assert ahead.attrs["settings"]["lags"] == 1
    gaps = ahead["forecast"] - ahead["forecast"].iloc[-1]
    phi = gaps.iloc[1] / gaps.iloc[0]
    assert phi == pytest.approx(0.6, abs=0.15)
    covariance = linalg.toeplitz(phi ** np.arange(125)) / (1 - phi**2)
    w = np.c_[np.ones(125), step(125, result.break_index)]
    precision, across = np.linalg.inv(covariance[:120, :120]), covariance[120:, :120]
    spread = np.linalg.inv(w[:120].T @ precision @ w[:120])
    beta = spread @ w[:120].T @ precision @ y
    expected = w[120:] @ beta + across @ precision @ (y - w[:120] @ beta)
    np.testing.assert_allclose(ahead["forecast"][:5], expected)
    doubt = w[120:] - across @ precision @ w[:120]
    errors = np.diag(
        covariance[120:, 120:] - across @ precision @ across.T + doubt @ spread @ doubt.T
    )
    ratios = ahead["standard_error"][:5] / np.sqrt(errors)
    np.testing.assert_allclose(ratios, ratios.iloc[0])


def test_a_walk_goes_on_from_its_last_value_with_the_last_drift():
    y = walk(3, 150) + 2 * np.maximum(np.arange(150) - 79, 0)
    result = sb.trend_break(y, n_breaks=1)
    ahead, k = result.forecast(4), result.break_indices[0]
    changes, steps = np.diff(y)[k - 1 :], np.arange(1, 5)
    np.testing.assert_allclose(ahead["forecast"], y[-1] + steps * changes.mean())
    errors = changes.std(ddof=1) * np.sqrt(steps + steps**2 / len(changes))
    np.testing.assert_allclose(ahead["standard_error"], errors)


TIME = np.arange(126)
PATHS = {
    "mean": (lambda y: sb.mean_shift(y, pvalue="none"), lambda u: 3 * (TIME >= 60) + u),
    "trend": (
        lambda y: sb.trend_break(y, n_breaks=1, replications=99),
        lambda u: 0.3 * abs(TIME - 60) + u,
    ),
    "variance": (
        lambda y: sb.variance_break(y, n_breaks=1),
        lambda u: u * np.where(TIME >= 60, 4, 1),
    ),
    "season": (
        lambda y: sb.find_changes(pd.Series(y, pd.period_range("2000-01", periods=120, freq="M"))),
        lambda u: np.exp(
            3 + 0.02 * TIME + 0.2 * np.sin(TIME * np.pi / 6) + 0.4 * (TIME >= 60) + 0.03 * u
        ),
    ),
}


@pytest.mark.parametrize("kind", PATHS)
def test_the_interval_covers(kind):
    fit, path = PATHS[kind]
    inside = []
    for y in map(path, ar_noise(11, (120, 126), 0.3)):
        last = fit(y[:120]).forecast(6, confidence_level=0.8).iloc[-1]
        inside.append(last["low"] <= y[-1] <= last["high"])
    assert_same_rate(inside, 0.8, 10**6)


def test_a_business_week_keeps_its_days_and_an_outlier_at_the_end_is_not_carried_on():
    days = pd.bdate_range("2021-01-04", periods=210)
    truth = 50 + 6 * (days.day_of_week == 4) + 5 * step(210, 120)
    y = pd.Series(truth + 0.3 * ar_noise(5, 210) + 20 * (np.arange(210) == 201), days)
    ahead = sb.find_changes(y.iloc[:203].drop(days[[14, 77]])).forecast(7)
    assert list(ahead.index) == list(days[203:])
    np.testing.assert_allclose(ahead["forecast"], truth[203:], atol=0.3)


@pytest.mark.parametrize("model", ["level", "trend", "regime", "regime-trend"])
def test_a_long_run_relation_is_carried_on(model):
    x, time = walk(6, 103), np.arange(103)
    y = 2 * x + 5 * step(103, 50) + 0.3 * time * ("trend" in model) + 0.01 * ar_noise(7, 103)
    ahead = sb.cointegration_break(y[:100], x[:100], model=model, pvalue="none").forecast(x=x[100:])
    np.testing.assert_allclose(ahead["forecast"], y[100:], atol=0.04)


@pytest.mark.parametrize(
    ("formula", "columns"),
    [
        ("y ~ x + g", lambda d: np.c_[d["x"], d["g"] == "b", d["g"] == "a"]),
        ("y ~ poly(x, 2)", lambda d: np.c_[d["x"], d["x"] ** 2]),
        ("y ~ center(x) + lag(x)", lambda d: np.c_[d["x"], d["x"].shift()]),
    ],
)
def test_a_formula_keeps_its_levels_scales_and_lags(formula, columns):
    frame = FRAME.set_axis(range(1941, 2021))
    result = sb.regression_break(formula, frame[::-1], missing="drop", **QUICK)
    x = columns(pd.concat([FRAME.astype({"g": str}), NEW], ignore_index=True))
    expected = sb.regression_break(Y, x[:80], missing="drop", **QUICK).forecast(x=x[80:])
    ahead = pickle.loads(pickle.dumps(result)).forecast(data=NEW)
    np.testing.assert_allclose(ahead, expected)
    assert list(ahead.index) == [2021, 2022, 2023]


def test_arrays_are_in_the_order_given_when_a_column_is_held_fixed():
    x = np.c_[X, ar_noise(8, 80)]
    result = sb.regression_break(Y, x, fixed=["x1"], **QUICK)
    by_name = result.forecast(x=pd.DataFrame({"x2": [2.0], "x1": [1.0]}))
    np.testing.assert_allclose(result.forecast(x=[1, 2]), by_name)
    apart = sb.regression_break(Y, x[:, 1], fixed=X, **QUICK)
    np.testing.assert_allclose(apart.forecast(x=[[2, 1]]), by_name)


def test_weights_give_the_weighted_mean():
    weights = 1 + np.arange(80) % 4
    y = 3 * step(80, 50) + ar_noise(1, 80) / np.sqrt(weights)
    ahead = sb.multiple_breaks(y, weights=weights).forecast()
    assert ahead["forecast"].item() == pytest.approx(np.average(y[50:], weights=weights[50:]))


@pytest.mark.parametrize(
    "dates",
    [
        pd.period_range("2000Q1", periods=83, freq="Q"),
        pd.period_range("2000-01", periods=166, freq="M")[::2].asfreq("M"),
        pd.DatetimeIndex(
            pd.date_range("2000-01-31", periods=83, freq=pd.offsets.MonthEnd()).to_numpy()
        ),
        pd.date_range("2021-01-08", periods=83, freq="D", tz="Europe/Paris"),
        pd.Index(2000 + np.arange(83) / 4),
        pd.Index(range(1600, 2015, 5)),
        pd.bdate_range("2021-01-04", periods=83, freq="C", weekmask="Sun Mon Tue Wed Thu"),
        pd.bdate_range("2021-01-06", periods=83).to_period("D"),
        pd.date_range("2000-01-01", periods=83, freq="MS").to_period("D"),
        pd.date_range("2000-01-01", periods=83, freq="BMS"),
        pd.date_range("2000-01-01", periods=83, freq=pd.offsets.BQuarterEnd()),
        pd.date_range("2021-01-08 10:00", periods=83, freq=pd.offsets.BusinessHour(end="13:00")),
        pd.Index(pd.date_range("2021-01-08", periods=83, freq="W").date),
    ],
)
def test_the_calendar_goes_on(dates):
    ahead = sb.mean_shift(pd.Series(Y, dates[:80]), pvalue="none").forecast(3)
    assert list(ahead.index) == list(dates[80:])


def test_units_and_levels_of_y_do_not_matter_and_text_labels_give_steps():
    plain = sb.mean_shift(Y, pvalue="none").forecast(2)
    ahead = sb.mean_shift(
        pd.Series(1e150 * (Y + 1e6), [f"n{t}" for t in range(80)]), pvalue="none"
    ).forecast(2)
    np.testing.assert_allclose(ahead / 1e150 - [1e6, 0, 1e6, 1e6], plain, rtol=1e-7)
    assert ahead.index.name == "step"


@pytest.mark.parametrize(
    ("formula", "asked", "message"),
    [
        ("y ~ x", {}, "needs the future values of x"),
        ("y ~ 1", {"x": NEW}, "no regressors"),
        ("y ~ 1", {"steps": 0}, "at least 1"),
        ("y ~ 1", {"confidence_level": 95}, "between 0 and 1"),
        ("y ~ x", {"x": NEW, "steps": 5}, "have 3 rows"),
        ("y ~ x", {"x": np.ones((3, 2))}, "shape"),
        ("y ~ x", {"x": NEW[["g"]]}, "lack x"),
        ("y ~ lag(y)", {"x": NEW}, "missing or infinite at step 2"),
        ("y ~ g", {"x": NEW.assign(g="z")}, "value that the sample lacks"),
        ("y ~ I(x - x.mean())", {"x": NEW}, "changes over the sample"),
    ],
)
def test_what_cannot_be_forecast(formula, asked, message):
    result = sb.regression_break(formula, FRAME, missing="drop", **QUICK)
    with pytest.raises(sb.InputError, match=message):
        result.forecast(**asked)


def test_a_coefficient_that_the_last_regime_lacks_is_not_guessed():
    dummy = 1.0 * (np.arange(80) % 10 == 3) * (np.arange(80) < 40)
    result = sb.multiple_breaks(Y - X + 9 * step(80, 50), dummy, n_breaks=1)
    assert np.isfinite(result.forecast(x=[0.0]).to_numpy()).all()
    with pytest.raises(sb.InputError, match="Step 2 cannot be forecast"):
        result.forecast(x=[0.0, 1.0])


MONTHLY = FRAME.set_axis(pd.period_range("2000-01", periods=80, freq="M"))


@pytest.mark.parametrize("rows", [slice(79, 73, -1), slice(76, 80), slice(6)])
@pytest.mark.parametrize("stamped", [False, True])
def test_future_dates_must_follow_on(rows, stamped):
    result = sb.regression_break("y ~ x", MONTHLY[:74], **QUICK)
    whole = MONTHLY.to_timestamp(how="end") if stamped else MONTHLY
    assert list(result.forecast(data=whole[74:]).index) == list(whole.index[74:])
    with pytest.raises(sb.InputError, match="follow on from 2006-02"):
        result.forecast(data=whole.iloc[rows])


def test_rows_dropped_at_the_end_are_the_future():
    open_ended = MONTHLY.assign(y=MONTHLY["y"].where(np.arange(80) < 74))
    one, other = (
        sb.regression_break("y ~ lag(x)", frame, missing="drop", **QUICK).forecast(
            data=MONTHLY[74:]
        )
        for frame in (open_ended, MONTHLY[:74])
    )
    pd.testing.assert_frame_equal(one, other)


@pytest.mark.parametrize("week", ["Mon Tue Wed Thu Fri", "Mon Tue Wed Thu Fri Sat"])
def test_a_working_week_written_as_text_keeps_its_season(week):
    days = pd.bdate_range("2020-01-01", periods=208, freq="C", weekmask=week)
    truth = 100 + 10.0 * days.day_of_week
    y = pd.Series(truth + 0.1 * ar_noise(9, 208), days.astype(str))
    np.testing.assert_allclose(
        sb.find_changes(y[:200]).forecast(8)["forecast"], truth[200:], atol=0.2
    )


def test_future_values_of_other_types_and_forms():
    frame = FRAME.assign(q=np.arange(80) % 3, b=X > 0)
    result = sb.regression_break("y ~ C(q) + b", frame, fixed=frame[["x"]], **QUICK)
    expected = result.forecast(data=pd.DataFrame({"q": [1, 2], "b": [True, False], "x": 3.0}))
    np.testing.assert_allclose(
        result.forecast(data={"q": [1.0, 2.0], "b": [1, 0], "x": 3}), expected
    )


def test_numbers_with_no_steady_step_are_not_continued():
    dates = pd.period_range("2000-01", periods=80, freq="M").strftime("%Y%m").astype(int)
    assert sb.mean_shift(pd.Series(Y, dates), pvalue="none").forecast().index.name == "step"


def test_a_reports_results_forecast_only_from_the_users_own_data():
    gdp = sb.datasets.load("gdp")
    results = sb.report(gdp).results
    assert results["find_changes"].forecast()["forecast"].item() == pytest.approx(
        gdp.iloc[-1], rel=0.02
    )
    with pytest.raises(sb.InputError, match="transformed"):
        results["trend_break"].forecast()
