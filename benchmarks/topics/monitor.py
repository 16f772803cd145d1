"""A mean, watched one observation at a time, as a live job would.

strucchange takes the whole data frame again at each step. Both sides use the OLS CUSUM, so that the
paths can be compared; an update of the default monitor does the same work.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, agree, faster, time_in_turn, time_python, time_r, within

TITLE = "Monitoring"
HISTORY, NEW = 200, 1000


def one_by_one(y: np.ndarray) -> np.ndarray:
    state = sb.monitor(y[:HISTORY], horizon=NEW, process="ols-cusum")
    for value in y[HISTORY:]:
        state = state.update(value)
    return state.path.to_numpy()


def rows() -> Iterator[Row]:
    y = np.random.default_rng(0).normal(size=HISTORY + 100_000)
    code = f"""
    state <- mefp(y ~ 1, data = data.frame(y = y[1:{HISTORY}]), type = "OLS-CUSUM")
    for (t in {HISTORY} + 1:{NEW}) state <- monitor(state, data.frame(y = y[1:t]), verbose = FALSE)
    state$process
    """
    ours = time_python(partial(one_by_one, y[: HISTORY + NEW]))
    peer = time_r(code, "monitor", package="strucchange", y=y[: HISTORY + NEW])
    agree(ours.answer, peer.answer)
    yield faster(f"{NEW:,} single updates", ours, peer, at_least=20)
    state = sb.monitor(y[:HISTORY], horizon=100_001, replications=99)
    calls = {}
    for count, value in enumerate(y[HISTORY:], start=1):
        state = state.update(value)
        if count in (100, 100_000):
            calls[f"Ours after {count:,}"] = partial(state.update, 0.0)
    early, late = time_in_turn(calls)
    yield within("An update after 100,000 single ones", late, early, at_most=1.2)
