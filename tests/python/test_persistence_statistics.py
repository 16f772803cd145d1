"""The persistence statistics against literal refits and the yen's check values."""

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from reference import persistence as reference
from support import ar_noise

SIZES = [(41, 0, 0.2), (103, 1, 0.2), (90, 4, 0.3), (160, 7, 0.15)]
LM_FORMS = [
    {"trend": trend, "quasi_difference": quasi, "demeaned": demeaned}
    for trend, quasi in [(False, False), (True, False), (True, True)]
    for demeaned in (True, False)
]
COMPARATORS = [
    ("lksn", {"recursive": False}),
    ("lksn", {"recursive": True}),
    ("ratio", {"studentize": True}),
    ("ratio", {"studentize": False}),
    ("busetti-taylor", {}),
]
PATHS = {
    "lksn": reference.lksn_paths,
    "ratio": reference.ratio_paths,
    "busetti-taylor": reference.busetti_taylor_paths,
}
VARIANTS = LM_FORMS + [
    {"method": method, "trend": trend, **options}
    for method, options in COMPARATORS
    for trend in (False, True)
]


def run(y, **options):
    return sb.persistence_change(y, pvalue="none", **options)


def close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-9)


def wandering(seed, nobs):
    return ar_noise(seed, nobs, [0.4, -0.25]).cumsum() + 3


@pytest.fixture(scope="module")
def yen(shared_file):
    table = pd.read_csv(shared_file("data/yen.csv"))
    return pd.Series(table["rate"].to_numpy(), pd.PeriodIndex(table["month"], freq="M"))


@pytest.mark.parametrize(
    ("options", "level", "trend"),
    [
        ({"statistic": "inf"}, -6.101389610, -4.254915480),
        ({"statistic": "avg"}, 4.838460488, 5.437111146),
        ({}, 16.31812776, 6.680036093),
        ({"demeaned": False, "break_date": "1985-09"}, -0.2008702149, -2.980066161),
        ({"method": "lksn"}, -1.485040325, -2.806404084),
        ({"method": "lksn", "recursive": True}, -2.034803209, -2.598325133),
        ({"method": "ratio"}, 24.20404157, 5.095564741),
        ({"method": "ratio", "statistic": "mean"}, 4.259043910, 1.805035954),
        ({"method": "ratio", "statistic": "exp"}, 8.155461951, 1.156456930),
        ({"method": "busetti-taylor"}, 4.100415096, 1.554630575),
        ({"method": "busetti-taylor", "statistic": "mean"}, 3.582588754, 0.6165448958),
        ({"method": "busetti-taylor", "statistic": "exp"}, 1.807708225, 0.3264281311),
    ],
)
def test_yen_statistics(yen, options, level, trend):
    ours = [run(yen, trend=flag, **options).statistic for flag in (False, True)]
    assert ours == pytest.approx([level, trend], abs=1e-8)


@pytest.mark.parametrize(
    ("trend", "date", "ratios", "direction", "unit_roots", "lksn_dates"),
    [
        (
            False,
            "1985-09",
            (-1.975117683, -4.126271927),
            "1to0",
            [-0.7430558880, -0.1787454009],
            [134, 179],
        ),
        (
            True,
            "1985-02",
            (-1.910567192, -2.344348288),
            "0to1",
            [-1.437966549, -0.8308802040],
            [262, 264],
        ),
    ],
)
def test_yen_dates_and_regimes(yen, trend, date, ratios, direction, unit_roots, lksn_dates):
    result = run(yen, trend=trend)
    assert (str(result.break_date), result.direction) == (date, direction)
    assert result.settings["lags"] == 3
    assert result.t_ratios == pytest.approx(ratios, abs=1e-8)
    parts = yen.iloc[: result.break_index], yen.iloc[result.break_index :]
    alone = [sb.adf_gls(part, trend=trend, lags=3, pvalue="none").statistic for part in parts]
    assert alone == pytest.approx(unit_roots, abs=1e-8)
    assert run(yen, trend=trend, lags=3).regimes["statistic"].tolist() == close(alone)
    lksn = [run(yen, method="lksn", trend=trend, recursive=flag) for flag in (False, True)]
    assert [each.break_index for each in lksn] == lksn_dates


def test_yen_with_quasi_differences(yen):
    options = {"trend": True, "quasi_difference": True}
    result = run(yen, **options)
    assert (result.statistic, result.break_index) == (pytest.approx(5.969515456, abs=1e-8), 258)
    known = run(yen, demeaned=False, break_index=141, **options)
    assert known.statistic == pytest.approx(-3.131041463, abs=1e-8)


@pytest.mark.parametrize("form", LM_FORMS, ids=str)
@pytest.mark.parametrize(("nobs", "lags", "trim"), SIZES)
def test_lm_equals_a_refit(form, nobs, lags, trim):
    y = wandering(nobs, nobs)
    thetas = reference.interpolated_thetas(0.5, form["demeaned"])
    thetas = thetas if form["quasi_difference"] else None
    expected = reference.lm(y, lags, form["trend"], form["demeaned"], thetas, trim)
    for statistic in ("inf", "avg", "exp"):
        result = run(y, statistic=statistic, lags=lags, trim=trim, **form)
        assert result.statistic == close(expected[statistic])
        assert result.path.to_numpy() == close(expected["path"])
        assert result.t_ratios == close(expected["t_ratios"])
        assert (result.break_index, result.direction) == (expected["date"], expected["direction"])
        assert result.tail == ("lower" if statistic == "inf" else "upper")


