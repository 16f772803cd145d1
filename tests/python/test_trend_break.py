"""`trend_break`, and the test for a panel that pools its statistic."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import structbreak as sb
from reference import wandering as literal
from support import ar_noise, assert_same_bits, dataset, has_note, step, walk

ITALY = 100 * sb.datasets.load("parity").query("country == 'ITA'").set_index("quarter")["lp"]
GDP = 100 * np.log(sb.datasets.load("gdp"))
each_model = pytest.mark.parametrize("model", ["joint", "disjoint"])


@each_model
@pytest.mark.parametrize(("phi", "nobs", "trim"), [(0, 30, 0.1), (0.7, 83, 0.23), (1, 120, 0.05)])
def test_the_scans_equal_a_refit_at_each_date(model, phi, nobs, trim):
    y = ar_noise(nobs, nobs, phi) + 0.2 * step(nobs, nobs // 3).cumsum()
    result = sb.trend_break(y, model=model, trim=trim, pvalue="none")
    statistic, path = literal.slope_statistic(y, model, int(trim * nobs))
    assert result.statistic == pytest.approx(statistic, rel=1e-9)
    assert_allclose(result.path, path, rtol=1e-8)
    assert result.break_index == literal.trend_date(y, model, int(trim * nobs))


@pytest.mark.parametrize(
    ("y", "model", "statistic"),
    [
        (dataset("nile"), "joint", 1.05839221),
        (dataset("nile"), "disjoint", 2.76966730),
        (ITALY, "joint", 9.18214017),
        (ITALY, "disjoint", 11.37620127),
        (GDP, "joint", 1.95788161),
    ],
)
def test_check_values_of_an_independent_implementation(y, model, statistic):
    assert sb.trend_break(y, model=model, pvalue="none").statistic == pytest.approx(statistic, 1e-8)


def test_italian_inflation_slowed_and_us_growth_did_not():
    italy, us = sb.trend_break(ITALY), sb.trend_break(GDP)
    assert (italy.conclusion, *map(str, italy.break_dates)) == ("change", "1984Q1")
    assert_allclose(italy.regimes["growth"], [3.87545191, 1.21225487], rtol=1e-7)
    assert_allclose(italy.regimes["growth_se"], [0.2724809, 0.10985284], rtol=1e-6)
    assert (us.conclusion, us.break_indices) == ("no change", ())
    assert us.pvalue == pytest.approx(0.46, abs=0.055)
    assert_allclose(us.regimes[["growth", "growth_se"]], [[0.77580627, 0.09962035]], rtol=1e-7)


@each_model
def test_a_common_trend_changes_only_the_growth(model):
    y = walk(1, 90) + 2 * step(90, 40).cumsum()
    plain, tilted = (sb.trend_break(y + s * np.arange(90), model=model) for s in (0, 50))
    assert (tilted.pvalue, tilted.break_indices) == (plain.pvalue, plain.break_indices)
    assert_allclose(tilted.regimes["growth"] - 50, plain.regimes["growth"], atol=1e-8)


@pytest.mark.parametrize("slopes", [(0, 3), (0, 3, 6), (0, 3, 0), (0, 3, 0, 3)], ids=str)
def test_clear_turns_of_a_random_walk_are_counted_and_dated(slopes):
    length = 240 // len(slopes)
    result = sb.trend_break(walk(2, 240) + np.repeat(slopes, length).cumsum(), replications=399)
    assert result.conclusion == "change"
    assert_allclose(result.break_indices, np.arange(length, 240, length), atol=2)
    assert (result.regimes["growth_low"] < np.add(slopes, 0.2)).all()
    assert (result.regimes["growth_high"] > np.subtract(slopes, 0.2)).all()
    assert all(interval.high - interval.low < 12 for interval in result.confidence_interval())


def test_a_given_count_dates_a_line_without_noise():
    y = np.repeat([1.0, -2, 0.5], [30, 25, 45]).cumsum()
    result = sb.trend_break(y, n_breaks=2)
    assert (result.break_indices, result.pvalue) == ((30, 55), None)
    assert_allclose(result.regimes["growth"], [1, -2, 0.5], atol=1e-9)


def test_a_step_is_told_from_a_spike():
    y = walk(3, 150) + 0.3 * np.arange(150)
    stepped = sb.trend_break(y + 12 * step(150, 70) - 12 * step(150, 110), model="level")
    assert stepped.break_indices == (70, 110)
    assert_allclose(stepped.regimes["step"], [0, 12, -12], atol=3)
    spiked = sb.trend_break(y + 12 * (np.arange(150) == 70), model="level")
    assert (spiked.conclusion, spiked.n_breaks) == ("no change", 0)
    assert has_note(spiked, "spike")
    assert has_note(sb.trend_break(y + 15 * step(150, 70)), 'model="level"')


@pytest.mark.parametrize("count", [2, 3, 4])
def test_steps_do_not_hide_each_other(count):
    dates = tuple(range(30, 30 * count + 1, 30))
    y = walk(4, 150) + sum(15 * step(150, date) for date in dates)
    assert sb.trend_break(y, model="level").break_indices == dates


def test_a_step_among_fat_tailed_shocks_gets_a_warning():
    fat = np.random.default_rng(0).standard_t(3, 300).cumsum()
    jump = 200 * step(300, 100)
    assert has_note(sb.trend_break(fat + jump, model="level"), "have fat tails")
    assert not has_note(sb.trend_break(walk(0, 300) + jump, model="level"), "have fat tails")


def test_the_nile_has_no_step_if_it_may_have_a_unit_root():
    result = sb.trend_break(dataset("nile"), model="level")
    assert result.pvalue == pytest.approx(0.17231959, abs=1e-7)
    assert has_note(result, "mean_shift")


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (walk(0, 29), {}, "30"),
        (np.arange(50.0), {}, "straight line"),
        (step(60, 30).cumsum(), {}, "n_breaks = 1"),
        (walk(0, 50), {"trim": 0.04}, "trim"),
        (walk(0, 50), {"n_breaks": 10}, "from 0 to 9"),
        (walk(0, 50), {"tails": "normal"}, "tails"),
    ],
)
def test_a_refusal_names_its_cause(y, options, words):
    with pytest.raises(sb.InputError, match=words):
        sb.trend_break(y, **options)


def test_threads_and_vector_code_change_no_bit():
    y = walk(4, 100) + 1.5 * (step(100, 30) - step(100, 65)).cumsum()

    def call(threads):
        one = sb.trend_break(y, replications=199, threads=threads)
        panel = sb.common_trend_break(walk(5, (4, 50)).T, pvalue="bootstrap", threads=threads)
        ends = [(interval.low, interval.high) for interval in one.confidence_interval()]
        return one.statistic, one.pvalue, one.regimes["growth"], ends, panel.pvalue

    assert_same_bits(call)


@each_model
def test_a_panel_sums_its_units_statistics(model):
    y = walk(6, (5, 60)).T
    tested = sb.common_trend_break(y, model=model, pvalue="bootstrap", replications=99)
    units = [literal.slope_statistic(unit, model, 9)[0] for unit in y.T]
    assert tested.statistic == pytest.approx(sum(units), rel=1e-9)
    assert tested.break_index == sb.common_trend_break(y, model=model).break_index


def test_a_panel_shows_a_rise_that_its_units_hide():
    y, rise = walk(7, (50, 100)).T, 0.5 * step(100, 50).cumsum()[:, None]
    assert sb.common_trend_break(y, pvalue="bootstrap", replications=199).conclusion == "no change"
    tested = sb.common_trend_break(y + rise, pvalue="bootstrap", replications=199)
    assert tested.conclusion == "change"
    assert "bootstrap" in tested.summary()
    assert has_note(sb.common_trend_break(y), 'pvalue="bootstrap"')


def test_copies_of_a_unit_add_no_evidence():
    y = walk(8, 80)[:, None]
    one, many = (sb.common_trend_break(np.tile(y, n), pvalue="bootstrap") for n in (1, 8))
    assert many.pvalue == one.pvalue


def test_a_panel_too_short_to_test_is_still_dated():
    y = 0.1 * walk(9, (6, 20)).T + 3 * step(20, 8).cumsum()[:, None]
    result = sb.common_trend_break(y, pvalue="bootstrap")
    assert (result.break_index, result.pvalue, result.conclusion) == (8, None, "inconclusive")
    assert "30 periods" in result.verdict
