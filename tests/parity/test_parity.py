"""Python, R and C++ give the same answers, and Python and R take the same options."""

import inspect
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
import pytest
from other_languages import require_r
from parity_runs import run_cpp, run_python, run_r
from parity_table import CALLS, PUBLIC_FUNCTIONS

import structbreak as sb

TOLERANCE = 1e-10
PYTHON_ONLY = {
    "get_include": "locates the C++ headers in the wheel; R has LinkingTo",
    "get_cmake_dir": "locates the CMake files in the wheel",
    "read_data": "reads files and holds no statistics; R has its own readers",
}
# These say how data arrive or how the work is run. Each wrapper's own tests cover them.
NOT_STATISTICAL = {"data", "entity", "time", "missing", "progress", "threads"}
TWINS = sorted(PUBLIC_FUNCTIONS.keys() - PYTHON_ONLY.keys())

each_call = pytest.mark.parametrize("call", CALLS, ids=lambda call: call.id)


@pytest.fixture(scope="module")
def python():
    return {call.id: run_python(call) for call in CALLS}


@pytest.fixture(scope="module")
def r(request):
    require_r("structbreak", "jsonlite")
    return run_r(request.getfixturevalue("python"))


def elements(value):
    """The languages differ in how they hold one value, and in how they say that there is none."""
    if isinstance(value, Mapping):
        value = list(value.values())
    flat = [None if pd.isna(each) else each for each in np.ravel(value).tolist()]
    return [] if flat == [None] else flat


def fields(outcome):
    settings = outcome.get("settings") or {}
    flat = outcome | {f"settings.{name}": value for name, value in settings.items()}
    return {
        name: elements(value) for name, value in flat.items() if name not in ("settings", "page")
    }


def assert_agree(outcome, expected):
    assert "error" not in outcome, outcome["error"]
    outcome, expected = fields(outcome), fields(expected)
    assert any(expected.values())
    draws = expected.get("replications") or expected.get("settings.replications")
    for name, values in expected.items():
        one_draw = 1 / draws[0] if draws and draws[0] and name == "pvalue" else 0
        close = [
            pytest.approx(each, rel=TOLERANCE, abs=one_draw) if isinstance(each, float) else each
            for each in values
        ]
        assert outcome.get(name, []) == close, name


def named(default):
    return default.__name__ if inspect.isfunction(default) else default


def defaults_of(function):
    return {
        name: "<required>" if parameter.default is parameter.empty else named(parameter.default)
        for name, parameter in inspect.signature(function).parameters.items()
        if name != "executor" and parameter.kind is not parameter.VAR_KEYWORD  # R has no executors.
    }


def assert_same_defaults(twin, defaults):
    assert not defaults.keys() - twin.keys(), "R lacks these options"
    for name, default in defaults.items():
        assert elements(twin[name]) == elements(default), name


@each_call
def test_r_agrees_with_python(call, r, python):
    assert_agree(r["outcomes"][call.id], python[call.id])


@each_call
def test_r_prints_the_page_that_python_prints(call, r, python):
    theirs, ours = (outcome[call.id].get("page", "") for outcome in (r["outcomes"], python))
    # Advice is spelled in each language, and so its lines may break elsewhere.
    advice = re.compile(r"(\w+) = (TRUE|FALSE|\"[a-z-]+\")")
    if advice.search(joined := " ".join(theirs.split())):
        theirs = advice.sub(lambda m: f"{m[1]}={m[2].title() if m[2].isupper() else m[2]}", joined)
        ours = " ".join(ours.split())
    assert theirs == ours


@each_call
def test_cpp_agrees_with_python(call, cpp, python):
    assert_agree(run_cpp(cpp, call, call.function in sb.distributions.__all__), python[call.id])


@pytest.mark.parametrize("name", TWINS)
def test_function_has_an_r_twin_with_its_options_and_defaults(name, r):
    assert name in r["defaults"], f"R exports no {name}"
    assert_same_defaults(r["defaults"][name], defaults_of(PUBLIC_FUNCTIONS[name]))


def test_trend_interval_has_an_r_twin_with_its_options_and_defaults(r):
    defaults = defaults_of(sb.CommonTrendBreakResult.confidence_interval)
    del defaults["self"]
    defaults["level"] = defaults.pop("confidence_level")  # R's generic fixes the name.
    assert_same_defaults(r["defaults"]["confint.structbreak_common_trend_break"], defaults)


def test_unit_dates_have_an_r_twin_with_their_options_and_defaults(r):
    defaults = defaults_of(sb.CommonTrendBreakResult.unit_dates)
    del defaults["self"]
    defaults["level"] = defaults.pop("confidence_level")
    assert_same_defaults(r["defaults"]["unit_dates"], defaults)


@pytest.mark.parametrize("name", sb.designs.__all__)
def test_design_has_an_r_twin_with_its_options_and_defaults(name, r):
    assert_same_defaults(r["defaults"][f"designs.{name}"], defaults_of(getattr(sb.designs, name)))


# A study draws its data with each language's own generator. Saved monitors have their own tests.
@pytest.mark.parametrize("name", sorted(set(TWINS) - {"rejection_rate", "load_monitor"}))
def test_table_covers_the_function_and_its_options(name):
    rows = [call.arguments for call in CALLS if call.function == name]
    assert rows, f"calls.json has no row for {name}"
    unused = defaults_of(PUBLIC_FUNCTIONS[name]).keys() - NOT_STATISTICAL.union(*rows)
    assert not unused, "no row of calls.json sets these options"


def test_python_only_names_exist():
    assert PYTHON_ONLY.keys() <= PUBLIC_FUNCTIONS.keys()
