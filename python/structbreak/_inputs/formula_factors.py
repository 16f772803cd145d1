"""What a formula's factor does to the rows: where it lacks data, and whether order matters."""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

CONTEXT = {"sqrt": np.sqrt}
_QUOTED = re.compile(r"`(.*?)`")
Mask = npt.NDArray[np.bool_]

# These ask whether a value is missing, so their answer is known even where it is.
_ASKING = {"isna", "isnull", "notna", "notnull", "isnan", "isfinite"}
# These go row by row, and can turn a missing value into a number or a class.
_HIDING = {"C", "astype", "map", "apply", "digitize", "select", "cut", "heaviside"}
_POOLED = {
    *("I", "Q", "C", "center", "scale", "standardize", "poly", "bs", "cr", "cs", "cc", "exp10"),
    *("Treatment", "Sum", "Helmert", "Diff", "Poly", "SAS", "Custom", "astype", "between", "isin"),
    *("gt", "ge", "lt", "le", "eq", "ne", "abs", "clip", "round", "where", "mask", "fillna", "map"),
    *("mean", "median", "std", "var", "min", "max", "sum", "quantile", "rank", "groupby"),
    *("nanmean", "nanmedian", "nanstd", "nan_to_num", "contains", "startswith", "endswith"),
    *("percentile", "nanmin", "nanmax", "average", "interp", "replace", "nunique", "count", "size"),
    *(
        "len",
        "int",
        "float",
        "str",
    ),
    *("add", "sub", "mul", "div", "pow", "digitize", "select", "lower", "upper", *_ASKING),
}


class _Value(NamedTuple):
    value: Any
    gaps: Mask


def _called(node: ast.AST) -> str:
    function = node.func if isinstance(node, ast.Call) else None
    return str(getattr(function, "attr", getattr(function, "id", "")))


def _is_pooled(call: ast.Call) -> bool:
    name = _called(call)
    if name in ("transform", "apply") and call.args:
        # The calls within a lambda are judged on their own.
        given = call.args[0]
        return (
            isinstance(given, ast.Lambda) or ast.unparse(given).strip("'").split(".")[-1] in _POOLED
        )
    if any(keyword.arg == "method" for keyword in call.keywords):
        return False
    return name in _POOLED or isinstance(getattr(np, name, None), np.ufunc)


class Factor:
    """One of formulaic's factors: a column, a number or a Python expression."""

    def __init__(self, factor: Any) -> None:
        self.text: str = factor.expr
        self._quoted: dict[str, str] = {}
        # A dot brings in names from the data, which must never be parsed.
        is_name = factor.eval_method.value == "lookup"
        code = self._stand_for(self.text) if is_name else _QUOTED.sub(self._unquote, self.text)
        self._tree = ast.parse(code.strip(), mode="eval").body

    def _unquote(self, quoted: re.Match[str]) -> str:
        return self._stand_for(quoted[1])

    def _stand_for(self, column: str) -> str:
        name = f"_column_{len(self._quoted)}"
        self._quoted[name] = column
        return name

    @property
    def follows_order(self) -> bool:
        """Whether it may use neighbouring rows. A function that is not known to be safe may."""
        nodes = list(ast.walk(self._tree))
        places = (node.slice for node in nodes if isinstance(node, ast.Subscript))
        by_place = any(isinstance(at, ast.Slice | ast.Constant | ast.UnaryOp) for at in places)
        return by_place or not all(_is_pooled(node) for node in nodes if isinstance(node, ast.Call))

    def gaps(self, frame: pd.DataFrame) -> Mask:
        """The rows whose value rests on one that is missing."""
        return self._evaluate(self._tree, frame).gaps

    def levels(self, frame: pd.DataFrame) -> int:
        """The number of its classes, or 0 if it is a number."""
        tree = self._tree
        classes = tree.args[0] if isinstance(tree, ast.Call) and _called(tree) == "C" else None
        value = self._evaluate(classes or tree, frame).value
        if np.shape(value) != (len(frame),):
            return 0
        is_number = classes is None and pd.api.types.is_numeric_dtype(value)
        return 0 if is_number else int(pd.Series(value).nunique())

    def _evaluate(self, node: ast.expr, frame: pd.DataFrame) -> _Value:
        """Evaluate from the inside out, and put back the gaps that a step hides."""
        name = self._quoted.get(node.id, node.id) if isinstance(node, ast.Name) else None
        if isinstance(node, ast.Call) and _called(node) == "Q":
            name = getattr(node.args[0], "value", None)
        if name in frame.columns:
            return _Value(frame[name], frame[name].isna().to_numpy())
        operands: dict[str, _Value] = {}

        def stand_in(child: Any) -> Any:
            if isinstance(child, list):
                return [stand_in(item) for item in child]
            if isinstance(child, ast.keyword):
                return ast.keyword(child.arg, stand_in(child.value))
            if not isinstance(child, ast.expr) or isinstance(child, ast.Slice | ast.Starred):
                return child
            operands[key := f"_operand_{len(operands)}"] = self._evaluate(child, frame)
            return ast.Name(key, ast.Load())

        step = copy.copy(node)
        if not isinstance(node, ast.Lambda):
            for field, child in ast.iter_fields(node):
                setattr(step, field, stand_in(child))
        # Only the condition of a choice can hide a gap. It follows the function itself.
        sources = list(operands.values())[1:2] if _called(node) == "where" else operands.values()
        inherited = np.any([np.zeros(len(frame), bool), *(each.gaps for each in sources)], axis=0)
        value = _run(step, {key: operand.value for key, operand in operands.items()})
        return _with_gaps(node, value, inherited)


def _run(step: ast.expr, operands: Mapping[str, Any]) -> Any:
    """None if the step fails, as a cast to int does once a gap is back."""
    from formulaic.transforms import TRANSFORMS

    code = compile(ast.fix_missing_locations(ast.Expression(step)), "<formula>", "eval")
    try:
        with np.errstate(all="ignore"):
            value = eval(code, {**TRANSFORMS, **CONTEXT, **operands})
    except Exception:  # Formulaic reports what is wrong with a formula.
        return None
    return value.__wrapped__ if type(value).__name__ == "FactorValues" else value


def _with_gaps(node: ast.expr, value: Any, inherited: Mask) -> _Value:
    if not isinstance(value, pd.Series | np.ndarray) or value.shape != inherited.shape:
        return _Value(value, inherited & (not np.isscalar(value)))
    column, name = pd.Series(value), _called(node)
    is_truth = pd.api.types.is_bool_dtype(column)
    # Logic on nullable truths keeps its own gaps: false and missing is false.
    judges = is_truth and name not in _ASKING and column.dtype == bool
    if not ((judges or name in _HIDING or name == "where") and inherited.any()):
        return _Value(value, column.isna().to_numpy())
    column = (column.astype("boolean") if is_truth else column).mask(inherited)
    return _Value(column, column.isna().to_numpy())
