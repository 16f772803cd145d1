import numpy as np
import pytest

import structbreak as sb
from reference import autoregression, kernels
from reference import long_run_variance as reference
from support import ar_noise, assert_same_bits, dataset, published, step

CASES = [("nile", []), ("nile", [28]), ("realint", [47, 79])]
KNOWN_VALUES = [
    ({"method": "iid"}, [28351.5675, 15974.57194, 4.426700763]),
    ({"method": "kernel"}, [95830.84205, 20056.22293, 4.497130423]),
    ({"method": "kernel", "kernel": "bartlett"}, [86537.36539, 19020.27807, 4.426700763]),
    ({"method": "kernel", "kernel": "parzen"}, [105603.1113, 19645.63243, 4.495301031]),
    ({"method": "kernel", "kernel": "daniell"}, [91091.45245, 21085.24566, 4.486939947]),
    ({"method": "hybrid"}, [95830.84205, 43552.4259, 6.799120585]),
    ({"method": "nonparametric"}, [66358.00207]),
    ({"method": "ar"}, [85549.34891, 15974.57194, 4.426700763]),
    ({}, [88200.97094, 16294.06338, 4.555633794]),
    ({"method": "bias-corrected-reciprocal"}, [102898.3297, 16696.33918, 4.661107607]),
    ({"lags": 3}, [179455.1446, 20241.42994, 3.757359277]),
    ({"method": "bias-corrected-reciprocal", "lags": 3}, [321570.5151, 24265.04591, 4.429976033]),
]
METHODS = [*reference.AUTOREGRESSIVE, "kernel", "hybrid", "nonparametric", "iid"]


def assert_equals_refit(y, **options):
    expected = reference.long_run_variance(y, **options)
    assert sb.long_run_variance(y, **options).value == pytest.approx(expected, rel=1e-9, abs=0)


def breaks_for(method, breaks):
    return [] if method == "nonparametric" else breaks


@pytest.mark.parametrize(("options", "values"), KNOWN_VALUES, ids=str)
def test_known_values(options, values):
    for (name, breaks), value in zip(CASES, values, strict=False):
        y, expected = dataset(name), pytest.approx(value, rel=1e-8)
        assert reference.long_run_variance(y, breaks=breaks, **options) == expected
        assert sb.long_run_variance(y, breaks=breaks, **options).value == expected


@pytest.mark.parametrize(
    ("case", "bandwidth", "lags"),
    [(CASES[0], 5.839783491, 1), (CASES[1], 2.429461157, 0), (CASES[2], 1.054110434, 0)],
)
def test_known_bandwidths_and_orders(case, bandwidth, lags):
    y, breaks = dataset(case[0]), case[1]
    chosen = sb.long_run_variance(y, method="kernel", breaks=breaks).settings["bandwidth"]
    assert chosen == pytest.approx(bandwidth, rel=1e-8)
    assert sb.long_run_variance(y, breaks=breaks).settings["lags"] == lags


def test_ignored_shifts_make_the_corrected_reciprocal_vanish():
    y = dataset("realint")
    assert sb.long_run_variance(y, method="ar").value == pytest.approx(217.2997624, rel=1e-8)
    corrected = sb.long_run_variance(y)
    assert (corrected.value, corrected.settings["lags"]) == (pytest.approx(260.2828433, 1e-8), 3)
    reciprocal = sb.long_run_variance(y, method="bias-corrected-reciprocal")
    assert reciprocal.value == np.inf
    assert reciprocal.notes


@pytest.mark.parametrize("m", [0, 2])
def test_reference_bias_matrices_are_the_published_ones(m):
    k, b = autoregression.bias_matrices(3, m)
    assert k.tolist() == [m + 1, m + 2, m + 1]
    assert b.tolist() == [[1, 0, m + 2], [-m - 1, m + 4, m + 1], [0, 0, m + 5]]
    assert autoregression.bias_matrices(2, m)[1].tolist() == [[1, m + 1], [0, m + 4]]


@pytest.mark.parametrize("method", reference.AUTOREGRESSIVE)
@pytest.mark.parametrize("breaks", [[], [70], [1, 149], [30, 60, 62, 120]], ids=str)
def test_autoregressive_estimates_equal_the_refit(method, breaks):
    y = ar_noise(1, 150, [0.6, -0.3, 0.25])
    for order in range(13):
        assert_equals_refit(y, method=method, breaks=breaks, lags=order)
        assert_equals_refit(y, method=method, breaks=breaks, max_lags=order)


