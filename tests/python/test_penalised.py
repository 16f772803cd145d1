"""Penalised dating against an unpruned programme, and the searches that rest on it."""

import pickle

import numpy as np
import pytest

import structbreak as sb
from reference import penalised
from structbreak._base.call import call
from structbreak._cli import main
from support import ar_noise, assert_same_bits, step


def staircase(rng, nobs, breaks, size=2.0):
    dates = np.sort(rng.integers(1, nobs, breaks))
    return size * rng.normal(size=breaks + 1)[np.searchsorted(dates, np.arange(nobs), "right")]


KINDS = {
    "noise": lambda rng, n: rng.normal(size=n),
    "steps": lambda rng, n: rng.normal(size=n) + staircase(rng, n, n // 40),
    "walk": lambda rng, n: rng.normal(size=n).cumsum(),
    "counts": lambda rng, n: rng.poisson(0.4 * np.exp(staircase(rng, n, 4, 1))).astype(float),
    "curve": lambda rng, n: 30 * np.linspace(0, 1, n) ** 2 + 0.1 * rng.normal(size=n),
    "Cauchy": lambda rng, n: rng.standard_cauchy(n),
    "huge steps": lambda rng, n: rng.normal(size=n) + staircase(rng, n, 3, 1e6),
    "no noise": lambda rng, n: np.round(staircase(rng, n, 9)) + step(n, n // 2),
}


def every_count(y, x=None, **options):
    """The core's record with all counts dated, as R and C++ get it."""
    return call("multiple_breaks", {"y": y, "x": x, **options})


@pytest.mark.parametrize("kind", KINDS)
def test_a_mean_attains_the_unpruned_optimum(kind):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        y = KINDS[kind](rng, int(rng.integers(560, 700)))
        table = penalised.regime_ssr(y)
        for min_size in (1, 2, 3, 4, 7, 30, 256, 257):
            for penalty in (0, 0.3, 2.5, 12, 90):
                found = sb.multiple_breaks(y, penalty=penalty, min_size=min_size).break_indices
                cost = penalised.cost_of(table, found, penalty, min_size)
                least = penalised.least_cost(table, penalty, min_size)
                assert cost == pytest.approx(least, rel=1e-9, abs=1e-9), (seed, min_size, penalty)


@pytest.mark.parametrize("regressors", ["one", "four", "dummy"])
def test_a_regression_attains_the_unpruned_optimum(regressors):
    rng = np.random.default_rng(1)
    x = rng.normal(size=(90, 4 if regressors == "four" else 1))
    x = step(90, 40)[:, None] if regressors == "dummy" else x
    y = x[:, 0] * staircase(rng, 90, 4) + rng.normal(size=90)
    table = penalised.regime_ssr(y, x)
    for min_size in x.shape[1] + np.array([1, 2, 5, 20]):
        for penalty in (0.5, 4, 15):
            result = sb.multiple_breaks(y, x, penalty=penalty, min_size=min_size)
            least = penalised.least_cost(table, penalty, min_size)
            assert penalised.cost_of(
                table, result.break_indices, penalty, min_size
            ) == pytest.approx(least)
            assert result.ssr[result.n_breaks] + penalty * result.n_breaks == pytest.approx(least)


def test_pruning_honours_the_least_length():
    result = sb.multiple_breaks(np.random.default_rng(8).normal(size=40), min_size=5, penalty=1)
    assert (result.break_indices, result.ssr[2]) == ((7, 18), pytest.approx(37.47334))
    assert list(result.partitions) == [0, 2]


@pytest.mark.parametrize("kind", ["steps", "counts", "no noise"])
def test_dates_depend_on_neither_origin_nor_units(kind):
    y = KINDS[kind](np.random.default_rng(2), 5000)
    for penalty in (1.0, "mbic"):
        expected = sb.multiple_breaks(y, penalty=penalty).break_indices
        for scale, origin in [(1e-100, 0), (-7, 3), (1e100, 0), (1, 1e6)]:
            scaled = penalty if penalty == "mbic" else penalty * scale**2
            assert sb.multiple_breaks(scale * y + origin, penalty=scaled).break_indices == expected


def test_thousands_of_regimes_have_their_means_and_errors():
    y = ar_noise(3, 60_000) + 12 * (np.arange(60_000) // 5 % 2)
    result = sb.multiple_breaks(y, penalty=60, covariance="regime")
    assert result.break_indices == tuple(range(5, 60_000, 5))
    regimes = y.reshape(-1, 5)
    np.testing.assert_allclose(result.fitted[::5], regimes.mean(axis=1), atol=1e-9)
    errors = [regime["standard_errors"]["const"] for regime in result.to_dict()["regimes"]]
    np.testing.assert_allclose(errors, regimes.std(axis=1) / np.sqrt(5), rtol=1e-8)
    assert "11999 breaks, the first after" in result.verdict


def test_many_regimes_of_a_regression_have_the_errors_of_their_own_fits():
    x = ar_noise(4, 3000)
    y = x * 20 * (np.arange(3000) // 20 % 2) + ar_noise(5, 3000)
    result = sb.multiple_breaks(y, x, penalty=40, min_size=20, covariance="regime")
    assert result.n_breaks == 149
    regime = result.to_dict()["regimes"][100]
    alone = sb.multiple_breaks(y[2000:2020], x[2000:2020], n_breaks=0, covariance="regime")
    for field in ("coefficients", "standard_errors"):
        assert regime[field] == pytest.approx(alone.to_dict()["regimes"][0][field])


def test_fixed_terms_are_fitted_with_the_dates():
    z = ar_noise(6, 400, 0.5) + 3 * step(400, 150)
    y = 2 * z + 4 * step(400, 100) - 4 * step(400, 300) + ar_noise(7, 400)
    result = sb.multiple_breaks(y, fixed=z, penalty="mbic")
    assert result.break_indices == (100, 300)
    assert result.ssr[2] == pytest.approx(sb.multiple_breaks(y, fixed=z, n_breaks=2).ssr[2])


@pytest.mark.parametrize("root", [0, 0.5, 0.8])
def test_mbic_finds_steps_and_not_persistence(root):
    noise = ar_noise(8, (40, 2000), root) * (1 - root)
    assert sum(sb.multiple_breaks(y, penalty="mbic").n_breaks > 0 for y in noise) <= 2
    steps = noise + 2 * (np.arange(2000) // 200 % 2)
    assert sum(sb.multiple_breaks(y, penalty="mbic").n_breaks == 9 for y in steps) >= 36


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_given_count_has_the_dates_of_the_full_search(kind):
    y = KINDS[kind](np.random.default_rng(9), 2500)
    fits = every_count(y, n_breaks=40, min_size=6, covariance="iid")["fits"]
    for count in range(8, 41):
        result = sb.multiple_breaks(y, n_breaks=count, min_size=6, covariance="iid")
        assert list(result.break_indices) == fits[count]["break_indices"], count


@pytest.mark.parametrize("rule", ["bic", "lwz"])
@pytest.mark.parametrize("kind", KINDS)
def test_criteria_choose_as_the_full_search_does(kind, rule):
    y = KINDS[kind](np.random.default_rng(10), 1500)
    for x, most in [(None, 15), (None, 60), (ar_noise(0, 1500), 15)]:
        options = {
            "select": rule,
            "max_breaks": most,
            "min_size": 8,
            "pvalue": "none",
            "covariance": "iid",
        }
        expected = every_count(y, None if x is None else x[:, None], **options)["break_indices"]
        assert list(sb.multiple_breaks(y, x, **options).break_indices) == expected


@pytest.mark.parametrize(
    "options",
    [
        {"n_breaks": 6},
        {"select": "bic", "max_breaks": 6},
        {"select": "lwz"},
        {"select": "bic", "max_breaks": 1},
    ],
    ids=str,
)
@pytest.mark.parametrize("nobs", [300, 6000])
def test_fields_that_are_computed_late_equal_those_computed_at_once(options, nobs):
    y = ar_noise(11, nobs) + 2 * (np.arange(nobs) * 4 // nobs % 2)
    whole = every_count(y, trim=0.1, **options)
    first = sb.multiple_breaks(y, trim=0.1, **options)
    y[:] = 0
    page = str(pickle.loads(pickle.dumps(first)))
    ahead = pickle.loads(pickle.dumps(first)).forecast(2)
    for result in (pickle.loads(pickle.dumps(first)), first):
        assert str(result) == page
        assert result.settings == whole["settings"]
        assert list(result.ssr) == [fit["ssr"] for fit in whole["fits"]]
        assert list(result.tests["pvalue"]) == [test["pvalue"] for test in whole["tests"]]
        assert (result.pvalue, result.selected) == (whole["pvalue"], whole["selected"])
        assert result.forecast(2).equals(ahead)


def test_vector_code_changes_no_date():
    y, x = KINDS["steps"](np.random.default_rng(12), 3000), ar_noise(0, 3000)
    assert_same_bits(
        lambda threads: [
            sb.multiple_breaks(y, z, penalty=3, threads=threads).ssr for z in (None, x)
        ]
    )


@pytest.mark.parametrize(
    "options",
    [{"n_breaks": 2}, {"max_breaks": 9}, {"select": "bic"}, {"penalty": -1}, {"penalty": "bic"}],
)
def test_options_that_do_not_go_with_a_penalty(options):
    with pytest.raises(sb.InputError, match="penalty"):
        sb.multiple_breaks(ar_noise(0, 50), **{"penalty": 3} | options)


@pytest.mark.parametrize("penalty", ["mbic", "2e5"])
def test_the_command_line(penalty, capsys):
    assert main(["multiple-breaks", "--example", "nile", "--penalty", penalty]) == 0
    assert "1 break, after 1898" in " ".join(capsys.readouterr().out.split())
