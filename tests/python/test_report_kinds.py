"""The report on the kinds of series that users bring, at several lengths, frequencies and dates."""

import numpy as np
import pandas as pd
import pytest

import structbreak as sb


def noise(*shape, seed):
    return np.random.default_rng(seed).normal(size=shape)


def dated(y, frequency):
    return pd.Series(y, pd.period_range("1995-01-02", periods=len(y), freq=frequency))


def words(result):
    return " ".join([*result.findings, *result.notes])


def breaks_near(result, *indices, within=5):
    found = result.break_indices
    return len(found) == len(indices) and np.allclose(found, indices, rtol=0, atol=within)


def assert_mostly(is_right, *data):
    """Right in at least 17 of 20 seeds. Each of `data` makes an argument from a seed."""
    reports = (sb.report(*(make(seed) for make in data), threads=1) for seed in range(20))
    assert sum(bool(is_right(result)) for result in reports) >= 17


@pytest.mark.parametrize(("nobs", "frequency", "period"), [(36, "M", 12), (40, "Q", 4)])
def test_a_season_is_no_change(nobs, frequency, period):
    season = 10 + 3 * np.sin(2 * np.pi * np.arange(nobs) / period)
    assert_mostly(
        lambda result: result.conclusion == "no change" and "season" in words(result),
        lambda seed: dated(season + 0.5 * noise(nobs, seed=seed), frequency),
    )


@pytest.mark.parametrize(
    ("nobs", "frequency", "period", "index"),
    [(120, "M", 12, 66), (140, "D", 7, 50), (208, "W", 52.18, 130), (192, "h", 24, 110)],
)
def test_a_season_does_not_move_a_break(nobs, frequency, period, index):
    time = np.arange(nobs)
    mean = 10 + 5 * np.sin(2 * np.pi * time / period) + 1.5 * (time >= index)
    assert_mostly(
        lambda result: breaks_near(result, index, within=6) and "season" in words(result),
        lambda seed: dated(mean + noise(nobs, seed=seed), frequency),
    )


@pytest.mark.parametrize(
    ("nobs", "index", "shift", "wild"),
    [(120, 52, -1.5, {101: -30, 102: 33}), (200, 120, 3, {30: 1e4}), (80, 30, 3, {0: 25, 79: -25})],
)
def test_wild_values_are_named_and_hide_no_break(nobs, index, shift, wild):
    def series(seed):
        y = 3 + shift * (np.arange(nobs) >= index) + noise(nobs, seed=seed)
        y[list(wild)] = list(wild.values())
        return y

    def is_right(result):
        named = all(f"observation {row + 1}" in " ".join(result.notes) for row in wild)
        return named and breaks_near(result, index, within=6)

    assert_mostly(is_right, series)


@pytest.mark.parametrize(("nobs", "start", "end"), [(200, 100, 110), (90, 20, 25)])
def test_a_short_dip_is_two_breaks(nobs, start, end):
    dip = -5 * np.isin(np.arange(nobs), range(start, end))
    assert_mostly(
        lambda result: breaks_near(result, start, end, within=1),
        lambda seed: dip + noise(nobs, seed=seed),
    )


@pytest.mark.parametrize(("nobs", "index"), [(120, 114), (60, 56)])
def test_a_break_near_the_end_is_found_and_doubted(nobs, index):
    assert_mostly(
        lambda result: breaks_near(result, index, within=1) and "regime is short" in words(result),
        lambda seed: 5 * (np.arange(nobs) >= index) + noise(nobs, seed=seed),
    )


@pytest.mark.parametrize(("nobs", "slope", "index"), [(120, 0.2, 70), (200, -0.1, 50)])
def test_a_step_on_a_trend_is_a_change_and_a_drift_is_none(nobs, slope, index):
    time = np.arange(nobs)
    assert_mostly(
        lambda result: breaks_near(result, index, within=1),
        lambda seed: slope * time + 5 * (time >= index) + noise(nobs, seed=seed),
    )
    assert_mostly(
        lambda result: result.break_dates == (),
        lambda seed: (slope + noise(nobs, seed=seed)).cumsum(),
    )


@pytest.mark.parametrize(("nobs", "index", "ratio"), [(200, 120, 3), (150, 50, 0.25)])
def test_a_change_in_variance_has_its_own_field(nobs, index, ratio):
    def is_right(result):
        near = [abs(date - index) <= 10 for date in result.variance_dates] == [True]
        return near and result.conclusion == "no change" and "variance changed" in words(result)

    spread = np.where(np.arange(nobs) < index, 1, ratio)
    assert_mostly(is_right, lambda seed: spread * noise(nobs, seed=seed))


def test_a_faint_shift_brings_no_false_notes():
    assert_mostly(
        lambda result: "could not run" not in words(result) and "persist" not in str(result.notes),
        lambda seed: 0.5 * (np.arange(100) >= 50) + noise(100, seed=seed),
    )


