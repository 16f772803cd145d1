"""What the papers define beside their main procedures, against literal versions of the formulas."""

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.signal import lfilter

import structbreak as sb
from reference import autoregression, kernels
from reference import long_run_variance as variances
from reference import regression_break as wald
from structbreak import distributions
from support import ar_noise, assert_same_rate, has_note, step, walk

SHIFTED = ar_noise(3, 150, [0.5, 0.2]) + 6 * step(150, 40) - 5 * step(150, 100)


@pytest.mark.parametrize("breaks", [(), (40,), (40, 100)])
@pytest.mark.parametrize("lags", range(6))
def test_the_autoregression_and_its_bias_are_yamazakis(breaks, lags):
    u = variances.residuals(SHIFTED, breaks)
    lagged = np.column_stack([u[lags - j : 150 - j] for j in range(lags + 1)])
    phi = np.linalg.lstsq(lagged[:, 1:], lagged[:, 0], rcond=None)[0]
    result = sb.long_run_variance(SHIFTED, breaks=breaks, lags=lags)
    np.testing.assert_allclose(result.ar_coefficients, phi)
    assert len(result.ar_bias) == len(result.to_dict()["ar_bias"]) == lags
    if lags:
        constant, matrix = autoregression.bias_matrices(lags, len(breaks))
        np.testing.assert_allclose(result.ar_bias, -(constant + matrix @ phi) / (150 - lags))


def test_the_bias_of_one_lag_is_remark_3_and_a_kernel_has_none():
    result = sb.long_run_variance(SHIFTED, breaks=(40, 100), lags=1, method="ar")
    assert result.ar_bias[0] == pytest.approx(-(3 + 5 * result.ar_coefficients[0]) / 149)
    assert not hasattr(sb.long_run_variance(SHIFTED, method="kernel"), "ar_bias")


@pytest.mark.parametrize(
    "options", [{}, {"n_breaks": 1}, {"n_breaks": 3}, {"select": "sequential"}]
)
def test_regime_means_get_the_bias_corrected_variance(options):
    result = sb.multiple_breaks(SHIFTED, covariance="bias-corrected", **options)
    omega = variances.long_run_variance(SHIFTED, breaks=result.break_indices)
    regimes = result.regimes
    np.testing.assert_allclose(regimes["const_se"], np.sqrt(omega / regimes["nobs"]))


def test_that_covariance_leaves_the_default_count_and_is_for_a_mean():
    result, usual = (
        sb.multiple_breaks(SHIFTED, covariance="bias-corrected"),
        sb.multiple_breaks(SHIFTED),
    )
    assert (result.break_indices, result.pvalue) == (usual.break_indices, usual.pvalue)
    with pytest.raises(sb.InputError, match="is for a mean"):
        sb.multiple_breaks(SHIFTED, ar_noise(1, 150), covariance="bias-corrected")
    explosive = sb.multiple_breaks(
        1.1 ** np.arange(60) + ar_noise(1, 60), n_breaks=0, covariance="bias-corrected"
    )
    assert np.isinf(explosive.regimes["const_se"]).all()
    assert has_note(explosive, "infinite")


@pytest.mark.parametrize(("fraction", "df", "kernel"), [(0.3, 1, "bartlett"), (0.6, 2, "qs")])
def test_the_known_date_law_is_that_of_the_literal_statistic(fraction, df, kernel):
    rng, nobs, law = (
        np.random.default_rng(5),
        200,
        distributions.fixed_b_at(fraction, df, b=0.2, kernel=kernel),
    )
    draws = []
    for _ in range(600):
        x = np.column_stack([np.ones(nobs), rng.normal(size=nobs)])[:, :df]
        date = [int(fraction * nobs)]
        draws.append(
            wald.wald_path(rng.normal(size=nobs), x, x[:, :0], date, kernel=kernel, b=0.2)[0]
        )
    for level in (0.5, 0.1):
        assert_same_rate(np.array(draws) > law.critical_value(level), level, 10000)
    options = {"break_index": int(fraction * 150), "b": 0.2, "kernel": kernel}
    test = sb.regression_break(ar_noise(2, 150), x[:150, 1:], pvalue="asymptotic", **options)
    assert test.pvalue == law.pvalue(test.statistic)


@pytest.mark.parametrize("statistic", ["sup", "mean"])
def test_a_given_b_with_the_traditional_law_is_one_call(statistic):
    y, x = ar_noise(4, 100, 0.4), ar_noise(5, 100)
    result = sb.regression_break(
        y, x, covariance="hac", b=0.1, kernel="bartlett", statistic=statistic
    )
    columns = np.column_stack([np.ones(100), x])
    path = wald.wald_path(y, columns, columns[:, :0], range(20, 81), kernel="bartlett", b=0.1)
    np.testing.assert_allclose(result.path, path, rtol=1e-8)
    law = getattr(distributions, f"{statistic}_wald")(2, 0.2, 100)
    assert result.pvalue == law.pvalue(result.statistic)
    assert (result.settings["pvalue"], result.settings["b"]) == ("asymptotic", 0.1)
    known = sb.regression_break(y, x, covariance="hac", b=0.1, kernel="bartlett", break_index=40)
    assert known.pvalue == pytest.approx(stats.chi2.sf(path[20], 2))


