"""Reads a regression from arrays, frames or a formula."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import advice
from .._base.errors import InputError
from .._base.labels import Labels, numbered
from . import formula as formulas
from .arrange import FloatArray, Sample, arrange
from .panel_grid import column_of
from .series import as_array, as_numbers, is_doubles, is_raise, labelled_values

NamesOrNumbers: TypeAlias = npt.ArrayLike | Sequence[str]
REGRESSION_OPTIONS = frozenset({"x", "data", "fixed", "restrictions", "weights"})
"""Only a method's own function can read these, so a screen with them loops in Python."""


class Variable(NamedTuple):
    """A regressor's name and data."""

    name: str
    values: Any


def as_regression(
    y: object,
    x: object,
    data: object,
    *,
    fixed: object = None,
    weights: object = None,
    intercept: str,
    missing: str,
) -> tuple[Sample, dict[str, Any]]:
    """The sample, and the core's arguments y, x, fixed, weights and intercept."""
    is_bare = data is None and fixed is None and weights is None
    if is_bare and is_raise(missing) and (plain := _plain_sample(y, x)):
        return plain, _arguments(plain, len(plain.labels.regressors), intercept)
    names = as_names(fixed)
    if names is not None:
        fixed = None
    recipe = None
    if isinstance(y, str):
        frame = _formula_frame(y, x, data)
        if isinstance(name := weights, str):
            weights = column_of(frame, name, "weights")
            if name not in " ".join([y, *(names or [])]):  # Or a dot would make it a regressor.
                frame = frame.drop(columns=name)
        model, intercept, recipe = _from_formula(y, frame, names or [], intercept)
        y, x, names = model.y, model.x, model.fixed
    elif data is not None:
        raise InputError('data goes with a formula, as in ("y ~ x1 + x2", data=frame).')

    values, labels = labelled_values(_with_shared_index(y, x=x, fixed=fixed, weights=weights))
    nobs = len(values)
    given, further = _columns(x, "x", "x", nobs), _columns(fixed, "fixed", "z", nobs)
    breaking, held = split_fixed(given, names or [])
    columns = breaking + held + further
    labels.regressors = tuple(column.name for column in columns)
    variables = [*_numbers(columns, labels, intercept), *_weights(weights, labels, nobs)]
    sample, regressors = arrange(labels, [values, *variables], missing)
    sample.given_order = tuple(column.name for column in given + further if held)
    sample.weights = None if weights is None else regressors.pop()
    if recipe is not None and (columns or labels.name not in frame.columns):
        # Rows that were dropped after the last one used belong to the future.
        last = sample.labels.row(len(sample.values) - 1)
        sample.formula = recipe | {"rows": int(np.flatnonzero(model.rows == last)[0]) + 1}
    sample.regressors = np.array(regressors).reshape(len(columns), len(sample.values)).T
    return sample, _arguments(sample, len(breaking), intercept)


def _arguments(sample: Sample, breaking: int, intercept: str) -> dict[str, Any]:
    assert sample.regressors is not None
    return {
        "y": sample.values,
        "x": sample.regressors[:, :breaking],
        "fixed": sample.regressors[:, breaking:],
        "weights": sample.weights,
        "intercept": intercept,
    }


def _weights(weights: object, labels: Labels, nobs: int) -> list[FloatArray]:
    if weights is None:
        return []
    if isinstance(weights, str):
        raise InputError(
            'A name as weights goes with a formula, such as "y ~ 1". Or pass the values.'
        )
    _check_length("y", nobs, "weights", len(as_array(weights, "weights")))
    return [as_numbers(weights, labels, "weights")]


def _plain_sample(y: object, x: object) -> Sample | None:
    """A shortcut for arrays of doubles that fit each other, as simulations pass many times."""
    if not (is_doubles(y) and y.ndim == 1):
        return None
    if x is None:
        x = np.empty((len(y), 0))
    if not (is_doubles(x) and x.ndim <= 2 and x.shape[:1] == y.shape):
        return None
    regressors = (x if x.ndim == 2 else x[:, None]).copy(order="F")
    labels = Labels(regressors=numbered("x", regressors.shape[1]))
    return Sample(y.copy(), labels, regressors=regressors)


def as_names(value: object) -> list[str] | None:
    """One name or several as a list; None for anything else."""
    if isinstance(value, str):
        return [value]
    if isinstance(value, list | tuple | pd.Index) and all(isinstance(v, str) for v in value):
        return list(value)
    return None


