"""Sends chunks of work to a `concurrent.futures` executor and gathers them in order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import Generic, TypeVar
from uuid import uuid4

from .._base.errors import InputError
from .._base.progress import progress_bar

Chunk = TypeVar("Chunk")
Outcome = TypeVar("Outcome")

# Executors do not tell their size, and a cluster may be far larger than this machine.
MOST_IN_FLIGHT = max(64, 2 * (os.cpu_count() or 1))


def check_executor(executor: object) -> None:
    """Check the option `executor`."""
    if executor is None or isinstance(executor, Executor):
        return
    is_client = hasattr(executor, "get_executor")
    raise InputError(
        f"executor must be a concurrent.futures.Executor or None, not {type(executor).__name__}."
        + (" Pass client.get_executor()." if is_client else "")
    )


def map_chunks(
    function: Callable[[Chunk], Outcome],
    chunks: Iterable[Chunk],
    executor: Executor | None,
    *,
    total: int,
    progress: bool | None,
    title: str = "chunks",
) -> Iterator[Outcome]:
    """Yield `function(chunk)` for each of the `total` chunks, in order.

    A chunk is made only when there is room for it. After an error or an interrupt, the chunks
    that have not started are cancelled. Without an executor the work is done on this thread.
    """
    check_executor(executor)
    bar = progress_bar(title, progress)
    outcomes = (
        (function(chunk) for chunk in chunks)
        if executor is None
        else _submitted(function, chunks, executor)
    )
    try:
        for done, outcome in enumerate(outcomes, start=1):
            if bar is not None:
                bar(done, total)
            yield outcome
    finally:
        outcomes.close()
        if bar is not None:
            bar.close()


def _submitted(
    function: Callable[[Chunk], Outcome], chunks: Iterable[Chunk], executor: Executor
) -> Generator[Outcome, None, None]:
    in_flight: deque[Future[Outcome]] = deque()
    try:
        for chunk in chunks:
            in_flight.append(executor.submit(_Task(function, chunk)))
            while in_flight and (len(in_flight) >= MOST_IN_FLIGHT or in_flight[0].done()):
                yield _oldest(in_flight)
        while in_flight:
            yield _oldest(in_flight)
    finally:
        for future in in_flight:
            future.cancel()


def _oldest(in_flight: deque[Future[Outcome]]) -> Outcome:
    # It stays in the queue during the wait, so that an interrupt cancels it too.
    outcome = in_flight[0].result()
    in_flight.popleft()
    return outcome


class _Task(Generic[Chunk, Outcome]):
    """A call that Dask neither looks into nor merges with an equal one."""

    def __init__(self, function: Callable[[Chunk], Outcome], chunk: Chunk) -> None:
        self._function = function
        self._chunk = chunk
        self._token = uuid4().hex

    def __call__(self) -> Outcome:
        return self._function(self._chunk)

    def __repr__(self) -> str:
        return "structbreak"

    def __dask_tokenize__(self) -> str:
        return self._token
