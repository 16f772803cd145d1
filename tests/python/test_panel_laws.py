import numpy as np
import pytest
from scipy import integrate, optimize

import structbreak as sb
from structbreak.distributions import constancy_power, cramer_von_mises, optimal_c_bar, qll


def imhof_tail(weights, df, x):
    """P(sum_j weights[j] chi-square(df) > x), by Imhof's (1961) integral."""

    def part(u, wave):
        angle = df / 2 * np.arctan(weights * u).sum()
        return wave(angle) * np.exp(-df / 4 * np.log1p((weights * u) ** 2).sum()) / u

    def shifted(u):
        return part(u, lambda angle: np.sin(angle - x * u / 2))

    end = 1 / weights[0]
    while part(end, np.ones_like) * end > 1e-10:
        end *= 1.5
    return 0.5 + integrate.quad(shifted, 0, end, limit=2000, epsabs=1e-10)[0] / np.pi


@pytest.mark.parametrize("statistic", ["qll", "lm"])
@pytest.mark.parametrize("df", [1, 2, 17, 5000])
@pytest.mark.parametrize("level", [0.01, 0.05, 0.9])
def test_power_rises_from_the_level_to_one(statistic, df, level):
    c = np.r_[0, np.geomspace(1e-3, 1e6, 60)]
    power = constancy_power(statistic, c, df, level=level)
    assert power[0] == pytest.approx(level, rel=1e-7)
    assert (np.diff(power) >= 0).all()
    assert power[-1] == 1


@pytest.mark.parametrize("c_bar", [None, 0.5, 10.0])
@pytest.mark.parametrize(("df", "c"), [(1, 3), (1, 25), (3, 6), (25, 2.5), (501, 1)])
def test_power_is_imhofs_integral(c_bar, df, c):
    terms = 2000
    roots = (np.pi * np.arange(1, terms + 1)) ** 2
    if c_bar is None:
        weights, point = 1 / roots, cramer_von_mises(df).critical_value(0.05)
    else:
        weights, point = c_bar**2 / (c_bar**2 + roots), -qll(df, c_bar).critical_value(0.05)
    # The terms left out are all but constant, so their mean stands for them.
    rest = df * (c_bar or 1) ** 2 / (np.pi**2 * (terms + 0.5))
    expected = imhof_tail(weights * (1 + c**2 / roots), df, point - rest)
    power = constancy_power("qll" if c_bar else "lm", c, df, c_bar=c_bar)
    assert power == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    ("df", "best", "default"),
    [
        (1, 11.97, 9.900),
        (2, 7.79, 7.601),
        (5, 4.985, 4.989),
        (50, 2.168, 2.168),
        (500, 1.133, 1.136),
        (1000, 0.944, 0.948),
        (5000, 0.624, 0.624),
    ],
)
def test_default_c_bar_all_but_maximises_integrated_power(df, best, default):
    c = np.linspace(0, 12 * best, 121)

    def misses(c_bar):
        return integrate.trapezoid(1 - constancy_power("qll", c, df, c_bar=c_bar), c)

    found = optimize.minimize_scalar(misses, bounds=(best / 2, 2 * best), method="bounded")
    assert found.x == pytest.approx(best, rel=2e-3)
    assert optimal_c_bar(df) == pytest.approx(default, abs=5e-4)
    assert misses(optimal_c_bar(df)) < 1.003 * found.fun


def test_power_keeps_the_shape_of_c_and_defaults_to_the_optimal_c_bar():
    power = constancy_power("qll", [[1, 2], [3, 4]], 10)
    single = constancy_power("qll", 3, 10, c_bar=optimal_c_bar(10))
    assert power.shape == (2, 2)
    assert isinstance(single, float)
    assert power[1, 0] == single


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"statistic": "sup"}, "qll"),
        ({"c": -1}, "c = -1"),
        ({"c": [1, np.nan]}, "c = "),
        ({"df": 0}, "df"),
        ({"level": 5}, "level"),
        ({"c_bar": 0}, "c_bar = 0"),
        ({"statistic": "lm", "c_bar": 5}, "qLL test only"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(sb.InputError, match=message):
        constancy_power(**{"statistic": "qll", "c": 1, "df": 2} | change)
