"""`variance_break`, and the date of the CUSUM of squares."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import structbreak as sb
from reference import wandering as literal
from support import ar_noise, assert_same_bits, dataset, has_note, step, walk

GROWTH = 100 * np.log(sb.datasets.load("gdp")).diff().dropna()
METHODS = ("rank", "kappa2", "kappa1", "inclan-tiao")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("nobs", "phi", "slopes"), [(40, 0, 0), (150, (0.9, -0.4), 2)])
def test_the_statistic_and_the_date_equal_their_definitions(method, nobs, phi, slopes):
    y, x = ar_noise(1, nobs, phi) * (1 + step(nobs, nobs // 3)), ar_noise(2, (slopes, nobs)).T
    result = sb.variance_break(y, x if slopes else None, method=method, pvalue="none")
    e = literal.innovations(literal.regress(y, np.column_stack([np.ones(nobs), x]))[1])
    assert result.statistic == pytest.approx(literal.spread_statistic(e, method), rel=1e-9)
    assert result.break_index == nobs - len(e) + literal.spread_date(e, len(e) // 10)


@pytest.mark.parametrize(
    ("y", "statistics", "limit_pvalue", "deviations"),
    [
        (
            GROWTH,
            [1.853007465, 1.647698647, 2.189762229, 2.954143859],
            0.002082625,
            [1.085051375, 0.608321071],
        ),
        (
            dataset("nile"),
            [1.224613341, 1.394969811, 1.507009728, 1.335434934],
            0.099625996,
            [192.4969363, 108.6608323],
        ),
    ],
    ids=["gdp", "nile"],
)
def test_check_values_of_an_independent_implementation(y, statistics, limit_pvalue, deviations):
    found = [sb.variance_break(y, method=method, pvalue="asymptotic") for method in METHODS]
    assert_allclose([result.statistic for result in found], statistics, rtol=1e-8)
    assert found[0].pvalue == pytest.approx(limit_pvalue, abs=1e-8)
    regimes = sb.variance_break(y, n_breaks=1).regimes
    assert_allclose(regimes["sd"], deviations, rtol=1e-8)
    assert_allclose(regimes["ratio"], [1, deviations[1] / deviations[0]], rtol=1e-8)


def test_us_growth_calmed_once_after_1984q1():
    result = sb.variance_break(GROWTH)
    assert (result.conclusion, *map(str, result.break_dates)) == ("change", "1984Q1")
    assert (result.settings["garch_alpha"], result.settings["garch_beta"]) == pytest.approx(
        (0.15, 0.82)
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_volatile_spell_is_listed_with_both_dates(seed):
    result = sb.variance_break(ar_noise(seed, 600) * np.repeat([1, 3, 1], 200), replications=199)
    assert result.conclusion == "change"
    assert_allclose(result.break_indices, [200, 400], atol=15)


def test_the_size_of_an_outlier_hardly_moves_the_ranks():
    y = ar_noise(5, 200) + 30 * (np.arange(200) == 30)
    assert sb.variance_break(y).conclusion == "no change"
    assert sb.variance_break(y, method="inclan-tiao").conclusion == "change"


def test_a_series_in_levels_is_told_to_be_differenced():
    assert has_note(sb.variance_break(walk(0, 600), pvalue="none"), "differences")


@pytest.mark.parametrize(
    ("y", "words"), [(ar_noise(0, 31), "32 observations"), (np.ones(50), "constant")]
)
def test_a_refusal_names_its_cause(y, words):
    with pytest.raises(sb.InputError, match=words):
        sb.variance_break(y)


def test_the_cusum_of_squares_has_a_date():
    y = ar_noise(3, 200) * (1 + 3 * step(200, 120))
    result = sb.fluctuation(y, process="cusum-squares", pvalue="asymptotic")
    assert result.break_index == literal.spread_date(y - y.mean(), 20)
    assert abs(result.break_index - 120) <= 3
    assert str(sb.fluctuation(GROWTH, process="cusum-squares").break_date).startswith("1984")


def test_threads_and_vector_code_change_no_bit():
    def call(threads):
        result = sb.variance_break(GROWTH, replications=199, threads=threads)
        interval = result.confidence_interval()[0]
        return result.statistic, result.pvalue, interval.low, interval.high

    assert_same_bits(call)
