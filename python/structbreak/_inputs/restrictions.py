"""Turns the names or weights of the coefficients to test into the core's matrix."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .arrange import FloatArray, Sample
from .regression import NamesOrNumbers, as_names


def restriction_matrix(
    restrictions: NamesOrNumbers, sample: Sample, arguments: dict[str, Any]
) -> FloatArray:
    constant = ["const"] if str(arguments["intercept"]).lower() == "breaking" else []
    terms = [*constant, *sample.labels.regressors[: arguments["x"].shape[1]]]
    names = as_names(restrictions)
    if names is not None:
        return np.eye(len(terms))[[row for name in names for row in _named_terms(name, terms)]]
    if isinstance(restrictions, pd.DataFrame | pd.Series):
        table = pd.DataFrame([restrictions]) if restrictions.ndim == 1 else restrictions
        if weighted := as_names(table.axes[1]):
            return _real_matrix(table) @ np.eye(len(terms))[[_term(n, terms) for n in weighted]]
    return _real_matrix(restrictions)


def _real_matrix(restrictions: object) -> FloatArray:
    try:
        return np.atleast_2d(np.asarray(restrictions).astype(np.float64, casting="same_kind"))
    except (TypeError, ValueError):
        raise InputError(
            "restrictions must be names of coefficients, or a matrix of numbers with a column "
            "for each breaking term."
        ) from None


def _named_terms(name: str, terms: list[str]) -> list[int]:
    """A coefficient, or all the dummies of a factor."""
    dummies = [j for j, term in enumerate(terms) if term.startswith(f"{name}[") and ":" not in term]
    return dummies if dummies and name not in terms else [_term(name, terms)]


def _term(name: str, terms: list[str]) -> int:
    if name not in terms:
        raise InputError(
            f"restrictions names {name!r}, which is not a breaking term. "
            f"Choose from {', '.join(terms)}."
        )
    return terms.index(name)