@pytest.mark.parametrize(("nobs", "index", "dummy"), [(100, 50, 80), (160, 100, 30)])
def test_a_dummy_that_is_constant_in_a_regime_is_held_fixed(nobs, index, dummy):
    time = np.arange(nobs)
    assert_mostly(
        lambda result: breaks_near(result, index) and "held fixed" in words(result),
        lambda seed: 3 * (time >= index) + noise(nobs, seed=seed),
        lambda _: 1.0 * (time >= dummy),
    )


@pytest.mark.parametrize("nobs", [40, 150])
def test_a_wild_last_value_is_not_yet_a_shift(nobs):
    def is_right(result):
        return list(result.events["date"]) == [nobs] and "cannot be told apart" in words(result)

    assert_mostly(is_right, lambda seed: noise(nobs, seed=seed) + 33 * np.eye(nobs)[-1])


def test_many_short_regimes_are_counted():
    assert_mostly(
        lambda result: breaks_near(result, *range(12, 144, 12), within=2),
        lambda seed: (
            np.repeat([0, 5, -1, 6, 1, 7] * 2, 12) * np.repeat([1, -1], 72) + noise(144, seed=seed)
        ),
    )


def test_a_flat_stretch_is_noted_and_makes_no_false_breaks():
    assert_mostly(
        lambda result: result.break_indices == (60,) and "flat in 1-60" in words(result),
        lambda seed: np.r_[np.zeros(60), 5 + noise(60, seed=seed)],
    )


def test_a_new_seasonal_pattern_has_its_own_field():
    def is_right(result):
        near = [abs(date.year - 2000) <= 1 for date in result.season_dates] == [True]
        return near and result.conclusion == "no change" and "pattern changed" in words(result)

    season = np.repeat([3, -3], 60) * np.sin(np.pi * np.arange(120) / 6)
    assert_mostly(is_right, lambda seed: dated(season + noise(120, seed=seed), "M"))


@pytest.mark.parametrize("curve", [np.square, np.sin, lambda x: 1 / (1 + np.exp(3 - x))])
def test_a_smooth_curve_has_no_wrinkles_listed(curve):
    y = curve(np.linspace(0, 6, 150)) + 0.001 * noise(150, seed=0)
    assert len(sb.report(y).break_dates) <= 2


def test_a_loud_ending_is_no_shift():
    spread = np.repeat([1, 6], [105, 15])
    assert_mostly(
        lambda result: result.break_dates == (), lambda seed: spread * noise(120, seed=seed)
    )


def test_a_shift_in_a_probability_is_found():
    assert_mostly(
        lambda result: breaks_near(result, 60, within=10),
        lambda seed: np.random.default_rng(seed).binomial(1, np.repeat([0.05, 0.6], 60)),
    )


def test_a_launch_after_zeros_is_one_turn():
    def sales(seed):
        return np.r_[np.zeros(50), np.arange(1, 71) + noise(70, seed=seed)]

    assert_mostly(lambda result: breaks_near(result, 50, within=1), sales)
    assert sb.trend_break(sales(0)).break_indices == (pytest.approx(50, abs=1),)


def test_a_stray_zero_does_not_rule_out_logarithms():
    time = np.arange(120)
    assert_mostly(
        lambda result: list(result.events["index"]) == [51] and "logarithms" in result.form,
        lambda seed: (time != 50) * np.exp(0.03 * (time + noise(120, seed=seed))),
    )


def test_a_regression_on_its_own_lag_is_stable():
    def walk(seed):
        return noise(121, seed=seed).cumsum() + 20 * (np.arange(121) == 50)

    assert_mostly(
        lambda result: result.conclusion == "no change" and "spurious" not in words(result),
        lambda seed: walk(seed)[1:],
        lambda seed: walk(seed)[:-1],
    )


def test_a_new_slope_on_a_seasonal_regressor_is_no_new_season():
    x = 10 * np.sin(np.pi * np.arange(120) / 6) + noise(120, seed=99)
    result = sb.report(dated(np.repeat([2, 3], 60) * x + noise(120, seed=0), "M"), x)
    assert breaks_near(result, 60)
    assert "trend" not in words(result)


def test_units_that_step_in_opposite_directions_are_counted():
    result = sb.report(noise(60, 10, seed=0) + 6 * np.outer(np.arange(60) >= 30, [1, -1] * 5))
    assert result.break_indices == (30,)
    assert "in 10 of the 10 units" in result.findings[0]


def test_growth_is_given_in_percent_a_year():
    quarterly = np.log1p(np.repeat([0.04, 0.01], 80)) / 4
    y = dated(100 * np.exp(quarterly.cumsum() + 1e-5 * noise(160, seed=0)), "Q")
    assert "Growth fell from 4% to 1% a year after 2014Q4." in sb.report(y).findings


def test_the_seat_belt_law_is_found_in_the_raw_casualties():
    logs = sb.datasets.load("seatbelt")
    first_year = logs["ylag12"][:12].set_axis(logs.index[:12] - 12)
    casualties = (10 ** pd.concat([first_year, logs["y"]])).round()
    result = sb.report(casualties)
    assert list(map(str, result.break_dates)) == ["1983-01"]
    assert "yearly season" in words(result)
