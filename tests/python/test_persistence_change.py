"""P-values, conclusions, output and errors of persistence_change and adf_gls."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.stats

import structbreak as sb
from structbreak._cli import main
from support import ar_noise, assert_same_bits

METHODS = ["lm", "lksn", "ratio", "busetti-taylor"]
WALK = ar_noise(0, 100).cumsum()


def changing(seed, direction, nobs=300):
    noise = ar_noise(seed, nobs)
    y = np.r_[noise[: nobs // 2], noise[nobs // 2 :].cumsum()]
    return y if direction == "0to1" else y[::-1]


@pytest.fixture(scope="module")
def monthly():
    dates = pd.period_range("1990-01", periods=300, freq="M")
    return pd.Series(changing(1, "0to1"), dates, name="spread")


def assert_published_point(result, point):
    """The point's level under our law is 5%, to 3.5 errors of 10,000 draws on each side.

    Near the 5% point the logarithm of the tail probability is close to linear.
    """
    points = sorted((value, np.log(level)) for level, value in result.critical_values.items())
    level = np.exp(np.interp(point, *np.transpose(points)))
    assert level == pytest.approx(0.05, abs=3.5 * np.sqrt(2 * 0.05 * 0.95 / 10_000))


@pytest.mark.parametrize(
    ("options", "nobs", "points"),
    [
        ({"method": "lksn", "recursive": True}, 100, [-3.26, -3.51, -3.93, -4.23]),
        ({"method": "lksn", "recursive": True}, 500, [-2.83, -3.07, -3.59, -3.86]),
        ({"method": "ratio", "studentize": False}, 500, [18.34, 23.15, 8.62, 10.33]),
        (
            {"method": "ratio", "studentize": False, "statistic": "mean"},
            500,
            [4.61, 5.88, 2.86, 3.42],
        ),
        (
            {"method": "ratio", "studentize": False, "statistic": "exp"},
            500,
            [5.21, 7.28, 1.96, 2.49],
        ),
        ({"method": "busetti-taylor"}, 1000, [1.586, 1.974, 0.897, 1.120]),
        ({"method": "busetti-taylor", "statistic": "mean"}, 1000, [0.987, 1.214, 0.373, 0.439]),
        ({"method": "busetti-taylor", "statistic": "exp"}, 1000, [0.505, 0.631, 0.193, 0.227]),
    ],
    ids=str,
)
def test_comparators_have_the_published_critical_values(options, nobs, points):
    y = ar_noise(2, nobs)
    cases = [(False, "0to1"), (False, None), (True, "0to1"), (True, None)]
    for (trend, direction), point in zip(cases, points, strict=True):
        result = sb.persistence_change(
            y, trend=trend, direction=direction, lags=0, replications=10_000, **options
        )
        assert_published_point(result, point)


@pytest.mark.parametrize(("nobs", "point"), [(50, -3.19), (100, -3.03), (200, -2.93)])
def test_adf_gls_has_the_critical_values_of_elliott_rothenberg_and_stock(nobs, point):
    result = sb.adf_gls(ar_noise(2, nobs), trend=True, lags=0, replications=10_000)
    assert_published_point(result, point)


def outcomes(series, **options):
    return [sb.persistence_change(y, lags=0, replications=999, **options) for y in series]


@pytest.mark.parametrize("direction", ["0to1", "1to0"])
def test_a_clear_change_is_found_with_its_direction_and_date(direction):
    results = outcomes(changing(seed, direction) for seed in range(20))
    found = [result for result in results if result.conclusion == "change"]
    assert len(found) >= 15  # The unit-root regime is itself rejected at times.
    assert {result.direction for result in found} == {direction}
    assert np.median([abs(result.break_index - 150) for result in found]) <= 10


def test_a_stationary_series_rejects_the_unit_root_but_shows_no_change():
    results = outcomes(ar_noise(4, (20, 300), 0.5))
    assert all(result.pvalue < 0.05 for result in results)
    conclusions = [result.conclusion for result in results]
    assert conclusions.count("no change") >= 14
    assert conclusions.count("change") <= 2


@pytest.mark.parametrize("method", METHODS)
def test_a_random_walk_seldom_shows_a_change(method):
    results = outcomes(ar_noise(5, (20, 200)).cumsum(axis=1), method=method)
    assert sum(result.conclusion == "change" for result in results) <= 3
    assert all(result.conclusion == "no change" for result in results if result.pvalue > 0.05)


@pytest.mark.parametrize(
    "options",
    [
        *({"method": method} for method in METHODS),
        {"method": "lksn", "recursive": True},
        {"trend": True, "quasi_difference": True},
        {"break_index": 40},
    ],
    ids=str,
)
def test_threads_and_vector_code_change_no_bit(options):
    def numbers(threads):
        result = sb.persistence_change(WALK, replications=301, threads=threads, **options)
        whole = sb.adf_gls(WALK, replications=301, threads=threads)
        tests = [[r.statistic, r.pvalue, *r.critical_values.values()] for r in (result, whole)]
        return [*tests, result.regimes[["root", "statistic", "pvalue"]].to_numpy()]

    assert_same_bits(numbers)


@pytest.mark.parametrize("method", METHODS)
def test_result_says_what_was_tested(monthly, method):
    result = sb.persistence_change(monthly, method=method, replications=499)
    assert ("unit root" in result.null_hypothesis) == (method in ("lm", "lksn"))
    text = " ".join(result.summary().split())
    assert result.null_hypothesis in text
    assert result.alternative in text
    assert f"({'small' if method == 'lksn' else 'large'} values reject)" in text
    assert "0to1 (from stationary to a unit root" in text
    assert result.regimes["end"].tolist() == [result.break_date, monthly.index[-1]]
    assert hasattr(result, "t_ratios") == (method == "lm")
    assert not hasattr(result, "confidence_interval")
    exported = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert exported == pickle.loads(pickle.dumps(result)).to_dict()
    assert [regime["root"] for regime in exported["regimes"]] == result.regimes["root"].tolist()


def test_adf_gls_has_a_verdict_but_no_conclusion_about_a_change():
    result = sb.adf_gls(ar_noise(1, 100), lags=0)
    assert result.pvalue < 0.01
    assert "unit root" in result.null_hypothesis
    assert result.verdict in " ".join(result.summary().split())
    assert not hasattr(result, "conclusion")
    assert "conclusion" not in result.to_dict()


def test_a_regime_too_short_for_its_own_test_is_shown_as_missing():
    result = sb.persistence_change(WALK, break_index=97, lags=2, replications=199)
    assert result.regimes["statistic"].isna().tolist() == [False, True]
    assert result.to_dict()["regimes"][1]["pvalue"] is None
    assert "97 (given;" in result.summary()


@pytest.mark.parametrize(
    ("options", "lines"),
    [({}, [1]), ({"statistic": "inf"}, [2]), ({"method": "ratio"}, [2]), ({"break_index": 99}, [])],
)
def test_plot_has_a_critical_line_only_where_the_path_must_cross_it(monthly, options, lines):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    result = sb.persistence_change(monthly, replications=199, **options)
    figure = result.plot()
    assert [len(axes.lines) for axes in figure.axes[1:]] == lines
    before = figure.axes[0].lines[0].get_ydata()
    np.testing.assert_array_equal(before, monthly.iloc[: result.break_index])
    pyplot.close(figure)


def test_subcommands_give_the_functions_results(capsys):
    nile, common = sb.datasets.load("nile"), ["--example", "nile", "--trend", "--json"]
    flags = ["--quasi-difference", "--thetas", "20,10.5", "--break-date", "1898"]
    assert main(["persistence-change", *common, *flags]) == 0
    expected = sb.persistence_change(
        nile, trend=True, quasi_difference=True, thetas=(20, 10.5), break_index=28
    )
    assert json.loads(capsys.readouterr().out) == expected.to_dict()
    assert main(["adf-gls", *common]) == 0
    assert json.loads(capsys.readouterr().out) == sb.adf_gls(nile, trend=True).to_dict()


@pytest.mark.parametrize("method", [*METHODS, "adf-gls"])
@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (np.r_[WALK, np.nan], {}, "101"),
        (np.r_[WALK, np.inf], {}, "101"),
        (WALK, {"lags": -1}, "lags.*-1"),
        (WALK[:2], {}, "observations"),
        (np.full(100, 0.1), {}, "constant"),
        (1e9 + 1e-6 * np.sign(WALK), {}, "constant"),
        (0.1 * np.arange(100), {"trend": True}, "line"),
        (WALK, {"pvalue": "bootstrap"}, "simulation"),
    ],
)
def test_every_test_refuses_bad_input(method, y, options, message):
    function = sb.adf_gls if method == "adf-gls" else sb.persistence_change
    chosen = {} if method == "adf-gls" else {"method": method}
    with pytest.raises(sb.InputError, match=message):
        function(y, **chosen, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"trim": 0}, "trim"),
        ({"trim": 0.5}, "trim"),
        ({"max_lags": -1}, "max_lags"),
        ({"lags": 17}, "16"),
        ({"method": "lksn", "lags": 17}, "16"),
        ({"method": "lksn", "recursive": True, "lags": 9}, "8"),
        ({"method": "ratio", "trim": 0.03}, "trim"),
        ({"method": "busetti-taylor", "trim": 0.03}, "trim"),
        ({"break_index": 5, "lags": 2}, "lags"),
        ({"break_index": 98}, "from 4 to 97"),
        ({"break_index": 90, "lags": 60}, "lags"),
        ({"break_index": 50, "break_date": 50}, "not both"),
        ({"method": "lksn", "break_index": 50}, "known date has no effect"),
        ({"quasi_difference": True}, "trend"),
        ({"trend": True, "quasi_difference": True, "thetas": [1]}, "two numbers"),
        ({"trend": True, "quasi_difference": True, "thetas": [1, np.nan]}, "thetas"),
        ({"statistic": "sup"}, "avg"),
        ({"method": "ratio", "statistic": "avg"}, "mean"),
        ({"method": "lksn", "statistic": "exp"}, "inf"),
    ],
    ids=str,
)
def test_impossible_options_are_refused(options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.persistence_change(WALK, **options)


@pytest.mark.parametrize(
    ("options", "ignored"),
    [
        ({}, {"thetas": (20, 10)}),
        ({}, {"direction": "0to1"}),
        ({}, {"recursive": True}),
        ({}, {"studentize": False}),
        ({"lags": 1}, {"max_lags": 3}),
        ({"break_index": 50}, {"trim": 0.3}),
        ({"break_index": 50}, {"statistic": "avg"}),
        ({"method": "lksn"}, {"demeaned": False}),
        ({"method": "ratio"}, {"max_lags": 3}),
        ({"method": "ratio", "studentize": False}, {"lags": 3}),
        ({"method": "ratio", "trend": True}, {"quasi_difference": True}),
    ],
    ids=str,
)
def test_an_option_that_would_be_ignored_is_refused(options, ignored):
    with pytest.raises(sb.InputError, match=next(iter(ignored))):
        sb.persistence_change(WALK, **options, **ignored)


@pytest.mark.parametrize(
    "options", [{}, {"method": "lksn", "recursive": True}, {"method": "ratio"}], ids=str
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_constant_regime_is_refused(options, order):
    with pytest.raises(sb.InputError, match=r"constant|singular|noise"):
        sb.persistence_change(np.r_[np.full(30, 0.3), WALK[:70]][::order], lags=0, **options)


@pytest.mark.parametrize("lags", [0, 2])
def test_a_perfect_fit_is_refused(lags):
    with pytest.raises(sb.InputError, match=r"perfect|exact|singular|noise"):
        sb.persistence_change(0.95 ** np.arange(100), lags=lags)


def test_a_stationary_regime_that_starts_far_from_its_mean_counts():
    y = np.random.default_rng(5).normal(size=200)
    y[:100] = y[:100].cumsum() - y[:100].sum() + 30
    for t in range(100, 200):
        y[t] += 0.5 * y[t - 1]
    result = sb.persistence_change(y, lags=0, break_index=100)
    assert result.regimes["pvalue"].iloc[1] > 0.05
    assert (result.conclusion, result.direction) == ("change", "1to0")


def test_the_ordinary_test_has_fullers_critical_value():
    """Fuller (1976): with a constant and 100 observations the 5% point is -2.89."""
    for seed in range(30):
        y = np.random.default_rng(seed).normal(size=200).cumsum()
        result = sb.persistence_change(y, lags=0, break_index=100)
        t_ratio = scipy.stats.linregress(y[:99], np.diff(y[:100]))
        t_ratio = t_ratio.slope / t_ratio.stderr
        if abs(t_ratio + 2.89) > 0.1:
            assert (result.regimes["ols_pvalue"].iloc[0] < 0.05) == (t_ratio < -2.89)
