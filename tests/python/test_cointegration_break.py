"""`cointegration_break`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import structbreak as sb
from reference import wandering as literal
from support import ar_noise, assert_same_bits, step, walk

ITALY = sb.datasets.load("parity").query("country == 'ITA'").set_index("quarter")
STATISTICS = ("adf", "zt", "za")
CHECK_VALUES = {
    "level": (-3.920288987, -3.487296993, -22.46574173, 54),
    "trend": (-3.989819386, -3.544980173, -23.17464968, 54),
    "regime": (-4.108978086, -3.534449169, -23.03850520, 54),
    "regime-trend": (-3.785054135, -3.480315964, -22.41728500, 79),
}
each_model = pytest.mark.parametrize("model", CHECK_VALUES)


@each_model
@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize(("slopes", "lags"), [(1, 0), (5, 3)])
def test_the_scan_equals_a_refit_at_each_date(model, statistic, slopes, lags):
    y, x = walk(1, 70), walk(2, (slopes, 70)).T
    options = {"lags" if statistic == "adf" else "bandwidth": lags}
    result = sb.cointegration_break(
        y, x, model=model, statistic=statistic, pvalue="none", **options
    )
    residuals = [literal.long_run_residuals(y, x, model, date) for date in range(10, 61)]
    path = [literal.residual_statistic(e, statistic, lags) for e in residuals]
    assert_allclose(result.path, path, rtol=1e-8)
    assert result.statistic == result.path.min()
    assert result.break_index == 10 + np.argmin([e @ e for e in residuals])


@each_model
def test_check_values_of_an_independent_implementation(model):
    found = [
        sb.cointegration_break("ls ~ lp", data=ITALY, model=model, statistic=s, pvalue="none")
        for s in STATISTICS
    ]
    values = [result.statistic for result in found] + [found[0].break_index]
    assert_allclose(values, CHECK_VALUES[model], rtol=1e-8)


def test_a_shifting_relation_is_found_and_measured():
    x = 2 * walk(3, 200)
    y = x + step(200, 80) * (9 + x) + 0.3 * ar_noise(4, 200)
    result = sb.cointegration_break(y, x, replications=199)
    assert result.pvalue <= 0.01
    assert abs(result.break_index - 80) <= 1
    assert_allclose(result.regimes["x1"], [1, 2], atol=0.05)


@pytest.mark.parametrize(("model", "published"), [("level", -4.61), ("regime", -4.95)])
def test_long_samples_have_the_published_critical_values(model, published):
    y, x = (w - np.linspace(w[0], w[-1], 500) for w in walk(5, (2, 500)))
    result = sb.cointegration_break(y, x, model=model, lags=0, replications=3999)
    assert result.critical_values[0.05] == pytest.approx(published, abs=0.1)


@pytest.mark.parametrize(("nobs", "slopes"), [(30, 1), (60, 5)])
def test_any_size_has_a_law_whose_pvalue_and_critical_value_agree(nobs, slopes):
    results = [
        sb.cointegration_break(w[0], w[1:].T, replications=99, seed=seed)
        for seed, w in enumerate(walk(6, (200, 1 + slopes, nobs)))
    ]
    rejections = [result.pvalue <= 0.05 for result in results]
    assert rejections == [result.statistic < result.critical_values[0.05] for result in results]
    assert 0 < np.mean(rejections) < 0.1


def test_a_refusal_names_its_cause():
    with pytest.raises(sb.InputError, match="regressor"):
        sb.cointegration_break(walk(0, 50))
    with pytest.raises(sb.InputError, match="constant"):
        sb.cointegration_break("ls ~ lp - 1", data=ITALY)
    with pytest.raises(sb.InputError, match="exactly"):
        sb.cointegration_break(2 * walk(0, 50), walk(0, 50))
    with pytest.raises(sb.InputError, match="bandwidth"):
        sb.cointegration_break("ls ~ lp", data=ITALY, bandwidth=2)


def test_threads_and_vector_code_change_no_bit():
    def call(threads):
        result = sb.cointegration_break("ls ~ lp", data=ITALY, replications=199, threads=threads)
        return result.path, result.pvalue, list(result.critical_values.values())

    assert_same_bits(call)