@pytest.mark.parametrize("span", [(0.2, 0.8), (0, 0.35), (0.5, 1), (0, 1)])
def test_the_lm_statistic_sums_over_its_span(span):
    y = ar_noise(6, 120, 0.3)
    u, shares = y - y.mean(), np.arange(1, 121) / 120
    process = u.cumsum() / np.sqrt(120 * kernels.kernel_variance(u))
    inside = (shares >= span[0] - 1e-12) & (shares <= span[1] + 1e-12)
    options = {"statistic": "lm", "variance": "null-kernel", "pvalue": "asymptotic"}
    result = sb.mean_shift(y, span=span, **options)
    assert result.statistic == pytest.approx(np.sum(process[inside] ** 2) / 120)
    assert list(result.path.index) == list(np.flatnonzero(inside) + 1)
    assert result.pvalue == distributions.cramer_von_mises(span=span).pvalue(result.statistic)
    assert (result.statistic == sb.mean_shift(y, **options).statistic) == (span == (0, 1))


@pytest.mark.parametrize("df", [1, 3])
@pytest.mark.parametrize("span", [(0.2, 0.8), (0, 0.35), (0.7, 1), (0.45, 0.46)])
def test_the_law_on_a_span_is_imhofs_for_the_bridges_eigenvalues(span, df):
    grid = span[0] + (span[1] - span[0]) * (np.arange(600) + 0.5) / 600
    covariance = np.minimum.outer(grid, grid) - np.outer(grid, grid)
    weights = np.linalg.eigvalsh(covariance) * (span[1] - span[0]) / 600
    law = distributions.cramer_von_mises(df, span)
    for level in (0.5, 0.05, 0.01):
        x = law.critical_value(level)

        def polar(u, x=x):
            angle = df / 2 * np.arctan(weights * u / x).sum()
            return angle, u * np.exp(df / 4 * np.log1p((weights * u / x) ** 2).sum())

        def integrand(u, wave, polar=polar):
            return wave(polar(u)[0]) / polar(u)[1]

        near = quad(lambda u, f=polar: np.sin(f(u)[0] - u / 2) / f(u)[1], 0, 20, limit=200)[0]
        far = [
            quad(integrand, 20, np.inf, (wave,), weight=other, wvar=0.5)[0]
            for wave, other in ((np.sin, "cos"), (np.cos, "sin"))
        ]
        assert 0.5 + (near + far[0] - far[1]) / np.pi == pytest.approx(level, rel=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"span": (0.2, 0.8)}, "no effect"),
        ({"statistic": "lm", "span": (0.8, 0.2)}, "two shares"),
        ({"statistic": "lm", "span": [0.2]}, "two numbers"),
        ({"statistic": "lm", "span": (0.51, 0.53)}, "Widen"),
    ],
)
def test_a_bad_span(options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.mean_shift(ar_noise(0, 20), **options)


def score_terms(y, date, lags, trend):
    """The two terms of Kurozumi's (13)."""
    x = y - y[0] - trend * (y[-1] - y[0]) * np.arange(len(y)) / (len(y) - 1)
    t = np.arange(lags + 1, len(y))
    lagged = np.column_stack([x[t - j] - x[t - j - 1] for j in range(lags + 1)])
    u = lagged[:, 0] - lagged[:, 1:] @ np.linalg.lstsq(lagged[:, 1:], lagged[:, 0], rcond=None)[0]
    sides = [(u[side], x[t - 1][side]) for side in (t < date, t >= date)]
    return np.array(
        [shock @ level / np.sqrt(np.mean(u**2) * level @ level) for shock, level in sides]
    )


@pytest.mark.parametrize("trend", [False, True])
@pytest.mark.parametrize("lags", [0, 2])
def test_the_score_forms_are_equations_12_and_13(trend, lags):
    y = walk(7, 120)
    options = {"break_index": 50, "lags": lags, "trend": trend, "demeaned": False, "pvalue": "none"}
    terms = score_terms(y, 50, lags, trend)
    one_sided = sb.persistence_change(y, statistic="score", **options)
    two_sided = sb.persistence_change(y, statistic="squared-score", **options)
    assert (one_sided.statistic, one_sided.tail) == (pytest.approx(terms.sum()), "lower")
    assert (two_sided.statistic, two_sided.tail) == (pytest.approx(terms @ terms), "upper")


@pytest.mark.parametrize("demeaned", [False, True])
@pytest.mark.parametrize("statistic", ["score", "squared-score"])
def test_the_score_forms_reach_their_limit_laws(statistic, demeaned):
    options = {"break_index": 300, "lags": 1, "statistic": statistic, "demeaned": demeaned}
    own, limit = (
        sb.persistence_change(walk(8, 1000), pvalue=kind, **options).critical_values[0.1]
        for kind in ("simulation", "asymptotic")
    )
    assert own == pytest.approx(limit, rel=0.05)
    with pytest.raises(sb.InputError, match="known date"):
        sb.persistence_change(walk(8, 100), statistic=statistic)


@pytest.mark.parametrize(("psi", "start"), [(0.5, None), (-0.5, 0.0)])
def test_the_persistence_design_is_equation_30(psi, start):
    design = sb.designs.persistence(60, after=0.7, fraction=0.4, short_run=psi, start=start)
    x = design(np.random.default_rng(0))
    filtered = lfilter([1, -psi], [1], x)
    shocks = filtered[2:] - np.where(np.arange(2, 60) < 24, 1, 0.7) * filtered[1:-1]
    drawn = np.random.default_rng(0).standard_normal(160 if start is None else 60)
    np.testing.assert_allclose(shocks, drawn[-58:])
