import re

import numpy as np
import pytest

import structbreak as sb
from reference import autoregression, kernels
from reference import mean_shift as reference
from reference.long_run_variance import long_run_variance, residuals
from support import ar_noise, assert_same_bits, dataset, step

NILE = {  # sup, mean, exp, cusum, lm, qll
    "bias-corrected": [
        74.12999595,
        11.36304576,
        32.86656136,
        3.86582555,
        4.290102157,
        -55.43227136,
    ],
    "ar": [77.47935656, 12.98336988, 34.52960943, 3.95219411, 4.48393866, -57.93682655],
    "kernel": [61.71149773, 12.19953979, 26.81315939, 3.527185555, 3.571410279, -46.14607683],
    "hybrid": [28.96155689, 7.051371028, 10.99666046, 2.393573159, 1.64466156, -21.25061888],
    "null-kernel": [12.91546155, 4.687111501, 3.998752994, 1.61361614, 0.7474524818, -9.657809367],
    "nonparametric": [18.65185082, 6.768887367, 6.461285513, 1.939126898, 1.079432751, -13.9473157],
    "iid": [77.47935656, 21.64761916, 34.52971635, 3.95219411, 4.48393866, -57.93682655],
}
VARIANCES = list(NILE)
FIXED_B = {"statistic": "sup", "variance": "fixed-b", "trim": 0.1}
EXTREMES = [(1e9, 0, 1), (0, 1e4, 1), (1e9, 1e4, 1), (0, 1, 1e-150), (0, 1, 1e150)]


def scan(y, **options):
    return sb.mean_shift(y, pvalue="none", **options)


def assert_same_path(path, expected):
    # A path passes through zero, where only its error relative to the peak has a meaning.
    np.testing.assert_allclose(path, expected, rtol=1e-8, atol=1e-11 * np.max(expected))


def assert_equals_refit(y, scale=1, **options):
    trim = options.get("trim", 0.15)
    date = reference.least_squares_date(y, trim)
    for statistic, (value, path) in reference.statistics(y, **options).items():
        # The Wald tests refuse trim = 0, but a tiny one gives the same dates.
        tiny = {"trim": 1e-6} if trim == 0 and statistic in ("sup", "mean", "exp") else {}
        result = scan(y * scale, statistic=statistic, **(options | tiny))
        assert result.statistic == pytest.approx(value, rel=1e-8), statistic
        assert result.break_index == date
        if path is not None:
            assert_same_path(result.path, path)


@pytest.mark.parametrize("variance", VARIANCES)
def test_known_values_for_the_nile(variance):
    y = dataset("nile")
    refit = reference.statistics(y, variance)
    for statistic, value in zip(reference.STATISTICS, NILE[variance], strict=True):
        result = scan(y, statistic=statistic, variance=variance)
        assert [result.statistic, refit[statistic][0]] == pytest.approx([value] * 2, rel=1e-8)
        assert result.break_index == 28


def test_known_self_normalized_value():
    result = scan(dataset("nile"), variance="self-normalized")
    assert result.statistic == pytest.approx(228.3363837, rel=1e-8)
    assert (result.break_index, result.settings["peak_index"]) == (28, 26)


def test_known_fixed_b_values():
    result = scan(dataset("nile"), b=0.02, **FIXED_B)
    assert result.statistic == pytest.approx(63.56899655, rel=1e-8)
    assert result.settings["J"] == pytest.approx(0.0964934991, rel=1e-8)


def test_known_values_for_the_real_interest_rate():
    sup, mean = (scan(dataset("realint"), statistic=name) for name in ["sup", "mean"])
    assert [sup.statistic, mean.statistic] == pytest.approx([40.46482853, 1.171450759], rel=1e-8)
    assert (sup.break_index, len(sup.path), np.sum(sup.path == 0)) == (79, 74, 56)


