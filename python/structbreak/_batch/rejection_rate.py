"""Size and power by simulation."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Executor
from itertools import islice
from typing import Any

import numpy as np

from .._base.call import call
from .._base.checks import number, whole_number
from .._base.errors import InputError
from .._inputs.arrange import FloatArray
from .._methods.mean_shift import mean_shift
from .executor import check_executor, map_chunks
from .rejection_result import RatePoint, RejectionRateResult
from .replications import BLOCK, AnyDesign, Outcomes, Study, bound_test, prepared


def rejection_rate(
    test: Callable[..., Any],
    design: AnyDesign | Mapping[Any, AnyDesign],
    replications: int = 2000,
    level: float = 0.05,
    executor: Executor | None = None,
    *,
    null: AnyDesign | None = None,
    options: Mapping[str, Any] | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> RejectionRateResult:
    """Simulate how often a test rejects: its size under a null design, or else its power.

    Parameters
    ----------
    test : callable
        One of our tests, or any function of the data that returns a p-value or an object with
        `pvalue`. Our bootstraps make 199 draws here (10 / level - 1 below the 5% level), unless
        `options` has "replications".
    design : callable or mapping
        A function of a `numpy.random.Generator` that returns the data, or a tuple of the test's
        positional arguments; see `structbreak.designs`. A mapping from a parameter's values to
        designs gives a power curve.
    replications : int
        The number of data sets for each design.
    level : float
        The test rejects when its p-value is at most this.
    executor : concurrent.futures.Executor, optional
        Runs blocks of replications elsewhere. It does not affect the result.
    null : callable, optional
        A design under the null hypothesis, for size-adjusted rates.
    options : mapping, optional
        Keyword arguments of the test.
    seed : int
        The data of a replication depend on this and on its number alone.
    threads : int, optional
        The most threads for our tests: by default all cores, or one per task of an executor.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.

    Returns
    -------
    RejectionRateResult

    Raises
    ------
    InputError
        If an option is invalid, or the test refuses every data set of a design.

    Examples
    --------
    >>> import structbreak as sb
    >>> design = sb.designs.mean_shift(100, ar=0.5, shift=20)
    >>> sb.rejection_rate(sb.mean_shift, design, 100).rate > 0.9
    True
    """
    test, given = bound_test(test, options)
    replications = whole_number("replications", replications, 1)
    level, seed = number("level", level, 0, 1), whole_number("seed", seed, 0)
    check_executor(executor)
    if threads is not None or executor is not None:
        threads = whole_number("threads", 1 if threads is None else threads, 1)
    designs = _designs(design, null)
    every = [*([] if null is None else [null]), *designs.values()]
    studies = [prepared(Study(test, given, each, level, seed), threads) for each in every]

    starts = range(0, replications, BLOCK)
    tasks = ((s, range(at, min(at + BLOCK, replications))) for s in studies for at in starts)
    total = len(studies) * len(starts)
    blocks = map_chunks(_run, tasks, executor, total=total, progress=progress, title="blocks")
    points, notes, null_scores = [], _bootstrap_notes(studies, given), None
    names = [*([] if null is None else ["the null design"]), *map(_design_name, designs)]
    for study, name in zip(studies, names, strict=True):
        pvalues, scores = _usable(study, list(islice(blocks, len(starts))), name, notes)
        if null is not None and null_scores is None:
            null_scores = scores
            continue
        figures = call(
            "rates", {"pvalues": pvalues, "scores": scores, "null": null_scores, "level": level}
        )
        points.append(RatePoint(**figures, failures=replications - len(pvalues)))
    next(blocks, None)  # Ends the progress bar.
    return RejectionRateResult(
        test=_name(test),
        replications=replications,
        level=level,
        notes=tuple(notes),
        _settings=(*given.items(), *([] if "seed" in given else [("seed", seed)])),
        _design=None if isinstance(design, Mapping) else _name(design),
        _parameters=tuple(designs),
        _points=tuple(points),
    )


def _run(task: tuple[Study, range]) -> Outcomes:
    study, block = task
    return study(block)


def _name(function: object) -> str:
    return getattr(function, "__name__", None) or repr(function)


def _design_name(parameter: Hashable) -> str:
    return "the design" if parameter is None else f"design {parameter}"


def _designs(design: object, null: object) -> dict[Hashable, AnyDesign]:
    designs: dict[Hashable, Any] = dict(design) if isinstance(design, Mapping) else {None: design}
    if not designs:
        raise InputError("design is an empty mapping. Give at least one design.")
    for each in (*designs.values(), *([] if null is None else [null])):
        if not callable(each) or getattr(each, "__module__", None) == "structbreak.designs":
            kind = f"the function {_name(each)} itself" if callable(each) else type(each).__name__
            raise InputError(
                "A design must be a function of a random generator, such as "
                f"sb.designs.mean_shift(200), not {kind}."
            )
    return designs


def _bootstrap_notes(studies: list[Study], given: dict[str, Any]) -> list[str]:
    draws = [study.options["replications"] for study in studies if study.bootstrap]
    if not draws or given.get("replications") is not None:
        return []
    return [
        f"Each bootstrap has {draws[0]} draws. Fewer draws cost a little power; "
        'options={"replications": ...} sets their number.'
    ]


def _usable(
    study: Study, blocks: list[Outcomes], name: str, notes: list[str]
) -> tuple[FloatArray, FloatArray]:
    """The p-values that exist, and scores that are low where the evidence is strong."""
    pvalues = np.concatenate([block.pvalues for block in blocks])
    kept = ~np.isnan(pvalues)
    if not kept.all():
        error = next((block.error for block in blocks if block.error), "It gave no p-value.")
        failed = f"The test failed on {np.sum(~kept)} of the {len(kept)} replications of {name}"
        if not kept.any():
            raise InputError(f"{failed}. The first failure: {error}")
        notes.append(f"{failed}; the rates count the others. The first failure: {error}")
    scores = pvalues
    # A bootstrap that stops early cannot rank the samples. The law of fixed-b varies with b.
    if study.test is mean_shift and study.options.get("variance") != "fixed-b":
        sign = 1 if study.options.get("statistic") == "qll" else -1
        scores = sign * np.concatenate([block.statistics for block in blocks])
    return pvalues[kept], scores[kept]
