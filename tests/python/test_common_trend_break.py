"""The common trend break: its scan against refits, its bootstrap, its output and bad input."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from reference import trend_break as reference
from structbreak._cli import main
from support import assert_same_bits

PARITY = sb.datasets.load("parity")
MODELS = ("joint", "disjoint")
LAYOUTS = {
    "C": np.ascontiguousarray,
    "Fortran": np.asfortranarray,
    "strided": lambda y: np.repeat(np.repeat(y, 2, axis=0), 3, axis=1)[::2, ::3],
    "reversed": lambda y: y[::-1, ::-1].copy()[::-1, ::-1],
}


def parity_break(column="lp", data=PARITY, **options):
    return sb.common_trend_break(column, data, entity="country", time="quarter", **options)


def panel(nobs=60, units=5, *, model="joint", noise=1.0, seed=0):
    """Trends that break at 0.4 T, and white noise."""
    rng = np.random.default_rng(seed)
    x = reference.design(nobs, 2 * nobs // 5, model)
    return x @ rng.uniform(0.1, 0.4, (x.shape[1], units)) + noise * rng.normal(size=(nobs, units))


def ends(interval):
    return interval.low, interval.high


@pytest.mark.parametrize(
    ("column", "model", "index", "ssr", "slope_change"),
    [
        ("lp", "joint", 46, 2.776542581, -0.01816948814),
        ("lp", "disjoint", 48, 2.263943562, -0.01789896409),
        ("il", "joint", 38, 0.3320931114, -0.003397276300),
        ("il", "disjoint", 40, 0.2706617758, -0.003143627155),
    ],
)
def test_check_values(column, model, index, ssr, slope_change):
    result = parity_break(column, model=model)
    assert (result.break_index, result.nobs, result.n_units) == (index, 104, 17)
    assert result.break_date == PARITY["quarter"][index - 1]
    assert result.ssr == result.path[result.break_date] == pytest.approx(ssr, rel=1e-8)
    assert result.units.loc["AUS", "slope_change"] == pytest.approx(slope_change, rel=1e-8)


def test_check_values_of_the_path_the_level_and_one_series():
    assert parity_break().path.iloc[0] == pytest.approx(16.61198709, rel=1e-8)
    level_change = parity_break(model="disjoint").units.loc["AUS", "level_change"]
    assert level_change == pytest.approx(0.02206746901, rel=1e-8)
    alone = sb.common_trend_break(PARITY.query("country == 'AUS'").set_index("quarter")["lp"])
    assert (alone.break_index, alone.ssr) == (52, pytest.approx(0.1947191433, rel=1e-8))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("units", [*range(1, 10), 70])
def test_the_scan_equals_a_refit_at_every_date_in_any_layout(model, units):
    y = panel(41, units, model=model, seed=units)
    expected = pd.Series(reference.path(y, model))
    coefficients, _ = reference.fit(y, expected.idxmin(), model)
    results = [sb.common_trend_break(layout(y), model=model) for layout in LAYOUTS.values()]
    for result in results:
        assert result.break_index == expected.idxmin()
        assert list(result.path.index) == list(expected.index)
        np.testing.assert_allclose(result.path, expected, rtol=1e-12)
        np.testing.assert_array_equal(result.path, results[0].path)
        padded = np.pad(coefficients, [(0, 0), (0, model == "joint")])
        np.testing.assert_allclose(result.units, padded, atol=1e-11)


@pytest.mark.parametrize("model", MODELS)
def test_the_shortest_regimes_hold_two_periods(model):
    y = panel(12, 3, model=model)
    expected = list(reference.path(y, model, trim=0.17).values())
    result = sb.common_trend_break(y, model=model, trim=0.17)
    np.testing.assert_allclose(result.path, expected, rtol=1e-11)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("slope", "change"), [(0, 0.001), (1e4, 0.01), (0, 31416), (-1e6, 1e6)])
def test_a_huge_level_and_slopes_cost_no_digits(model, slope, change):
    trend = reference.design(200, 80, "joint") @ np.array([1e9, slope, change])
    y = trend + np.random.default_rng(1).normal(size=200)
    path = sb.common_trend_break(y, model=model).path
    for k in (30, 79, 80, 81, 170):
        assert path[k] == pytest.approx(reference.exact_ssr(y, k, model), rel=1e-8)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("scale", [1e-150, -3.0, 1e150])
def test_a_common_scale_changes_no_date(model, scale):
    y = panel(model=model)
    plain, scaled = (sb.common_trend_break(data, model=model) for data in (y, scale * y))
    np.testing.assert_allclose(scaled.path / scale**2, plain.path, rtol=1e-11)
    np.testing.assert_allclose(scaled.units / scale, plain.units, rtol=1e-9)
    assert ends(scaled.confidence_interval()) == ends(plain.confidence_interval())


@pytest.mark.parametrize("model", MODELS)
def test_adding_lines_and_rotating_the_units_change_no_ssr(model):
    y, rng = panel(model=model), np.random.default_rng(2)
    lines = np.vander(np.arange(60), 2) @ rng.normal(scale=100, size=(2, 5))
    rotation, _ = np.linalg.qr(rng.normal(size=(5, 5)))
    expected = sb.common_trend_break(y, model=model).path
    for changed in (y + lines, y @ rotation):
        path = sb.common_trend_break(changed, model=model).path
        np.testing.assert_allclose(path, expected, rtol=1e-10)


def test_every_form_and_order_of_a_panel_gives_the_same_result():
    expected, shuffled = parity_break(), PARITY.sample(frac=1, random_state=0)
    wide = PARITY.pivot(index="quarter", columns="country", values="lp")
    for result in (
        parity_break(data=shuffled),
        sb.common_trend_break(shuffled.set_index(["country", "quarter"])["lp"]),
        sb.common_trend_break(wide.sample(frac=1, random_state=1).iloc[:, ::-1]),
    ):
        assert result.path.to_dict() == expected.path.to_dict()
        assert result.units.to_dict() == expected.units.to_dict()
        assert result.confidence_interval() == expected.confidence_interval()


@pytest.mark.parametrize("model", MODELS)
def test_an_exact_fit_has_its_date_as_its_interval(model):
    result = sb.common_trend_break(panel(model=model, noise=0), model=model)
    assert (result.break_index, result.ssr) == (24, 0)
    assert ends(result.confidence_interval()) == (24, 24)
    assert "exactly" in str(result)


def test_a_tie_goes_to_the_earliest_date():
    kink = np.maximum(np.arange(1.0, 41) - 20, 0)  # Period 20 lies on both lines.
    assert sb.common_trend_break(kink, model="disjoint").break_index == 19


@pytest.mark.parametrize(("model", "expected"), [("joint", (40, 53)), ("disjoint", (40, 54))])
def test_the_bootstrap_interval_of_prices(model, expected):
    result = parity_break(model=model)
    interval = result.confidence_interval()
    assert isinstance(interval, sb.DateInterval)
    assert (interval.method, interval.errors) == ("bootstrap", "integrated")
    assert ends(interval) == pytest.approx(expected, abs=1)  # The ends move with the seed.
    assert interval.high_date == PARITY["quarter"][interval.high - 1]
    assert ends(result.confidence_interval(errors="Integrated")) == ends(interval)
    narrow = result.confidence_interval(0.5)
    assert interval.low < narrow.low <= result.break_index <= narrow.high < interval.high


def test_auto_tells_white_noise_from_random_walks():
    noise = np.random.default_rng(3).normal(size=(200, 8))
    for errors, u in {"stationary": noise, "integrated": noise.cumsum(axis=0)}.items():
        result = sb.common_trend_break(panel(200, 8, noise=0) + u)
        assert result.confidence_interval(replications=99).errors == errors


@pytest.mark.parametrize("model", MODELS)
def test_threads_and_vector_code_change_no_bit(model):
    wide, narrow = panel(2000, 601, model=model), panel(150, 23, model=model, noise=8)

    def numbers(threads):
        result = sb.common_trend_break(wide, model=model, threads=threads)
        interval = sb.common_trend_break(narrow, model=model).confidence_interval(threads=threads)
        return result.path, result.units, interval.lower, interval.upper

    assert_same_bits(numbers)


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_change_to_the_input_is_noticed_but_not_by_a_pickle(layout):
    y = layout(panel())
    result = sb.common_trend_break(y)
    interval, saved = result.confidence_interval(), pickle.dumps(result)
    y[7, 2] += 1
    for use in (result.confidence_interval, result.plot):
        with pytest.raises(sb.InputError, match="data changed"):
            use()
    assert "data changed" in " ".join(str(result).split())
    assert pickle.loads(saved).confidence_interval() == pickle.loads(pickle.dumps(interval))


def test_output_dates_a_break_and_claims_no_test():
    result = parity_break()
    text, fields = " ".join(str(result).split()), result.to_dict()
    for part in ("1973Q1-1984Q2, 1984Q3-1998Q4", "bootstrap, integrated", "does not test", "AUS"):
        assert part in text
    assert not any(hasattr(result, name) for name in ("statistic", "pvalue", "conclusion"))
    assert json.loads(json.dumps(fields, allow_nan=False)) == fields
    assert fields["confidence_interval"]["low"] == result.confidence_interval().low
    assert fields["units"]["slope"] == result.units["slope"].tolist()
    assert result.to_frame().loc["lp", "break_date"] == "1984Q2"


@pytest.mark.parametrize(("shape", "reason"), [((15, 3), "20 periods"), ((201, 1000), "200,000")])
def test_output_without_an_interval_says_why(shape, reason):
    result = sb.common_trend_break(panel(*shape))
    fields = result.to_dict()
    assert fields["confidence_interval"] is None
    assert reason in fields["notes"][-1]
    assert "confidence_interval()" in str(result)
    assert len(str(result).splitlines()) < 30


@pytest.mark.parametrize("units", [1, 17, 1000])
def test_the_plot_shows_the_fits_and_the_ssr(units):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    y = panel(30, units, model="disjoint")
    result = sb.common_trend_break(y, model="disjoint")
    figure = result.plot()
    above, below = ([line.get_ydata() for line in axes.lines] for axes in figure.axes)
    pyplot.close(figure)
    assert len(above) == 3 * min(units, 20) + 1
    coefficients, _ = reference.fit(above[0], result.break_index, "disjoint")
    fitted = reference.design(30, result.break_index, "disjoint") @ coefficients
    np.testing.assert_allclose(np.r_[above[1], above[2][1:]], fitted, atol=1e-10)
    np.testing.assert_array_equal(below[0], result.path)


def test_the_subcommand_gives_the_same_result(capsys):
    command = "common-trend-break --example parity --column lp --model disjoint --json"
    assert main(command.split()) == 0
    printed = capsys.readouterr().out.replace("--pvalue bootstrap", r"pvalue=\"bootstrap\"")
    assert json.loads(printed) == parity_break(model="disjoint").to_dict()


def test_a_gap_is_named_and_its_unit_can_be_dropped():
    with pytest.raises(sb.InputError, match=r"AUS.*1974Q2"):
        parity_break(data=PARITY.drop(index=5))
    dropped = parity_break(data=PARITY.drop(index=5), missing="drop")
    assert dropped.ssr == parity_break(data=PARITY.query("country != 'AUS'")).ssr
    assert any("AUS" in note for note in dropped.notes)


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_value_that_is_not_finite_is_located(value):
    y = panel()
    y[11, 3] = value
    with pytest.raises(sb.InputError) as caught:
        sb.common_trend_break(y)
    assert (caught.value.row, caught.value.unit) == (11, 3)


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (panel(10), {}, "trim"),
        (panel(), {"trim": 0.6}, "trim"),
        (panel(), {"model": "kinked"}, "joint.*disjoint"),
        (np.ones((30, 2)), {}, "straight line"),
        (np.outer(np.arange(30), [0.1, 7]) + 1e6, {}, "straight line"),
        (np.ones((30, 2, 2)), {}, "column per unit"),
        (panel() * 1e200, {}, "scale"),
        ("lp ~ il", {"data": PARITY, "entity": "country", "time": "quarter"}, "no regressors"),
    ],
)
def test_bad_input_is_named(y, options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.common_trend_break(y, **options)


@pytest.mark.parametrize(
    "option",
    [
        {"confidence_level": 95},
        {"method": "exact"},
        {"errors": "iid"},
        {"factors": False},
        {"n_factors": 2},
        {"replications": 0},
    ],
)
def test_a_bad_or_ignored_option_of_the_interval_is_named(option):
    with pytest.raises(sb.InputError, match=next(iter(option))):
        sb.common_trend_break(panel()).confidence_interval(**option)
