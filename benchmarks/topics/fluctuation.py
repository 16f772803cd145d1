"""A constant and three regressors. The two sets of residuals agree to 1e-8 of their scale."""

from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, autoregressive_series, faster, time_python, time_r

TITLE = "Fluctuation"


def rows() -> Iterator[Row]:
    x = np.column_stack([autoregressive_series(100_000, seed=seed) for seed in (1, 2, 3)])
    y = x.sum(axis=1) + autoregressive_series(100_000)
    ours = time_python(lambda: sb.recursive_residuals(y, x))
    peer = time_r(
        'recresid(design, y, engine = "C")',
        "`recresid`, C engine",
        package="strucchange",
        design=np.column_stack([np.ones(len(y)), x]),
        y=y,
    )
    # Residuals pass through zero, where a relative gap means nothing.
    np.testing.assert_allclose(ours.answer, peer.answer, rtol=0, atol=1e-8 * ours.answer.std())
    yield faster("Recursive residuals, T = 100,000", ours, peer, at_least=2)
