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
MONITORS = ("OLS-CUSUM", "OLS-MOSUM")


def monitor(kind: str, history: int) -> Measure:
    """The number of new observations up to the alarm, or infinity. The window is a quarter."""

    def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
        tables = [np.column_stack(data) for data in samples]
        code = f"""suppressPackageStartupMessages(library(strucchange))
        width <- {tables[0].shape[1]}
        sapply(seq_len(ncol(tables) / width), function(i) {{
          all <- as.data.frame(tables[, (i - 1) * width + seq_len(width), drop = FALSE])
          model <- reformulate(c("1", names(all)[-1]), "V1")
          past <- all[seq_len({history}), , drop = FALSE]
          state <- mefp(model, data = past, type = "{kind}", h = 0.25)
          state <- monitor(state, all, verbose = FALSE)
          if (is.na(state$breakpoint)) Inf else state$breakpoint - {history}
        }})"""
        return np.asarray(run_r(code, tables=np.hstack(tables)))

    return measure
