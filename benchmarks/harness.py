"""What the topics share: test data, timing in Python and R, peak memory and the rows of a table."""

import operator
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

BATCH_SECONDS = 0.1
BATCHES = 5
SLOW_SECONDS = 2.0  # A call that lasts longer is timed once.
RELATIONS = {"at least": operator.ge, "at most": operator.le, "under": operator.lt}


@dataclass(frozen=True)
class Timing:
    """The seconds that one call takes, and its answer."""

    seconds: float
    answer: Any
    name: str

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{1e3 * self.seconds:.3g} ms"


@dataclass(frozen=True)
class Row:
    """A measured figure and its target, such as 900 "times faster", "at least" 500."""

    case: str
    figure: float
    unit: str
    relation: str
    target: float | None
    ours: Timing | None = None
    peer: Timing | None = None

    @property
    def met(self) -> bool:
        return self.target is None or bool(RELATIONS[self.relation](self.figure, self.target))


def faster(case: str, ours: Timing, peer: Timing, *, at_least: float | None) -> Row:
    return Row(case, peer.seconds / ours.seconds, "times faster", "at least", at_least, ours, peer)


def within(case: str, ours: Timing, peer: Timing, *, at_most: float | None) -> Row:
    """For work that no peer does, measured against a yardstick."""
    return Row(case, ours.seconds / peer.seconds, "times as long", "at most", at_most, ours, peer)


def agree(ours: ArrayLike, theirs: ArrayLike, *, rtol: float = 1e-8) -> None:
    """Stop the run if the answers differ: the speed of a wrong answer is worth nothing."""
    np.testing.assert_allclose(ours, theirs, rtol=rtol, equal_nan=False)


def autoregressive_series(nobs: int, *, shift: float = 0.0, seed: int = 0) -> np.ndarray:
    """Gaussian AR(1) noise with coefficient 0.5, whose mean moves by `shift` halfway."""
    y = np.random.default_rng(seed).normal(size=nobs)
    for t in range(1, nobs):
        y[t] += 0.5 * y[t - 1]
    y[nobs // 2 :] += shift
    return y


def time_in_turn(
    calls: dict[str, Callable[[], Any]],
    *,
    clock: Callable[[], float] = time.process_time,
    slow: float = SLOW_SECONDS,
) -> list[Timing]:
    """The best of a few batches of each named call. For several threads, use `time.perf_counter`.

    The batches alternate, so that a machine whose speed drifts treats the calls alike.
    """
    best, answers, batches = {}, {}, {}
    for name, call in calls.items():
        start = clock()
        answers[name] = call()
        best[name] = clock() - start
        if best[name] < slow:
            batches[name] = 1
            while timeit.timeit(call, timer=clock, number=batches[name]) < BATCH_SECONDS:
                batches[name] *= 2
    for _ in range(BATCHES):
        for name, size in batches.items():
            seconds = timeit.timeit(calls[name], timer=clock, number=size) / size
            best[name] = min(best[name], seconds)
    return [Timing(best[name], answers[name], name) for name in calls]


def time_python(
    call: Callable[[], Any],
    name: str = "structbreak",
    *,
    clock: Callable[[], float] = time.process_time,
) -> Timing:
    return time_in_turn({name: call}, clock=clock)[0]


def run_r(code: str, **arrays: ArrayLike) -> np.ndarray:
    """The numbers that `code` evaluates to in R, with each array under its name."""
    with tempfile.TemporaryDirectory() as folder:
        lines = []
        for name, array in arrays.items():
            np.savetxt(Path(folder, name), np.asarray(array))
            lines.append(f'{name} <- drop(unname(as.matrix(read.table("{name}"))))')
        lines.append(f'writeLines(sprintf("%.17g", as.numeric({{\n{code}\n}})), "answer.txt")')
        Path(folder, "script.R").write_text("\n".join(lines) + "\n")
        subprocess.run(["Rscript", "--vanilla", "script.R"], cwd=folder, check=True)
        return np.loadtxt(Path(folder, "answer.txt"), ndmin=1)


def time_r(expression: str, name: str, *, package: str, **arrays: ArrayLike) -> Timing:
    """As `time_python`, inside R, so that starting R and reading the data are not counted."""
    code = f"""
    suppressPackageStartupMessages(library({package}))
    run <- function() {{ {expression} }}
    cpu <- function(work) sum(system.time(work)[1:2])
    batch <- function(calls) cpu(for (i in seq_len(calls)) run())
    seconds <- cpu(answer <- run())
    if (seconds < {SLOW_SECONDS}) {{
      calls <- 1
      while (batch(calls) < {BATCH_SECONDS}) calls <- 2 * calls
      seconds <- min(replicate({BATCHES}, batch(calls))) / calls
    }}
    c(seconds, answer)
    """
    numbers = run_r(code, **arrays)
    version = ".".join(f"{part:.0f}" for part in run_r(f'unlist(packageVersion("{package}"))'))
    return Timing(numbers[0], numbers[1:], f"{package} {version} {name}")


def peak_bytes(statement: str, **arrays: ArrayLike) -> int:
    """How far `statement` raises the resident memory of a new process. It sees the arrays and `sb`.

    Reads Linux's own record, because the peak of `getrusage` is inherited from the parent.
    """
    script = f"""
import re, sys, pathlib, numpy, pandas, structbreak as sb
def kibibytes(field):
    return int(re.search(field + r":\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
globals().update(numpy.load(sys.argv[1]))
before = kibibytes("VmRSS")
{statement}
print(kibibytes("VmHWM") - before)
"""
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "arrays.npz")
        np.savez(data, **arrays)
        return 1024 * int(subprocess.check_output([sys.executable, "-c", script, data]))
