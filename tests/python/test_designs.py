"""The simulation designs against literal filters and their own moments."""

import pickle

import numpy as np
import pytest
from scipy.signal import lfilter

import structbreak as sb
from structbreak import designs


def draw(design, seed=0):
    return pickle.loads(pickle.dumps(design))(np.random.default_rng(seed))


@pytest.mark.parametrize("innovations", ["normal", "t", "garch"])
def test_arma_noise_inverts_to_unit_white_innovations(innovations):
    y = draw(designs.mean_shift(20000, ar=(0.5, 0.3), ma=(0, 0, 0.3), innovations=innovations))
    shocks = lfilter([1, -0.5, -0.3], [1, 0, 0, 0.3], y)[50:]
    assert shocks.var() == pytest.approx(1, abs=0.06)
    assert max(abs(np.mean(shocks[lag:] * shocks[:-lag])) for lag in (1, 2, 3)) < 0.03
    assert (np.mean(shocks**4) / shocks.var() ** 2 > 3.15) == (innovations != "normal")


def test_noise_is_stationary_from_its_first_value():
    design, rng = designs.mean_shift(2, ar=0.999), np.random.default_rng(0)
    first = [design(rng)[0] for _ in range(300)]
    assert np.var(first) == pytest.approx(1 / (1 - 0.999**2), rel=0.25)


def test_the_shift_is_in_long_run_units():
    null, shifted = (
        draw(designs.mean_shift(100, ar=0.5, ma=0.5, shift=shift, fraction=0.29))
        for shift in (0, 10)
    )
    np.testing.assert_allclose(shifted - null, np.repeat([0, 3], [29, 71]))


def test_regression_and_persistence_follow_their_recursions():
    shocks = np.random.default_rng(0).standard_normal((2, 40))
    y, x = draw(designs.regression(40, dgp="B", change=(1, 2)))
    np.testing.assert_allclose(x, lfilter([1], [1, -0.8], shocks[0]))
    noise = lfilter([1, 0.5], [1, -0.5], shocks[1])
    np.testing.assert_allclose(y, noise + (np.arange(40) >= 20) * (1 + 2 * x), atol=1e-8)
    y = draw(designs.persistence(40, after=0.7, start=10))
    np.testing.assert_allclose(y - np.repeat([1, 0.7], 20) * np.r_[10, y[:-1]], shocks[0])


@pytest.mark.parametrize("dgp", [1, 2, 3, 4])
def test_panel_slopes_move_as_in_the_thesis(dgp):
    nobs = 4000
    (null, x), (y, _) = (draw(designs.panel_constancy(nobs, 3, dgp=dgp, c=c)) for c in (0, 5))
    x = x[..., 0]
    drift = (y - null) / x
    if dgp in (2, 4):
        np.testing.assert_allclose(drift.T, [np.repeat([0, 5 / nobs**0.5], nobs // 2)] * 3)
        return
    fits = (np.polyval(np.polyfit(xi, yi, 1), xi) for xi, yi in zip(x.T, null.T, strict=True))
    errors = null - np.column_stack(list(fits))
    scores = x * (errors @ np.linalg.inv(np.cov(errors.T)))
    q = scores.sum(axis=1).var() if dgp == 1 else scores.var(axis=0)
    np.testing.assert_allclose(np.diff(drift, axis=0).var(axis=0), 25 / nobs**2 / q, rtol=0.15)


@pytest.mark.parametrize("model", ["joint", "disjoint"])
def test_the_trend_breaks_where_it_is_said_to(model):
    design = designs.trend_break(50, 20, model=model, roots=(0.4, 0.7), factor_root=1, scale=200)
    assert sb.common_trend_break(draw(design), model=model).break_index == 15


@pytest.mark.parametrize(
    ("design", "options", "message"),
    [
        (designs.mean_shift, {"ar": (0.5, 0.5)}, "the design persistence"),
        (designs.mean_shift, {"ma": -1, "shift": 1}, "long-run variance zero"),
        (designs.mean_shift, {"ar": np.nan}, "finite"),
        (designs.mean_shift, {"innovations": "cauchy"}, '"garch"'),
        (designs.persistence, {"fraction": 0.001}, "empty"),
        (designs.regression, {"change": (1, 2, 3)}, "one number or two"),
        (designs.panel_constancy, {"units": 3, "correlation": 1}, "below 1"),
        (designs.trend_break, {"units": 3, "roots": 1.1}, "at most 1"),
    ],
)
def test_bad_parameters(design, options, message):
    with pytest.raises(sb.InputError, match=message):
        design(100, **options)
