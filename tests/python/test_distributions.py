import dataclasses
import pickle

import numpy as np
import pytest
from scipy import special, stats

import structbreak as sb
from reference import laws

d = sb.distributions
LEVELS = [0.10, 0.05, 0.01]
EXACT = [
    *[(d.sup_wald, (df, trim)) for df in (1, 40, 5000) for trim in (0.01, 0.15, 0.49)],
    (d.sup_wald, (1, 0.15, 30)),
    (d.sup_wald, (3, 0.49, 101)),
    (d.mean_wald, (1, 0.15)),
    (d.mean_wald, (1, 0.4, 3)),
    (d.mean_wald, (5000, 0.05, 100)),
    *[(d.cusum, (trim,)) for trim in (0, 0.01, 0.15, 0.499)],
    *[(law, (df,)) for law in (d.cramer_von_mises, d.qll) for df in (1, 5000)],
]


@pytest.mark.parametrize(
    ("law", "arguments", "points"),
    [
        (d.sup_wald, (1, 0.05), [8.314, 9.897, 13.453]),
        (d.sup_wald, (1, 0.15), [7.297, 8.862, 12.400]),
        (d.sup_wald, (2, 0.15), [10.141, 11.872, 15.693]),
        (d.sup_wald, (10, 0.15), [25.057, 27.480, 32.568]),
        (d.mean_wald, (1, 0.05), [2.011, 2.625, 4.145]),
        (d.mean_wald, (1, 0.25), [2.269, 3.092, 5.123]),
        (d.mean_wald, (5, 0.15), [7.800, 8.980, 11.554]),
        (d.mean_wald, (10, 0.15), [13.958, 15.459, 18.617]),
        (d.cusum, (0.25,), [1.2100, 1.3487, 1.6235]),
        (d.cramer_von_mises, (1,), [0.3473, 0.4614, 0.7435]),
        (d.qll, (1,), [-7.123, -8.314, -11.030]),
    ],
)
def test_critical_values_match_tables_to_their_last_digit(law, arguments, points):
    assert law(*arguments).critical_value(LEVELS) == pytest.approx(points, abs=6e-4)


@pytest.mark.parametrize(
    ("law", "arguments", "statistic", "pvalue"),
    [
        (d.sup_wald, (1, 0.15), 8.85, 0.05026842098),
        (d.sup_wald, (3, 0.1), 20, 0.006290036765),
        (d.cramer_von_mises, (1,), 0.5, 0.03983321757),
        (d.cramer_von_mises, (1,), 100, 1.734980317e-216),
        (d.cramer_von_mises, (5000,), 1100, 1.656409420e-109),
        (d.qll, (2, 10), -400, 7.325565606e-94),
        (d.qll, (5000, 0.6), -300, 0.02990909635),
    ],
)
def test_pvalues_match_high_precision_values(law, arguments, statistic, pvalue):
    assert law(*arguments).pvalue(statistic) == pytest.approx(pvalue, rel=1e-9, abs=0)


@pytest.mark.parametrize("df", [1, 3, 40, 500, 5000, 1_000_000])
@pytest.mark.parametrize("trim", [0.02, 0.15, 0.45, 0.49])
def test_sup_wald_solves_the_diffusion_equation(df, trim):
    law = d.sup_wald(df, trim)
    for level in (0.7, 0.05, 0.001):
        pvalue = laws.sup_wald_pvalue(law.critical_value(level), df, trim)
        assert pvalue == pytest.approx(level, rel=1e-5)  # The error of the finite volumes.


@pytest.mark.parametrize("df", [1, 50, 5000])
@pytest.mark.parametrize("trim", [0.15, 0.49])
def test_sup_wald_has_the_asymptotic_far_tail(df, trim):
    law = d.sup_wald(df, trim)
    c = law.critical_value(1e-200)
    duration = 2 * np.log((1 - trim) / trim)
    expansion = stats.chi2.pdf(c, df) * ((c - df) * duration + 4 * c / (c - df))  # DeLong (1981).
    assert expansion == pytest.approx(1e-200, rel=0.005, abs=0)


@pytest.mark.parametrize(("df", "nobs", "size"), [(1, 50, 7), (2, 40, 6), (5, 30, 4)])
def test_laws_with_nobs_give_simulated_scans_their_size(df, nobs, size):
    paths = laws.wald_paths(np.random.default_rng(df), 40_000, df, nobs, size)
    exp = special.logsumexp(paths / 2, axis=1) - np.log(paths.shape[1])
    for law, draws in [
        (d.sup_wald(df, 0.15, nobs), paths.max(axis=1)),
        (d.mean_wald(df, 0.15, nobs), paths.mean(axis=1)),
        (d.exp_wald(df, 0.15, nobs, replications=100_000), exp),
    ]:
        # Three standard errors.
        assert np.mean(draws > law.critical_value(0.05)) == pytest.approx(0.05, abs=0.004)


@pytest.mark.parametrize("df", [1, 2, 7, 59, 60, 5000])
def test_one_candidate_gives_chi_square(df):
    levels = np.array([0.999, 0.5, 0.05, 1e-10, 1e-250])
    for law in (d.sup_wald(df, 0.1, nobs=2), d.mean_wald(df, 0.1, nobs=2)):
        assert law.pvalue(stats.chi2.isf(levels, df)) == pytest.approx(levels, rel=1e-10, abs=0)


