"""strucchange's tests at 5%, with their defaults, on the same samples."""

from typing import Any

import numpy as np

from benchmarks.harness import run_r
from benchmarks.validity.tables import Measure


def strucchange(rejects: str) -> Measure:
    """`rejects` is an R condition on `y` and, in a regression, one regressor `x`."""

    def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
        ys, xs = (np.column_stack([data[i] for data in samples]) for i in (0, -1))
        code = f"""suppressPackageStartupMessages(library(strucchange))
        sapply(seq_len(ncol(ys)), function(i) {{
          y <- ys[, i]; x <- xs[, i]
          as.numeric({rejects})
        }})"""
        return np.asarray(run_r(code, ys=ys, xs=xs))

    return measure


BREAKPOINTS = strucchange("!anyNA(breakpoints(y ~ 1)$breakpoints)")
SUP_F = strucchange("sctest(Fstats(y ~ x))$p.value <= 0.05")
OLS_CUSUM = strucchange('sctest(efp(y ~ 1, type = "OLS-CUSUM"))$p.value <= 0.05')
SUP_F_MEAN = strucchange("sctest(Fstats(y ~ 1))$p.value <= 0.05")
