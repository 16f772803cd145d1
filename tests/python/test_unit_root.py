"""`unit_root`: against refits, statsmodels and urca."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import zivot_andrews

import structbreak as sb
from r_peer import run_r
from reference import wandering as literal
from support import ar_noise, assert_same_bits, dataset, has_note, step, walk

NILE = dataset("nile")
Y = ar_noise(1, 60, (1.2, -0.4)) + 3 * step(60, 25)
each_model = pytest.mark.parametrize("model", ["level", "joint", "disjoint"])


def statistic_only(y, **options):
    return sb.unit_root(y, pvalue="none", **options)


@each_model
@pytest.mark.parametrize(("breaks", "lags"), [(1, 0), (1, 4), (2, 2)])
def test_minimum_gls_equals_a_refit_at_each_date(model, breaks, lags):
    sets = literal.date_sets(60, 9, breaks)
    path = [literal.adf(literal.gls_residuals(Y, model, dates), lags) for dates in sets]
    result = statistic_only(Y, model=model, breaks=breaks, lags=lags)
    assert result.statistic == pytest.approx(min(path), rel=1e-9)
    assert result.settings["minimum_index"] == sets[np.argmin(path)][0]
    if breaks == 1:
        assert_allclose(result.path, path, rtol=1e-9)
        assert result.break_index == literal.trend_date(Y, model, 9)


@pytest.mark.parametrize(
    ("options", "statistic", "date"),
    [
        ({"model": "level"}, -4.699274239, (28,)),
        ({"model": "joint"}, -4.372019517, (43,)),
        ({}, -5.063143543, (28,)),
        ({"breaks": 0}, -3.224590967, ()),
        ({"method": "zivot-andrews"}, -5.814906550, (28,)),
    ],
)
def test_check_values_of_an_independent_implementation(options, statistic, date):
    result = statistic_only(NILE, **options)
    assert (result.statistic, result.break_indices) == (pytest.approx(statistic, abs=1e-8), date)


@pytest.mark.parametrize(
    ("model", "regression", "offset"), [("level", "c", 1), ("joint", "t", 0), ("disjoint", "ct", 1)]
)
def test_zivot_andrews_equals_statsmodels(model, regression, offset):
    result = statistic_only(NILE, method="zivot-andrews", model=model, lags=3)
    theirs = zivot_andrews(NILE, maxlag=3, autolag=None, regression=regression)
    assert result.statistic == pytest.approx(theirs[0], abs=1e-8)
    assert result.break_index == theirs[4] + offset


def test_zivot_andrews_equals_urca():
    code = """sapply(c("intercept", "trend", "both"), function(model) {
      test <- ur.za(y, model, lag = 3)
      c(test@teststat, test@bpoint, test@tstats[15:85])
    })"""
    theirs = run_r(code, packages=("urca",), y=NILE).reshape(3, -1)
    for model, row in zip(("level", "joint", "disjoint"), theirs, strict=True):
        result = statistic_only(NILE, method="zivot-andrews", model=model, lags=3)
        assert_allclose(
            [result.statistic, result.break_index, *result.path], row, atol=1e-8, rtol=0
        )


@pytest.mark.parametrize("rule", ["aic", "bic", "t"])
@pytest.mark.parametrize("each_date", [False, True])
@pytest.mark.parametrize("method", ["gls", "zivot-andrews"])
def test_lag_rules_equal_their_definitions(method, each_date, rule):
    once = literal.chosen_lags(Y, rule, 5, literal.trend_columns(60, "joint", ()))

    def at(dates):
        y, terms = Y, literal.trend_columns(60, "disjoint", dates)
        if method == "gls":
            y, terms = literal.gls_residuals(Y, "disjoint", dates), None
        lags = literal.chosen_lags(y, rule, 5, terms) if each_date else once
        return literal.adf(y, lags, terms), lags

    expected = [at(dates) for dates in literal.date_sets(60, 9, 1)]
    result = statistic_only(Y, method=method, lag_rule=rule, max_lags=5, each_date=each_date)
    assert_allclose(result.path, [ratio for ratio, _ in expected], rtol=1e-8)
    assert result.settings["lags"] == min(expected)[1]


@pytest.mark.parametrize(
    ("nobs", "options"),
    [(25, {}), (40, {}), (60, {"lag_rule": "t", "each_date": True, "replications": 1999})],
)
def test_zivot_andrews_keeps_its_level_in_short_samples_and_with_a_lag_rule(nobs, options):
    pvalues = [
        sb.unit_root(y, method="zivot-andrews", **options).pvalue for y in walk(2, (600, nobs))
    ]
    assert 0.02 < np.mean(np.less_equal(pvalues, 0.05)) < 0.08


def test_no_lags_means_none():
    y = np.random.default_rng(0).normal(size=100) + 10 * step(100, 50)
    result = sb.unit_root(y, method="zivot-andrews", model="level", lags=0)
    assert result.statistic == pytest.approx(-12.709, abs=5e-4)
    assert "lags=0" in result.summary()
    assert "lag_rule=fixed" in result.summary()
    assert has_note(result, "no evidence that it did. trend_break tests")


@pytest.mark.parametrize(
    ("options", "published"),
    [
        ({"method": "zivot-andrews", "model": "level"}, -4.80),
        ({"method": "zivot-andrews", "model": "joint"}, -4.42),
        ({"method": "zivot-andrews"}, -5.08),
        ({"model": "joint"}, -3.85),
    ],
)
def test_long_samples_have_the_published_critical_values(options, published):
    result = sb.unit_root(walk(3, 600), lags=0, replications=3999, **options)
    assert result.critical_values[0.05] == pytest.approx(published, abs=0.1)


def test_the_pvalue_and_the_critical_value_agree():
    for y in ar_noise(4, (200, 40), 0.3):
        result = sb.unit_root(y, lags=1, replications=199)
        assert (result.pvalue <= 0.05) == (result.statistic < result.critical_values[0.05])


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (Y, {"breaks": 3}, "0, 1 or 2"),
        (Y, {"breaks": 2, "method": "zivot-andrews"}, 'method="gls"'),
        (Y, {"lags": 7, "method": "zivot-andrews"}, "from 0 to 6"),
        (Y, {"lags": 2, "lag_rule": "aic"}, "lags"),
        (step(60, 30), {}, "no noise"),
    ],
)
def test_a_refusal_names_its_cause(y, options, words):
    with pytest.raises(sb.InputError, match=words):
        sb.unit_root(y, **options)


@pytest.mark.parametrize("options", [{}, {"breaks": 2}, {"method": "zivot-andrews"}], ids=str)
def test_threads_and_vector_code_change_no_bit(options):
    def call(threads):
        result = sb.unit_root(Y, replications=199, threads=threads, **options)
        return result.statistic, result.pvalue, list(result.critical_values.values())

    assert_same_bits(call)
