"""Counting, testing and intervals in `multiple_breaks`, and what it does with bad input."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import structbreak as sb
from r_peer import run_r
from reference import multiple_breaks as literal
from support import ar_noise, assert_same_bits, dataset, has_note, step

NILE = sb.datasets.load("nile")
SEATBELT = sb.datasets.load("seatbelt")
LAGS = ["ylag1", "ylag12"]
BUNDLED = {
    "nile": (dataset("nile"), None),
    "realint": (dataset("realint"), None),
    "seatbelt": (SEATBELT["y"].to_numpy(), SEATBELT[LAGS].to_numpy()),
}
MIN_SIZE = {"nile": 15, "realint": 15, "seatbelt": 18}
RULES = ("sequential", "bic", "lwz")


def scan(*data, **options):
    untested = (
        {"select": "sequential"} if "n_breaks" in options else {"select": "bic", "pvalue": "none"}
    )
    return sb.multiple_breaks(*data, **untested, **options)


def bundled(name, **options):
    return scan(*BUNDLED[name], min_size=MIN_SIZE[name], **options)


def limits(result, level=0.95):
    return [(interval.low, interval.high) for interval in result.confidence_interval(level)]


@pytest.mark.parametrize(
    ("name", "breaks", "ssr", "bic", "lwz", "iid", "regime"),
    [
        ("nile", (28,), 1597457.194, 9.816908589, 9.9308324, 75.92976943, 71.55404684),
        ("nile", (28, 68, 83), 1538096.513, 9.963247906, 10.23056934, 26.98525564, 26.81656991),
        ("realint", (47, 79), 455.9501785, 1.712641402, 1.900874786, 83.22967369, 53.32535409),
        (
            "realint",
            (16, 31, 47, 64, 79),
            *(449.6394855, 1.968688187, 2.386266722, 33.01862657, 22.07383742),
        ),
        ("seatbelt", (46, 157), 0.2675730552, -6.193972134, -5.867279909, 19.85458853, 19.84348108),
    ],
)
def test_check_values(name, breaks, ssr, bic, lwz, iid, regime):
    count = len(breaks)
    for covariance, statistic in {"iid": iid, "regime": regime}.items():
        result = bundled(name, covariance=covariance)
        assert result.partitions[count] == breaks
        assert_allclose(result.ssr[count], ssr, rtol=1e-9)
        assert_allclose(result.criteria.loc[count, ["bic", "lwz"]], [bic, lwz], rtol=1e-9)
        assert_allclose(result.tests.statistic[f"supF({count})"], statistic, rtol=1e-9)


def test_seatbelt_check_values():
    assert_allclose(bundled("seatbelt").tests.statistic["supF(2)"], 33.97450217, rtol=1e-9)
    iid = bundled("seatbelt", covariance="iid")
    assert_allclose(iid.tests.statistic["supF(2|1)"], 17.14063179, rtol=1e-9)
    partial = scan("y ~ 1", data=SEATBELT, fixed=LAGS, min_size=18, covariance="iid")
    assert partial.partitions[2] == (46, 156)
    assert_allclose(partial.ssr[2], 0.2837326955, rtol=1e-9)
    assert_allclose(partial.tests.statistic["supF(2)"], 14.17832593, rtol=1e-9)
    assert has_note(partial, "local")


@pytest.mark.parametrize(
    ("name", "count", "covariance", "which", "expected"),
    [
        ("nile", 1, "regime", 0, (25, 32)),
        ("realint", 3, "hac", 0, (17, 35)),
        ("seatbelt", 2, "regime", 1, (144, 171)),
    ],
)
def test_interval_check_values(name, count, covariance, which, expected):
    assert limits(bundled(name, n_breaks=count, covariance=covariance))[which] == expected


def test_real_interest_rate_of_bai_and_perron():
    """Table I of the 2003 paper, whose 33.22 for supF(3) is a misprint."""
    result = sb.multiple_breaks(sb.datasets.load("realint"), select="sequential")
    statistic = result.tests.statistic
    sup_f = statistic[[f"supF({count})" for count in range(1, 6)]]
    assert_allclose(sup_f, [57.90582556, 43.01428698, 33.32280823, 24.77055374, 18.32588807], 1e-9)
    one_more = statistic[["supF(2|1)", "supF(3|2)", "supF(4|3)"]]
    assert_allclose(one_more, [33.92749015, 14.72463508, 0.03304427326], rtol=1e-9)
    assert statistic["UDmax"] == sup_f.max()
    assert [result.selected[rule] for rule in RULES] == [3, 2, 2]
    assert list(map(str, result.break_dates)) == ["1966Q4", "1972Q3", "1980Q3"]
    assert_allclose(result.regimes["const"], [1.8236, 0.8661, -1.7961, 5.6429], atol=5e-5)
    assert result.conclusion == "change"
    assert has_note(result, "BIC")
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["n_breaks"] == 3


@pytest.mark.parametrize("width", [1, 2, 3])
@pytest.mark.parametrize(
    ("covariance", "prewhiten"), [("iid", True), ("regime", True), ("hac", True), ("hac", False)]
)
def test_statistics_and_intervals_equal_literal_refits(covariance, prewhiten, width):
    x = np.c_[np.ones(120), (3 + ar_noise(1, (2, 120), 0.5).T) * [1, 20]][:, :width]
    y = ar_noise(width, 120, 0.3) * (1 + step(120, 70)) + 2 * step(120, 35) - 3 * step(120, 80)
    data = y, x[:, 1:] if width > 1 else None
    options = {"covariance": covariance, "prewhiten": prewhiten}
    result = scan(*data, max_breaks=3, **options)
    for count in (1, 2, 3):
        breaks = result.partitions[count]
        expected = literal.f_statistic(y, x, breaks, **options)
        assert_allclose(result.tests.statistic[f"supF({count})"], expected, rtol=1e-8)
        expected = literal.criteria(literal.ssr(y, x, breaks), 120, count, width)
        assert_allclose(result.criteria.loc[count, ["bic", "lwz"]], expected, rtol=1e-10)
        if count < 3:
            expected, _ = literal.one_more_break(y, x, breaks, 18, **options)
            assert_allclose(result.tests.statistic[f"supF({count + 1}|{count})"], expected, 1e-8)
        low, high = literal.intervals(y, x, breaks, level=0.9, **options).T
        expected = np.clip(np.c_[np.floor(low), np.ceil(high)], 1, 119)
        assert_array_equal(limits(scan(*data, n_breaks=count, **options), 0.9), expected)


@pytest.mark.parametrize(("name", "count"), [("nile", 1), ("realint", 3), ("seatbelt", 2)])
def test_dates_and_intervals_equal_strucchange(name, count):
    y, x = BUNDLED[name]
    code = f"""
    fit <- breakpoints(y ~ {"1" if x is None else "x"}, h = {MIN_SIZE[name]}, breaks = 5)
    limits <- function(...) t(confint(fit, breaks = {count}, ...)$confint[, c(1, 3), drop = FALSE])
    c(summary(fit)$RSS["RSS", ], unlist(lapply(1:5, function(m) breakpoints(fit, m)$breakpoints)),
      limits(), limits(het.err = FALSE))
    """
    ssr, dates, ends = np.split(run_r(code, y=y, **({} if x is None else {"x": x})), [6, 21])
    result = bundled(name)
    assert_allclose(result.ssr, ssr, rtol=1e-9)
    assert_array_equal(np.concatenate([result.partitions[m] for m in range(1, 6)]), dates)
    ours = [limits(bundled(name, n_breaks=count, covariance=kind)) for kind in ("regime", "iid")]
    assert_array_equal(np.ravel(ours), np.clip(ends, 1, len(y) - 1))  # strucchange does not clip.


@pytest.mark.parametrize("scale", [1e-150, 1e-8, 1, -1e3, 1e150])
@pytest.mark.parametrize("level", [0, 1e9])
def test_the_nile_has_one_break_at_every_scale_and_none_after_it(level, scale):
    y = (NILE + level) * scale
    result = sb.multiple_breaks(y)
    assert list(result.break_dates) == [1898]
    assert result.selected == dict.fromkeys((*RULES, "bootstrap"), 1)
    assert_allclose(result.tests.statistic, sb.multiple_breaks(NILE).tests.statistic, rtol=1e-6)
    later = sb.multiple_breaks(y.loc[1899:])
    assert later.selected == dict.fromkeys((*RULES, "bootstrap"), 0)
    assert (later.n_breaks, later.conclusion, later.confidence_interval()) == (0, "no change", [])


def test_breaks_that_offset_each_other_are_found():
    y = ar_noise(0, 200) + step(200, 85) - step(200, 115)
    result = sb.multiple_breaks(y)
    assert result.tests.pvalue["supF(1)"] > 0.05 > result.tests.pvalue["UDmax"]
    assert result.n_breaks == 2


def test_threads_and_vector_code_change_no_pvalue():
    def call(threads):
        tests = sb.multiple_breaks(NILE.loc[1899:], replications=499, seed=1, threads=threads).tests
        return [tests.statistic, tests.pvalue]

    assert_same_bits(call)


def test_doubtful_answers_get_notes():
    noise = ar_noise(0, 100)
    assert has_note(scan(noise + 9 * step(100, 10), n_breaks=1), "limit")
    assert has_note(scan(noise + 9 * step(100, 30) + 9 * step(100, 60), max_breaks=1), "max_breaks")
    shrunk = scan(noise, trim=0.25)
    assert list(shrunk.ssr.index) == [0, 1, 2, 3]
    assert has_note(shrunk, "max_breaks")
    vague = scan(noise, n_breaks=1)
    assert {1, 99} & set(limits(vague)[0])
    assert has_note(vague, "interval")


@pytest.mark.parametrize("select", RULES)
@pytest.mark.parametrize("breaks", [(40,), (30, 70)])
def test_a_noiseless_step_is_dated_and_called_exact(breaks, select):
    result = sb.multiple_breaks(0.1 + sum(0.7 * step(100, at) for at in breaks), select=select)
    assert tuple(result.break_indices) == breaks
    assert has_note(result, "exact")
    assert limits(result) == [(at, at) for at in breaks]


@pytest.mark.parametrize(
    ("width", "options", "words", "remedy"),
    [
        (0, {"n_breaks": 7}, ["7", "15", "100", "5"], {"n_breaks": 5}),
        (0, {"max_breaks": 9}, ["9", "15", "100", "5"], {"max_breaks": 5}),
        (0, {"min_size": 60}, ["60", "100", "49"], {"min_size": 49}),
        (0, {"trim": 0.01}, ["0.01", "100", "2"], {"trim": 0.02}),
        (5, {"trim": 0.05}, ["5", "6", "7"], {"trim": 0.07}),
    ],
)
def test_settings_that_do_not_fit_get_numbers_and_a_remedy(width, options, words, remedy):
    data = NILE.to_numpy(), ar_noise(0, (width, 100)).T if width else None
    with pytest.raises(sb.InputError) as error:
        scan(*data, covariance="iid", **options)
    assert all(word in str(error.value) for word in words), error.value
    assert len(scan(*data, covariance="iid", **remedy).ssr) > 1


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (np.ones(50), {}, "constant"),
        (np.r_[NILE, np.nan], {}, "missing"),
        ([1.0, 2.0, 4.0], {}, "3"),
        (NILE, {"n_breaks": -1}, "n_breaks"),
        (NILE, {"max_breaks": 0}, "max_breaks"),
        (NILE, {"trim": 0.6}, "trim"),
        (NILE, {"select": "aic"}, "lwz"),
        (NILE, {"covariance": "white"}, "regime"),
        (NILE, {"pvalue": "none"}, "bic"),
    ],
)
def test_bad_input_is_named(y, options, words):
    with pytest.raises(sb.InputError, match=words):
        sb.multiple_breaks(y, **options)


def test_a_job_of_hours_is_refused_with_an_estimate():
    y, *x = np.random.default_rng(0).normal(size=(4, 2_000_000))
    with pytest.raises(sb.InputError, match=r"\d+ (hours|days)"):
        sb.multiple_breaks(y, np.transpose(x), n_breaks=5, trim=0.05, threads=1)


def test_marginal_evidence_from_short_regimes_is_flagged():
    noise = np.random.default_rng(11).normal(size=(40, 100))
    results = [sb.multiple_breaks(y, select="sequential") for y in noise]
    marginal = [r for r in results if r.n_breaks > 0 and r.pvalue > 0.001]
    assert marginal
    assert all(any("reject too often" in note for note in r.notes) for r in marginal)


def test_regimes_too_short_for_the_laws_get_a_size_that_works():
    y = np.random.default_rng(12).normal(size=5000)
    with pytest.raises(sb.InputError, match="min_size = 5 or more"):
        sb.multiple_breaks(y, min_size=3)
    assert sb.multiple_breaks(y, min_size=5, replications=99).nobs == 5000


def test_an_infinite_statistic_is_explained():
    steps = (np.random.default_rng(829).random(84) < 0.1).cumsum()
    result = sb.multiple_breaks(steps, replications=99)
    infinite = result.tests.index[np.isinf(result.tests.statistic)]
    assert f"Infinite statistics: {', '.join(infinite)}." in " ".join(result.notes)