def _formula_frame(formula: str, x: object, data: object) -> pd.DataFrame:
    if x is not None and data is not None:
        raise InputError("A formula takes its regressors from data. Leave x out.")
    frame = x if data is None else data
    if isinstance(frame, pd.Series):
        frame = frame.to_frame()
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The formula {formula!r} needs data, a pandas DataFrame.")
    return frame


def _from_formula(
    formula: str, frame: pd.DataFrame, fixed: list[str], intercept: str
) -> tuple[formulas.Model, str, dict[str, Any]]:
    choice = str(intercept).lower()
    _refuse_constant(fixed, list(frame.columns))
    model = formulas.evaluate(formula, frame, fixed, constant=choice != "none")
    if not model.has_constant and choice == "fixed":
        raise InputError(f'{formula!r} has no constant, but intercept is "fixed". Change one.')
    if not model.has_constant and choice == "breaking":
        intercept = "none"
    return model, intercept, formulas.recipe(formula, frame, fixed, choice != "none", model)


def _with_shared_index(y: object, **others: object) -> object:
    """y with the index of the pandas inputs. Rows are matched by position, so these must agree."""
    inputs = {"y": y, **others}.items()
    indexes = [(name, v.index) for name, v in inputs if isinstance(v, pd.Series | pd.DataFrame)]
    if not indexes:
        return y
    first, index = indexes[0]
    for name, other in indexes[1:]:
        _check_length(first, len(index), name, len(other))
        if index.equals(other):
            continue
        for row, (ours, theirs) in enumerate(zip(index, other, strict=True)):
            if ours != theirs:
                raise InputError(
                    f"{first} and {name} have different indexes: row {row + 1} is {ours!r} in "
                    f"{first} and {theirs!r} in {name}. Align them, or pass plain arrays.",
                    row=row,
                )
    if first == "y":
        return y
    values = labelled_values(y)[0]
    _check_length("y", len(values), first, len(index))
    return pd.Series(values, index=index)


def _check_length(first: str, nobs: int, name: str, rows: int) -> None:
    if rows != nobs:
        raise InputError(
            f"{first} has {nobs} observations, but {name} has {rows} rows. "
            "Give both a row for each date."
        )


def _columns(data: object, name: str, prefix: str, nobs: int) -> list[Variable]:
    """The columns of an argument. Those without a name are called x1, x2, ... by `prefix`."""
    if data is None:
        return []
    if as_names(data):
        raise InputError(f'{name} holds names. Pass the columns, or a formula such as "y ~ a + b".')
    if isinstance(data, pd.Series):
        data = data.to_frame()
    if isinstance(data, pd.DataFrame):
        _check_length("y", nobs, name, len(data))
        unnamed = data.columns.equals(pd.RangeIndex(data.shape[1]))
        return [
            Variable(f"{prefix}{j + 1}" if unnamed else str(label), column)
            for j, (label, column) in enumerate(data.items())
        ]
    array = as_array(data, name)
    if array.dtype.kind in "US":
        array = np.array(data, dtype=object)
    if array.ndim > 2:
        raise InputError(f"{name} must have a column per regressor, not {array.ndim} dimensions.")
    _check_length("y", nobs, name, len(array))
    columns = [array] if array.ndim == 1 else array.T
    return [Variable(f"{prefix}{j + 1}", column) for j, column in enumerate(columns)]


def _refuse_constant(fixed: list[str], known: list[str]) -> None:
    if {"const", "Intercept", "1"}.intersection(fixed).difference(known):
        raise InputError("To hold the constant fixed, use " + advice('intercept = "fixed".'))


def split_fixed(columns: list[Variable], fixed: list[str]) -> tuple[list[Variable], list[Variable]]:
    """The columns that break, and those named in `fixed`."""
    known = [column.name for column in columns]
    _refuse_constant(fixed, known)
    for name in fixed:
        if name not in known:
            choices = f"Choose from {', '.join(known)}" if known else "Pass the values instead"
            raise InputError(f"fixed names {name!r}, which is not a regressor. {choices}.")
    return [c for c in columns if c.name not in fixed], [c for c in columns if c.name in fixed]


def _numbers(columns: list[Variable], labels: Labels, intercept: str) -> list[FloatArray]:
    found: dict[str, FloatArray] = {}
    for j, (name, column) in enumerate(columns):
        values = as_numbers(column, labels, name)
        # The core explains a second column of ones.
        shadows = name == "const" and str(intercept).lower() != "none" and (values != 1).any()
        if name in found or shadows:
            raise InputError(
                f"Two terms are named {name!r}. Rename one or, to hold a column of x fixed, "
                "give fixed its name.",
                column=j,
            )
        found[name] = values
    return list(found.values())