@pytest.mark.parametrize("form", LM_FORMS, ids=str)
@pytest.mark.parametrize("date", [6, 25, 43, 61, 90, 97])
def test_lm_at_a_known_date_equals_a_refit(form, date):
    y = wandering(date, 100)
    thetas = reference.interpolated_thetas(date / 100, form["demeaned"])
    thetas = thetas if form["quasi_difference"] else None
    expected = reference.lm_t_ratios(y, date, 2, form["trend"], form["demeaned"], thetas)
    result = run(y, break_index=date, lags=2, **form)
    assert result.t_ratios == close(expected)
    assert (result.statistic, result.tail) == (close(expected.sum()), "lower")


def test_given_thetas_are_used():
    y = wandering(1, 80)
    result = run(y, trend=True, quasi_difference=True, thetas=(7, 31.5), lags=1)
    assert result.statistic == close(reference.lm(y, 1, True, True, (7, 31.5))["exp"])


@pytest.mark.parametrize(("method", "options"), COMPARATORS, ids=str)
@pytest.mark.parametrize("trend", [False, True])
@pytest.mark.parametrize(("nobs", "lags", "trim"), SIZES)
def test_comparators_equal_a_refit(method, options, trend, nobs, lags, trim):
    y = wandering(nobs + 1, nobs)
    lags = lags if options.get("studentize", True) else 0
    options = {"lags": lags, "trend": trend, "trim": trim, **options}
    paths, dates = PATHS[method](y, **options), reference.candidates(nobs, trim)
    sign = -1 if method == "lksn" else 1
    for statistic in ["inf"] if method == "lksn" else ["sup", "mean", "exp"]:
        values = {name: reference.FUNCTIONALS[statistic](path) for name, path in paths.items()}
        stronger = "1to0" if sign * values["1to0"] > sign * values["0to1"] else "0to1"
        for given in (None, "0to1", "1to0"):
            direction = given or stronger
            result = run(y, method=method, statistic=statistic, direction=given, **options)
            assert (result.statistic, result.direction) == (close(values[direction]), direction)
            assert result.path.to_numpy() == close(paths[direction])
            assert result.break_index == dates[np.argmax(sign * paths[direction])]
            assert result.tail == ("lower" if method == "lksn" else "upper")


@pytest.mark.parametrize("trend", [False, True])
@pytest.mark.parametrize(("nobs", "lags"), [(12, 0), (30, 2), (500, 9)])
def test_adf_gls_equals_a_refit(trend, nobs, lags):
    y = wandering(5, nobs)
    result = sb.adf_gls(y, trend=trend, lags=lags, pvalue="none")
    assert result.statistic == close(reference.adf_gls(y, lags, trend))


@pytest.mark.parametrize("trend", [False, True])
@pytest.mark.parametrize("nobs", [30, 64, 100, 250])
def test_lag_rule_equals_a_refit(trend, nobs):
    edge = nobs // 5
    for seed in range(5):
        y = wandering(seed, nobs)
        for result, shortest in [
            (run(y, trend=trend), edge),
            (run(y, trend=trend, break_index=nobs - 9), 9),
            (run(y, trend=trend, method="lksn"), edge),
            (run(y, trend=trend, method="lksn", recursive=True), edge - 2),
            (sb.adf_gls(y, trend=trend, pvalue="none"), nobs // 2),
        ]:
            max_lags = reference.default_max_lags(nobs, shortest)
            assert result.settings["max_lags"] == max_lags
            assert result.settings["lags"] == reference.select_lags(y, trend, max_lags)
        assert run(y, trend=trend, max_lags=1).settings["lags"] == reference.select_lags(
            y, trend, 1
        )


@pytest.mark.parametrize("trend", [False, True])
@pytest.mark.parametrize("lags", [None, 0, 3])
def test_regimes_equal_a_refit(trend, lags):
    y = wandering(8, 150)
    result = run(y, trend=trend, lags=lags)
    parts = np.split(y, [result.break_index])
    for part, regime in zip(parts, result.regimes.itertuples(), strict=True):
        max_lags = reference.default_max_lags(len(part), len(part) // 2)
        order = reference.bic_lags(part, trend, max_lags) if lags is None else lags
        assert (regime.nobs, regime.lags) == (len(part), order)
        assert regime.statistic == close(reference.adf_gls(part, order, trend))
    slopes, _ = reference.lm_fit(y, result.break_index, result.settings["lags"], trend)
    assert result.regimes["root"].to_numpy() == close(1 + slopes)


def outputs(y, options):
    result = run(y, **options)
    whole = sb.adf_gls(y, trend=options["trend"], pvalue="none").statistic
    regimes = result.regimes[["root", "statistic", "lags"]].to_numpy().ravel()
    return np.r_[result.statistic, result.break_index, result.path, regimes, whole]


@pytest.mark.parametrize("options", VARIANTS, ids=str)
def test_level_scale_and_trend_do_not_matter(options):
    # On this grid the level and the trend are added without rounding.
    y = np.round(wandering(3, 120) * 2**16) / 2**16
    changed = [y + 1e9, -y, y * 1e150, y * 1e-150]
    if options["trend"]:
        changed += [y - 0.75 * np.arange(120), y + 1e9 + 1e4 * np.arange(120)]
    expected = outputs(y, options)
    for series in changed:
        assert outputs(series, options) == close(expected)
