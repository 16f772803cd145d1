"""Runs a test on a block of simulated data sets, inside the core where it can."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._base.call import call
from .._base.catalogue import screened_tests
from .._base.checks import known_options
from .._base.errors import InputError
from .._inputs.arrange import FloatArray
from .._inputs.regression import REGRESSION_OPTIONS

AnyDesign = Callable[[np.random.Generator], Any]

# A block shares its bootstrap seed, so this size is part of what a seed means.
BLOCK = 50
_FEWEST_DRAWS = 199
_READ_BY_WRAPPER = REGRESSION_OPTIONS | {"break_date", "missing"}


class Outcomes(NamedTuple):
    """A figure for each replication, NaN where it failed, and the first failure's message."""

    pvalues: FloatArray
    statistics: FloatArray
    error: str | None


@dataclass(frozen=True)
class Study:
    """A test with its options on one design. Calling it runs a block of replications."""

    test: Callable[..., Any]
    options: dict[str, Any]
    design: AnyDesign
    level: float
    seed: int
    bootstrap: bool = False

    def data(self, replication: int) -> tuple[Any, ...]:
        """The test's positional arguments."""
        key = np.random.SeedSequence(self.seed, spawn_key=(replication,))
        data = self.design(np.random.default_rng(key))
        return data if isinstance(data, tuple) else (data,)

    def __call__(self, block: range) -> Outcomes:
        options = self.options
        if self.bootstrap:
            key = np.random.SeedSequence(options["seed"], spawn_key=(block.start, 1))
            options = options | {"seed": int(key.generate_state(1)[0] >> 1)}
        if self._fits_core():
            series = [self.data(replication) for replication in block]
            if all(_is_plain_series(data, series[0]) for data in series):
                return self._in_core(np.array([y for (y,) in series]).T, options)
            samples = iter(series)
        else:
            samples = map(self.data, block)
        pvalues, statistics = np.full((2, len(block)), np.nan)
        first_error = None
        for i, data in enumerate(samples):
            try:
                result = self.test(*data, **options)
            except InputError as error:
                first_error = first_error or str(error)
                continue
            pvalues[i] = _pvalue_of(result)
            if math.isnan(pvalues[i]):
                first_error = first_error or "The test returned NaN."
            elif is_ours(self.test):
                statistics[i] = result.statistic
        return Outcomes(pvalues, statistics, first_error)

    def _fits_core(self) -> bool:
        return (
            self.test in screened_tests().values()
            and _READ_BY_WRAPPER.isdisjoint(self.options)
            and all(isinstance(value, str | int | float | None) for value in self.options.values())
        )

    def _in_core(self, y: FloatArray, options: dict[str, Any]) -> Outcomes:
        rest = {name: value for name, value in options.items() if name != "progress"}
        shared = ("level", "replications", "seed", "threads")
        simulation = {name: rest.pop(name, None) for name in shared}
        arguments = {"y": y, "test": self.test.__name__, "options": rest, "decide_at": self.level}
        rows = call("screen_rows", arguments | simulation)
        error = None
        if rows["errors"]:  # The wrapper words it as the user knows it.
            try:
                self.test(y[:, rows["error_columns"][0]], **options)
                error = rows["errors"][0]
            except InputError as raised:
                error = str(raised)
        return Outcomes(rows["pvalue"], rows["statistic"], error)


def is_ours(test: object) -> bool:
    """Whether `test` is a function of this package."""
    return inspect.isfunction(test) and test.__module__ == "structbreak"


def bound_test(
    test: Callable[..., Any], options: Mapping[str, Any] | None
) -> tuple[Callable[..., Any], dict[str, Any]]:
    """The test and all its options, with those of a partial of one of our functions."""
    if not callable(test):
        raise InputError(f"test must be a function such as sb.mean_shift, not {test!r}.")
    if not isinstance(options, Mapping | None):
        raise InputError(f"options must be a dict of the test's options, not {options!r}.")
    given = dict(options or {})
    if isinstance(test, partial) and not test.args and is_ours(test.func):
        given = test.keywords | given
        test = test.func
    if is_ours(test):
        known_options(test.__name__, given, inspect.signature(test).parameters)
    return test, given


def prepared(study: Study, threads: int | None) -> Study:
    """Try one of our tests once, to refuse bad options early and learn whether it bootstraps."""
    if not is_ours(study.test):
        return study
    known = inspect.signature(study.test).parameters
    defaults = {"seed": study.seed, "threads": threads, "progress": False}
    options = {name: value for name, value in defaults.items() if name in known} | study.options
    errors = []
    for replication in range(BLOCK):
        data = study.data(replication)
        try:
            result = study.test(*data, **options)
        except InputError as error:
            errors.append(error)
            continue
        _pvalue_of(result)
        bootstrap = result.settings.get("pvalue") == "bootstrap"
        if bootstrap and options.get("replications") is None:
            options["replications"] = max(_FEWEST_DRAWS, math.ceil(10 / study.level) - 1)
        return replace(study, options=options, bootstrap=bootstrap)
    raise errors[0]


def _is_plain_series(data: tuple[Any, ...], first: tuple[Any, ...]) -> bool:
    if len(data) != 1 or type(y := data[0]) is not np.ndarray:
        return False
    return y.ndim == 1 and y.dtype == np.float64 and y.shape == first[0].shape


def _pvalue_of(result: object) -> float:
    pvalue = getattr(result, "pvalue", result)
    if isinstance(pvalue, bool) or not isinstance(pvalue, Real):
        raise InputError(
            "The test must return a p-value, or an object with one as .pvalue, but it gave "
            f"{'None' if pvalue is None else type(pvalue).__name__}."
        )
    if float(pvalue) < 0 or float(pvalue) > 1:
        raise InputError(f"The test returned {pvalue}, but a p-value lies between 0 and 1.")
    return float(pvalue)