@pytest.mark.parametrize("variance", VARIANCES)
@pytest.mark.parametrize(
    ("nobs", "trim"), [(13, 0.15), (21, 0.49), (40, 0), (61, 0.05), (130, 0.15)]
)
def test_statistics_equal_the_refit(variance, nobs, trim):
    y = ar_noise(nobs, nobs, [0.5, -0.3]) + step(nobs, nobs // 3)
    assert_equals_refit(y, variance=variance, trim=trim)


@pytest.mark.parametrize("order", range(13))
@pytest.mark.parametrize("option", ["lags", "max_lags"])
def test_every_order_equals_the_refit(option, order):
    y = ar_noise(order, 70, [-0.4, 0, 0, -0.4]) + step(70, 30)
    assert_equals_refit(y, trim=0.15 * (order % 2), **{option: order})


@pytest.mark.parametrize("variance", ["kernel", "hybrid", "null-kernel", "nonparametric"])
@pytest.mark.parametrize("kernel", kernels.KERNELS)
@pytest.mark.parametrize("bandwidth", [None, 0, 0.65, 6.5, 100])
def test_every_kernel_equals_the_refit(variance, kernel, bandwidth):
    y = ar_noise(1, 75, 0.4) + 3 * step(75, 30)
    assert_equals_refit(y, variance=variance, kernel=kernel, bandwidth=bandwidth, trim=0)


@pytest.mark.parametrize("variance", ["kernel", "hybrid", "null-kernel", "iid"])
@pytest.mark.parametrize("nobs", [4, 5, 8])
def test_the_shortest_samples_equal_the_refit(variance, nobs):
    assert_equals_refit(ar_noise(2, nobs), variance=variance)


def test_smoothing_reaches_the_smoother():
    assert_equals_refit(ar_noise(3, 90, 0.4), variance="nonparametric", smoothing=0.7)


@pytest.mark.parametrize("variance", VARIANCES)
@pytest.mark.parametrize(("level", "shift", "scale"), EXTREMES)
def test_levels_shifts_and_units_cost_no_digits(variance, level, shift, scale):
    y = ar_noise(4, 120, 0.5) + level + shift * step(120, 50)
    assert_equals_refit(y, scale, variance=variance)


@pytest.mark.parametrize(
    "options",
    [
        *({"variance": variance} for variance in VARIANCES),
        *({"variance": "kernel", "kernel": name} for name in ["bartlett", "parzen", "daniell"]),
        {"variance": "kernel", "bandwidth": 40},
        {"variance": "hybrid", "kernel": "bartlett"},
        {"max_lags": 8},
    ],
    ids=str,
)
@pytest.mark.parametrize(("level", "shift"), [(0, 0), (0, 3), (1e9, 1e4)])
def test_long_scans_equal_the_refit(options, level, shift):
    y = ar_noise(5, 4501, [0.5, 0.2]) + level + shift * step(4501, 1800)
    dates = np.array([675, 676, 1024, 1799, 1800, 1801, 1805, 2048, 2049, 3333, 3825, 3826])
    path = scan(y, statistic="sup", **options).path
    expected = reference.wald_path(y, dates, **options)
    np.testing.assert_allclose(path.loc[dates], expected, rtol=1e-8)


@pytest.mark.parametrize(("level", "shift", "scale"), [(0, 0, 1), *EXTREMES])
def test_self_normalized_path_equals_the_refit(level, shift, scale):
    y = ar_noise(6, 150, 0.5) + level + shift * step(150, 60)
    result, path = scan(y * scale, variance="self-normalized"), reference.self_normalized_path(y)
    assert_same_path(result.path, path)
    assert result.statistic == pytest.approx(path.max(), rel=1e-8)
    assert result.settings["peak_index"] == path.argmax() + 1


@pytest.mark.parametrize(("level", "shift", "scale"), [(0, 0, 1), *EXTREMES])
@pytest.mark.parametrize("b", [0.02, 0.3])
def test_fixed_b_equals_the_refit(level, shift, scale, b):
    y = ar_noise(7, 110, 0.5) + level + shift * step(110, 60)
    result, dates = scan(y * scale, b=b, **FIXED_B), reference.candidates(110, 0.1)
    path = reference.wald_path(y, dates, "kernel", kernel="daniell", bandwidth=b * 110)
    assert_same_path(result.path, path)
    assert result.statistic == pytest.approx(path.max(), rel=1e-8)
    assert result.settings["J"] == pytest.approx(reference.j_statistic(y, 0.1), rel=1e-8)


@pytest.mark.parametrize("phi", [0, 0.55, 0.8, 0.95])
def test_fixed_b_widens_with_the_persistence(phi):
    y = ar_noise(8, 100, phi)
    u = residuals(y, [reference.least_squares_date(y, 0.1)])
    distance = 100 * (1 - kernels.first_order_coefficient(u))
    expected = 0.02 * (1 + sum(distance <= edge for edge in [60, 28, 18]))
    assert scan(y, **FIXED_B).settings["b"] == pytest.approx(expected)


def test_settings_are_those_of_the_least_squares_date():
    y = ar_noise(9, 200, [0.2, 0.4]) + 3 * step(200, 90)
    u = residuals(y, [reference.least_squares_date(y)])
    assert scan(y).settings["lags"] == autoregression.choose_order(u)
    chosen = scan(y, variance="kernel").settings["bandwidth"]
    assert chosen == pytest.approx(kernels.andrews_bandwidth(u), rel=1e-9)


def test_a_tie_goes_to_the_earliest_date():
    half = np.r_[np.zeros(12), np.ones(18)] + 0.05 * ar_noise(10, 30)
    assert scan(np.r_[half, half[::-1]], variance="iid").break_index == 12


@pytest.mark.parametrize("variance", VARIANCES)
def test_regimes_have_their_means_and_robust_errors(variance):
    y = ar_noise(11, 150, 0.5) * (1 + step(150, 60)) + 4 * step(150, 60)
    result = scan(y, variance=variance)
    breaks = [result.break_index]
    method = variance if variance in ("bias-corrected", "ar", "iid") else "kernel"
    inflation = long_run_variance(y, method, breaks) / long_run_variance(y, "iid", breaks)
    expected = [[r.mean(), np.sqrt(inflation * r.var() / len(r))] for r in np.split(y, breaks)]
    np.testing.assert_allclose(result.regimes[["mean", "mean_se"]], expected, rtol=1e-9)


def test_date_interval_for_the_nile_is_that_of_strucchange():
    interval = scan(dataset("nile"), variance="iid").confidence_interval()
    assert (interval.low, interval.high) == (25, 32)


@pytest.mark.parametrize(
    "options",
    [
        *({"variance": variance} for variance in [*VARIANCES, "self-normalized"]),
        *({"statistic": statistic} for statistic in ["sup", "mean", "exp", "lm", "qll"]),
        {"statistic": "exp", "pvalue": "asymptotic"},
        {"variance": "self-normalized", "pvalue": "asymptotic"},
        FIXED_B,
    ],
    ids=str,
)
def test_threads_and_vector_code_change_no_bit_of_a_pvalue(options):
    y = ar_noise(12, 101, 0.5)

    def call(threads):
        result = sb.mean_shift(y, replications=199, threads=threads, **options)
        return result.statistic, result.pvalue, list(result.critical_values.values())

    assert_same_bits(call)


@pytest.mark.parametrize("variance", [*VARIANCES, "self-normalized"])
def test_threads_and_vector_code_change_no_bit_of_a_long_path(variance):
    y = ar_noise(13, 20_003, 0.5)
    assert_same_bits(lambda threads: [scan(y, variance=variance, threads=threads).path])


def test_conclusions():
    assert sb.mean_shift(dataset("nile")).conclusion == "change"
    assert sb.mean_shift(ar_noise(14, 200, 0.3)).conclusion == "no change"


@pytest.mark.parametrize(
    "y",
    [
        np.cumsum(ar_noise(18, 100)),  # the coefficients sum to 0.93
        ar_noise(15, 150) + 10 * (step(150, 50) - step(150, 100)),
    ],
    ids=["random walk", "two shifts"],
)
def test_no_rejection_is_inconclusive_when_one_break_is_the_wrong_model(y):
    result = sb.mean_shift(y)
    assert result.pvalue > 0.05
    assert result.conclusion == "inconclusive"
    assert re.search("multiple_breaks.*persistence_change", " ".join(result.notes))


@pytest.mark.parametrize("variance", [*VARIANCES, "self-normalized"])
@pytest.mark.parametrize("value", [0.0, 0.1, 1e9 + 0.1])
def test_a_constant_series_is_refused(variance, value):
    with pytest.raises(sb.InputError, match="constant"):
        sb.mean_shift(np.full(60, value), variance=variance)


@pytest.mark.parametrize(
    "options",
    [*({"variance": variance} for variance in [*VARIANCES, "self-normalized"]), FIXED_B],
    ids=str,
)
def test_a_noiseless_step_is_refused(options):
    with pytest.raises(sb.InputError, match="noise"):
        sb.mean_shift(np.repeat([0.1, 0.7], [25, 35]), **options)


@pytest.mark.parametrize(
    ("options", "needed"),
    [
        ({}, 13),
        ({"lags": 2}, 7),
        ({"variance": "iid"}, 4),
        ({"variance": "iid", "statistic": "qll"}, 11),
        (FIXED_B, 12),
    ],
    ids=str,
)
def test_a_short_sample_is_told_the_length_that_works(options, needed):
    y = ar_noise(16, needed)
    with pytest.raises(sb.InputError, match=rf"\b{needed}\b"):
        scan(y[:-1], **options)
    assert scan(y, **options).nobs == needed


@pytest.mark.parametrize(
    "options",
    [
        {"trim": 0.5},
        {"trim": -0.1},
        {"trim": 15},
        {"trim": np.nan},
        {"trim": 0, "statistic": "sup", "pvalue": "asymptotic"},
    ],
    ids=str,
)
def test_an_infeasible_trim_is_told_a_value_that_works(options):
    y = ar_noise(17, 60)
    with pytest.raises(sb.InputError, match="trim") as error:
        sb.mean_shift(y, **options)
    suggested = float(re.findall(r"\d*\.\d+", str(error.value))[-1])
    assert 0 < sb.mean_shift(y, **{**options, "trim": suggested}).pvalue <= 1


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"kernel": "parzen"}, "kernel"),
        ({"bandwidth": 3}, "bandwidth"),
        ({"smoothing": 1}, "smoothing"),
        ({"b": 0.1}, r"\bb\b"),
        ({"lags": 1, "max_lags": 3}, "max_lags"),
        ({"variance": "kernel", "lags": 1}, "lags"),
        ({"variance": "iid", "max_lags": 3}, "max_lags"),
        ({"variance": "self-normalized", "bandwidth": 3}, "bandwidth"),
        ({"variance": "self-normalized", "statistic": "sup"}, "cusum"),
        ({"variance": "fixed-b", "statistic": "lm"}, "sup"),
        ({**FIXED_B, "bandwidth": 3}, "bandwidth"),
        ({**FIXED_B, "b": 0}, r"\bb\b"),
    ],
    ids=str,
)
def test_an_option_that_cannot_apply_is_refused(options, named):
    with pytest.raises(sb.InputError, match=named):
        sb.mean_shift(ar_noise(18, 60), **options)


def test_j_scaled_critical_values_that_overflow_are_inconclusive():
    result = sb.mean_shift(1.5 ** np.arange(60), statistic="sup", variance="fixed-b")
    assert result.critical_values[0.05] == np.inf
    assert result.conclusion == "inconclusive"
    assert "unit root" in " ".join(result.notes)


def test_a_mapping_is_no_number_of_lags():
    with pytest.raises(sb.InputError, match="lags must be a whole number"):
        sb.mean_shift(np.sin(np.arange(60) ** 2), lags={1: 2})
