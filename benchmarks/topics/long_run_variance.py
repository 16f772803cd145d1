"""Our time includes Andrews' bandwidth, which arch is given. The estimates agree to 1e-8."""

from collections.abc import Iterator

import arch
from arch.covariance.kernel import QuadraticSpectral

import structbreak as sb
from benchmarks.harness import Row, agree, autoregressive_series, faster, time_python

TITLE = "Long-run variance"


def rows() -> Iterator[Row]:
    y = autoregressive_series(100_000)
    ours = time_python(lambda: sb.long_run_variance(y, method="kernel", kernel="qs"))
    bandwidth = ours.answer.settings["bandwidth"]
    peer = time_python(
        lambda: QuadraticSpectral(y, bandwidth=bandwidth).cov.long_run.item(),
        f"arch {arch.__version__} `QuadraticSpectral`",
    )
    agree(ours.answer.value, peer.answer)
    yield faster("QS kernel, T = 100,000", ours, peer, at_least=50)
