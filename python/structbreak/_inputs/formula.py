"""Turns a formula and a frame into columns of numbers, keeping every row."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._base.labels import Labels
from .arrange import arrange
from .formula_factors import CONTEXT, Factor
from .series import calendar_in

_DOT = re.compile(r"[~+(\s]\.(?![\w.])")


class Model(NamedTuple):
    """A formula's columns, indexed as the data are."""

    y: pd.DataFrame
    x: pd.DataFrame
    """Without the constant."""
    fixed: list[str]
    """The columns of x that were asked to be fixed."""
    has_constant: bool
    by_unit: bool
    """Whether a term would have reached from one unit into another."""
    rows: npt.NDArray[np.intp]
    """The rows of the data in order of time."""


def evaluate(
    formula: str,
    data: pd.DataFrame,
    fixed: Sequence[str],
    constant: bool,
    units: int = 1,
    known: int | None = None,
) -> Model:
    """Build the columns. A name in `fixed` that the formula lacks is added to it.

    With several `units`, their rows follow each other in equal blocks, in order of time.
    Levels and scales come from the first `known` rows, if that is given.
    """
    if not data.columns.is_unique:
        twice = data.columns[data.columns.duplicated()][0]
        raise InputError(f"data has two columns named {twice!r}. Rename one.")
    # Transforms such as lag() must see the rows in time order.
    order = arrange(Labels(calendar=calendar_in(data)), [np.arange(1.0 * len(data))], "raise")[0]
    rows = order.values.astype(np.intp)
    frame = data.iloc[rows].reset_index(drop=True).rename(columns=str)
    _widen(frame, " ".join([formula, *fixed]))

    whole, frame = frame, frame if known is None else frame.iloc[:known].copy()
    text = formula if constant else f"{formula} - 1"
    aliases: dict[str, str] = {}
    y, x = _matrices(text, frame, formula)
    for name in fixed:
        if _columns_of(name, x):
            continue
        # A column's name may come from a file, so it is never parsed.
        if name in frame.columns:
            aliases[name] = f"held_column_{len(aliases)}_"
            frame[aliases[name]], whole[aliases[name]] = frame[name], whole[name]
        text += f" + {aliases.get(name, name)}"
        y, x = _matrices(text, frame, f"{formula} + {name}")
    held = [c for name in fixed for c in _columns_of(aliases.get(name, name), x) or [name]]
    ones = [column for term, columns in _terms(x) if term == "1" for column in columns]

    def named(column: str) -> str:
        for name, alias in aliases.items():
            column = column.replace(alias, name)
        return column

    if known is not None:
        y, x = (_continued(matrix.model_spec, frame, whole) for matrix in (y, x))
    sides = [_columns(matrix, whole, units) for matrix in (y, x)]
    left, right = (side.iloc[np.argsort(rows)].set_axis(data.index) for side, _ in sides)
    right = right.drop(columns=ones).rename(columns=named)
    return Model(left, right, list(map(named, held)), bool(ones), any(by for _, by in sides), rows)


def recipe(
    formula: str, data: pd.DataFrame, fixed: Sequence[str], constant: bool, model: Model
) -> dict[str, Any]:
    """The arguments of `evaluate`, with a copy of the columns that it may have used."""
    text = " ".join([formula, *fixed])
    used = [name for name in data.columns if str(name) in text or _DOT.search(text)]
    columns = {str(name): data[name].iloc[model.rows] for name in used}
    kept = {
        name: pd.Index(column) if column.dtype != np.float64 else column.to_numpy()
        for name, column in columns.items()
    }
    return {"formula": formula, "data": kept, "fixed": list(fixed), "constant": constant}


def _continued(spec: Any, known: pd.DataFrame, whole: pd.DataFrame) -> Any:
    for factor in (Factor(factor) for term in spec.term_indices for factor in term.factors):
        if factor.levels(whole) > factor.levels(known):
            raise InputError(
                f"{factor.text} takes a value that the sample lacks, so its effect is unknown."
            )
    return _by_spec(spec, whole, "on the new rows")


