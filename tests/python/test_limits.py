"""A job past a limit is refused before it takes its memory."""

import re
import subprocess
import sys

import numpy as np
import pytest

import structbreak as sb

# Each would need far more than the cap allows. `flat` is an array that takes no memory.
REFUSALS = {
    "sb.mean_shift(flat(20_000_001))": "20000001 observations, and the limit is 20000000",
    "sb.long_run_variance(flat(20_000_001))": "the limit is 20000000",
    "sb.multiple_breaks(flat(20_000_001))": "the limit is 20000000",
    "sb.fluctuation(flat(20_000_001))": "the limit is 20000000",
    "sb.persistence_change(flat(20_000_001))": "the limit is 20000000",
    "sb.adf_gls(flat(20_000_001))": "the limit is 20000000",
    "sb.regression_break(noise(600), noise(600, 500))": "501 regressors, and the limit is 500",
    "sb.common_trend_break(flat(20, 1_000_001))": "1000001 units, and the limit is 1000000",
    "sb.common_trend_break(flat(30_000, 20_000))": "600000000 values, and the limit is 500000000",
    "sb.panel_constancy(noise(800, 700), noise(800, 700, 8))": "5600 rows .* limit is 5000",
    "sb.mean_shift(noise(100), replications=10**7 + 1)": "replications = 10000001 must be",
    "sb.mean_shift(noise(100), threads=1025)": "threads = 1025 must be",
    "sb.mean_shift(noise(5000), max_lags=501)": "must be from 0 to 500",
    "sb.regression_break(noise(200_000), noise(200_000, 14), covariance='hac')": (
        r"about [\d.]+ hours"
    ),
    "sb.regression_break(noise(250_000), noise(250_000, 32), b=0.1)": r"[\d.]+ GB of memory",
    "sb.panel_constancy(noise(20_000, 400), noise(20_000, 400, 1), statistic='sup', "
    "sup_form='wald')": r"about [\d.]+ hours",
}
UNDER_A_CAP = """
import os, resource, sys
import numpy as np
import structbreak as sb

def flat(*shape): return np.broadcast_to(1.0, shape)
def noise(*shape): return np.random.default_rng(len(shape)).random(shape)

with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * os.sysconf("SC_PAGE_SIZE") + 2**30
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for call in sys.argv[1:]:
    try:
        eval(call)
        print("accepted")
    except (sb.InputError, MemoryError) as error:
        print(type(error).__name__, error)
"""


@pytest.fixture(scope="module")
def refusals():
    if sys.platform != "linux":
        pytest.skip("the memory cap is Linux's")
    command = [sys.executable, "-c", UNDER_A_CAP, *REFUSALS]
    lines = subprocess.check_output(command, text=True, timeout=600).splitlines()
    return dict(zip(REFUSALS, lines, strict=True))


@pytest.mark.parametrize("call", REFUSALS)
def test_refused_within_a_gibibyte(refusals, call):
    assert re.match(f"InputError .*{REFUSALS[call]}", refusals[call])


@pytest.mark.parametrize("method", [sb.regression_break, sb.multiple_breaks])
@pytest.mark.parametrize("scale", [1e160, 1e-170])
def test_a_slope_that_no_double_can_hold_is_refused(method, scale):
    y, x = np.random.default_rng(0).normal(size=(2, 60))
    with pytest.raises(sb.InputError, match="other units"):
        method(y * scale, x / scale)
