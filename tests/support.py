"""What the test modules share: data, published figures and comparisons."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import structbreak as sb
from structbreak import _core

DATA = Path(__file__).parent / "data"


def dataset(name):
    """A bundled series as a plain array."""
    return np.asarray(sb.datasets.load(name), dtype=float).ravel()


def ar_noise(seed, shape, phi=0.0):
    """Gaussian autoregressions along the last axis, after 100 start-up values."""
    *batch, nobs = np.atleast_1d(shape)
    innovations = np.random.default_rng(seed).normal(size=(*batch, nobs + 100))
    return lfilter([1], np.r_[1, -np.atleast_1d(phi)], innovations)[..., 100:]


def walk(seed, shape):
    return np.random.default_rng(seed).normal(size=shape).cumsum(axis=-1)


def has_note(result, words):
    return any(words in note for note in result.notes)


def step(nobs, break_index):
    return (np.arange(nobs) >= break_index).astype(float)


@cache
def published_table(name):
    return pd.read_csv(DATA / f"{name}.csv")


def published(name, **cell):
    """The one value of a table in tests/data whose columns match `cell`."""
    rows = published_table(name)
    for column, wanted in cell.items():
        rows = rows[rows[column] == wanted]
    return rows["value"].item()


def assert_same_rate(rejections, rate, replications):
    """Two simulated rates differ by under 3.5 standard errors, which 1 cell in 2,000 does not."""
    ours, count = np.mean(rejections), len(rejections)
    pooled = (ours * count + rate * replications) / (count + replications)
    error = np.sqrt(pooled * (1 - pooled) * (1 / count + 1 / replications))
    assert abs(ours - rate) <= 3.5 * error, f"{ours:.4f} against {rate:.4f}, error {error:.4f}"


def assert_same_bits(call):
    """`call(threads)` returns the same numbers on 1 and 2 threads, with each kind of vector code.

    The call returns a sequence of numbers or arrays.
    """
    outcomes, widest = [], _core.vector_code()
    try:
        for vector_code, threads in [(0, 1), (0, 2), (1, 1), (2, 1), (2, 2)]:
            _core.limit_vector_code(vector_code)
            _core.clear_cache()
            outcomes.append(np.concatenate([np.ravel(part) for part in call(threads)], dtype=float))
    finally:
        _core.limit_vector_code(widest)
    for outcome in outcomes[1:]:
        np.testing.assert_array_equal(outcome.view(np.uint64), outcomes[0].view(np.uint64))
