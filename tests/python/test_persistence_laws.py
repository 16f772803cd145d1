"""The limit laws and local power of the LM tests for a change in persistence."""

import numpy as np
import pytest

import structbreak as sb
from support import published

law = sb.distributions.persistence_lm
power = sb.distributions.persistence_power
DETRENDING = {
    "level": {},
    "trend": {"trend": True},
    "qd": {"trend": True, "quasi_difference": True},
}
# Three standard errors of the gap between two 5% rates of 10,000 draws each.
SIZE_ERROR = 3 * (2 * 0.05 * 0.95 / 10_000) ** 0.5


@pytest.mark.parametrize("detrend", DETRENDING)
@pytest.mark.parametrize("demeaned", [False, True])
@pytest.mark.parametrize("fraction", [0.3, 0.7])
def test_known_date_points_of_table_1a_have_their_level(detrend, demeaned, fraction):
    point = published(
        "kurozumi-table-1a", detrend=detrend, demeaned=int(demeaned), fraction=fraction, level=0.05
    )
    known = law(fraction=fraction, demeaned=demeaned, **DETRENDING[detrend])
    assert (known.tail, known.replications) == ("lower", 10_000)
    assert known.pvalue(point) == pytest.approx(0.05, abs=SIZE_ERROR)


@pytest.mark.parametrize("detrend", DETRENDING)
@pytest.mark.parametrize("statistic", ["inf", "exp"])
def test_unknown_date_points_of_table_1b_have_their_level(detrend, statistic):
    point = published("kurozumi-table-1b", detrend=detrend, statistic=statistic, level=0.05)
    assert law(statistic, **DETRENDING[detrend]).pvalue(point) == pytest.approx(
        0.05, abs=SIZE_ERROR
    )


@pytest.mark.parametrize(
    "options", [{"known_date": True}, {"statistic": "inf"}, {"statistic": "avg"}, {}]
)
def test_power_starts_at_the_level_and_rises(options):
    c = np.array([0, 10, 20, 40])
    curves = power([c, 0 * c], [0 * c, c], fraction=0.4, level=0.1, replications=1000, **options)
    assert curves[:, 0].tolist() == [0.1, 0.1]
    assert (np.diff(curves) > 0).all()


@pytest.mark.parametrize(
    ("demeaned", "printed"), [(False, [0.0388, 0.0401, 0.0470]), (True, [0.0484, 0.0582, 0.0740])]
)
def test_power_near_the_null_is_that_printed_beside_figure_2(demeaned, printed):
    ours = power(0, [1, 2, 3], fraction=0.5, known_date=True, trend=True, demeaned=demeaned)
    assert ours == pytest.approx(printed, abs=SIZE_ERROR)


@pytest.mark.parametrize(("demeaned", "c1", "c2"), [(False, 41, 40), (True, 26, 13.25)])
def test_the_published_thetas_are_where_power_is_one_half(demeaned, c1, c2):
    options = {"known_date": True, "demeaned": demeaned, **DETRENDING["qd"]}
    # The error of either critical value, 0.02, moves the power by about 0.01.
    assert power([c1, 0], [0, c2], fraction=0.5, **options) == pytest.approx([0.5, 0.5], abs=0.04)


def finite_sample_statistics(c1, c2, date, trend, draws, nobs=1000):
    """The demeaned statistics, from each regime's regression of dx on 1 and the lagged x."""
    x = np.random.default_rng(5).normal(size=(nobs, draws))
    for t in range(1, nobs):
        x[t] += (1 - (c1 / date if t < date else c2 / (nobs - date))) * x[t - 1]
    if trend:
        x -= np.linspace(0, 1, nobs)[:, None] * (x[-1] - x[0])
    u, v = x[:-1], np.diff(x, axis=0)
    sums = np.cumsum([np.ones_like(u), u, v, u * u, u * v, v * v], axis=1)
    before = sums[:, 198:799]
    scores, rss = [], 0
    for n, su, sv, uu, uv, vv in (before, sums[:, -1:] - before):
        scores.append((uv - su * sv / n) / np.sqrt(uu - su * su / n))
        rss = rss + vv - sv * sv / n - scores[-1] ** 2
    t1, t2 = scores / np.sqrt(rss / (nobs - 1))
    wald = t1**2 + t2**2
    return {
        "known": (t1 + t2)[date - 200],
        "inf": (t1 + t2).min(axis=0),
        "avg": wald.mean(axis=0),
        "exp": np.log(np.exp(wald).mean(axis=0)),
    }


@pytest.mark.parametrize(
    ("c1", "c2", "date", "trend"), [(0, 0, 500, True), (15, 0, 700, False), (4, 12, 600, True)]
)
def test_power_is_the_rejection_rate_at_1000_observations(c1, c2, date, trend):
    """The limit errs by the order of c over the regime's length, which is at most 0.03 here."""
    draws = 2000
    for name, values in finite_sample_statistics(c1, c2, date, trend, draws).items():
        known = name == "known"
        options = {"statistic": "exp" if known else name, "trend": trend}
        null = law(fraction=date / 1000 if known else None, **options)
        limit = power(c1, c2, fraction=date / 1000, known_date=known, **options)
        error = (limit * (1 - limit) * (1 / draws + 1 / 10_000)) ** 0.5
        assert np.mean(null.pvalue(values) <= 0.05) == pytest.approx(limit, abs=3 * error), name


def test_threads_change_no_bit():
    options = {"fraction": 0.3, "replications": 2000, **DETRENDING["qd"]}
    one, three = (power([5, 0], [0, 9], threads=n, **options) for n in (1, 3))
    assert one.tolist() == three.tolist()
    # The same fraction twice would come from the cache.
    near = [law(fraction=f, threads=n) for f, n in ((0.25, 1), (np.nextafter(0.25, 1), 3))]
    levels = np.linspace(0.01, 0.99, 50)
    assert near[0].critical_value(levels) == pytest.approx(near[1].critical_value(levels), abs=1e-9)


@pytest.mark.parametrize("fraction", [0.001, 0.999])
def test_a_short_regime_keeps_the_law_that_needs_no_fraction(fraction):
    """Without a trend, demeaned t ratios are two independent Dickey-Fuller ones at any date."""
    point = law(fraction=0.5).critical_value(0.05)
    assert law(fraction=fraction).critical_value(0.05) == pytest.approx(point, rel=1e-7)


def test_the_asymptotic_pvalue_of_the_test_comes_from_this_law():
    y = np.random.default_rng(2).normal(size=200).cumsum()
    result = sb.persistence_change(y, pvalue="asymptotic", **DETRENDING["qd"])
    assert result.pvalue == law(**DETRENDING["qd"]).pvalue(result.statistic)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: law("sup"), "statistic must be one of"),
        (lambda: law("inf", fraction=0.5), "known date"),
        (lambda: law(trim=0.1, fraction=0.5), "known date"),
        (lambda: law(fraction=1), "fraction = 1 must"),
        (lambda: law(trim=0.001), "trim = 0.004 or more"),
        (lambda: law(quasi_difference=True), "needs trend"),
        (lambda: law(thetas=[1, 2]), "thetas"),
        (lambda: law(thetas=[1], **DETRENDING["qd"]), "two numbers"),
        (lambda: power(-1, 0, fraction=0.5), "c1 = -1 must"),
        (lambda: power(0, np.nan, fraction=0.5), "c2"),
        (lambda: power(0, 201, fraction=0.8), "to 200"),
        (lambda: power([1, 2], [1, 2, 3], fraction=0.5), "shape"),
        (lambda: power(1, 0, fraction=0.5, level=5), "level = 5"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sb.InputError, match=message):
        call()
