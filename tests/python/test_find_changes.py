"""`find_changes` against least squares, the calendar, and data that were built to hold events."""

import pickle

import numpy as np
import pandas as pd
import pytest

import structbreak as sb

TIME = np.arange(120)


def noise(count, seed=1):
    return np.random.default_rng(seed).normal(size=count)


def listed(result):
    return list(zip(result.events["kind"], result.events["index"], strict=True))


def test_sizes_errors_and_fits_are_those_of_least_squares():
    x = noise(120, seed=2)
    y = 0.2 * TIME + 2 * x + 6 * (TIME >= 70) + 15 * (TIME == 30) + noise(120)
    result = sb.find_changes(y, x)
    assert listed(result) == [("outlier", 31), ("level", 70)]
    design = np.c_[TIME == 30, TIME >= 70, np.ones(120), TIME, x]
    sizes, (ssr,), *_ = np.linalg.lstsq(design, y, rcond=None)
    errors = np.sqrt(np.diag(np.linalg.inv(design.T @ design)) * ssr / 115)
    np.testing.assert_allclose(result.events["size"], sizes[:2])
    np.testing.assert_allclose(result.events["std_error"], errors[:2])
    np.testing.assert_allclose(result.fitted, design @ sizes)
    np.testing.assert_allclose(result.adjusted, y - sizes[0] * (TIME == 30))
    assert result.break_indices == (70,)


def test_a_jump_in_a_walk_is_its_change_less_the_drift():
    changes = 1 + noise(120, seed=2) + 12 * (TIME == 60)
    result = sb.find_changes(changes.cumsum(), log=False)
    assert listed(result) == [("level", 60)]
    assert result.events["size"][0] == pytest.approx(
        changes[60] - np.delete(changes, [0, 60]).mean()
    )


@pytest.mark.parametrize("root", [0.8, 1])
def test_an_outlier_in_persistent_noise_is_no_pair_of_steps(root):
    y = np.convolve(noise(120, seed=2), root**TIME)[:120] + 8 * (TIME == 40)
    assert listed(sb.find_changes(y)) == [("outlier", 41)]


def test_the_nile_and_the_real_interest_rate():
    assert sb.find_changes(sb.datasets.load("nile")).break_dates == (1898,)  # Cobb (1978)
    dates = sb.find_changes(sb.datasets.load("realint")).break_dates
    assert list(map(str, dates)) == ["1972Q3", "1980Q3"]  # Garcia and Perron (1996)


def test_options_fix_each_choice():
    y = 50 + 3 * (TIME % 4) + 6 * (TIME >= 70) + 20 * (TIME == 30) + noise(120)
    chosen = sb.find_changes(y, period=4, log=True, trend=True).settings
    assert (chosen["period"], chosen["log"], chosen["trend"]) == (4, True, True)
    assert "season" not in sb.find_changes(y, period=1).form
    assert set(sb.find_changes(y, period=4, kinds="level").events["kind"]) == {"level"}
    assert sb.find_changes(y, period=4, kinds=["outlier"]).n_breaks == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"period": 61}, "half of the 120"),
        ({"period": 0}, "must be 1, for no season"),
        ({"log": True}, "needs positive values"),
        ({"kinds": []}, "kinds is empty"),
        ({"kinds": "dip"}, "kinds"),
    ],
)
def test_a_bad_option_is_refused(options, cause):
    with pytest.raises(sb.InputError, match=cause):
        sb.find_changes(noise(120), **options)


MONTHS = pd.period_range("2001-01", periods=120, freq="M")


@pytest.mark.parametrize(
    "index",
    [
        MONTHS,
        MONTHS.to_timestamp(how="end").normalize(),
        MONTHS.to_timestamp().tz_localize("Asia/Tokyo"),
        MONTHS.astype(str),
        pd.Index(2001 + TIME / 12),
    ],
)
def test_months_in_any_form_keep_their_phase_across_a_gap(index):
    y = pd.Series(8 * (TIME % 12 == 11) + noise(120), index)
    kept = y.drop(y.index[40:45])
    result = sb.find_changes(kept)
    assert result.events.empty
    assert result.settings["period"] == 12
    assert result.adjusted.std() < 1.1


def test_holidays_do_not_put_a_business_week_out_of_step():
    days = pd.bdate_range("2020-01-01", periods=300).delete([20, 90, 150])
    result = sb.find_changes(pd.Series(6 * (days.day_of_week == 0) + noise(297), days))
    assert (result.settings["period"], len(result.events)) == (5, 0)


@pytest.mark.parametrize("payday", [lambda d: d.day.isin([25, 26, 27]), lambda d: d.is_month_end])
def test_a_payday_is_a_season(payday):
    days = pd.date_range("2019-11-01", periods=600)
    result = sb.find_changes(pd.Series(10 * payday(days) + noise(600), days))
    assert result.events.empty
    assert "monthly season" in result.form


@pytest.mark.parametrize("period", [None, 168])
def test_office_hours_are_a_season(period):
    hours = pd.date_range("2024-01-01", periods=672, freq="h")
    at_work = hours.hour.isin(range(9, 18)) & (hours.day_of_week < 5)
    assert sb.find_changes(pd.Series(10 * at_work + noise(672), hours), period=period).events.empty


def test_a_season_is_found_without_a_calendar():
    assert sb.find_changes(5 * (TIME % 7 == 0) + noise(120)).settings["period"] == 7


def test_many_outliers_are_all_listed():
    wild = np.random.default_rng(3).choice(np.arange(5, 2000, 10), 60, replace=False)
    y = noise(2000) + 2 * (np.arange(2000) >= 1200)
    y[wild] += 20
    events = sb.find_changes(y).events
    assert set(events.query("kind == 'outlier'")["index"]) == set(wild + 1)
    assert list(events.query("kind == 'level'")["index"]) == [pytest.approx(1200, abs=3)]


def test_exact_steps_and_turns_are_dated_exactly():
    assert sb.find_changes(np.repeat([5, 5.25, 4, 4.5], [10, 3, 20, 7])).break_indices == (
        10,
        13,
        33,
    )
    assert listed(sb.find_changes(TIME + np.maximum(TIME - 50, 0))) == [("slope", 51)]


def test_the_result_is_saved_and_drawn():
    pytest.importorskip("matplotlib")
    result = sb.find_changes(3 * (TIME >= 70) + 1e4 * (TIME == 30) + noise(120))
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    (axes,) = result.plot().axes
    assert axes.get_ylim()[1] < 20
    assert "Outlier, above the scale" in axes.get_legend_handles_labels()[1]
