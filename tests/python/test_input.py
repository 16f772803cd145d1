"""Every form of a series gives the same numbers, and bad input is named by its labels."""

import datetime
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import structbreak as sb

NILE = sb.datasets.load("nile")
FLOW = NILE.to_numpy()


def shift(y, **options):
    return sb.mean_shift(y, pvalue="none", **options)


def dated(index):
    return pd.Series(FLOW, index=index)


class ArrayLike:
    def __array__(self, dtype=None, copy=None):
        return FLOW


@pytest.mark.parametrize(
    "y",
    [
        FLOW.tolist(),
        tuple(FLOW),
        [Decimal(value) for value in FLOW],
        FLOW.astype(np.int16),
        FLOW.astype(">f4"),
        FLOW[:, None],
        np.repeat(FLOW, 2)[::2],
        np.ma.array(FLOW),
        pd.Series(FLOW),
        pd.Series(FLOW, dtype="Int64"),
        pd.DataFrame({"flow": FLOW}),
        ArrayLike(),
    ],
)
def test_unlabelled_forms_agree_and_count_from_one(y):
    result = shift(y)
    assert (result.statistic, result.break_date, result.notes) == (
        shift(NILE).statistic,
        28,
        shift(FLOW).notes,
    )


@pytest.mark.parametrize(
    ("index", "span"),
    [
        (pd.RangeIndex(1871, 1971), "1871-1898"),
        (np.arange(1871.0, 1971), "1871-1898"),
        (pd.period_range("1977Q2", periods=100, freq="Q"), "1977Q2-1984Q1"),
        (pd.date_range("1871", periods=100, freq="YE"), "1871-1898"),
        (pd.date_range("1977-04", periods=100, freq="QS"), "1977Q2-1984Q1"),
        (pd.date_range("1983-06", periods=100, freq="BME"), "1983-06 to 1985-09"),
        (pd.date_range("1983-06", periods=100, freq="MS", tz="Asia/Tokyo"), "1983-06 to 1985-09"),
        (pd.date_range("2020-01-01", periods=100), "2020-01-01 to 2020-01-28"),
        (pd.date_range("2020-01-01", periods=100).date, "2020-01-01 to 2020-01-28"),
        (pd.period_range("1977Q2", periods=100, freq="Q").astype(str), "1977Q2-1984Q1"),
        (pd.period_range("1977Q2", periods=100, freq="Q").astype(object), "1977Q2-1984Q1"),
        (pd.date_range("1871", periods=100, freq="YE").astype(object), "1871-1898"),
        (pd.date_range("1871", periods=100, freq="YE").astype("category"), "1871-1898"),
        (pd.Index(list(pd.date_range("1871", periods=100, freq="YE").values), object), "1871-1898"),
        (pd.CategoricalIndex(range(1871, 1971)), "1871-1898"),
        (pd.date_range("1977", periods=100, freq="YS", tz="dateutil/Asia/Tokyo"), "1977-2004"),
        (
            pd.date_range("2020-03-10", periods=100, tz="Europe/Berlin").astype(str),
            "2020-04-06 00:00:00+02:00",
        ),
    ],
)
def test_dates_print_sort_and_pickle(index, span):
    y = dated(index)
    result = shift(y.iloc[::-1])
    assert result.break_date == y.index[27]
    assert "sorted" in result.notes[0]
    assert span in str(result)
    restored = pickle.loads(pickle.dumps(result))
    assert (restored.break_date, str(restored)) == (result.break_date, str(result))


def test_periods_counted_from_the_year_one_can_be_drawn():
    figure = shift(dated(pd.period_range("0001", periods=100, freq="Y"))).plot()
    figure.canvas.draw()
    pyplot.close(figure)
    assert figure.axes[0].lines[0].get_ydata().tolist() == FLOW.tolist()


def test_shuffled_row_numbers_are_not_dates():
    result = shift(dated(np.random.default_rng(0).permutation(100)))
    assert result.break_index == 28
    assert "order given" in result.notes[0]


def test_a_gap_in_the_calendar_is_noted():
    assert "gaps, the first after 1879" in shift(NILE.drop(1880)).notes[0]


def test_input_and_result_do_not_affect_each_other():
    y = NILE.iloc[::-1].mask(NILE == 1120)
    before = y.copy()
    shift(y, missing="drop")
    pd.testing.assert_series_equal(y, before)
    values = FLOW.copy()
    result = shift(values)
    saved = pickle.dumps(result)
    values[:] = 0
    assert pickle.dumps(result) == saved


@pytest.mark.parametrize("value", [np.nan, np.inf])
@pytest.mark.parametrize("function", [shift, sb.long_run_variance])
def test_a_value_that_is_not_finite_is_named_by_date(function, value):
    y = NILE.mask(NILE.index == 1900, value).iloc[::-1]
    with pytest.raises(sb.InputError, match="1900") as caught:
        function(y)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ValueError)
    assert (str(error), y.index[error.row]) == (str(caught.value), 1900)


@pytest.mark.parametrize(
    "y",
    [
        [None, None, *FLOW],
        np.ma.array([0, 0, *FLOW], mask=np.arange(102) < 2),
        pd.Series([pd.NA, pd.NA, *FLOW], dtype="Float64"),
    ],
)
def test_dropping_keeps_the_original_numbers(y):
    with pytest.raises(sb.InputError, match=r"observation 1\b"):
        shift(y)
    result = shift(y, missing="drop")
    assert (result.nobs, result.break_index, result.break_date) == (100, 28, 30)
    assert result.settings["dropped"] == 2
    assert "2 missing values" in result.notes[0]
    assert result.path.index[0] == 17


def test_dropping_keeps_the_calendar_but_not_infinity():
    y = NILE.mask(NILE.index == 1880)
    result = shift(y, missing="DROP")
    assert (result.break_index, result.break_date) == (27, 1898)
    with pytest.raises(sb.InputError, match="1900"):
        shift(y.mask(y.index == 1900, np.inf), missing="drop")


@pytest.mark.parametrize(
    ("y", "message"),
    [
        ([*FLOW, "3"], "text at observation 101"),
        (NILE.astype(str), "text at 1871"),
        ("nile.csv", "not str"),
        (None, "not NoneType"),
        (FLOW + 1j, "complex"),
        ([datetime.date(2000, 1, 1)] * 50, "type date"),
        (pd.date_range("2000", periods=50), "dates or durations"),
        (np.ones((50, 2)), "2 columns"),
        (pd.DataFrame(np.ones((50, 2))), "2 columns"),
        (np.ones((5, 2, 2)), "3 dimensions"),
        ([[1, 2], [3]], "differ in length"),
        (NILE.rename({1900: 1899}), "1899 is a duplicate"),
        (NILE.rename({1900: np.nan}), "Row 30 has no date"),
        (sb.datasets.load("grunfeld").set_index(["firm", "year"])["inv"], "2 levels"),
    ],
)
def test_bad_data_names_its_cause(y, message):
    with pytest.raises(sb.InputError, match=message):
        shift(y)


def test_bad_wrapper_options_list_the_choices():
    with pytest.raises(sb.InputError, match='"raise", "drop"'):
        shift(FLOW, missing="skip")
    with pytest.raises(sb.InputError, match="True, False or None"):
        shift(FLOW, progress="yes")
    with pytest.raises(sb.InputError, match="All 50 values"):
        shift([np.nan] * 50, missing="drop")
