"""Breaks in a panel's common slopes, against regressions with a dummy for every effect."""

import itertools

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from reference import panel_breaks as literal
from support import assert_same_bits, has_note

FIRMS = sb.datasets.load("grunfeld")
_firm = pd.factorize(FIRMS["firm"])[0]
HOLES = FIRMS[~((_firm < 3) & (FIRMS["year"] < 1938) | (_firm == 6) & (FIRMS["year"] == 1945))]
MODEL = "log(inv) ~ log(value) + log(capital)"
PLAIN = {"time_effects": False, "averages": False}
MODELS = [{"time_effects": t, "averages": a} for t in (True, False) for a in (True, False)]
each_model = pytest.mark.parametrize("model", MODELS, ids=str)


def panel(seed, periods=14, units=8, width=2, missing=0.1, changes=((6, 1.0),)):
    """With a common factor, late entry and gaps. The first slope changes."""
    rng = np.random.default_rng(seed)
    factor = rng.normal(size=(periods, 1)) * rng.normal(1, 0.5, size=(2, 1, units))
    x = 1 + rng.normal(size=(periods, units, width)) + factor[0, :, :, None]
    slope = sum(size * (np.arange(periods) >= date) for date, size in [(0, 0), *changes])
    y = x.sum(axis=2) + slope[:, None] * x[:, :, 0] + factor[1] + rng.normal(size=(periods, units))
    if missing:
        y[:3, 0] = np.nan
        x[rng.random((periods, units)) < missing, -1] = np.nan
    return y + rng.normal(size=units), x


def grunfeld(frame=FIRMS, model=MODEL, **options):
    return sb.panel_breaks(model, frame, entity="firm", time="year", **{"min_size": 4} | options)


@each_model
@pytest.mark.parametrize("missing", [0, 0.15])
@pytest.mark.parametrize("has_fixed", [False, True])
def test_dates_and_sums_of_squares_equal_an_exhaustive_search(model, missing, has_fixed):
    y, x = panel(1, missing=missing)
    x, z = (x[:, :, :1], x[:, :, 1:]) if has_fixed else (x, None)
    result = sb.panel_breaks(y, x, fixed=z, n_breaks=3, min_size=3, **model)
    for count in range(3):
        least, dates = literal.best_partition(y, x, count, 3, z=z, **model)
        assert result.ssr[count] == pytest.approx(least, rel=1e-9)
        assert count == 0 or result.partitions[count] == dates
    three = literal.ssr(y, x, result.break_indices, z=z, **model)
    assert result.ssr[3] == pytest.approx(three, rel=1e-9)


@pytest.mark.parametrize(("model", "missing"), [(PLAIN, 0.1), *((model, 0) for model in MODELS)])
def test_breaking_effects_are_dated_exactly(model, missing):
    y, x = panel(2, 16, width=1, missing=missing)
    result = sb.panel_breaks(y, x, n_breaks=3, min_size=3, effects="breaking", **model)
    least, dates = literal.best_partition(y, x, 3, 3, breaking="constants loadings", **model)
    assert (result.ssr[3], result.break_indices) == (pytest.approx(least, rel=1e-9), dates)


@each_model
@pytest.mark.parametrize("covariance", ["iid", "white", "cluster"])
def test_wald_statistics_equal_literal_ones(model, covariance):
    y, x = panel(3, 24, 12)
    result = sb.panel_breaks(
        y, x, max_breaks=2, min_size=6, covariance=covariance, pvalue="none", **model
    )
    for count in (1, 2):
        expected = literal.wald(y, x, result.partitions[count], covariance, **model)
        assert result.tests["statistic"][f"supF({count})"] == pytest.approx(expected, rel=1e-8)


@each_model
def test_slopes_and_clustered_errors_equal_literal_ones(model):
    y, x = panel(4, units=12)
    result = sb.panel_breaks(y, x, n_breaks=1, **model)
    slopes, variance = literal.estimates(y, x, result.break_indices, "cluster", **model)

    def by_regime(field):
        return np.ravel([list(regime[field].values()) for regime in result.to_dict()["regimes"]])

    np.testing.assert_allclose(by_regime("coefficients"), slopes, rtol=1e-8)
    np.testing.assert_allclose(by_regime("standard_errors") ** 2, np.diag(variance), rtol=1e-8)


@pytest.mark.parametrize("units", [7, 20])
def test_the_default_statistics_equal_literal_ones(units):
    y, x = panel(5, units=units)
    result, gains = sb.panel_breaks(y, x, max_breaks=3, min_size=3), literal.Gains(y, x, 3)
    expected = [gains.statistic(count) for count in (1, 2, 3)]
    np.testing.assert_allclose(result.tests["statistic"][:4], [*expected, max(expected)], 1e-9)
    assert result.settings["kappa"] == pytest.approx(gains.kappa(), rel=1e-9)


@pytest.mark.parametrize("seed", [6, 7])
def test_the_pvalue_is_that_of_all_choices_of_signs(seed):
    y, x = panel(seed, units=7, changes=[(6, 0.5)])
    gains = literal.Gains(y, x, 3, **PLAIN)
    draws = [gains.statistic(1, np.array(signs)) for signs in itertools.product([1, -1], repeat=7)]
    exact = np.mean(np.array(draws) * max(gains.kappa(), 1) >= (1 - 1e-10) * gains.statistic(1))
    result = sb.panel_breaks(y, x, max_breaks=1, min_size=3, replications=49_999, **PLAIN)
    assert result.pvalue == pytest.approx(exact, abs=4 * np.sqrt(exact * (1 - exact) / 49_999))


