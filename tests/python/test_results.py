"""The shape of results, their output, and the way into the core."""

import inspect
import json
import pickle
import pickletools
import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._base import progress as _progress
from structbreak._base.call import _labelled_error, call
from structbreak._base.labels import Labels
from structbreak._output.plain import to_json

matplotlib.use("agg")
NILE = sb.datasets.load("nile")


@pytest.fixture(scope="module")
def result():
    return sb.mean_shift(NILE)


@pytest.mark.parametrize(
    ("function", "choices"),
    [
        (sb.mean_shift, {}),
        (sb.mean_shift, {"variance": "kernel"}),
        (sb.mean_shift, {"variance": "nonparametric"}),
        (sb.long_run_variance, {}),
        (sb.long_run_variance, {"method": "kernel"}),
        (sb.long_run_variance, {"method": "nonparametric"}),
    ],
)
def test_defaults_are_those_of_the_core(function, choices):
    y = NILE.to_numpy()
    expected = call(function.__name__, {"y": y, **choices})
    assert to_json(function(y, **choices)._record) == to_json(expected)


def test_regimes_and_path_are_labelled(result):
    regimes = result.regimes
    assert regimes[["start", "end", "nobs"]].values.tolist() == [[1871, 1898, 28], [1899, 1970, 72]]
    assert regimes["mean"].tolist() == pytest.approx([NILE[:28].mean(), NILE[28:].mean()])
    assert result.path.index.tolist() == list(range(1885, 1956))
    assert result.path.max() == pytest.approx(result.statistic)
    assert list(result.critical_values) == [0.10, 0.05, 0.01]


def test_interval_is_dated_and_grows_with_its_level(result):
    narrow, wide = result.confidence_interval(0.8), result.confidence_interval(0.99)
    assert wide.low < narrow.low <= 28 <= narrow.high < wide.high
    assert (wide.low_date, wide.high_date) == (1870 + wide.low, 1870 + wide.high)
    with pytest.raises(sb.InputError, match="confidence_level"):
        result.confidence_interval(95)


def test_summary_spells_out_the_answer(result):
    text = " ".join(str(result).split())
    for part in ["1871-1898 28 1097.75", "1899-1970 72 849.97", "95% interval", result.verdict]:
        assert part in text
    assert result.null_hypothesis in text
    assert repr(result) == result.summary()


def test_a_pvalue_at_its_floor_prints_as_a_bound():
    y = np.random.default_rng(1).normal(size=100) + np.repeat([0, 9], 50)
    result = sb.mean_shift(y, replications=199)
    assert result.pvalue_is_bound
    assert "< 0.005" in str(result)


def test_what_was_not_computed_is_empty_or_absent():
    result = sb.mean_shift(NILE, statistic="qll", pvalue="none")
    assert (result.pvalue, result.critical_values) == (None, {})
    assert not hasattr(result, "path")
    assert "path" not in result.to_dict()
    assert not hasattr(sb.long_run_variance(NILE), "pvalue")


def test_results_are_frozen(result):
    with pytest.raises(AttributeError, match="frozen"):
        result.pvalue = 0.5
    result.settings.clear()
    assert result.settings["statistic"] == "cusum"


def test_pickles_hold_plain_versioned_data(result):
    assert len(result.path) == 71
    saved = pickle.dumps(result)
    words = [word for _, word, _ in pickletools.genops(saved) if isinstance(word, str)]
    assert not [word for word in words if word.startswith(("pandas", "numpy", "structbreak._"))]
    restored = pickle.loads(saved)
    assert restored.to_dict() == result.to_dict()
    pd.testing.assert_series_equal(restored.path, result.path)
    with pytest.raises(ValueError, match="format 99"):
        restored.__setstate__({"format": 99})


def test_exports_are_strict_json_and_one_row():
    result = sb.mean_shift(sb.datasets.load("realint"), pvalue="asymptotic")
    fields = result.to_dict()
    assert json.loads(json.dumps(fields, allow_nan=False)) == fields
    assert fields["break_date"] == str(result.break_date)
    assert result.to_frame().loc["rate", "pvalue"] == result.pvalue
    assert to_json({"a": np.array([np.inf, np.nan, 1])}) == {"a": [None, None, 1.0]}


def test_long_run_variance_is_a_number_with_dates():
    result = sb.long_run_variance(NILE, method="iid", breaks=np.array([28]))
    ssr = 28 * NILE[:28].var(ddof=0) + 72 * NILE[28:].var(ddof=0)
    assert float(result) == pytest.approx(ssr / 100)
    assert result.break_dates == (1898,)


@pytest.mark.parametrize(("statistic", "lines"), [("cusum", [2]), ("mean", [1]), ("qll", [])])
def test_only_a_maximum_is_drawn_with_its_critical_value(statistic, lines):
    from matplotlib import pyplot

    y = NILE.rename(r"$\flow$").rename(index="year {}".format)
    figure = sb.mean_shift(y, statistic=statistic, pvalue="asymptotic").plot()
    figure.canvas.draw()
    pyplot.close(figure)
    assert figure.axes[0].lines[1].get_ydata() == pytest.approx([1097.75] * 28)
    assert [len(axes.lines) for axes in figure.axes[1:]] == lines


def test_plot_says_how_to_get_matplotlib(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"structbreak\[plot\]"):
        result.plot()


def test_marks_become_labels_and_positions():
    labels = Labels(calendar=NILE.index, regressors=("a", "[unit 1]"), units=("x", "y", "z"))
    error = _labelled_error("[regressor 2], [unit 3], [observation 4], [observation 9]", labels)
    assert (str(error), error.row, error.column, error.unit) == ("[unit 1], z, 1874, 1879", 3, 1, 2)


@pytest.mark.parametrize(
    ("forced", "delay", "shown"), [(True, 0, True), (True, 60, False), (False, 0, False)]
)
def test_the_bar_shows_for_long_watched_jobs(forced, delay, shown, monkeypatch, capsys):
    monkeypatch.setattr(_progress, "DELAY_SECONDS", delay)
    bar = _progress.ProgressBar("job", forced=forced)
    for done, total in [(5, 10), (9, 10), (1, 70)]:
        bar(done, total)
    bar.close()
    assert ("/70" in capsys.readouterr().err) == shown


@pytest.mark.parametrize("function", [sb.mean_shift, sb.long_run_variance])
def test_every_option_is_documented(function):
    for name in inspect.signature(function).parameters:
        assert f"\n{name} : " in inspect.getdoc(function)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("nile", (100,)),
        ("realint", (103,)),
        ("seatbelt", (180, 3)),
        ("grunfeld", (200, 5)),
        ("parity", (1768, 7)),
    ],
)
def test_data_sets_are_complete_and_credited(name, shape):
    data = sb.datasets.load(name)
    assert data.shape == shape
    assert not data.isna().to_numpy().any()
    assert "through" in data.attrs["source"]
