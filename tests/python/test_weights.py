"""Weighted least squares is the plain fit of data that are multiplied by the weights' roots."""

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from support import ar_noise, step

W = np.random.default_rng(0).uniform(0.2, 5, 80)
X = ar_noise(2, 80)
Y = X + 3 * step(80, 50) + ar_noise(1, 80) / np.sqrt(W)
ROOTS = np.sqrt(W)[:, None]
FRAME = pd.DataFrame({"y": Y, "x": X, "w": W, "year": range(1941, 2021)})
METHODS = [sb.multiple_breaks, sb.regression_break, sb.fluctuation]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("x", [None, X])
def test_the_constant_is_weighted_too(method, x):
    columns = ROOTS * np.column_stack([np.ones(80), *([] if x is None else [x])])
    result, plain = method(Y, x, weights=W), method(ROOTS[:, 0] * Y, columns, intercept="none")
    assert (result.statistic, result.pvalue) == (pytest.approx(plain.statistic), plain.pvalue)
    if method is not sb.fluctuation:
        np.testing.assert_allclose(result.regimes.to_numpy(float), plain.regimes.to_numpy(float))
        assert result.confidence_interval() == plain.confidence_interval()


def test_a_regimes_mean_is_the_weighted_average_and_residuals_are_in_the_units_of_y():
    y = Y - X
    result = sb.multiple_breaks(y, weights=W)
    assert result.break_indices == (50,)
    means = [np.average(y[part], weights=W[part]) for part in (slice(50), slice(50, 80))]
    np.testing.assert_allclose(result.residuals, y - np.repeat(means, [50, 30]))


def test_recursive_residuals_and_fixed_terms():
    expected = sb.recursive_residuals(
        ROOTS[:, 0] * Y, ROOTS * np.c_[np.ones(80), X], intercept="none"
    )
    np.testing.assert_allclose(sb.recursive_residuals(Y, X, weights=W), expected)
    held = sb.regression_break(Y, X, weights=W, intercept="fixed", pvalue="none")
    plain = sb.regression_break(
        ROOTS[:, 0] * Y, ROOTS[:, 0] * X, fixed=ROOTS, intercept="none", pvalue="none"
    )
    np.testing.assert_allclose(held.path, plain.path)


@pytest.mark.parametrize("weights", ["w", FRAME["w"][::-1], W[::-1] * 1e-200, list(W[::-1])])
def test_weights_follow_their_rows_through_sorting(weights):
    result = sb.regression_break("y ~ x", FRAME[::-1], weights=weights, pvalue="none")
    np.testing.assert_allclose(
        result.path, sb.regression_break(Y, X, weights=W, pvalue="none").path
    )


def test_a_missing_weight_drops_its_row_when_asked():
    gapped, kept = np.where(np.arange(80) == 9, np.nan, W), np.arange(80) != 9
    result = sb.regression_break(Y, X, weights=gapped, missing="drop")
    assert result.statistic == sb.regression_break(Y[kept], X[kept], weights=W[kept]).statistic


def test_a_weighted_model_brings_its_weights():
    formulas = pytest.importorskip("statsmodels.formula.api")
    result = sb.multiple_breaks(
        formulas.wls("y ~ x", FRAME, weights=W).fit(), n_breaks=0, covariance="iid"
    )
    peer = formulas.wls("y ~ x", FRAME, weights=W).fit()
    np.testing.assert_allclose(result.regimes[["const", "x"]].iloc[0], peer.params)
    np.testing.assert_allclose(result.regimes[["const_se", "x_se"]].iloc[0], peer.bse)


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        (np.r_[W[:-1], 0], "positive, but is 0 at observation 80"),
        (-W, "positive"),
        (np.r_[np.nan, W[1:]], "weights is missing .* observation 1"),
        (W[1:], "weights has 79"),
        ("w", "formula"),
        (pd.Series(W, index=range(1, 81)), "different indexes"),
    ],
)
def test_bad_weights(weights, message):
    with pytest.raises(sb.InputError, match=message):
        sb.multiple_breaks(pd.Series(Y), weights=weights)


def test_a_dot_leaves_the_weights_out():
    assert sb.regression_break(
        "y ~ .", FRAME.set_index("year"), weights="w", pvalue="none"
    ).breaking_terms == (
        "const",
        "x",
    )
