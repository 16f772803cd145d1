import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import structbreak as sb
from structbreak._inputs.panel import as_panel

UNITS = ["AUT", "BEL", "CAN"]
DATES = pd.period_range("1990Q1", periods=6, freq="Q")
Y, A, B = np.random.default_rng(3).normal(size=(3, 6, 3))
KEYS = {"entity": "country", "time": "quarter"}


def read(*data, missing="raise", **options):
    return as_panel(*data, missing=missing, **options)


def wide(values, seed=None):
    frame = pd.DataFrame(values, index=DATES, columns=UNITS)
    if seed is None:
        return frame
    return frame.sample(frac=1, random_state=seed).iloc[:, np.roll(range(3), seed)]


def long(seed=None):
    columns = {"country": UNITS * 6, "quarter": DATES.repeat(3)}
    frame = pd.DataFrame(columns | {"y": Y.ravel(), "a": A.ravel(), "b": B.ravel()})
    return frame if seed is None else frame.sample(frac=1, random_state=seed)


def indexed(seed=None, levels=("country", "quarter")):
    return long(seed).set_index(list(levels))


FORMS = {
    "wide": lambda: read(wide(Y, 1), wide(A, 2), fixed=wide(B, 3)),
    "wide dict": lambda: read(wide(Y, 1), {"a": wide(A), "b": wide(B, 2)}, fixed="b"),
    "wide list": lambda: read(wide(Y), [wide(A, 1), wide(B, 2)], fixed="x2"),
    "wide and array": lambda: read(wide(Y).iloc[::-1, ::-1], A[::-1, ::-1], fixed=wide(B)),
    "names": lambda: read("y", "a", long(1), fixed="b", **KEYS),
    "names, fixed among x": lambda: read("y", ["b", "a"], long(1), fixed="b", **KEYS),
    "formula": lambda: read("y ~ a + b", None, long(2), fixed="b", **KEYS),
    "formula, frame second": lambda: read("y ~ a", long(2), fixed="b", **KEYS),
    "frame as y": lambda: read(long(3), "a", fixed="b", **KEYS),
    "index": lambda: read("y ~ a", None, indexed(4), fixed="b"),
    "index, dates first": lambda: read("y", "a", indexed(4).swaplevel(), fixed="b"),
    "series": lambda: read(indexed(1).y, indexed(2).a.swaplevel(), fixed=indexed(3)[["b"]]),
    "dates in index": lambda: read("y ~ a", indexed(5, ["quarter"]), entity="country", fixed="b"),
    "categories": lambda: read(long(6).astype({"country": "category"}), "a", fixed="b", **KEYS),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_labelled_form_gives_the_same_panel(form):
    sample, arguments = FORMS[form]()
    assert_array_equal(sample.values, Y)
    assert_array_equal([arguments["y"], *arguments["x"], *arguments["fixed"]], [Y, A, B])
    assert (len(arguments["x"]), len(sample.labels.regressors)) == (1, 2)
    assert sample.labels.units == tuple(UNITS)
    assert list(sample.labels.dates(0, 6)) == list(DATES)


@pytest.mark.parametrize("order", "CF")
def test_doubles_are_borrowed_and_left_to_the_core(order):
    y, x = np.array(Y, order=order), np.array(np.dstack([A, B]), order=order)
    y[2, 1] = np.nan
    y.flags.writeable = x.flags.writeable = False
    sample, arguments = read(y, x)
    assert np.shares_memory(arguments["y"], y)
    assert np.shares_memory(sample.values, y)
    assert all(np.shares_memory(part, x) for part in arguments["x"])
    assert_array_equal(arguments["x"], [A, B])


@pytest.mark.parametrize("convert", [list, np.array, pd.Series])
def test_one_series_is_one_unit(convert):
    _, arguments = read(convert([1, 2, 4]), convert([3, 1, 2]))
    assert_array_equal([arguments["y"], *arguments["x"]], [[[1], [2], [4]], [[3], [1], [2]]])


@pytest.mark.parametrize("term", ["lag(a)", "a.shift()"])
def test_a_lag_stays_within_its_unit(term):
    sample, arguments = read(f"y ~ {{{term}}}", long(1), missing="drop", **KEYS)
    assert_array_equal([arguments["y"], *arguments["x"]], [Y[1:], A[:-1]])
    assert sample.labels.text(0) == "1990Q2"
    assert "starting at 1990Q1" in sample.notes[-1]


def test_other_terms_see_the_whole_panel():
    _, arguments = read("y ~ center(a)", long(1), **KEYS)
    assert_allclose(arguments["x"][0], A - A.mean(), atol=1e-14)


@pytest.mark.parametrize(
    ("dates", "name", "guessed"),
    [(range(6), None, True), (range(6), "period", False), (range(1990, 1996), None, False)],
)
def test_levels_of_numbers_are_told_apart(dates, name, guessed):
    index = pd.MultiIndex.from_product([[1, 2, 3], dates], names=[None, name])
    series = pd.Series(Y.T.ravel(), index=index).iloc[::-1]
    sample, _ = read(series if guessed else series.swaplevel())
    assert_array_equal(sample.values, Y)
    assert bool(sample.notes) == guessed


def with_gap(values):
    values = values.copy()
    values[2, 1] = np.nan
    return values


@pytest.mark.parametrize(
    ("data", "options", "unit"),
    [
        (("y ~ a", long().drop(7)), KEYS, "BEL"),
        (("y ~ a", long().assign(a=with_gap(A).ravel())), KEYS, "BEL"),
        ((wide(Y), wide(with_gap(A), 1)), {}, "BEL"),
        ((with_gap(Y), A), {}, "2"),
        ((np.ma.masked_invalid(with_gap(Y)), A), {}, "2"),
    ],
)
def test_incomplete_units_are_dropped_and_listed(data, options, unit):
    sample, arguments = read(*data, missing="drop", **options)
    assert_array_equal([arguments["y"], *arguments["x"]], [Y[:, ::2], A[:, ::2]])
    assert sample.notes == (f"1 incomplete unit was dropped: {unit}.",)
    assert sample.labels.units[1] in ("CAN", "3")
    assert sample.dropped == 1


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (("y ~ a", long(1).drop(7)), KEYS, 'BEL has no row for 1990Q3.*missing="drop"'),
        (("y ~ a", long().drop([0, 4, 8])), KEYS | {"missing": "drop"}, "3 of 3 units"),
        ((wide(with_gap(Y), 1),), {}, 'y is missing for BEL at 1990Q3.*missing="drop"'),
        (("y ~ lag(a)", long()), KEYS, "AUT at 1990Q1.*No unit has that date"),
        (("y ~ a", long().iloc[[*range(18), 7]]), KEYS, "BEL at 1990Q3 is in rows 8 and 19"),
        (("y ~ a", long().replace({"BEL": None})), KEYS, "Row 2 has no unit"),
        (("y ~ a", long().assign(quarter=np.repeat(list("uvwxyz"), 3))), KEYS, "put in order"),
        (("y ~ a", long()), {}, "needs entity= and time="),
        (("y ~ a", long()), {"entity": "country"}, "needs entity= and time="),
        (("y ~ a", long()), {"entity": "firm", "time": "quarter"}, "'firm'.*Choose from country"),
        (("y ~ a", long()), {"entity": "quarter", "time": "quarter"}, "different columns"),
        (("y ~ a - 1", long()), KEYS, "no constant"),
        (("y ~ a", long().iloc[:0]), KEYS, "no rows"),
        (("y", "c", long()), KEYS, "x names 'c'"),
        (("y", ["a", "a"], long()), KEYS, "Two regressors are named 'a'"),
        (("y", "country", long()), KEYS, "country of AUT holds text at 1990Q1"),
        ((long(),), KEYS, "one variable, but it has 3"),
        ((Y, A), KEYS, "Arrays and wide frames take no"),
        ((Y, A[1:]), {}, r"\(6, 3\), but x1 has \(5, 3\)"),
        ((Y, "a"), {}, "need a long frame"),
        ((Y[:, :, None],), {}, "a column per unit"),
        ((wide(Y), wide(A).drop(columns="BEL")), {}, "y has the unit BEL, but x1 does not"),
        ((wide(Y).iloc[1:], wide(A)), {}, "x1 has the date 1990Q1, but y does not"),
        ((wide(Y).set_axis(["a", "a", "b"], axis=1),), {}, "Two units are named 'a'"),
        ((Y * np.nan,), {"missing": "drop"}, "none would be left"),
    ],
)
def test_bad_input_is_named(data, options, message):
    with pytest.raises(sb.InputError, match=message):
        read(*data, **options)
