"""Tests for a change between a unit root and stationarity."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy.typing as npt

from .._base.call import call
from .._inputs.known_date import known_break
from .._inputs.series import as_series
from .persistence_result import PersistenceChangeResult


def persistence_change(
    y: npt.ArrayLike,
    *,
    method: str = "lm",
    statistic: str | None = None,
    trend: bool = False,
    demeaned: bool = True,
    quasi_difference: bool = False,
    thetas: Sequence[float] | None = None,
    direction: str | None = None,
    recursive: bool = False,
    studentize: bool = True,
    lags: int | None = None,
    max_lags: int | None = None,
    trim: float = 0.2,
    break_index: int | None = None,
    break_date: Hashable | None = None,
    pvalue: str = "auto",
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    missing: str = "raise",
) -> PersistenceChangeResult:
    """Test whether a series changed between a unit root and stationarity, and date the change.

    A rejection alone does not show a change, so read `conclusion`, which also weighs a unit-root
    test on each regime.

    Parameters
    ----------
    y : array_like
        The series. The index of a pandas object supplies the dates.
    method : str
        "lm" or "lksn", whose null is a unit root throughout; "ratio" or "busetti-taylor", whose
        null is stationarity throughout.
    statistic : str, optional
        For lm: "exp" (the default), "avg" or "inf". For lksn: "inf". For the others: "sup" (the
        default), "mean" or "exp".
    trend : bool
        Whether to remove a linear trend as well as a level.
    demeaned : bool
        For lm: whether each regime has its own constant.
    quasi_difference : bool
        For lm with a trend: whether to detrend by quasi-differences.
    thetas : pair of float, optional
        The local alternatives of quasi-differencing in the two regimes. By default Kurozumi's.
    direction : str, optional
        Not for lm: test only against "0to1" (stationary, then a unit root) or "1to0" (the
        reverse). By default against both.
    recursive : bool
        For lksn: whether each date's regression uses only the stationary regime.
    studentize : bool
        For ratio: whether to divide by each regime's long-run variance. False is Kim's test.
    lags : int, optional
        For lm and lksn, the number of lagged differences; by default the last that is significant
        at 5%. For the others, the lags of a Bartlett long-run variance.
    max_lags : int, optional
        Where the search for lags starts. By default 12 (T / 100)^(1/4), or less in short regimes.
    trim : float
        The share of the sample at each end that cannot hold the change.
    break_index : int, optional
        For lm: the number of observations in the first regime, if known in advance.
    break_date : label, optional
        The same, as the last date of the first regime.
    pvalue : str
        "simulation" at the sample's own length, "asymptotic", "none", or "auto": simulation up
        to 2,000 observations (10,000 with quasi-differencing).
    replications : int, optional
        The number of simulated draws behind the p-value; by default 5,000.
    seed : int
        The seed of the simulation. The same seed gives the same p-value.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    missing : str
        "raise", or "drop" to leave out missing values while the rest keep their dates.

    Returns
    -------
    PersistenceChangeResult

    Raises
    ------
    InputError
        If the series is not finite, noiseless or too short for the lags and trimming, or an
        option is invalid or would be ignored.

    References
    ----------
    Kurozumi (2005); Leybourne, Kim, Smith and Newbold (2003); Kim (2000); Leybourne and Taylor
    (2004); Busetti and Taylor (2004).

    Examples
    --------
    >>> import numpy as np
    >>> import structbreak as sb
    >>> noise = np.random.default_rng(1).normal(size=300)
    >>> result = sb.persistence_change(np.r_[noise[:150], noise[150:].cumsum()])
    >>> result.conclusion, result.direction
    ('change', '0to1')
    """
    sample = as_series(y, missing)
    known = known_break(sample, break_index, break_date)
    arguments = {
        "y": sample.values,
        "break_index": known,
        "method": method,
        "statistic": statistic,
        "trend": trend,
        "demeaned": demeaned,
        "quasi_difference": quasi_difference,
        "thetas": thetas,
        "direction": direction,
        "recursive": recursive,
        "studentize": studentize,
        "lags": lags,
        "max_lags": max_lags,
        "trim": trim,
        "pvalue": pvalue,
        "replications": replications,
        "seed": seed,
        "threads": threads,
    }
    record = call("persistence_change", arguments, sample.labels, progress)
    record["date_is_given"] = known is not None
    return PersistenceChangeResult(record, sample)
