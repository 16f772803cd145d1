"""Ctrl-C reaches a call in the middle of a long step. `benchmarks.interrupts` times the wait."""

import signal
import subprocess
import sys

import pytest

# The handler runs only when the core lets it. A call that ended by itself would print "finished".
PROGRAM = """
import gc, signal, numpy as np, structbreak as sb
noise = lambda *shape: np.random.default_rng(shape).normal(size=shape)
expected = sb.mean_shift(noise(200_000), pvalue="none").statistic
def stop(_signal, frame):
    if frame.f_code.co_name == "call" and frame.f_locals["name"] == {name!r}:
        stop.heard += 1
        if stop.heard == 5:
            raise KeyboardInterrupt
stop.heard = 0
signal.signal(signal.SIGALRM, stop)
signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
try:
    sb.{name}({arguments})
    print("finished")
except KeyboardInterrupt:
    print("stopped")
signal.setitimer(signal.ITIMER_REAL, 0)
gc.collect()
assert sb.mean_shift(noise(200_000), pvalue="none").statistic == expected
"""


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a POSIX timer")
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("panel_constancy", "noise(3100, 3000), noise(3100, 3000, 1), pvalue='none'"),
        ("long_run_variance", "noise(99_000), lags=500"),
        ("persistence_change", "noise(3_000_000).cumsum(), pvalue='none'"),
    ],
)
def test_a_call_that_reports_no_progress_stops_and_the_process_goes_on(name, arguments):
    program = PROGRAM.format(name=name, arguments=arguments)
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "stopped\n", "")
