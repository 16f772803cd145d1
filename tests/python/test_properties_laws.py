"""At extreme arguments a law is still a law, and a design still draws numbers, or they refuse."""

import contextlib
import pickle

import numpy as np
import pytest

import structbreak as sb
from public_calls import DESIGNS, LAWS, POWERS, TUNINGS

REALS = (-1e300, -1.0, 0.0, 5e-324, 1e-9, 0.5 - 1e-9, 1 - 1e-16, 1.0, 1e6, 1e300, np.inf, np.nan)
COUNTS = (-1, 0, 1, 2, 3, 1.5, 2**70)
LARGE_COUNTS = (10**6, 2**63 - 1)
STATISTICS = np.array([-1e300, -1e150, -30, -1, 0, 5e-324, 1e-150, 0.3, 3, 30, 1e3, 1e150, 1e300])
LEVELS = (1e-300, 1e-12, 0.01, 0.5, 0.99, 1 - 1e-9)


def each(table):
    return pytest.mark.parametrize("function", table, ids=lambda function: function.__name__)


def at_extremes(function, ordinary, counts):
    """What the function returns as one argument at a time is pushed, with that argument."""
    found = [(None, function(**ordinary))]
    for name, usual in ordinary.items():
        is_effort = name == "replications"
        for value in REALS if isinstance(usual, float) else COUNTS if is_effort else counts:
            with contextlib.suppress(sb.InputError):
                found.append(((name, value), function(**ordinary | {name: value})))
    assert len(found) > 1
    return found


@each(LAWS)
def test_a_law_has_monotone_probabilities_and_finite_critical_values(function):
    for change, law in at_extremes(function, LAWS[function], COUNTS + LARGE_COUNTS):
        sign = 1 if law.tail == "lower" else -1
        pvalues = law.pvalue(STATISTICS)
        assert ((pvalues >= 0) & (pvalues <= 1)).all(), change
        assert (sign * np.diff(pvalues) >= 0).all(), change
        critical_values = []
        for level in LEVELS:
            # A simulated law refuses a level that its draws do not reach.
            with contextlib.suppress(sb.InputError):
                critical_values.append(law.critical_value(level))
        assert len(critical_values) >= 3, change
        assert np.isfinite(critical_values).all(), change
        assert (sign * np.diff(critical_values) >= 0).all(), change


@each(LAWS)
def test_a_law_takes_any_array_of_numbers_and_can_be_pickled(function):
    law = function(**LAWS[function])
    points = np.array([[-12.0, -3, 0], [1, 4, 9]])
    points.flags.writeable = False
    expected = np.array([[law.pvalue(point) for point in row] for row in points.tolist()])
    for given in (points, points.astype(np.int8), points.astype(">f4"), np.ma.array(points)):
        assert law.pvalue(given).tolist() == expected.tolist()
        assert law.pvalue(given.T[::-2]).tolist() == expected.T[::-2].tolist()
    assert law.pvalue([]).shape == (0,)
    assert pickle.loads(pickle.dumps(law)).pvalue(points).tolist() == expected.tolist()
    for gap in (np.nan, None, np.ma.masked_equal(points, 0)):
        with pytest.raises(sb.InputError, match="statistic"):
            law.pvalue(gap)


@each(POWERS)
def test_power_is_a_probability(function):
    for change, power in at_extremes(function, POWERS[function], COUNTS + LARGE_COUNTS):
        assert 0 <= power <= 1, change


@each(TUNINGS)
def test_a_tuning_is_positive(function):
    for change, value in at_extremes(function, TUNINGS[function], COUNTS + LARGE_COUNTS):
        assert 0 < value < np.inf, change


@each(DESIGNS)
def test_a_design_draws_finite_data_of_its_length(function):
    def draw(**arguments):
        data = function(**arguments)(np.random.default_rng(0))
        return arguments["nobs"], data if isinstance(data, tuple) else (data,)

    for change, (nobs, arrays) in at_extremes(draw, DESIGNS[function], COUNTS[:-1]):
        assert all(len(array) == nobs and np.isfinite(array).all() for array in arrays), change
