"""Threads and forked processes get the serial results.

Each scenario runs in an interpreter of its own, which starts with an empty cache of laws and is
ended if it hangs.
"""

import faulthandler
import os
import signal
import subprocess
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from public_calls import CALLS, LAWS, figures, figures_of
from structbreak import _core

THREADS = 8
PATIENCE_SECONDS = 120
NOISE = np.random.default_rng(0).normal(size=(80, 4))


def on_threads(job):
    """`job(number)` on each of the threads, all starting together."""
    start = threading.Barrier(THREADS)

    def run(number):
        start.wait()
        return job(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(run, range(THREADS)))


def law_figures(function, **changes):
    law = function(**LAWS[function] | changes)
    return law.critical_value([0.1, 0.05]).tolist(), law.pvalue([-5, 0.5, 5]).tolist()


def simulated(seed):
    """A bootstrap, two cached laws and a lazy interval, each long enough to start threads."""
    effort = {"replications": 499, "seed": seed, "threads": 2}
    return [
        figures_of(sb.mean_shift(NOISE[:, 0], **effort)),
        figures_of(sb.persistence_change(NOISE[:, 1].cumsum(), **effort)),
        law_figures(sb.distributions.exp_wald, **effort),
        sb.common_trend_break(NOISE[seed % 8 :], threads=2).summary(),
    ]


def every_function_on_every_thread():
    """Threads share their inputs, and ask for the same cold laws at the same time."""
    calls = {call.function: call for call in CALLS}.values()
    jobs = [partial(figures, call, call.draw(0)) for call in calls]
    jobs += [partial(law_figures, function) for function in LAWS]
    found = on_threads(lambda _: [job() for job in jobs])
    _core.clear_cache()
    assert found == [[job() for job in jobs]] * THREADS


def different_laws_on_each_thread():
    found = on_threads(simulated)
    _core.clear_cache()
    assert found == [simulated(seed) for seed in range(THREADS)]
    assert found[0] != found[1]


def one_result_read_by_every_thread():
    def results():
        return [sb.common_trend_break(NOISE), sb.panel_constancy(NOISE[:, :2], NOISE[:, 2:])]

    def read(results):
        return [(result.summary(), result.to_dict(), result.path.tolist()) for result in results]

    shared = results()
    assert on_threads(lambda _: read(shared)) == [read(results())] * THREADS


def formulas_on_every_thread():
    frame = pd.DataFrame(NOISE, columns=list("yabc"))

    def fit(number):
        return sb.recursive_residuals(f"y ~ a + I(b * c + {number} * b)", data=frame).tolist()

    found = on_threads(fit)
    assert found == [fit(number) for number in range(THREADS)]


def assert_in_child(seeds, expected):
    pid = os.fork()
    if pid == 0:
        try:
            # The parent's watchdog is a thread, which the child does not inherit.
            signal.alarm(PATIENCE_SECONDS // 2)
            assert [simulated(seed) for seed in seeds] == expected
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == 0


def fork_after_threads():
    """The child finds one law in the cache that it inherits, and simulates another."""
    expected = [simulated(0), simulated(THREADS)]
    _core.clear_cache()
    on_threads(simulated)
    assert_in_child([0, THREADS], expected)
    assert simulated(THREADS) == expected[1]


def fork_during_simulations():
    """The other threads do little but simulate, and the child asks for what they were making."""
    expected, done = simulated(0), threading.Event()

    def repeat(job, wanted):
        while not done.is_set():
            _core.clear_cache()
            assert job() == wanted

    law = partial(law_figures, sb.distributions.exp_wald, replications=499, seed=0, threads=2)
    with ThreadPoolExecutor(2) as pool:
        running = [
            pool.submit(repeat, law, expected[2]),
            pool.submit(repeat, lambda: sb.common_trend_break(NOISE).summary(), expected[3]),
        ]
        try:
            for _ in range(4):
                assert_in_child([0], [expected])
        finally:
            done.set()
    for future in running:
        future.result()


SCENARIOS = {
    "threads": [
        every_function_on_every_thread,
        different_laws_on_each_thread,
        one_result_read_by_every_thread,
        formulas_on_every_thread,
    ],
    "forks": [fork_after_threads, fork_during_simulations],
}


def run_apart(kind):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    run = subprocess.run(
        [sys.executable, __file__, kind], env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.split()


def test_eight_threads_get_the_serial_results():
    assert run_apart("threads") == [scenario.__name__ for scenario in SCENARIOS["threads"]]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="The system cannot fork")
def test_a_forked_process_gets_the_serial_results():
    assert run_apart("forks") == [scenario.__name__ for scenario in SCENARIOS["forks"]]


if __name__ == "__main__":
    sys.setswitchinterval(1e-4)
    for scenario in SCENARIOS[sys.argv[1]]:
        # After a hang this prints where each thread stands, and exits.
        faulthandler.dump_traceback_later(PATIENCE_SECONDS, exit=True)
        _core.clear_cache()
        scenario()
        print(scenario.__name__, flush=True)
