"""Watching new data for a change."""

from __future__ import annotations

import os
from collections.abc import Hashable
from pathlib import Path
from typing import Literal

import numpy.typing as npt
import pandas as pd

from .._base.call import call, put_labels
from .._base.errors import InputError
from .._base.labels import Labels, numbered
from .._inputs.arrange import Sample
from .._inputs.later_dates import dates_of_texts
from .._inputs.method_call import run
from .._results.monitor_state import MonitorResult, history_of


def monitor(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    horizon: int | None = None,
    level: float = 0.05,
    process: Literal["page-cusum", "ols-cusum", "ols-mosum"] = "page-cusum",
    window: float | None = None,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    time: Hashable = None,
    missing: Literal["raise", "drop"] = "raise",
) -> MonitorResult:
    """Fit a stable history, and raise an alarm when new data depart from it.

    Give the new observations to the result's `update`. The monitor watches the mean of their
    prediction errors.

    Parameters
    ----------
    y : array_like or str
        The history, or a formula such as "y ~ x1 + log(x2)".
    x : array_like, optional
        Regressors, without the constant.
    data : DataFrame, optional
        The columns of a formula. Its index supplies the dates.
    horizon : int, optional
        The number of new observations to watch. By default the history's length.
    level : float
        The chance of a false alarm over the whole horizon.
    process : str
        "page-cusum", which allows for autocorrelated errors, or the classical "ols-cusum" and
        "ols-mosum", which do not.
    window : float, optional
        For "ols-mosum": its window, as a share of the history. By default 0.25.
    replications : int, optional
        The number of draws from which the boundary is simulated.
    seed : int
        The seed of those draws.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    time : str, optional
        The column of a frame that holds the dates. By default its only such column, or its index.
    missing : str
        "raise", or "drop" to leave out the history's rows that have a missing value.

    Returns
    -------
    MonitorResult

    Raises
    ------
    InputError
        If the history has under 20 observations, collinear regressors or an exact fit, or an
        option is invalid or would be ignored.

    References
    ----------
    Chu, Stinchcombe and White (1996); Zeileis, Leisch, Kleiber and Hornik (2005); Page (1954). The
    default's boundary and its bootstrap are ours.

    Examples
    --------
    >>> import structbreak as sb
    >>> nile = sb.datasets.load("nile")
    >>> state = sb.monitor(nile.loc[:1895], horizon=75).update(nile.loc[1896:])
    >>> state.alarm, state.break_date
    (True, 1898)
    """
    record, sample = run("monitor", locals())
    return MonitorResult(record, history_of(sample))


def load_monitor(path: str | os.PathLike[str]) -> MonitorResult:
    """Read the state of a monitor that Python, R, C++ or the command line saved.

    Parameters
    ----------
    path : str or path
        A file from `MonitorResult.save`. It holds data and names, and no formula or other code.

    Returns
    -------
    MonitorResult

    Raises
    ------
    InputError
        If the file cannot be read, is no whole state, or is of a later format.
    """
    try:
        record = call("monitor_from_json", {"json": Path(path).read_text("utf-8")})
    except (OSError, UnicodeError, InputError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error)
        raise InputError(f"Cannot load {path}: {str(cause).rstrip('.')}.") from None
    y, x, name, names, dates = map(record.pop, ("y", "x", "name", "regressors", "dates"))
    calendar = dates_of_texts(dates) if dates else None
    labels = Labels(name or None, calendar, regressors=tuple(names) or numbered("x", x.shape[1]))
    record["notes"] = record.pop("stored_notes")
    return MonitorResult(put_labels(record, labels), Sample(y, labels, regressors=x))
