"""A constant and three regressors.

Our residuals agree with those of `recresid`'s default R engine to 1e-8 of their scale. Its C engine
is the one timed, but is no check: in strucchange 1.5.3 as measured here, its values depart from the
R engine's, and from a refit at every date, after the first few.
"""

from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, autoregressive_series, faster, run_r, time_python, time_r

TITLE = "Fluctuation"


def rows() -> Iterator[Row]:
    x = np.column_stack([autoregressive_series(100_000, seed=seed) for seed in (1, 2, 3)])
    y = x.sum(axis=1) + autoregressive_series(100_000)
    ours = time_python(lambda: sb.recursive_residuals(y, x))
    data = {"design": np.column_stack([np.ones(len(y)), x]), "y": y}
    expected = run_r("strucchange::recresid(design, y)", **data)
    # Residuals pass through zero, where a relative gap means nothing.
    np.testing.assert_allclose(ours.answer, expected, rtol=0, atol=1e-8 * expected.std())
    call = 'recresid(design, y, engine = "C")'
    peer = time_r(call, "`recresid`, C engine", package="strucchange", **data)
    yield faster("Recursive residuals, T = 100,000", ours, peer, at_least=2)
