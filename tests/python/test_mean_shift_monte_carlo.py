"""Sizes against the papers' tables, power, and the bootstrap against a literal one."""

import numpy as np
import pytest

import structbreak as sb
from reference import mean_shift as reference
from support import ar_noise, assert_same_rate, dataset, published, step

# The 5% points behind the tables, for absolute values. 8.58 is Andrews' on a coarse grid.
CRITICAL = {"sup": 8.58, "cusum": 1.358, "lm": 0.461, "qll": 8.36, "self-normalized": 40.1}
PUBLISHED_REPLICATIONS = 2000


def scans(samples, **options):
    return [sb.mean_shift(y, pvalue="none", **options) for y in samples]


def magnitudes(samples, **options):
    return np.abs([result.statistic for result in scans(samples, **options)])


@pytest.mark.parametrize(("nobs", "phi"), [(100, 0.4), (100, 0.8), (200, 0.2)])
@pytest.mark.parametrize(
    ("statistic", "variance"),
    [
        ("sup", "kernel"),
        ("sup", "ar"),
        ("sup", "bias-corrected"),
        ("sup", "hybrid"),
        ("cusum", "kernel"),
        ("cusum", "bias-corrected"),
    ],
)
def test_sizes_match_yamazaki_table_4_4(nobs, phi, statistic, variance):
    values = magnitudes(ar_noise(1, (1500, nobs), phi), statistic=statistic, variance=variance)
    size = published("yamazaki-table-4.4", T=nobs, phi=phi, statistic=statistic, variance=variance)
    assert_same_rate(values > CRITICAL[statistic], size, PUBLISHED_REPLICATIONS)


@pytest.mark.parametrize(("nobs", "phi"), [(100, 0.8), (200, 0.2)])
def test_self_normalized_sizes_match_yamazaki_table_4_4(nobs, phi):
    values = magnitudes(ar_noise(2, (1500, nobs), phi), variance="self-normalized")
    size = published("yamazaki-table-4.4", T=nobs, phi=phi, statistic="self-normalized")
    assert_same_rate(values > CRITICAL["self-normalized"], size, PUBLISHED_REPLICATIONS)


@pytest.mark.parametrize("phi", [0.4, 0.8])
def test_fixed_b_sizes_match_yamazaki_table_4_4(phi):
    options = {"statistic": "sup", "variance": "fixed-b", "b": 0.02, "trim": 0.1}
    results = scans(ar_noise(3, (1500, 100), phi), **options)
    # The 5% constants for b = 0.02, from a separate simulation of 20,000 series of 500 steps.
    rejections = [r.statistic > 10.47 * np.exp(4.22 * r.settings["J"]) for r in results]
    size = published("yamazaki-table-4.4", T=100, phi=phi, variance="fixed-b")
    assert_same_rate(rejections, size, PUBLISHED_REPLICATIONS)


@pytest.mark.parametrize("statistic", ["cusum", "lm", "qll"])
@pytest.mark.parametrize(
    ("nobs", "rho", "c"), [(100, 0.5, None), (100, 0.7, 1), (200, 0.5, 2), (300, 0.7, 3)]
)
def test_sizes_match_juhl_xiao_table_1(statistic, nobs, rho, c):
    cell = {"statistic": statistic, "variance": "nonparametric" if c else "null-kernel"}
    values = magnitudes(ar_noise(4, (1500, nobs), rho), trim=0, smoothing=c or 2, **cell)
    size = published("juhl-xiao-table-1", T=nobs, rho=rho, **cell, **({"c": c} if c else {}))
    assert_same_rate(values > CRITICAL[statistic], size, PUBLISHED_REPLICATIONS)


def power(shift, **options):
    samples = ar_noise(5, (100, 200), 0.7) + shift * step(200, 100)
    return np.mean([sb.mean_shift(y, **options).pvalue <= 0.05 for y in samples])


def test_power_of_the_default_rises_to_one():
    none, small, medium, large, huge = (power(s, replications=99) for s in [0, 1, 2, 5, 10])
    assert none < small < medium < large
    assert none <= 0.12  # three standard errors above 5%
    assert large >= 0.98
    assert huge == 1


def test_power_of_the_null_kernel_test_falls_to_zero():
    options = {"variance": "null-kernel", "trim": 0, "pvalue": "asymptotic"}
    assert power(2, **options) > 0.45
    assert power(5, **options) < 0.05
    assert power(10, **options) == 0


@pytest.mark.parametrize(
    ("y", "options"),
    [
        (dataset("nile"), {}),
        (ar_noise(6, 80, [0.4, 0.3]), {"statistic": "sup"}),
        (ar_noise(7, 60, 0.7) + 3 * step(60, 25), {"statistic": "mean", "variance": "iid"}),
        (np.cumsum(ar_noise(8, 100)), {"variance": "iid"}),
        (ar_noise(9, 100, 0.5), {"statistic": "qll", "variance": "kernel"}),
        (ar_noise(10, 100, 0.6), {"variance": "self-normalized"}),
    ],
    ids=["nile", "second order", "short", "unit root", "lower tail", "self-normalized"],
)
def test_bootstrap_matches_a_literal_one(y, options):
    """NumPy draws the samples; their statistics come from the scan, which equals the refit."""
    result = sb.mean_shift(y, pvalue="bootstrap", replications=4999, **options)
    draws = magnitudes(reference.bootstrap_samples(y, 3000, np.random.default_rng(11)), **options)
    for level, critical_value in result.critical_values.items():
        assert_same_rate(draws > abs(critical_value), level, 4999)
    assert_same_rate(draws >= abs(result.statistic), result.pvalue, 4999)
