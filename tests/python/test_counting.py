"""The default count of `multiple_breaks`: bootstrapped likelihood ratios, and their intervals."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import structbreak as sb
from reference import counting as literal
from support import ar_noise, assert_same_bits, dataset, has_note, step

NILE, RATE = sb.datasets.load("nile"), sb.datasets.load("realint")


def ours(result):
    return result.tests.filter(like="maxLR", axis=0)


def limits(result, level=0.95):
    return [(interval.low, interval.high) for interval in result.confidence_interval(level)]


@pytest.mark.parametrize(
    ("y", "dates", "intervals", "statistics", "pvalues"),
    [
        (NILE, ["1898"], [(26, 29)], [30.5584502, 2.2143680], [0.0005, 0.77]),
        (
            RATE,
            ["1972Q3", "1980Q3"],
            [(40, 49), (76, 82)],
            [18.0992263, 21.2656169, 2.3941286],
            [0.022, 0.0015, 0.49],
        ),
    ],
    ids=["nile", "realint"],
)
def test_check_values_of_an_independent_implementation(y, dates, intervals, statistics, pvalues):
    result = sb.multiple_breaks(y, replications=1999)
    assert list(map(str, result.break_dates)) == dates
    assert limits(result) == intervals
    assert_allclose(ours(result).statistic, statistics, atol=1e-7)
    error = np.sqrt(2 * np.multiply(pvalues, np.subtract(1, pvalues)) / 2000)
    assert (np.abs(ours(result).pvalue - pvalues) < 3.5 * error).all()
    assert (result.statistic, result.pvalue) == tuple(ours(result).iloc[0, :2])


def test_check_value_with_a_trend_and_month_dummies():
    y, months = sb.datasets.load("seatbelt")["y"].to_numpy(), np.eye(12)[np.arange(180) % 12, 1:]
    result = sb.multiple_breaks(y, np.arange(180), fixed=months, replications=99)
    assert result.statistic == pytest.approx((1252.4230420 - 1232.9712950) / 2, abs=1e-7)


@pytest.mark.parametrize(
    ("slopes", "fixed", "phi"), [(0, 0, 0.6), (1, 0, (0.9, -0.5)), (2, 2, 0.3), (4, 1, -0.4)]
)
def test_statistics_dates_and_ratios_equal_literal_refits(slopes, fixed, phi):
    x, z = np.split(ar_noise(1, (slopes + fixed, 70), 0.5).T, [slopes], axis=1)
    y = ar_noise(2, 70, phi) + 6 * step(70, 30) * (1 + x.sum(axis=1)) + z.sum(axis=1)
    result = sb.multiple_breaks(
        y, x if slopes else None, fixed=z if fixed else None, max_breaks=3, min_size=14
    )
    x = np.c_[np.ones(70), x]
    fits = [literal.fit(y, x, z, count, 14) for count in range(4)]
    expected = [
        max((fits[held][1] - fits[k][1]) / (k - held) for k in range(held + 1, 4))
        for held in (0, 1)
    ]
    assert_allclose(ours(result).statistic, expected, atol=1e-8)
    breaks, _, partials = fits[1]
    assert list(result.break_indices) == breaks
    ratios = literal.date_ratios(y, x, z, breaks, partials, 0, 14)
    assert_allclose(result._record["date_laws"][0]["ratios"], ratios, atol=1e-7)


def test_the_published_tests_keep_their_rows_and_the_page_leads_with_the_rule_that_decided():
    result, published = sb.multiple_breaks(RATE), sb.multiple_breaks(RATE, select="sequential")
    assert result.tests.head(len(published.tests)).equals(published.tests)
    assert result.selected == published.selected | {"bootstrap": 2}
    page = result.summary()
    assert "2 (bootstrap 2, sequential 3" in page
    assert page.index("maxLR(1+|0)") < page.index("supF(1)")


@pytest.mark.parametrize("option", [{"covariance": "iid"}, {"prewhiten": False}])
def test_an_option_of_bai_and_perron_selects_their_rule(option):
    assert sb.multiple_breaks(RATE, **option).settings["select"] == "sequential"
    assert sb.multiple_breaks(RATE, select="bootstrap", **option).n_breaks == 2


def test_a_given_count_keeps_the_least_squares_dates_and_widens_doubtful_intervals():
    y = ar_noise(3, 100, 0.7) + step(100, 50)
    default, published = (
        sb.multiple_breaks(y, n_breaks=1, select=s) for s in ("auto", "sequential")
    )
    assert default.break_indices == published.break_indices == default.partitions[1]
    assert limits(default) == limits(sb.multiple_breaks(y, n_breaks=1, select="bootstrap"))
    assert limits(default) != limits(published)
    assert has_note(sb.multiple_breaks(RATE, n_breaks=3), "faint break, as after 1966Q4")


def test_intervals_grow_with_their_level_and_survive_saving():
    result = sb.multiple_breaks(RATE)
    nested = np.array([limits(result, level) for level in (0.5, 0.9, 0.99, 0.9999)])
    assert (np.diff(nested[..., 0], axis=0) <= 0).all()
    assert (np.diff(nested[..., 1], axis=0) >= 0).all()
    assert (np.ptp(nested[-1], axis=1) > np.ptp(nested[0], axis=1)).all()
    assert limits(pickle.loads(pickle.dumps(result)), 0.9) == limits(result, 0.9)


@pytest.mark.parametrize("size", [5, 1e4, 1e9])
def test_large_breaks_between_the_points_of_a_long_sample_are_dated_exactly(size):
    y = ar_noise(4, 5000, 0.5) + size * (step(5000, 1237) - step(5000, 3011))
    assert sb.multiple_breaks(y, replications=99, level=0.01).break_indices == (1237, 3011)


def test_a_random_walk_is_inconclusive():
    results = [sb.multiple_breaks(y.cumsum(), replications=99) for y in ar_noise(5, (40, 150))]
    assert sum(result.conclusion == "inconclusive" for result in results) >= 34
    assert all(has_note(r, "unit root") for r in results if r.conclusion == "inconclusive")


@pytest.mark.parametrize(("nobs", "start", "width"), [(100, 45, 10), (300, 90, 25)])
def test_a_large_gradual_shift_is_one_break_whose_interval_spans_it(nobs, start, width):
    ramp = np.clip((np.arange(nobs) - start + 1) / width, 0, 1)
    result = sb.multiple_breaks(ar_noise(6, nobs, 0.5) + 30 * ramp)
    assert (result.conclusion, result.n_breaks) == ("change", 1)
    assert result.pvalue <= 0.01
    assert has_note(result, "gradual")
    assert limits(result)[0] == pytest.approx((start, start + width - 1), abs=3)


def test_many_regressors_or_month_dummies_raise_no_false_break():
    x = np.random.default_rng(0).normal(size=(120, 8))
    y = x.sum(axis=1) + np.random.default_rng(1).normal(size=120)
    months = np.eye(12)[np.arange(180) % 12, 1:]
    for data in [(y, x), (np.random.default_rng(0).normal(size=180), months)]:
        assert sb.multiple_breaks(*data, select="sequential").n_breaks > 0
        assert sb.multiple_breaks(*data).conclusion == "no change"
        assert sb.regression_break(*data).conclusion == "no change"


def test_a_regressor_that_is_constant_in_a_regime_does_not_hide_the_break():
    y = ar_noise(7, 100) + 5 * step(100, 50)
    assert sb.multiple_breaks(y, step(100, 80)).break_indices == (50,)


def test_threads_and_vector_code_change_no_bit():
    x = ar_noise(8, (2, 103)).T

    def numbers(threads):
        result = sb.multiple_breaks(dataset("realint"), x, replications=101, threads=threads)
        draws = [law["draws"] for law in result._record["date_laws"]]
        return [ours(result), *draws]

    assert_same_bits(numbers)
