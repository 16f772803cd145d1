"""What every method owes: answers that depend on neither units nor storage, and untouched input."""

import inspect
import math
import re

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from public_calls import (
    CALLS,
    DESIGNS,
    LAWS,
    NOBS,
    ONE_OF_EACH,
    POWERS,
    TUNINGS,
    figures,
    figures_of,
)

SEED = 7
every_call = pytest.mark.parametrize("call", CALLS, ids=str)
every_function = pytest.mark.parametrize("call", ONE_OF_EACH, ids=str)

# They take a name or nothing, and no numbers.
WITHOUT_NUMBERS = {
    sb.read_data,
    sb.load_monitor,
    sb.datasets.load,
    sb.get_include,
    sb.get_cmake_dir,
}
# Patterns for the names of figures.
IN_UNITS = (
    r"(?<!ar_)coefficients|standard_errors|^residuals|^fitted|units\.(intercept|slope|level)"
    r"|growth_|\.step$|events\.\d+\.(size|std_error)|^settings\.scale$"
)
IN_SQUARED_UNITS = r"^value$|(^|\.)ssr|settings\.penalty$|common_trend_break\.path\.values"
LOCATIONS = r"coefficients\.(mean|const|level)|units\.intercept"
WORDS_WITH_UNITS = r"^finding"


def public_functions(module):
    members = [getattr(module, name) for name in module.__all__]
    inner = [public_functions(member) for member in members if inspect.ismodule(member)]
    return {m for m in members if callable(m) and not inspect.isclass(m)}.union(*inner)


def test_the_table_has_every_public_function():
    listed = {call.function for call in CALLS}.union(LAWS, POWERS, TUNINGS, DESIGNS)
    assert listed | WITHOUT_NUMBERS == public_functions(sb)


def answer(call, data):
    found = figures(call, data)
    assert "refusal" not in found
    return found


def without(pattern, found):
    return {name: value for name, value in found.items() if not re.search(pattern, name)}


def assert_close(actual, expected, tolerance):
    assert actual.keys() == expected.keys()
    for name, value in expected.items():
        if isinstance(value, float):
            assert math.isclose(actual[name], value, rel_tol=tolerance, abs_tol=tolerance), name
        else:
            assert actual[name] == value, name


def in_first_units(call, found, scale):
    """Undo what multiplying y by `scale` should do to each figure."""

    def undone(name, value):
        is_ssr_path = call.function is sb.common_trend_break and name.startswith("path.values")
        if not isinstance(value, float) or ("ssr" in name and "scale_units" in call.options):
            return value
        if is_ssr_path or re.search(IN_SQUARED_UNITS, name):
            return value / scale**2
        if name.startswith("change."):  # A screen's change is in a root, or else in a mean.
            return value if call.options.get("test") == "persistence_change" else value / scale
        if "criteria." in name:
            return value - 2 * math.log(scale)
        return value / scale if re.search(IN_UNITS, name) else value

    return {name: undone(name, value) for name, value in found.items()}


@every_call
def test_the_units_of_y_change_only_what_is_measured_in_them(call):
    data = call.draw(SEED)
    expected = without(WORDS_WITH_UNITS, answer(call, data))
    for scale in (1e-150, 1e150):
        found = answer(call, data | {"y": scale * data["y"]})
        assert_close(without(WORDS_WITH_UNITS, in_first_units(call, found, scale)), expected, 1e-8)


@pytest.mark.parametrize(
    "call", [call for call in CALLS if call.options.get("intercept") != "none"], ids=str
)
def test_the_level_of_y_changes_only_the_constants(call):
    data = call.draw(SEED)
    # On this grid the sums below are exact, so any difference is the method's own.
    data["y"] = np.round(data["y"] * 2**16) / 2**16
    expected = without(WORDS_WITH_UNITS, answer(call, data))
    for level in (-3.0, 2.0**27):
        found = without(WORDS_WITH_UNITS, answer(call, data | {"y": data["y"] + level}))
        for name in found:
            if re.search(LOCATIONS, name) and "differences" not in name:
                found[name] -= level
        assert_close(found, expected, 1e-6)


def has_pooled_bandwidth(call):
    """Bai and Perron's bandwidth weighs the regressors in their own units."""
    is_hac = call.options.get("covariance", "hac") == "hac"
    return call.function in (sb.multiple_breaks, sb.report) and is_hac


@pytest.mark.parametrize("call", [call for call in CALLS if "x" in call.takes], ids=str)
def test_the_units_of_x_change_only_the_slopes(call):
    data = call.draw(SEED)
    ignored = WORDS_WITH_UNITS
    if has_pooled_bandwidth(call) and call.takes["y"] == ():
        ignored = r"^(?!.*(partitions|ssr|criteria))"
    expected = without(ignored, answer(call, data))
    assert expected
    for scale in (1e-150, 1e150):
        found = without(ignored, answer(call, data | {"x": scale * data["x"]}))
        for name in found:
            if re.search(r"(coefficients|standard_errors)\.x\d", name) and found[name] is not None:
                found[name] *= scale
        assert_close(found, expected, 1e-8)