@pytest.mark.parametrize("method", ["kernel", "hybrid", "nonparametric"])
@pytest.mark.parametrize("kernel", kernels.KERNELS)
@pytest.mark.parametrize("nobs", [5, 64, 257, 1500])
def test_kernel_estimates_equal_the_refit(method, kernel, nobs):
    y = ar_noise(nobs, nobs, 0.5) + step(nobs, nobs // 2)
    options = {"method": method, "kernel": kernel, "breaks": breaks_for(method, [nobs // 2])}
    for bandwidth in [None, 0, 0.4, 3, 17.5, 2.0 * nobs]:
        assert_equals_refit(y, bandwidth=bandwidth, **options)


@pytest.mark.parametrize("smoothing", [0.03, 0.5, 1, 3, 50])
def test_smoother_equals_the_refit_at_any_width(smoothing):
    assert_equals_refit(ar_noise(2, 200, 0.4), method="nonparametric", smoothing=smoothing)


@pytest.mark.parametrize("kernel", kernels.KERNELS)
@pytest.mark.parametrize("bandwidth", [None, 4.5])
def test_prewhitening_equals_the_refit(kernel, bandwidth):
    options = {"kernel": kernel, "bandwidth": bandwidth, "breaks": [50], "prewhiten": True}
    assert_equals_refit(ar_noise(3, 120, [0.5, 0.2]), method="kernel", **options)


def test_prewhitening_caps_a_unit_root_and_says_so():
    y = np.cumsum(ar_noise(4, 2000))
    assert_equals_refit(y, method="kernel", prewhiten=True)
    assert "0.97" in " ".join(sb.long_run_variance(y, method="kernel", prewhiten=True).notes)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("level", "shift"), [(1e9, 0), (0, 1e4), (1e9, 1e4)])
def test_levels_and_shifts_cost_no_digits(method, level, shift):
    y = ar_noise(5, 400, 0.5) + level + shift * step(400, 150)
    assert_equals_refit(y, method=method, breaks=breaks_for(method, [150]))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_estimates_scale_with_the_squared_unit(method, scale):
    y, options = ar_noise(6, 100, 0.5), {"method": method, "breaks": breaks_for(method, [40])}
    expected = reference.long_run_variance(y, **options)
    assert sb.long_run_variance(y * scale, **options).value / scale**2 == pytest.approx(
        expected, rel=1e-9
    )


@pytest.mark.parametrize("method", METHODS)
def test_vector_code_changes_no_bit(method):
    y, breaks = ar_noise(7, 5003, 0.6), breaks_for(method, [2001])
    assert_same_bits(lambda _: [sb.long_run_variance(y, method=method, breaks=breaks).value])


@pytest.mark.parametrize("method", reference.AUTOREGRESSIVE)
def test_an_explosive_series_has_infinite_variance(method):
    result = sb.long_run_variance(1.1 ** np.arange(60) + ar_noise(8, 60), method=method, lags=1)
    assert result.value == np.inf
    assert result.notes


def test_a_negative_hybrid_gives_way_to_the_kernel_estimate():
    y, options = ar_noise(9, 100) + 10 * step(100, 50), {"breaks": [50], "bandwidth": 0.65}
    result = sb.long_run_variance(y, method="hybrid", **options)
    assert result.value == pytest.approx(reference.long_run_variance(y, "kernel", **options))
    assert result.notes


@pytest.mark.parametrize("method", ["kernel", "iid"])
def test_a_noiseless_step_has_no_variance(method):
    y = np.repeat([0.1, 0.7], 30)
    assert sb.long_run_variance(y, method=method, breaks=[30]).value == 0


def two_least_squares_dates(y, h):
    sums, nobs = np.r_[0, np.cumsum(y)], len(y)
    first, second = np.triu_indices(nobs - 3 * h + 1)
    first, second = first + h, second + 2 * h
    explained = (
        sums[first] ** 2 / first
        + (sums[second] - sums[first]) ** 2 / (second - first)
        + (sums[-1] - sums[second]) ** 2 / (nobs - second)
    )
    return [first[explained.argmax()], second[explained.argmax()]]


@pytest.mark.parametrize(
    ("nobs", "phi", "delta"), [(100, 0.4, 1), (100, 0.8, None), (200, 0.2, 2), (200, 0.6, 1)]
)
def test_biases_match_yamazaki_table_3_3(nobs, phi, delta):
    known = [3 * nobs // 10, 7 * nobs // 10]
    mean = (delta or 0) * (step(nobs, known[0]) + step(nobs, known[1]))
    samples = (1 - phi) * ar_noise(10, (1500, nobs), phi) + mean  # the true value is 1
    dates = [two_least_squares_dates(y, 15 * nobs // 100) if delta else known for y in samples]
    cell = {"dates": "estimated", "delta": delta} if delta else {"dates": "known"}
    for method in ["kernel", "ar", "bias-corrected"]:
        values = [
            sb.long_run_variance(y, method=method, breaks=breaks).value
            for y, breaks in zip(samples, dates, strict=True)
        ]
        bias = published(
            "yamazaki-table-3.3", T=nobs, phi=phi, estimator=method, measure="bias", **cell
        )
        error = np.std(values) * np.sqrt(1 / len(values) + 1 / 10_000)  # theirs is not stated
        assert np.mean(values) - 1 == pytest.approx(bias, abs=3.5 * error), method


NOISE = ar_noise(11, 60)


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (np.full(60, 0.1), {}, "constant"),
        (np.full(60, 0.1), {"method": "kernel"}, "constant"),
        (NOISE[:3], {"method": "iid"}, "4"),
        (NOISE[:11], {}, "12"),
        (np.tile([1.0, -1.0], 30), {}, "noise"),
        (NOISE, {"breaks": [0]}, "break"),
        (NOISE, {"breaks": [60]}, "break"),
        (NOISE, {"breaks": [20, 20]}, "break"),
        (NOISE, {"lags": -1}, "lags"),
        (NOISE, {"method": "kernel", "bandwidth": -1}, "bandwidth"),
        (NOISE, {"method": "kernel", "bandwidth": np.nan}, "bandwidth"),
        (NOISE, {"method": "nonparametric", "smoothing": 0.01}, "smoothing"),
        (NOISE, {"method": "nonparametric", "breaks": [30]}, "breaks"),
        (NOISE, {"method": "kernel", "lags": 2}, "lags"),
        (NOISE, {"method": "kernel", "smoothing": 1}, "smoothing"),
        (NOISE, {"method": "iid", "bandwidth": 2}, "bandwidth"),
        (NOISE, {"lags": 2, "max_lags": 3}, "max_lags"),
        (NOISE, {"kernel": "parzen"}, "kernel"),
        (NOISE, {"prewhiten": True}, "prewhiten"),
    ],
)
def test_bad_input_is_named(y, options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.long_run_variance(y, **options)
