"""One test on each of many series, with p-values adjusted for their number."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any, Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.catalogue import screened_tests
from .._base.checks import known_options, number
from .._base.errors import InputError
from .._inputs.arrange import FloatArray, Sample, drops_missing
from .._inputs.columns import Columns, as_columns
from .._inputs.known_date import known_break
from .._inputs.regression import REGRESSION_OPTIONS
from .._methods.mean_shift import mean_shift
from .executor import check_executor, map_chunks
from .screen_rows import CONCLUSIONS, FIGURES, blank_rows, core_rows, looped_rows

_SHARED_OPTIONS = ("level", "replications", "seed", "threads", "missing")
_LEVEL = 0.05
_CHUNKS = 64
_MOST_CHUNK_VALUES = 2**16


def screen(
    frame: npt.ArrayLike,
    test: Callable[..., Any] | str = mean_shift,
    adjust: Literal["fdr", "holm", "none"] = "fdr",
    executor: Executor | None = None,
    *,
    level: float = 0.05,
    **options: Any,
) -> pd.DataFrame:
    """Run one test on every column, and adjust the p-values for their number.

    Parameters
    ----------
    frame : DataFrame or array_like
        A row per date and a column per series. The index supplies the dates.
    test : callable or str
        One of our tests of a series, such as `mean_shift`, or its name. Any other function of a
        series is called in a loop; it returns a p-value or a result that has a `pvalue`.
    adjust : str
        "fdr" (Benjamini-Hochberg), "holm" or "none".
    executor : concurrent.futures.Executor, optional
        Where to send chunks of columns, such as a Dask client's `get_executor()`. By default the
        work runs on this machine's threads. It does not affect the result.
    level : float
        What an adjusted p-value must reach. A test that has a `level` is given it.
    **options
        The test's options. Unless `replications` is given, a simulated p-value gets as many
        draws as it needs to survive the adjustment.

    Returns
    -------
    DataFrame
        A row per column: statistic, pvalue, adjusted_pvalue, break_date, break_index, change,
        conclusion (at `level`, after the adjustment), nobs and error. A column that cannot be
        tested has only its error, and does not count in the adjustment.

    Raises
    ------
    InputError
        If an option is invalid, or every column fails for the same reason.

    References
    ----------
    Benjamini and Hochberg (1995); Holm (1979); Besag and Clifford (1991).

    Examples
    --------
    >>> import structbreak as sb
    >>> flow = sb.datasets.load("nile")
    >>> rows = sb.screen(flow.to_frame("flow").assign(flat=1.0))
    >>> int(rows.break_date["flow"]), rows.error.notna().tolist()
    (1898, [False, True])
    """
    check_executor(executor)
    function, options = _chosen_test(test, options)
    progress = options.pop("progress", None)
    if number("level", level, 0, 1) != _LEVEL and "level" in _option_names(function):
        options["level"] = level
    level = options.get("level", level)  # A partial may hold one.
    columns = as_columns(frame)
    sample = columns.sample
    is_known = function in screened_tests().values()
    if is_known and executor is not None and options.get("threads") is None:
        options["threads"] = 1  # The executor's workers already fill the cores.
    fixed = options.get("replications") is not None
    if not is_known or not REGRESSION_OPTIONS.isdisjoint(options):
        dates = sample.labels.dates(0, len(sample.values))
        if sample.labels.calendar is None:
            dates = pd.RangeIndex(len(dates))
        work = partial(looped_rows, function, dates, **options)
        fixed = fixed or "replications" not in _option_names(function)
    else:
        arguments = _core_arguments(function.__name__, options, sample)
        if executor is None:
            arguments |= {"y": sample.values, "adjust": adjust}
            return _table(call("screen", arguments, sample.labels, progress), columns)
        work = partial(core_rows, **arguments)
    rule = {"adjust": adjust, "level": level, "fixed": fixed}
    return _table(_in_rounds(work, sample, rule, executor, progress), columns)


def _option_names(function: Callable[..., Any]) -> list[str]:
    try:
        return list(inspect.signature(function).parameters)[1:]
    except ValueError:  # Some compiled functions have no signature.
        return []


def _chosen_test(test: Any, options: dict[str, Any]) -> tuple[Callable[..., Any], dict[str, Any]]:
    if isinstance(test, partial) and not test.args:
        test, options = test.func, test.keywords | options
    function = screened_tests().get(test, test) if isinstance(test, str) else test
    if not callable(function):
        raise InputError(
            f"test must be a function or one of {', '.join(screened_tests())}, not {test!r:.40}."
        )
    if function in screened_tests().values():
        known_options(function.__name__, options, _option_names(function))
    return function, options


def _core_arguments(name: str, options: dict[str, Any], sample: Sample) -> dict[str, Any]:
    drop = drops_missing(options.get("missing", "raise"))
    own = {key: value for key, value in options.items() if key not in _SHARED_OPTIONS}
    if (date := own.pop("break_date", None)) is not None:
        own["break_index"] = known_break(sample, own.get("break_index"), date)
        if drop and np.isnan(sample.values[: np.max(own["break_index"], initial=0)]).any():
            raise InputError(
                "Values are missing up to break_date, so the columns' first regimes differ in "
                "length. Drop the incomplete rows or columns first."
            )
    shared = {key: options[key] for key in _SHARED_OPTIONS if key in options}
    return {"test": name, "options": own, **shared}


def _in_rounds(
    work: Callable[..., dict[str, Any]],
    sample: Sample,
    rule: dict[str, Any],
    executor: Executor | None,
    progress: bool | None,
) -> dict[str, Any]:
    """The core's "screen" with the columns sent out in chunks. The core says which to rerun."""
    nobs, count = sample.values.shape
    rows, errors = blank_rows(count), dict[int, str]()

    def weigh(replications: int | None) -> Any:
        found = {name: rows[name] for name in ("pvalue", "draws", "conclusion")}
        return call("screen_round", found | rule | {"replications": replications})

    weigh(None)  # A wrong `adjust` should not wait for the first round.
    pending, replications = np.arange(count), None
    while len(pending):
        size = max(1, min(len(pending) // _CHUNKS, _MOST_CHUNK_VALUES // nobs))
        chunks = np.split(pending, range(size, len(pending), size))
        task = work if replications is None else partial(work, replications=replications)
        blocks = (sample.values[:, chunk] for chunk in chunks)
        parts = map_chunks(
            task, blocks, executor, total=len(chunks), progress=progress, title="screen"
        )
        for part, chunk in zip(parts, chunks, strict=True):
            for name in FIGURES:
                rows[name][chunk] = part[name]
            errors |= zip(chunk[list(part["error_columns"])].tolist(), part["errors"], strict=True)
        if len(errors) == count and len(set(errors.values())) == 1:
            raise InputError(sample.labels.resolve(errors[0]))
        weighed = weigh(replications)
        pending, replications = np.array(weighed["pending"], np.intp), weighed["replications"]
    return {**rows, **weighed, "error_columns": list(errors), "errors": list(errors.values())}


def _table(rows: dict[str, Any], columns: Columns) -> pd.DataFrame:
    labels, count = columns.sample.labels, len(columns.names)

    def spread(name: str) -> FloatArray:
        figures = np.full(count, np.nan)
        figures[columns.usable] = rows[name]
        return figures

    def positions(name: str) -> npt.NDArray[np.intp]:
        return np.nan_to_num(spread(name), nan=-1).astype(np.intp)

    def counts(name: str) -> pd.arrays.IntegerArray:
        found = positions(name).astype(np.int64)
        return pd.arrays.IntegerArray(found, mask=found < 0)

    errors = np.full(count, None)
    errors[list(columns.errors)] = list(columns.errors.values())
    errors[columns.usable[list(rows["error_columns"])]] = list(map(labels.resolve, rows["errors"]))
    dates = labels.dates(0, len(columns.sample.values))
    calendar = (dates.astype("Int64") if dates.dtype.kind in "iu" else dates).array
    table = pd.DataFrame(
        {
            **{name: spread(name) for name in ("statistic", "pvalue", "adjusted_pvalue")},
            "break_date": calendar.take(positions("break_row"), allow_fill=True),
            "break_index": counts("break_index"),
            "change": spread("change"),
            "conclusion": pd.Categorical.from_codes(positions("conclusion"), pd.Index(CONCLUSIONS)),
            "nobs": counts("nobs"),
            "error": errors,
        },
        index=columns.names,
    )
    if columns.sample.notes:
        table.attrs["notes"] = columns.sample.notes
    return table