@pytest.mark.parametrize("call", [call for call in CALLS if call.reversible], ids=str)
def test_reversing_time_keeps_the_statistic_and_mirrors_the_dates(call):
    def dates(found):
        return [value for name, value in found.items() if re.match(r"break_ind", name)]

    for seed in range(3):
        data = call.draw(seed)
        forward = answer(call, data)
        backward = answer(call, {name: values[::-1] for name, values in data.items()})
        # A bootstrap's draws run forward in time, so only a law's p-value is mirrored exactly.
        drawn = "bootstrap" in (forward.get("settings.pvalue"), backward.get("settings.pvalue"))
        others = rf"^(?!statistic$|{'' if drawn else 'pvalue$|'}value$|ssr)"
        assert any(without(others, forward).values())
        assert_close(without(others, backward), without(others, forward), 1e-8)
        assert dates(backward) == [NOBS - index for index in reversed(dates(forward))]


def labelled(values):
    return pd.Series(values) if values.ndim == 1 else pd.DataFrame(values)


def read_only(values):
    values = values.copy()
    values.flags.writeable = False
    return values


def in_records(values):
    """A field of packed records, which is neither contiguous nor aligned."""
    records = np.zeros(values.shape, [("flag", "i1"), ("value", "f8")])
    records["value"] = values
    return records["value"]


ARRAYS = {
    "strided": lambda values: np.repeat(values, 3, axis=-1)[..., ::3],
    "backward": lambda values: np.flip(np.flip(values).copy()),
    "fortran": np.asfortranarray,
    "unaligned": in_records,
    "read-only": read_only,
    "big-endian": lambda values: values.astype(">f8"),
    "int64": lambda values: values.astype(np.int64),
    "uint8": lambda values: values.astype(np.uint8),
    "float32": lambda values: values.astype(np.float32),
    "objects": lambda values: values.astype(object),
    "masked": lambda values: np.ma.array(values, mask=False),
    "lists": np.ndarray.tolist,
}


def whole_numbers(call):
    """Data that every type holds exactly."""
    return {name: np.round(20 * values + 120) for name, values in call.draw(SEED).items()}


def contents(value):
    """All that a call could change in its input."""
    if isinstance(value, pd.Series | pd.DataFrame):
        return value.to_csv(), str(value.dtypes), value.attrs.copy()
    if isinstance(value, np.ndarray):
        mask = np.ma.getmaskarray(value).tolist()
        return repr(np.asarray(value).tolist()), mask, value.strides, value.flags.writeable
    return repr(value)


def figures_leaving_input(call, data, **options):
    before = {name: contents(value) for name, value in data.items()}
    try:
        found = figures_of(call(data, **options), call.interval)
    except sb.InputError as error:
        found = {"refusal": str(error)}
    assert {name: contents(value) for name, value in data.items()} == before
    return found


@every_call
def test_the_core_reads_doubles_in_place_without_changing_them(call):
    data = call.draw(SEED)
    assert figures_leaving_input(call, data) == answer(
        call, {name: ARRAYS["backward"](values) for name, values in data.items()}
    )


@every_function
def test_every_kind_of_array_gives_the_same_figures(call):
    data = whole_numbers(call)
    expected = answer(call, data)
    for kind, convert in ARRAYS.items():
        converted = {name: convert(values) for name, values in data.items()}
        assert figures_leaving_input(call, converted) == expected, kind


@every_function
def test_nullable_columns_give_the_same_figures(call):
    data = {name: labelled(values) for name, values in whole_numbers(call).items()}
    expected = figures_leaving_input(call, data)
    assert "refusal" not in expected
    for dtype in ("Int64", "Float32"):
        converted = {name: values.astype(dtype) for name, values in data.items()}
        assert figures_leaving_input(call, converted) == expected, dtype


@pytest.mark.parametrize("missing", ["raise", "drop"])
@pytest.mark.parametrize(
    "call",
    {c.function: c for c in ONE_OF_EACH if c.function is not sb.rejection_rate}.values(),
    ids=str,
)
def test_every_kind_of_gap_acts_as_nan(call, missing):
    data = whole_numbers(call)
    name = "x" if "x" in data else "y"
    absent = np.zeros(data[name].shape, bool)
    absent.flat[7] = True
    with_nan = np.where(absent, np.nan, data[name])
    masked = np.ma.array(data[name].astype(int), mask=absent)

    def outcome(values):
        return figures_leaving_input(call, data | {name: values}, missing=missing)

    expected = outcome(with_nan)
    assert expected != outcome(data[name])
    takes_gaps = call.function in (sb.screen, sb.panel_breaks)
    assert ("refusal" in expected) == (missing == "raise" and not takes_gaps)
    for values in (masked, list(masked), np.where(absent, None, with_nan).tolist()):
        assert outcome(values) == expected
    assert outcome(labelled(with_nan).astype("Int64")) == outcome(labelled(with_nan))


@pytest.mark.parametrize(
    "call", {call.function: call for call in ONE_OF_EACH if "x" in call.takes}.values(), ids=str
)
def test_sorting_and_dropping_leave_labelled_input_as_it_was(call):
    years = np.random.default_rng(0).permutation(NOBS) + 1900
    data = {name: labelled(values).set_axis(years) for name, values in call.draw(SEED).items()}
    data["y"].loc[1900] = np.nan
    found = figures_leaving_input(call, data, missing="drop")
    ordered = {name: values.sort_index().iloc[1:] for name, values in data.items()}
    assert "refusal" not in found
    remarks = r"notes|dropped"
    assert without(remarks, found) == without(remarks, answer(call, ordered))


@pytest.mark.parametrize(
    "call", [call for call in ONE_OF_EACH if call.function is not sb.common_trend_break], ids=str
)
def test_a_result_does_not_follow_later_changes_to_its_input(call):
    data = call.draw(SEED)
    result = call(data)
    for values in data.values():
        values[:] = 0
    assert figures_of(result) == answer(call, call.draw(SEED))