def _terms(matrix: Any) -> list[tuple[Any, list[str]]]:
    places = matrix.model_spec.term_indices
    return [(term, list(matrix.columns[positions])) for term, positions in places.items()]


def _widen(frame: pd.DataFrame, terms: str) -> None:
    """Hold numbers as doubles: a term is computed in its columns' type, where it could overflow.

    Text becomes plain objects, the only kind that formulaic is sure to know.
    A factor's whole numbers stay whole, since they name its dummies.
    """
    factors = " ".join(re.findall(r"\bC\(((?:`[^`]*`|[^)])*)", terms))
    for position, (name, dtype) in enumerate(frame.dtypes.items()):
        is_text = isinstance(dtype, pd.StringDtype | pd.ArrowDtype) and dtype.kind in "OU"
        if is_text:
            column = frame.iloc[:, position].to_numpy(object, na_value=np.nan)
            frame.isetitem(position, pd.Series(column, dtype=object))  # type: ignore[arg-type]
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
            available = {"__formulaic_variables_available__": list(frame.columns)}
            parsed = formulaic.Formula.from_spec(text, context=available)
            _check_terms(getattr(parsed, "rhs", ()), text, frame)
            sides: Any = formulaic.model_matrix(parsed, frame, context=CONTEXT, na_action="ignore")
    except InputError:
        raise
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


def _check_terms(terms: Any, text: str, frame: pd.DataFrame) -> None:
    """Refuse a name that would pass for the constant, and too many dummies, unbuilt."""
    for name in {"1", "Intercept"}.intersection(frame.columns):
        taken = name in terms and "1" in terms
        if taken if name == "Intercept" else (_DOT.search(text) or "`1`" in text):
            raise InputError(
                f"A formula takes the name {name!r} for its constant. Rename that column."
            )
    most = call("limits", {})["regressors"]
    for term in terms:
        factors = [Factor(factor) for factor in getattr(term, "factors", ())]
        levels = {factor.text: count for factor in factors if (count := factor.levels(frame))}
        if math.prod(max(count - 1, 1) for count in levels.values()) > most:
            counts = " and ".join(f"{name} has {count:,} levels" for name, count in levels.items())
            raise InputError(
                f"{counts}, which make more than the limit of {most} regressors. "
                "Group the levels or, if they are units, use a panel method."
            )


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


def _columns(matrix: Any, frame: pd.DataFrame, units: int) -> tuple[pd.DataFrame, bool]:
    """The values, missing where a dummy or a comparison made 0 of a gap, and `Model.by_unit`."""
    spec = matrix.model_spec
    values = matrix.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
    pooled = values.copy()
    terms = [
        (list(map(Factor, term.factors)), places) for term, places in spec.term_indices.items()
    ]
    apart = [
        j for factors, places in terms if any(f.follows_order for f in factors) for j in places
    ]
    blocks = [frame]
    if apart and units > 1:
        rows = np.split(np.arange(len(frame)), units)
        blocks = [frame.iloc[block].reset_index(drop=True) for block in rows]
        own = [_by_spec(spec, block, "unit by unit").iloc[:, apart] for block in blocks]
        values[:, apart] = np.concatenate([m.to_numpy(np.float64, na_value=np.nan) for m in own])
    by_unit = not np.allclose(values, pooled, rtol=1e-10, atol=0, equal_nan=True)
    for factors, places in terms:
        for factor in factors:
            parts = blocks if factor.follows_order else [frame]
            values[np.ix_(np.concatenate([factor.gaps(part) for part in parts]), places)] = np.nan
    return pd.DataFrame(values, columns=list(matrix.columns)), by_unit


def _by_spec(spec: Any, rows: pd.DataFrame, where: str) -> Any:
    """The columns of other rows, with the levels and scales that `spec` has learnt."""
    try:
        with np.errstate(all="ignore"):
            return spec.get_model_matrix(rows, context=CONTEXT)
    except Exception as error:  # As in `_matrices`.
        cause = str(error).partition("\n")[0].rstrip(".")
        raise InputError(
            f"The formula cannot be evaluated {where}: {cause}. Add its terms to data."
        ) from None
