import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import structbreak as sb
from structbreak._inputs.regression import as_regression

DATA = sb.datasets.load("seatbelt").assign(group=list("abc") * 60)
Y, X = DATA["y"], DATA[["ylag1", "ylag12"]]


def read(y, x=None, data=None, fixed=None, intercept="breaking", missing="raise"):
    return as_regression(y, x, data, fixed=fixed, intercept=intercept, missing=missing)


@pytest.mark.parametrize(
    ("data", "fixed", "names"),
    [
        ((Y, X), "ylag1", ("ylag12", "ylag1")),
        ((Y.to_numpy(), X["ylag12"]), X[["ylag1"]], ("ylag12", "ylag1")),
        ((list(Y), X.to_numpy().tolist()), ["x1"], ("x2", "x1")),
        ((Y, X["ylag12"].to_numpy()), X["ylag1"].to_numpy(), ("x1", "z1")),
        (("y ~ ylag1 + ylag12", DATA), "ylag1", ("ylag12", "ylag1")),
        (("y ~ ylag12", None, DATA), "ylag1", ("ylag12", "ylag1")),
        (("y ~ ylag12", DATA), X["ylag1"], ("ylag12", "ylag1")),
        (("y ~ ylag12", DATA[::-1]), X["ylag1"].to_numpy()[::-1], ("ylag12", "z1")),
    ],
)
def test_all_forms_give_the_same_arguments(data, fixed, names):
    sample, arguments = read(*data, fixed=fixed)
    assert sample.labels.regressors == names
    assert_array_equal(arguments["y"], Y)
    assert_array_equal(arguments["x"], X[["ylag12"]])
    assert_array_equal(arguments["fixed"], X[["ylag1"]])


def test_functions_and_factors():
    _, arguments = read("log(y) ~ np.log(ylag1) + group", DATA, fixed="group")
    assert_array_equal(arguments["y"], np.log(Y))
    assert_array_equal(arguments["x"], np.log(X[["ylag1"]]))
    assert_array_equal(arguments["fixed"], pd.get_dummies(DATA["group"], drop_first=True))


@pytest.mark.parametrize(
    ("formula", "intercept"), [("y ~ group - 1", "breaking"), ("y ~ group", "none")]
)
def test_without_a_constant_a_factor_keeps_all_levels(formula, intercept):
    _, arguments = read(formula, DATA, intercept=intercept)
    assert arguments["intercept"] == "none"
    assert_array_equal(arguments["x"], pd.get_dummies(DATA["group"]))


def test_lags_follow_the_dates_not_the_rows():
    sample, arguments = read("y ~ lag(y)", DATA[::-1], missing="drop")
    assert_array_equal(arguments["x"][:, 0], Y[:-1])
    assert "sorted" in sample.notes[0]
    assert sample.notes[1] == "1 incomplete row was dropped, at 1970-01."


@pytest.mark.parametrize("term", ["ylag1", "group", "C(group):ylag12", "I(ylag1 > 3.2)"])
def test_a_missing_value_is_never_hidden(term):
    data = DATA.copy()
    data.loc[data.index[4], ["ylag1", "group"]] = None
    with pytest.raises(sb.InputError, match="1970-05") as error:
        sb.regression_break(f"y ~ {term}", data)
    assert error.value.row == 4
    sample, arguments = read(f"y ~ {term}", data, missing="drop")
    assert sample.dropped == 1
    assert_array_equal(arguments["y"], np.delete(Y.to_numpy(), 4))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ((Y, X[1:]), {}, "y has 180 observations, but x has 179 rows"),
        ((Y.to_numpy(), X.to_numpy().T), {}, "y has 180 observations, but x has 2 rows"),
        ((Y, X), {"fixed": np.ones(7)}, "fixed has 7 rows"),
        ((Y, X.shift(freq="M")), {}, "different indexes: row 1"),
        ((Y, X.reset_index(drop=True)), {}, "different indexes"),
        ((Y, DATA[["group"]]), {}, "group holds text at 1970-01"),
        ((Y, X), {"fixed": X["ylag1"]}, "Two terms are named 'ylag1'"),
        ((Y, X), {"fixed": "lag"}, "Choose from ylag1, ylag12"),
        ((Y, X), {"fixed": "const"}, 'intercept="fixed"'),
        ((Y, X, DATA), {}, "data goes with a formula"),
        ((Y, X * np.nan), {"missing": "drop"}, "All 180 rows"),
        (("y ~ lag1", DATA), {}, "lag1.*The columns are y, ylag1, ylag12, group"),
        (("y ~ (", DATA), {}, "The columns are"),
        (("y", DATA), {}, "two sides"),
        (("group ~ y", DATA), {}, "one column of numbers"),
        (("y ~ ylag1",), {}, "needs data"),
        (("y ~ ylag1 - 1", DATA), {"intercept": "fixed"}, "has no constant"),
    ],
)
def test_bad_input_names_its_cause(data, options, message):
    with pytest.raises(sb.InputError, match=message):
        read(*data, **options)


def test_a_formula_does_not_silence_warnings():
    frame = pd.DataFrame({"y": np.sin(np.arange(30.0)), "group": list("abc") * 10})
    with pytest.warns(Warning) as caught:  # noqa: PT030
        sb.recursive_residuals("y ~ C(group, levels=['a', 'b'])", data=frame)
    assert any("outside of the nominated levels" in str(each.message) for each in caught)


@pytest.mark.parametrize("dtype", ["uint8", "int16", "int64", "UInt8", "float32"])
def test_a_formula_is_computed_in_doubles(dtype):
    y, x = np.random.default_rng(0).integers(1, 250, size=(2, 60)).astype(float)
    group = np.arange(60) % 2 * 200.0
    frame = pd.DataFrame({"y": y, "x": x, "group": group}).astype(dtype)
    before = frame.copy()
    formula = "I(y - x) ~ I(x**9) + log(x) + C(group) + I(y * y * x)"
    result = sb.multiple_breaks(formula, frame, n_breaks=1)
    columns = np.c_[x**9, np.log(x), group > 0, y * y * x]
    assert result.ssr.tolist() == pytest.approx(
        sb.multiple_breaks(y - x, columns, n_breaks=1).ssr.tolist(), rel=1e-10
    )
    assert ("C(group)[T.200]" in result.breaking_terms) == (dtype != "float32")
    pd.testing.assert_frame_equal(frame, before)
