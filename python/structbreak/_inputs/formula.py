"""Turns a formula and a frame into columns of numbers, keeping every row."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .._base.labels import Labels
from .arrange import arrange
from .series import calendar_in


class Model(NamedTuple):
    """A formula's columns, indexed as the data are."""

    y: pd.DataFrame
    x: pd.DataFrame
    """Without the constant."""
    fixed: list[str]
    """The columns of x that were asked to be fixed."""
    has_constant: bool


def evaluate(formula: str, data: pd.DataFrame, fixed: Sequence[str], constant: bool) -> Model:
    """Build the columns. A name in `fixed` that the formula lacks is added to it."""
    if not data.columns.is_unique:
        twice = data.columns[data.columns.duplicated()][0]
        raise InputError(f"data has two columns named {twice!r}. Rename one.")
    # Transforms such as lag() must see the rows in time order.
    order = arrange(Labels(calendar=calendar_in(data)), [np.arange(1.0 * len(data))], "raise")[0]
    rows = order.values.astype(np.intp)
    frame = data.iloc[rows].reset_index(drop=True).rename(columns=str)
    _widen(frame, " ".join([formula, *fixed]))

    text = formula if constant else f"{formula} - 1"
    y, x = _matrices(text, frame, formula)
    for name in fixed:
        if not _columns_of(name, x):
            text += f" + {_as_term(name, frame)}"
            y, x = _matrices(text, frame, f"{formula} + {name}")
    held = [column for name in fixed for column in _columns_of(name, x) or [name]]
    ones = _columns_of("1", x)

    def restored(matrix: Any) -> pd.DataFrame:
        return _with_gaps(matrix, frame).iloc[np.argsort(rows)].set_axis(data.index)

    return Model(restored(y), restored(x).drop(columns=ones), held, bool(ones))


def _widen(frame: pd.DataFrame, terms: str) -> None:
    """Hold numbers as doubles: a term is computed in its columns' type, where it could overflow.

    A factor's whole numbers stay whole, since they name its dummies.
    """
    factors = " ".join(re.findall(r"\bC\(((?:`[^`]*`|[^)])*)", terms))
    for position, (name, dtype) in enumerate(frame.dtypes.items()):
        if dtype.kind not in "fiu" or dtype == np.float64:
            continue
        is_factor = re.search(rf"(?<!\w){re.escape(str(name))}(?!\w)", factors)
        if not is_factor:
            frame.isetitem(position, frame.iloc[:, position].to_numpy(np.float64, na_value=np.nan))
        elif dtype.kind != "f" and dtype.itemsize < 8:
            wide: Any = "int64" if isinstance(dtype, np.dtype) else "Int64"
            frame.isetitem(position, frame.iloc[:, position].astype(wide).array)


def _matrices(text: str, frame: pd.DataFrame, shown: str) -> tuple[Any, Any]:
    import formulaic

    try:
        # What is not finite is reported afterwards, by name and date. Python's warning filters
        # are left alone: threads share them, and would restore each other's.
        with np.errstate(all="ignore"):
            sides: Any = formulaic.model_matrix(
                text, frame, context={"sqrt": np.sqrt}, na_action="ignore"
            )
    except Exception as error:  # A formula may call any function, which may raise anything.
        cause = str(error).partition("\n")[0].rstrip(".")
        raise InputError(
            f"Cannot use the formula {shown!r}: {cause}. The columns are "
            f"{', '.join(frame.columns)}; put a name with spaces or signs in `backticks`."
        ) from None
    y, x = getattr(sides, "lhs", None), getattr(sides, "rhs", None)
    if not (isinstance(y, formulaic.ModelMatrix) and isinstance(x, formulaic.ModelMatrix)):
        raise InputError(f'The formula {shown!r} must have two sides, as in "y ~ x1 + x2".')
    if y.shape[1] != 1:
        raise InputError(
            f"The left side of {shown!r} must be one column of numbers, but it gives {y.shape[1]}."
        )
    return y, x


def _as_term(name: str, frame: pd.DataFrame) -> str:
    return f"`{name}`" if name in frame.columns else name


def _columns_of(name: str, matrix: Any) -> list[str]:
    """The columns that a term, such as a factor, or a single column's name stands for."""
    if name in matrix.columns:
        return [name]

    def factors(term: object) -> set[str]:
        return set(str(term).replace(" ", "").replace("`", "").split(":"))

    for term, positions in matrix.model_spec.term_indices.items():
        if factors(term) == factors(name):
            return list(matrix.columns[positions])
    return []


def _with_gaps(matrix: Any, frame: pd.DataFrame) -> pd.DataFrame:
    """Dummies and comparisons code a missing value as 0. Make it missing again."""
    values = matrix.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
    shows_gaps = np.isnan(values).any(axis=0)
    for name, positions in matrix.model_spec.variable_indices.items():
        if name in frame.columns:
            is_number = pd.api.types.is_numeric_dtype(frame[name])
            hiding = [j for j in positions if not (is_number and shows_gaps[j])]
            values[np.ix_(frame[name].isna().to_numpy(), hiding)] = np.nan
    return pd.DataFrame(values, columns=list(matrix.columns))
