"""Formulas keep their gaps, stay within a panel's units, and never run a column's name."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import structbreak as sb

QUICK = {"pvalue": "none", "covariance": "iid"}


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


FRAME = pd.DataFrame(noise(60, 2), columns=["y", "x"]).assign(g=[0, 1] * 30)
GAPPED = FRAME.assign(x=FRAME.x.mask(FRAME.index == 10))


def statistic(formula, data, **options):
    return sb.regression_break(formula, data=data, **QUICK, **options).statistic


@pytest.mark.parametrize(
    ("term", "absent"),
    [
        ("I(x.gt(0))", [10]),
        ("I(x.diff() > 0)", [0, 10, 11]),
        ("I(lag(x) > 0)", [0, 11]),
        ("lag(1.0 * (x > 0))", [0, 11]),
        ("C(lag(g))", [0]),
        ("I((x > 0).astype(int))", [10]),
        ("np.where(x.rolling(2).mean() > 0, 1, 0)", [0, 10, 11]),
        ("I(x.apply(lambda v: 1 if v > 0 else 0))", [10]),
        ("I(~(x > 0) & (g == 0))", [10]),
        ("C(g):I(x > 0)", [10]),
        ("I(x.fillna(0))", []),
        ("I(x.fillna(0) > 0)", []),
        ("np.where(x.isna(), 0, x)", []),
        ("I(g - x.mean())", []),
    ],
)
def test_a_missing_value_never_becomes_zero(term, absent):
    result = sb.multiple_breaks(f"y ~ {term}", data=GAPPED, n_breaks=0, missing="drop")
    assert (
        sorted(set(range(60)) - {result._sample.labels.row(i) for i in range(result.nobs)})
        == absent
    )
    if absent:
        with pytest.raises(sb.InputError, match=f"observation {absent[0] + 1}"):
            statistic(f"y ~ {term}", GAPPED)


TERMS = {
    "lag(x)": lambda x: x.shift(),
    "lag(x, 2)": lambda x: x.shift(2),
    "x.shift(-1)": lambda x: x.shift(-1),
    "x.diff()": lambda x: x.diff(),
    "x.rolling(3, center=True).mean()": lambda x: x.rolling(3, center=True).mean(),
    "x.rolling(5, center=True, min_periods=1).max()": lambda x: x.rolling(5, 1, True).max(),
    "x.ewm(alpha=0.5).mean()": lambda x: x.ewm(alpha=0.5).mean(),
    "np.cumsum(x)": lambda x: x.cumsum(),
    "np.convolve(x, [1, 2, 1], 'same')": lambda x: np.convolve(x, [1, 2, 1], "same"),
    "x.diff() > 0": lambda x: (x.diff() > 0).astype(float).where(x.diff().notna()),
}


@pytest.mark.parametrize("seed", range(15))
def test_a_panels_terms_are_those_of_a_groupby(seed):
    rng = np.random.default_rng(seed)
    units, periods = rng.integers(2, 5), rng.integers(40, 60)
    frame = pd.DataFrame(rng.normal(size=(units * periods, 2)), columns=["y", "x"])
    frame = frame.assign(id=np.repeat(range(units), periods), t=np.tile(range(periods), units))
    terms = rng.choice(list(TERMS), 2, replace=False)
    for name, term in zip("ab", terms, strict=True):
        frame[name] = frame.groupby("id")["x"].transform(TERMS[term])
    frame["c"] = frame["x"] - frame.groupby("t")["x"].transform("median") + frame["x"] ** 2
    shuffled = frame.sample(frac=1, random_state=seed)
    pooled = "I(x - x.groupby(t).transform('median') + x ** 2)"
    options = {"entity": "id", "time": "t", "missing": "drop", "pvalue": "none"}
    ours = sb.panel_constancy(f"y ~ I({terms[0]}) + I({terms[1]}) + {pooled}", shuffled, **options)
    by_hand = sb.panel_constancy("y ~ a + b + c", frame.dropna(), **options)
    assert (ours.nobs, ours.n_units) == (by_hand.nobs, units)
    assert ours.statistic == pytest.approx(by_hand.statistic)


@pytest.mark.parametrize(
    ("formula", "name"),
    [("y ~ `1`", "1"), ("y ~ .", "1"), ("y ~ .", 1), ("y ~ Intercept", "Intercept")],
)
def test_a_name_that_would_pass_for_the_constant_is_refused(formula, name):
    with pytest.raises(sb.InputError, match="Rename that column"):
        statistic(formula, FRAME.rename(columns={"x": name}))


@pytest.mark.parametrize("name", ["x` + I(x * (1 // 0)) + `x", "a`b", "back\\slash", "7"])
def test_a_name_in_fixed_is_looked_up_and_never_run(name):
    frame = FRAME.assign(**{name: FRAME.x**2, "plain": FRAME.x**2})
    result = sb.regression_break("y ~ 1", data=frame, fixed=[name], **QUICK)
    assert result.fixed_terms == (name,)
    assert result.statistic == statistic("y ~ 1", frame, fixed=["plain"])


@pytest.mark.parametrize("dtype", ["string", "string[pyarrow]", "large_string", "dictionary"])
def test_text_of_any_type_becomes_dummies(dtype):
    arrow = pytest.importorskip("pyarrow")
    types = {
        "large_string": pd.ArrowDtype(arrow.large_string()),
        "dictionary": pd.ArrowDtype(arrow.dictionary(arrow.int32(), arrow.string())),
    }
    text = pd.array(["a", "b"] * 30, dtype=types.get(dtype, dtype))
    assert statistic("y ~ s", FRAME.assign(s=text)) == statistic("y ~ g", FRAME)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("y ~ C(id)", r"C\(id\) has 8,000 levels.* 500"),
        ("y ~ name", "name has 8,000 levels"),
        ("y ~ C(id % 100):C(id // 80)", "100 levels and .* 100 levels"),
    ],
)
def test_levels_are_counted_before_dummies_are_built(formula, message):
    frame = pd.DataFrame({"y": noise(8000), "id": range(8000), "name": map(str, range(8000))})
    with pytest.raises(sb.InputError, match=message):
        statistic(formula, frame)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
def test_the_refusal_needs_little_memory():
    program = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
import pandas as pd, structbreak as sb
sb.regression_break("y ~ C(id)", data=pd.DataFrame({"y": range(20_000), "id": range(20_000)}))
"""
    # NumPy's and Arrow's pools reserve memory for every core.
    few = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
    run = [sys.executable, "-c", program]
    done = subprocess.run(run, capture_output=True, text=True, env=os.environ | few)
    assert "InputError: C(id) has 20,000 levels" in done.stderr
