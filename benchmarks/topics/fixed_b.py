"""No other program simulates these laws, so the yardstick is the time NumPy takes just to draw the
same number of normals: 10,000 replications of 1,000 steps for two restrictions. Our time, with an
empty cache, includes those draws and gives sup, mean and exp at trim 0.2. The 5% points are
within 5% of Cho and Vogelsang's (2017) Table 1. Threads and Ctrl-C are timed by the wall clock.
"""

import os
import signal
import threading
import time
from collections.abc import Iterator
from functools import partial

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, agree, faster, time_python, within
from structbreak import _core

TITLE = "Fixed-b laws"


def simulate(kernel: str, threads: int, replications: int = 10_000) -> float:
    _core.clear_cache()
    law = sb.distributions.fixed_b(
        "sup", 2, b=0.1, kernel=kernel, replications=replications, threads=threads, progress=False
    )
    return law.critical_value(0.05)


def draw_normals() -> None:
    generator = np.random.default_rng(0)
    block = np.empty((10, 1000, 2))  # Reused, so that NumPy pays for no fresh memory.
    for _ in range(1000):
        generator.standard_normal(out=block)


def interrupt_delay() -> float:
    """The seconds from SIGINT to KeyboardInterrupt in a simulation that would last minutes."""
    sent = []

    def interrupt() -> None:
        sent.append(time.perf_counter())
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, interrupt).start()
    try:
        simulate("qs", 2, 2_000_000)
    except KeyboardInterrupt:
        return time.perf_counter() - sent[0]
    finally:
        signal.signal(signal.SIGINT, previous)
    raise AssertionError("The simulation ran to its end.")


def rows() -> Iterator[Row]:
    peer = time_python(draw_normals, f"NumPy {np.__version__} `standard_normal`")
    for name, published, ratio in [("Bartlett", 26.323, 1), ("QS", 52.759, 2)]:
        ours = time_python(partial(simulate, name.lower(), 1))
        agree(ours.answer, published, rtol=0.05)
        yield within(f"{name}, b = 0.1, one thread", ours, peer, at_most=ratio)
    one = time_python(partial(simulate, "qs", 1), "One thread", clock=time.perf_counter)
    two = time_python(partial(simulate, "qs", 2), clock=time.perf_counter)
    agree(two.answer, one.answer, rtol=0)
    yield faster("QS, b = 0.1, two threads", two, one, at_least=1.8)
    delay = max(interrupt_delay() for _ in range(3))
    yield Row("Ctrl-C, the longest wait of three", 1e3 * delay, "ms", "under", 1000)
