"""When the defaults leave a published law for a bootstrap, and what no test may be blind to."""

import numpy as np
import pytest
from scipy.signal import lfilter

import structbreak as sb
from benchmarks.validity import designs
from support import ar_noise, assert_same_bits, has_note, step

PROCESSES = ["recursive-cusum", "ols-cusum", "cusum-squares", "ols-mosum", "nyblom"]


def panel(seed, phi=0.0, rise=0.0, nobs=120):
    x = 1 + ar_noise(seed, (6, nobs), 0.5).T
    return x * rise * step(nobs, nobs // 2)[:, None] + ar_noise(seed + 1000, (6, nobs), phi).T, x


def fluctuating(process):
    return lambda seed, phi, **more: sb.fluctuation(
        ar_noise(seed, 150, phi), process=process, **more
    )


PRETESTED = {process: fluctuating(process) for process in PROCESSES} | {
    "panel": lambda seed, phi, **more: sb.panel_constancy(*panel(seed, phi), **more)
}


@pytest.mark.parametrize("test", PRETESTED.values(), ids=PRETESTED)
def test_the_published_pvalue_stays_on_white_noise_and_goes_under_serial_correlation(test):
    kept = [test(seed, 0).pvalue == test(seed, 0, pvalue="asymptotic").pvalue for seed in range(60)]
    assert np.mean(kept) >= 0.8
    default, published = test(0, 0.7), test(0, 0.7, pvalue="asymptotic")
    assert default.statistic == published.statistic
    assert default.pvalue == test(0, 0.7, pvalue="bootstrap").pvalue != published.pvalue
    assert has_note(default, "serially correlated")


@pytest.mark.parametrize("test", PRETESTED.values(), ids=PRETESTED)
def test_a_bootstrap_rejects_exactly_beyond_its_critical_value(test):
    for seed in range(25):
        result = test(seed, 0.6, pvalue="bootstrap", replications=99)
        for level, value in result.critical_values.items():
            assert (result.pvalue <= level) == (abs(result.statistic) > abs(value))


@pytest.mark.parametrize("test", PRETESTED.values(), ids=PRETESTED)
def test_threads_and_vector_code_change_no_bit(test):
    def numbers(threads):
        result = test(1, 0.6, replications=101, threads=threads)
        return [result.pvalue, *result.critical_values.values()]

    assert_same_bits(numbers)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"statistic": "sup", "kernel": "bartlett"},
        {"b": 0.3, "restrictions": ["x1"]},
        {"break_index": 30},
        {"covariance": "iid", "statistic": "exp", "pvalue": "bootstrap"},
        {"covariance": "white", "pvalue": "bootstrap"},
    ],
    ids=str,
)
def test_regression_break_keeps_its_statistic_and_its_level_where_the_published_law_fails(options):
    results = []
    for seed in range(150):
        y, x = ar_noise(seed, (2, 80), 0.85)
        results.append(sb.regression_break(y, x, replications=99, seed=seed, **options))
    published = sb.regression_break(y, x, **options | {"pvalue": "none"})
    assert results[-1].statistic == published.statistic
    # At a true rate of 5%, more than 17 in 150 has a chance under 1 in 1,000.
    assert sum(result.pvalue <= 0.05 for result in results) <= 17
    broken = y + 30 * step(80, 30) * (1 + x)
    assert sb.regression_break(broken, x, **options).conclusion == "change"


def test_regression_break_takes_the_fixed_b_law_in_a_long_calm_sample():
    y = ar_noise(0, 6000)
    assert sb.regression_break(y, replications=99).settings["pvalue"] == "fixed-b"
    louder = y * (1 + step(6000, 3000))
    assert sb.regression_break(louder, replications=99).settings["pvalue"] == "bootstrap"


def test_a_large_break_does_not_blind_the_panel_hac_test():
    x, u = (
        lfilter([1], [1, -0.5], np.random.default_rng(seed).normal(size=(200, 10)), axis=0)
        for seed in (0, 1)
    )
    data = (x * (1 + 5 * step(200, 100)[:, None]) + u, x)
    options = {"slopes": "sequential", "covariance": "hac"}
    assert sb.panel_constancy(*data, **options).slopes_verdict == "time-varying"
    published = sb.panel_constancy(*data, pvalue="asymptotic", **options)
    assert (published.conclusion, published.slopes_verdict) == ("inconclusive", "inconclusive")
    assert has_note(published, "hides itself")


def test_under_serial_correlation_only_the_unit_that_moved_is_flagged():
    flagged = []
    for seed in range(40):
        y, x = panel(seed, 0.6)
        y[:, 2] += 3 * x[:, 2] * step(120, 60)
        flagged.append(sb.panel_constancy(y, x, replications=199).units.adjusted_pvalue <= 0.05)
    flagged = np.array(flagged)
    assert flagged[:, 2].mean() > 0.9
    assert np.delete(flagged, 2, axis=1).any(axis=1).sum() <= 6


def test_volatility_clustering_is_not_called_a_change_but_a_break_in_variance_is():
    rng = np.random.default_rng(0)
    results = [
        sb.fluctuation(designs.garch(rng, 1000), process="cusum-squares", replications=199)
        for _ in range(40)
    ]
    assert sum(result.conclusion == "change" for result in results) <= 6
    assert all(has_note(r, "clustering") for r in results if r.conclusion == "inconclusive")
    louder = ar_noise(0, 200) * (1 + 2 * step(200, 120))
    assert sb.fluctuation(louder, process="cusum-squares").conclusion == "change"


def test_the_nyblom_test_tells_a_change_in_variance_from_one_in_the_coefficients():
    def results(shift, **options):
        louder = ar_noise(1, (20, 200)) * (1 + 2 * step(200, 100)) + shift * step(200, 100)
        return [sb.fluctuation(y, process="nyblom", replications=199, **options) for y in louder]

    assert all(result.pvalue < 0.05 for result in results(0))
    doubted = [result for result in results(0) if result.conclusion == "inconclusive"]
    assert len(doubted) >= 17
    assert "variance changed" in doubted[0].verdict
    assert sum(result.conclusion == "change" for result in results(4)) >= 17
    assert {result.conclusion for result in results(0, pvalue="asymptotic")} == {"change"}


def test_mean_shift_warns_of_a_season_that_it_may_take_for_a_shift():
    y = ar_noise(0, 240, [0] * 11 + [0.6]) + 2 * step(240, 100)
    assert has_note(sb.mean_shift(y), "at lag 12")
    assert not sb.mean_shift(ar_noise(0, 240) + 2 * step(240, 100)).notes


def test_a_second_shift_makes_mean_shift_inconclusive_alone_and_in_a_screen():
    rate = sb.datasets.load("realint")
    result = sb.mean_shift(rate)
    assert result.conclusion == "inconclusive"
    assert has_note(result, "1972Q3 and 1980Q3")
    assert list(sb.screen(rate.to_frame()).conclusion) == ["inconclusive"]


def test_a_change_that_a_cusum_cannot_see_is_not_called_no_change():
    x = np.tile([1.0, -1.0], 60)
    result = sb.fluctuation(ar_noise(2, 120) + 5 * x * step(120, 60), x, process="ols-cusum")
    assert result.pvalue > 0.05
    assert result.conclusion == "inconclusive"
    assert has_note(result, "after observation 60")
