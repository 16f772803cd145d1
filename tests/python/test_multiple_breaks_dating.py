"""The dates of `multiple_breaks` against searches that take no short cut."""

import numpy as np
import pytest

import structbreak as sb
from reference import multiple_breaks as literal
from support import ar_noise, assert_same_bits, dataset, step


def date(y, x, count, min_size, **options):
    """`x` holds the constant too."""
    slopes = x[:, 1:] if x.shape[1] > 1 else None
    options = {"covariance": "iid", **options}
    return sb.multiple_breaks(y, slopes, n_breaks=count, min_size=min_size, **options)


def design(rng, nobs, width):
    return np.c_[np.ones(nobs), rng.normal(size=(nobs, width - 1))]


def levels(rng, nobs, count=3):
    regime = np.searchsorted(np.sort(rng.integers(1, nobs, count)), np.arange(nobs), "right")
    return rng.normal(size=count + 1)[regime]


def assert_exhaustive(y, x, min_size, cost=literal.exact_cost, rtol=1e-9):
    most = min(3, len(y) // min_size - 1)
    result, segment_cost = date(y, x, most, min_size), cost(y, x)
    for count in range(1, most + 1):
        breaks, ssr = literal.exhaustive_search(segment_cost, len(y), count, min_size)
        assert result.partitions[count] == breaks
        assert result.ssr[count] == pytest.approx(float(ssr), rel=rtol)


MEANS = {
    "noise": lambda rng, nobs: rng.normal(size=nobs) + 2 * levels(rng, nobs),
    "binary": lambda rng, nobs: rng.permutation(np.arange(nobs) % 2),
    "small integers": lambda rng, nobs: rng.integers(0, 4, nobs),
    "constant stretches": lambda rng, nobs: np.repeat(rng.permutation(6) % 3, 5)[:nobs],
    "periodic": lambda rng, nobs: np.arange(nobs) % rng.integers(2, 5),
    "ramp": lambda rng, nobs: np.arange(nobs),
}


@pytest.mark.parametrize("min_size", [2, 3, 5])
@pytest.mark.parametrize("kind", MEANS)
def test_mean_dates_equal_exhaustive_search_ties_included(kind, min_size):
    rng = np.random.default_rng(min_size)
    for nobs in rng.integers(12, 27, 12):
        assert_exhaustive(MEANS[kind](rng, nobs).astype(float), np.ones((nobs, 1)), min_size)


@pytest.mark.parametrize("width", range(1, 8))
def test_regression_dates_equal_exhaustive_search(width):
    rng = np.random.default_rng(width)
    for min_size in (width + 1, width + 2, width + 4):
        nobs = 4 * min_size + rng.integers(0, 14)
        x = design(rng, nobs, width)
        y = x.sum(axis=1) * levels(rng, nobs) + rng.normal(size=nobs)
        assert_exhaustive(y, x, min_size, literal.refitted_cost)


REGRESSORS = {
    "trend": lambda t: t,
    "cubic trend": lambda t: np.c_[t, t**2, t**3],
    "step dummy": lambda t: t >= 11,
    "dummy and trend": lambda t: np.c_[(t >= 6) & (t < 15), t],
    "impulse": lambda t: t == 9,
    "season": lambda t: t % 2,
}


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("kind", REGRESSORS)
def test_trends_and_dummies_equal_exhaustive_search(kind, ties):
    rng = np.random.default_rng(5)
    for nobs in range(21, 27):
        x = np.c_[np.ones(nobs), REGRESSORS[kind](np.arange(nobs))]
        y = rng.integers(0, 2, nobs) if ties else rng.normal(size=nobs) + levels(rng, nobs)
        assert_exhaustive(y.astype(float), x, x.shape[1] + 1)


@pytest.mark.parametrize("width", [1, 2])
@pytest.mark.parametrize("seed", range(6))
def test_a_huge_shift_does_not_hide_small_ones(seed, width):
    rng = np.random.default_rng(seed)
    y = rng.normal(size=28) + levels(rng, 28) + 1e8 * step(28, rng.integers(4, 25))
    assert_exhaustive(y, design(rng, 28, width), 4, rtol=1e-6)  # The shift costs eight digits.


@pytest.mark.parametrize("shape", ["noise", "shifts", "walk", "drift"])
@pytest.mark.parametrize(
    ("nobs", "width", "min_size"), [(900, 1, 2), (1201, 1, 60), (700, 1, 105), (263, 3, 13)]
)
def test_long_series_equal_the_plain_programme(nobs, width, min_size, shape):
    rng = np.random.default_rng(nobs)
    x, y = design(rng, nobs, width), rng.normal(size=nobs)
    y = {
        "noise": y,
        "shifts": y + levels(rng, nobs, 7),
        "walk": y.cumsum(),
        "drift": np.linspace(0, 1, nobs) ** 2 + 1e-4 * y,  # Leaves little to prune.
    }[shape]
    assert date(y, x, 5, min_size).partitions == literal.plain_programme(y, x, 5, min_size)


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_partial_change_equals_the_literal_alternation(seed, count):
    rng = np.random.default_rng(seed)
    x, z = design(rng, 60, 1 + seed % 2), ar_noise(seed + 50, (1 + seed // 4, 60), 0.8).T
    y = z.sum(axis=1) + levels(rng, 60) + rng.normal(size=60)
    breaks = literal.partial_change(y, x, z, count, 9)
    result = date(y, x, count, 9, fixed=z)
    assert tuple(result.break_indices) == breaks
    assert result.ssr[count] == pytest.approx(literal.ssr(y, x, breaks, z), rel=1e-10)


@pytest.mark.parametrize("width", [1, 2, 5])
def test_threads_and_vector_code_change_no_bit(width):
    rng = np.random.default_rng(width)
    x, y = design(rng, 1003, width), rng.normal(size=1003) + levels(rng, 1003)

    def call(threads):
        result = date(y, x, 5, 50, threads=threads)
        return [result.ssr, *result.partitions.values()]

    assert_same_bits(call)


@pytest.mark.parametrize("trim", [0.1, 0.2])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_long_run_variance_uses_these_dates(count, trim):
    y = dataset("realint")
    breaks = sb.multiple_breaks(y, n_breaks=count, trim=trim).break_indices
    dated = sb.long_run_variance(y, n_breaks=count, trim=trim)
    assert float(dated) == float(sb.long_run_variance(y, breaks=breaks))


def _full_search(y, x, most, min_size):
    """Bai and Perron's programme on running moments."""
    rows = np.column_stack([np.ones(len(y)), x - x.mean(axis=0), y - y.mean()])
    sums = np.cumsum(
        np.r_[[0 * np.outer(rows[0], rows[0])], rows[:, :, None] * rows[:, None]], axis=0
    )
    least = np.full((most + 1, len(y) + 1), np.inf)
    for end in [*range(min_size, len(y) - min_size + 1), len(y)]:
        starts = np.r_[0, min_size : end - min_size + 1]
        moments = sums[end] - sums[starts]
        for j in range(rows.shape[1] - 1):
            pivots = np.where(moments[:, j, j] > 1e-7, moments[:, j, j], np.inf)
            moments -= moments[:, :, [j]] * moments[:, [j]] / pivots[:, None, None]
        least[0, end] = moments[0, -1, -1]
        least[1:, end] = (least[:-1, starts] + moments[:, -1, -1]).min(axis=1)
    return least[:, -1]


@pytest.mark.parametrize("regressor", ["normal", "heavy", "trend", "dummy"])
@pytest.mark.parametrize("change", [0, 0.3, 3, 300])
def test_bounds_from_a_coarse_grid_lose_no_optimum(regressor, change):
    rng, time = np.random.default_rng(int(10 * change)), np.arange(2400)
    x = {
        "normal": rng.normal(size=(2400, 2)),
        "heavy": rng.standard_t(1.5, (2400, 1)),
        "trend": time[:, None] / 2400,
        "dummy": 1.0 * (time[:, None] > 1700),
    }[regressor]
    y = change * (time // 617 % 2) * (1 + x[:, 0]) + rng.standard_t(5, 2400)
    result = sb.multiple_breaks(y, x, n_breaks=5, covariance="iid")
    np.testing.assert_allclose(result.ssr, _full_search(y, x, 5, 360), rtol=1e-7)
