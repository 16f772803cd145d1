"""On any input a call gives finite figures that can be shown and saved, or an InputError."""

import contextlib
import inspect
import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import structbreak as sb
from public_calls import CALLS, NOBS, ONE_OF_EACH, figures_of, flattened

every_call = pytest.mark.parametrize("call", CALLS, ids=str)

# The figures that may be infinite or undefined, each with the note that must then explain it.
EXPLAINED = {
    r"^value$|standard_errors\.mean": "infinite",
    r"(coefficients|standard_errors)\.": "cannot be estimated",
    r"\.ratio$": "no finite ratio",
    r"criteria|^statistic$": "The fit is exact",
}


def held_constant(start, stop):
    def draw(rng, shape):
        values = rng.normal(size=shape)
        values[start:stop] = 0.1
        return values

    return draw


def by_date(function):
    return lambda _, shape: function(np.indices(shape, dtype=float)[0])


HARD_DATA = {
    "constant": held_constant(0, NOBS),
    "constant start": held_constant(0, NOBS // 2),
    "constant end": held_constant(NOBS // 2, NOBS),
    "constant but for one": held_constant(1, NOBS),
    "two values": lambda rng, shape: rng.integers(2, size=shape).astype(float),
    "rare events": lambda rng, shape: (rng.random(shape) < 0.08).astype(float),
    "Cauchy": lambda rng, shape: rng.standard_cauchy(shape),
    "Cauchy to the fifth": lambda rng, shape: rng.standard_cauchy(shape) ** 5,
    "random walk": lambda rng, shape: rng.normal(size=shape).cumsum(axis=0),
    "step": by_date(lambda t: 0.3 * (t > NOBS / 2)),
    "line": by_date(lambda t: 0.1 * t),
    "alternating": by_date(lambda t: (-1) ** t),
}


def numbers_of(result):
    """The exported fields before `to_dict` replaces what is not finite."""
    fields = flattened(result._fields() | {"settings": result.settings})
    return {name: v for name, v in fields.items() if isinstance(v, float | np.ndarray)}


def assert_finite(result):
    if isinstance(result, pd.Series):
        assert np.isfinite(result).all()
    elif isinstance(result, pd.DataFrame):
        # An exact fit is dated and not tested.
        is_dated_only = result.statistic.isna() & result.break_index.notna()
        tested = result[result.error.isna() & ~is_dated_only]
        assert np.isfinite(tested.statistic).all()
        assert tested[["pvalue", "adjusted_pvalue"]].stack().between(0, 1).sum() == 2 * len(tested)
    elif isinstance(result, sb.RejectionRateResult):
        assert 0 <= result.rate <= 1
    elif isinstance(result, sb.ReportResult):
        for part in result.results.values():
            assert_finite(part)
    else:
        notes = " ".join(result.notes)
        excused = [names for names, note in EXPLAINED.items() if note in notes]
        if re.search("No test was run|the test needs", getattr(result, "verdict", "")):
            excused.append("^statistic$")
        if isinstance(result, sb.EndOfSampleResult) and result.pvalue:
            excused += [f"^critical_values.{a}$" for a in (0.1, 0.01) if a < 1 / len(result.path)]
        for name, value in numbers_of(result).items():
            assert np.isfinite(value).all() or any(re.search(e, name) for e in excused), name
            assert not name.endswith("pvalue") or 0 <= value <= 1, name


def assert_presentable(result):
    if isinstance(result, pd.Series | pd.DataFrame):
        assert pickle.loads(pickle.dumps(result)).equals(result)
        return
    fields, summary = result.to_dict(), result.summary()
    assert json.loads(json.dumps(fields, allow_nan=False)) == fields
    assert max(map(len, summary.splitlines())) < 80
    assert not re.search(r"\[(observation|regressor|unit) ", summary)
    assert len(result.to_frame()) == 1
    assert r"\end{table}" in result.to_latex()
    assert result._repr_html_().endswith("</div>")
    assert pickle.loads(pickle.dumps(result)).to_dict() == fields


def checked(call, data):
    """The result, found finite, or None after a refusal that reads as a sentence."""
    try:
        result = call(data)
    except sb.InputError as error:
        message = str(error)
    else:
        assert_finite(result)
        return result
    assert message.endswith(".")
    assert not re.search(r"\bnan\b|\binf\b|\[(observation|regressor|unit) ", message)
    return None


def hard_data(call, kind, argument="y"):
    data = call.draw(7)
    return data | {argument: HARD_DATA[kind](np.random.default_rng(8), data[argument].shape)}


@every_call
def test_every_length_is_refused_or_gives_finite_figures(call):
    lengths = (*range(13), 15, 20, 27) if call.function is not sb.report else (0, 1, 2, 5, 9, 20)
    results = [checked(call, call.draw(7, nobs)) for nobs in (*lengths, NOBS)]
    assert results[0] is None
    assert results[-1] is not None
    assert_presentable(next(result for result in results if result is not None))


@every_call
def test_hard_data_are_refused_or_give_finite_figures(call):
    # A report simulates a new law for most regressors, and its methods have their own rows.
    arguments = ["y"] if call.function is sb.report else call.takes
    cases = [(kind, argument) for argument in arguments for kind in HARD_DATA]
    results = [checked(call, hard_data(call, *case)) for case in cases]
    answered = [result for result in results if result is not None]
    assert answered
    # Each call shows a different share of its results, so all kinds of data are shown by some.
    for result in answered[CALLS.index(call) % 12 :: 12]:
        assert_presentable(result)
        json.dumps(figures_of(result, call.interval), allow_nan=False)


DRAWN = {call.function: call for call in ONE_OF_EACH[::-1]}
del DRAWN[sb.screen], DRAWN[sb.recursive_residuals]


@pytest.mark.parametrize("call", DRAWN.values(), ids=str)
def test_a_result_on_hard_data_can_be_drawn(call):
    data = hard_data(call, "Cauchy")
    figure = call(data | {"y": 1e-100 * data["y"]}).plot()
    pyplot.close(figure)
    assert figure.axes[0].lines
    assert all(np.isfinite(axes.get_ylim()).all() for axes in figure.axes)


WRONG_KINDS = (object(), "?", np.ones((2, 2, 2)), pd.NA, 1j, np.nan, -(2**70))


def accepted(function, **arguments):
    with contextlib.suppress(sb.InputError):
        function(**arguments)
        return True
    return False


@pytest.mark.parametrize("call", {call.function: call for call in CALLS[::-1]}.values(), ids=str)
def test_an_argument_of_the_wrong_kind_is_an_input_error(call):
    data = call.draw(0)
    parameters = inspect.signature(call.function).parameters
    ordinary = {"frame" if "frame" in parameters else name: data[name] for name in data}
    if call.function is sb.rejection_rate:
        ordinary = {"test": sb.mean_shift, "design": sb.designs.mean_shift(NOBS), "replications": 2}
    ordinary |= call.options
    assert accepted(call.function, **ordinary)
    for name in parameters.keys() - {"options"}:
        for value in WRONG_KINDS:
            assert not accepted(call.function, **ordinary | {name: value}), (name, value)


@pytest.mark.parametrize(
    "function",
    [
        sb.mean_shift,
        sb.common_trend_break,
        lambda y: sb.multiple_breaks(y, n_breaks=1),
        lambda y: sb.multiple_breaks(y, select="lwz", pvalue="none"),
    ],
)
def test_a_confidence_level_is_strictly_between_0_and_1(function):
    result = function(np.random.default_rng(0).normal(size=NOBS))
    for level in (*WRONG_KINDS, None, 0, 1, 95):
        with pytest.raises(sb.InputError, match="confidence_level"):
            result.confidence_interval(level)
    for level in (1e-9, 0.99):
        for interval in np.atleast_1d(result.confidence_interval(level)):
            assert 1 <= interval.low <= interval.high < NOBS
