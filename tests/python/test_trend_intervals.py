"""The asymptotic intervals for a common trend break, and the choice of error type."""

import numpy as np
import pytest

import structbreak as sb
from reference import trend_intervals as reference

CASES = [
    (model, errors, factors)
    for model in ("joint", "disjoint")
    for errors in ("stationary", "integrated")
    for factors in (True, False)
    if (model, errors, factors) != ("disjoint", "integrated", False)
]


def panel(errors, periods=80, units=6, slope=0.1, common=1.0):
    rng = np.random.default_rng(1)
    noise = rng.normal(size=(periods, units)) * rng.uniform(0.5, 1.5, units)
    noise += common * rng.normal(size=(periods, 1)) * rng.uniform(1, 2, units)
    if errors == "integrated":
        noise = 0.15 * noise.cumsum(0)
    ramp = np.maximum(np.arange(1, periods + 1) - periods // 3, 0)
    return noise + np.outer(ramp, slope * rng.uniform(0.5, 1.5, units))


def interval(y, model, **options):
    result = sb.common_trend_break(y, model=model)
    return result.confidence_interval(method="asymptotic", **options)


def refit(y, model):
    return reference.fit(y, model, sb.common_trend_break(y, model=model).break_index)


def parity(series):
    return sb.datasets.load("parity")[series].to_numpy().reshape(17, 104).T


def assert_limits_are_quantiles(found, k, draws):
    # Four standard errors of the difference of two tail shares from 20,000 draws.
    slack = 4 * np.sqrt(2 * 0.025 * 0.975 / 20_000)
    for limit, p in ((found.lower, 0.975), (found.upper, 0.025)):
        assert np.mean(draws < k - limit) - slack <= p <= np.mean(draws <= k - limit) + slack


@pytest.mark.parametrize("model", ["joint", "disjoint"])
@pytest.mark.parametrize("errors", ["stationary", "integrated"])
def test_auto_finds_the_error_type(model, errors):
    y = panel(errors, periods=216)
    found = interval(y, model)
    assert found.errors == errors
    assert found.settings["adf_score"] == pytest.approx(reference.adf_score(refit(y, model)))


@pytest.mark.parametrize(("model", "errors", "factors"), CASES[:4])
def test_joint_limits_follow_the_formulas(model, errors, factors):
    y = panel(errors)
    found = interval(y, model, errors=errors, factors=factors)
    expected = reference.joint_limits(refit(y, model), errors, factors, 0.95)
    assert (found.lower, found.upper) == pytest.approx(expected, rel=1e-9)
    assert any("strong" in note for note in found.notes)


@pytest.mark.parametrize("units", [1, 6])
@pytest.mark.parametrize("slope", [0.02, 0.1, 1.0])
def test_rotated_residuals_match_the_full_sums(units, slope):
    y = panel("stationary", units=units, slope=slope)
    fit = refit(y, "disjoint")
    draws = np.sort(reference.stationary_draws(fit, True))
    found = interval(y, "disjoint", errors="stationary")
    assert (found.lower, found.upper) == (fit.k - draws[77], fit.k - draws[1])


@pytest.mark.parametrize("slope", [0.02, 0.1])
def test_independent_errors_match_the_full_sums(slope):
    y = panel("stationary", slope=slope, common=0)
    fit = refit(y, "disjoint")
    found = interval(y, "disjoint", errors="stationary", factors=False)
    assert found.settings["theorem"] == "4"
    draws = reference.stationary_draws(fit, False, np.random.default_rng(2))
    assert_limits_are_quantiles(found, fit.k, draws)


@pytest.mark.parametrize(("units", "count"), [(1, None), (20, None), (100, None), (6, 2), (6, 6)])
def test_integrated_errors_match_a_grid_search(units, count):
    y = panel("integrated", units=units)
    fit = refit(y, "disjoint")
    found = interval(y, "disjoint", errors="integrated", n_factors=count)
    count = count or (1 if units == 1 else reference.factor_count(fit))
    assert found.settings["n_factors"] == count
    draws = reference.integrated_draws(fit, count, np.random.default_rng(2))
    assert_limits_are_quantiles(found, fit.k, draws)


@pytest.mark.parametrize(("model", "errors", "factors"), CASES)
@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_limits_do_not_depend_on_scale(model, errors, factors, scale):
    y = panel(errors)
    plain, scaled = (interval(v, model, errors=errors, factors=factors) for v in (y, scale * y))
    assert (scaled.lower, scaled.upper) == pytest.approx((plain.lower, plain.upper))


@pytest.mark.parametrize(
    ("series", "options", "expected"),
    [
        ("lp", {}, {"adf_score": -1.336899294, "standard_error": 2.285688272}),
        ("lp", {"factors": False}, {"standard_error": 0.8388548519, "bias": 0.06449680005}),
        ("il", {"errors": "stationary"}, {"standard_error": 1.303678584}),
        ("il", {"errors": "stationary", "factors": False}, {"standard_error": 1.561816951}),
    ],
)
def test_joint_model_on_the_parity_data(series, options, expected):
    settings = interval(parity(series), "joint", **options).settings
    assert {name: settings[name] for name in expected} == pytest.approx(expected, rel=1e-8)


def test_disjoint_model_on_the_parity_data():
    prices = interval(parity("lp"), "disjoint")
    assert prices.settings["adf_score"] == pytest.approx(-2.147053415)
    assert (prices.lower, prices.upper) == pytest.approx((43.0, 52.6), abs=0.2)
    rates = interval(parity("il"), "disjoint", errors="stationary")
    assert (rates.low, rates.high) == (40, 41)


def test_one_unit_is_its_own_factor():
    found = interval(parity("lp")[:, :1], "joint", errors="integrated", factors=False)
    assert found.settings["theorem"] == "5(ii)"
    assert found.settings["standard_error"] == pytest.approx(3.127483061)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("disjoint", {"factors": False}, "single point"),
        ("disjoint", {}, "finds no common factor"),
        ("disjoint", {"n_factors": 0}, "n_factors = 0"),
        ("disjoint", {"n_factors": 21}, "from 1 to 20"),
        ("joint", {"n_factors": 1}, "used only by"),
    ],
)
def test_impossible_factor_counts_are_refused(model, options, message):
    walks = np.random.default_rng(3).normal(size=(40, 20)).cumsum(0)
    walks[15:] += 20
    assert reference.factor_count(refit(walks, "disjoint")) == 0
    with pytest.raises(sb.InputError, match=message):
        interval(walks, model, errors="integrated", **options)
