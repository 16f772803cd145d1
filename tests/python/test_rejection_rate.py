"""Size and power studies: known rates, the core against a plain loop, and executors."""

import json
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import FrozenInstanceError
from functools import partial
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import structbreak as sb

NOISE = sb.designs.mean_shift(60, ar=0.4)
SHIFTED = sb.designs.mean_shift(60, ar=0.4, shift=5)


def z_test(y, inflation=1):
    return 2 * norm.sf(inflation * abs(y.sum()) / np.sqrt(len(y)))


def normal(mean):
    return lambda rng: rng.normal(mean / 4, size=16)


def z_power(mean):
    return norm.sf(1.96 - mean) + norm.cdf(-1.96 - mean)


def test_a_z_test_has_its_known_size_and_power():
    result = sb.rejection_rate(z_test, {mean: normal(mean) for mean in (0, 2)}, 1000)
    expected = z_power(np.array([0, 2]))
    assert (abs(result.rate - expected) < 3 * result.standard_error).all()
    errors = np.sqrt(expected * (1 - expected) / 1000)
    np.testing.assert_allclose(result.standard_error, errors, rtol=0.2)


def test_size_adjustment_undoes_an_inflated_statistic():
    curve = {mean: normal(mean) for mean in (0, 2)}
    fair, inflated = (
        sb.rejection_rate(z_test, curve, 500, null=curve[0], options={"inflation": k})
        for k in (1, 2)
    )
    assert inflated.rate[0] > 0.25
    assert inflated.size_adjusted_rate.tolist() == fair.size_adjusted_rate.tolist()
    assert fair.size_adjusted_rate[0] == pytest.approx(0.05)
    assert fair.size_adjusted_rate[2] == pytest.approx(z_power(2), abs=0.1)


@pytest.mark.parametrize("statistic", ["cusum", "qll"])
def test_size_adjustment_takes_the_tail_that_rejects(statistic):
    test = partial(sb.mean_shift, statistic=statistic, pvalue="asymptotic")
    ours, by_pvalue = (
        sb.rejection_rate(each, SHIFTED, 100, null=NOISE).size_adjusted_rate
        for each in (test, lambda y: test(y))
    )
    assert ours == pytest.approx(by_pvalue, abs=0.011)


@pytest.mark.parametrize(
    ("test", "options"),
    [
        (sb.mean_shift, {}),
        (sb.mean_shift, {"pvalue": "asymptotic", "statistic": "sup"}),
        (sb.fluctuation, {}),
        (sb.adf_gls, {"replications": 200}),
        (sb.persistence_change, {"replications": 200}),
        (sb.regression_break, {"replications": 200, "b": 0.1}),
        (sb.multiple_breaks, {"replications": 200, "max_breaks": 2}),
    ],
)
def test_the_core_equals_the_loop(test, options):
    fast, loop = (
        sb.rejection_rate(test, design, 60, 0.2, options=options).to_frame().to_numpy()
        for design in (SHIFTED, lambda rng: pd.Series(SHIFTED(rng)))
    )
    np.testing.assert_array_equal(fast, loop)


def test_executors_and_threads_change_nothing():
    study = partial(sb.rejection_rate, sb.mean_shift, {0: NOISE, 5: SHIFTED}, 120, null=NOISE)
    expected = study(threads=1)
    assert "199 draws" in expected.notes[0]
    assert study(threads=2) == expected
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, get_context("spawn"))):
        with pool:
            assert study(executor=pool) == expected
    assert study(seed=1).rate.tolist() != expected.rate.tolist()


def test_designs_with_regressors_reach_their_tests():
    panel = sb.designs.panel_constancy(60, 3, dgp=4, c=20)
    assert sb.rejection_rate(sb.panel_constancy, panel, 10).rate == 1
    regression, options = sb.designs.regression(100, change=3), {"covariance": "hac"}
    assert sb.rejection_rate(sb.regression_break, regression, 10, options=options).rate == 1


def test_failures_are_counted_and_explained():
    def sometimes_constant(rng):
        return np.ones(60) if rng.random() < 0.3 else SHIFTED(rng)

    constant = sb.rejection_rate(lambda y: float(np.ptp(y) > 0), sometimes_constant, 100).rate
    result = sb.rejection_rate(sb.mean_shift, sometimes_constant, 100)
    assert result.failures == round(100 * constant) > 0
    assert f"failed on {result.failures} of the 100" in result.notes[-1]
    assert "constant" in result.notes[-1]


@pytest.mark.parametrize("design", [NOISE, {5: SHIFTED, 0: NOISE}, {"$a": NOISE, "<b>": SHIFTED}])
def test_outputs(design):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    result = sb.rejection_rate(z_test, design, 40, null=NOISE)
    rates = np.atleast_1d(result.rate)
    for text in (str(result), result.to_latex(), result._repr_html_()):
        assert f"{rates[0]:.4f}" in text
        assert "Size-adjusted" in text
    assert json.loads(json.dumps(result.to_dict()))["rates"][0]["rate"] == rates[0]
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(FrozenInstanceError):
        result.level = 0.1
    figure = result.plot()
    assert sorted(figure.axes[0].lines[0].get_ydata()) == sorted(rates)
    pyplot.close(figure)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"test": "mean_shift"}, "test must be a function"),
        ({"test": lambda y: 3.0}, "between 0 and 1"),
        ({"test": lambda y: True}, "must return a p-value"),
        ({"test": lambda y: np.nan}, "failed on 5 of the 5"),
        ({"design": np.ones(9)}, "not ndarray"),
        ({"design": sb.designs.mean_shift}, "mean_shift itself"),
        ({"design": {}}, "empty"),
        ({"replications": 0}, "at least 1"),
        ({"level": 5}, "below 1"),
        ({"options": {"lag": 1}}, "no option 'lag'"),
        ({"options": {"trim": 2}}, "trim"),
        ({"options": {"pvalue": "none"}}, "must return a p-value"),
    ],
)
def test_bad_input(arguments, message):
    usual = {"test": sb.mean_shift, "design": NOISE, "replications": 5}
    with pytest.raises(sb.InputError, match=message):
        sb.rejection_rate(**usual | arguments)