def test_trim_is_floored_to_whole_observations():
    def pvalue(trim):
        return d.sup_wald(1, trim, nobs=180).pvalue(8.0)

    assert pvalue(0.35) == pvalue(0.355) != pvalue(0.349)  # 0.35 * 180 rounds to just under 63.
    assert pvalue(0.001) == pvalue(1 / 180)


@pytest.mark.parametrize("df", [1, 3, 20, 5000])
@pytest.mark.parametrize(
    ("nobs", "size", "errors"), [(100, 15, (1e-8, 1e-8)), (600, 90, (1e-4, 1e-5))]
)
def test_mean_wald_matches_imhof(df, nobs, size, errors):
    correlation = laws.wald_correlation(np.arange(size, nobs - size + 1) / nobs)
    weights = np.linalg.eigvalsh(correlation) / len(correlation)
    law = d.mean_wald(df, 0.15, nobs)  # Beyond 200 dates it merges neighbours.
    for level, error in zip((0.9, 0.05), errors, strict=True):
        pvalue = laws.imhof_pvalue(law.critical_value(level), weights, df)
        assert pvalue == pytest.approx(level, abs=error)


def test_exp_wald_matches_a_larger_simulation():
    pvalues = d.exp_wald(1, 0.15, replications=100_000).pvalue(
        [1.49, 2.03, 3.41]
    )  # From 200,000 draws.
    errors = np.sqrt(np.multiply(LEVELS, np.subtract(1, LEVELS)) * (1 / 100_000 + 1 / 200_000))
    assert np.all(np.abs(pvalues - LEVELS) < 3 * errors)


def test_untrimmed_cusum_is_kolmogorov():
    x = np.linspace(0.3, 18, 60)
    assert d.cusum().pvalue(x) == pytest.approx(special.kolmogorov(x), rel=1e-12, abs=0)


@pytest.mark.parametrize("trim", [0.01, 0.15, 0.3, 0.49])
def test_trimmed_cusum_matches_the_eigenfunction_series(trim):
    for x in (0.4, 0.8, 1.3, 2.0):
        assert d.cusum(trim).pvalue(x) == pytest.approx(laws.cusum_pvalue(x, trim), abs=1e-11)


def test_cusum_far_tail_comes_from_the_middle_of_the_sample():
    assert d.cusum(0.15).pvalue(15) == pytest.approx(2 * np.exp(-450), rel=1e-10, abs=0)
    assert d.cusum(0.5 - 1e-15).pvalue(15) == pytest.approx(2 * stats.norm.sf(30), rel=1e-5, abs=0)


@pytest.mark.parametrize(("make", "arguments"), EXACT)
def test_pvalues_fall_from_one_to_zero_and_invert_critical_values(make, arguments):
    law = make(*arguments)
    sign = 1 if law.tail == "upper" else -1
    levels = np.array([0.99, 0.5, 0.05, 1e-6, 1e-100])
    points = law.critical_value(levels)
    assert law.pvalue(points) == pytest.approx(levels, rel=1e-8, abs=0)
    body = np.geomspace(sign * points[0] * 0.8, sign * points[-1], 200)
    grid = np.sort(np.r_[-np.inf, -1, 0, np.geomspace(1e-308, 1e308, 60), body, np.inf])
    pvalues = law.pvalue(sign * grid)
    assert (pvalues[2], pvalues[-2]) == (1, 0)
    assert np.all(np.diff(pvalues) <= 0)


def test_laws_are_frozen_values_that_keep_shapes():
    law = d.exp_wald(2, 0.2, 50, replications=999, seed=3, threads=1)
    copy = pickle.loads(pickle.dumps(law))
    assert copy == law
    assert hash(copy) == hash(law)
    assert repr(law) == "exp_wald(df=2, trim=0.2, nobs=50, replications=999, seed=3)"
    assert (law.replications, d.cusum().replications) == (999, None)
    assert type(copy.pvalue(2)) is float
    assert law.pvalue(np.full((2, 3), 2)).tolist() == [[copy.pvalue(2)] * 3] * 2
    assert law.pvalue([]).shape == (0,)
    with pytest.raises(dataclasses.FrozenInstanceError):
        law.name = "cusum"


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: d.sup_wald(0), "df = 0"),
        (lambda: d.sup_wald(1.5), "df"),
        (lambda: d.sup_wald(1, 0), "trim"),
        (lambda: d.mean_wald(1, 0.5), "trim"),
        (lambda: d.exp_wald(1, 0.15, 1), "nobs = 1"),
        (lambda: d.cusum(np.nan), "trim"),
        (lambda: d.qll(1, -10), "c_bar = -10"),
        (lambda: d.cusum().pvalue([1, np.nan]), "NaN"),
        (lambda: d.cusum().pvalue("1.3"), "real number"),
        (lambda: d.cusum().pvalue(np.ma.array([1.0, 2.0], mask=[0, 1])), "masked"),
        (lambda: d.cusum().critical_value(5), "0.05"),
    ],
)
def test_bad_input_is_refused_at_the_call(action, words):
    with pytest.raises(sb.InputError, match=words):
        action()