@pytest.mark.parametrize(
    ("frame", "model", "sums", "statistics", "kappa", "pvalue"),
    [
        (FIRMS, {}, (6.993228853, 5.504482706), (7.12459243, 5.90331226), 1.244529889, 0.36),
        (HOLES, {}, (6.319270181, 4.794182046), (1.76114555, 2.76055106), 1.058354662, 0.81),
        (FIRMS, PLAIN, (16.40153977, 12.54901229), (23.75023521, 15.29718246), 2.083333247, 0.15),
    ],
)
def test_grunfelds_firms(frame, model, sums, statistics, kappa, pvalue):
    result = grunfeld(frame, max_breaks=3, replications=4999, **model)
    found = (*result.ssr[:2], *result.tests["statistic"][:2], result.settings["kappa"])
    assert found == pytest.approx((*sums, *statistics, kappa), rel=1e-8)
    assert result.pvalue == pytest.approx(pvalue, abs=0.03)
    assert result.n_breaks == 0
    assert has_note(result, "10 of its 200 cells") == (frame is HOLES)


def test_grunfelds_firms_in_other_forms():
    assert grunfeld().tests["statistic"]["L(2|1)"] == pytest.approx(3.126976774, rel=1e-8)
    (interval,) = grunfeld(n_breaks=1).confidence_interval()
    assert (interval.low, interval.high) == (11, 13)
    partial = grunfeld(fixed="log(capital)", n_breaks=1)
    assert (partial.break_indices, partial.ssr[1]) == ((5,), pytest.approx(6.610435066))
    apart = grunfeld(effects="breaking", covariance="white", max_breaks=3, **PLAIN)
    assert (apart.partitions[3], apart.ssr[3]) == ((6, 12, 16), pytest.approx(4.886566594))
    assert apart.tests["statistic"]["supF(1)"] == pytest.approx(59.59886996, rel=1e-8)


def test_a_regime_may_have_fewer_periods_than_there_are_regressors():
    for seed in range(10):
        y, x = panel(seed, 24, 40, 4, missing=0, changes=[(12, 1.0)])
        assert 12 in sb.panel_breaks(y, x).break_indices


def test_two_breaks_are_counted_and_dated_with_more_units_than_periods():
    found = [
        sb.panel_breaks(*panel(seed, 30, 90, changes=[(10, 0.7), (20, -0.7)])).break_indices
        for seed in range(20)
    ]
    assert found.count((10, 20)) >= 17


def test_the_order_of_rows_and_empty_units_do_not_matter():
    extra = HOLES[HOLES["firm"] == HOLES["firm"].iloc[0]].assign(inv=np.nan)
    extra["firm"] = extra["firm"].map(lambda name: type(name)(999))
    shuffled = pd.concat([HOLES, extra]).sample(frac=1, random_state=0)
    np.testing.assert_allclose(grunfeld(shuffled).ssr, grunfeld(HOLES).ssr, rtol=1e-10)


def test_threads_and_vector_code_change_nothing():
    y, x = panel(8, 30, 40)

    def figures(threads):
        result = sb.panel_breaks(y, x, threads=threads)
        return [result.tests["pvalue"], result.ssr, result.confidence_interval()[0].low]

    assert_same_bits(figures)


def test_dominant_units_are_named_and_scaling_restores_the_power():
    y, x = panel(9, 30, 40, missing=0, changes=[(15, 0.6)])
    y[:, 4] *= 100
    x[:, 4] *= 100
    lopsided, scaled = (sb.panel_breaks(y, x, scale_units=flag) for flag in (False, True))
    assert has_note(lopsided, "is on unit 5")
    assert has_note(lopsided, "scale_units=True")
    assert scaled.break_indices == (15,)
    assert not scaled.notes


def test_a_common_regressor_is_named_and_the_advice_works():
    frame = FIRMS.assign(rate=np.sin(FIRMS["year"]))
    with pytest.raises(sb.InputError, match=r"rate moves alike.*time_effects=False"):
        grunfeld(frame, "log(inv) ~ log(value) + rate")
    assert grunfeld(frame, "log(inv) ~ log(value) + rate", **PLAIN).pvalue > 0


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (FIRMS.assign(capital=_firm + 1), {}, "never changes within a unit"),
        (FIRMS[_firm < 5], {}, "needs 6"),
        (FIRMS, {"min_size": 1}, "Use min_size = 2"),
        (FIRMS, {"n_breaks": 5}, "Use n_breaks = 4"),
        (HOLES, {"effects": "breaking"}, "With missing cells"),
        (FIRMS, {"effects": "breaking", "fixed": "log(value)"}, "no slope can be fixed"),
        (FIRMS[_firm < 7], {"covariance": "cluster"}, "Use max_breaks = 3"),
        (pd.concat([FIRMS, FIRMS[:1]]), {}, "1935"),
    ],
)
def test_refusals(frame, options, message):
    with pytest.raises(sb.InputError, match=message):
        grunfeld(frame, **options)


@pytest.mark.parametrize(("units", "missing"), [(20, 0.1), (80, 0), (80, 0.1)])
def test_the_report_answers_unbalanced_and_wide_panels(units, missing):
    changed, stable = (panel(11, 30, units, missing=missing, changes=c) for c in ([(15, 1.0)], []))
    assert sb.report(*changed).break_indices == (15,)
    assert sb.report(*stable).conclusion == "no change"


def test_a_method_that_needs_a_balanced_panel_points_here():
    with pytest.raises(sb.InputError, match="panel_breaks"):
        sb.panel_constancy(MODEL, HOLES, entity="firm", time="year")
    with pytest.raises(sb.InputError, match="panel_breaks"):
        sb.panel_constancy(*panel(0, 20, 40, missing=0))
