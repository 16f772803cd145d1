"""The limit laws and local power of Kurozumi's tests for a change in persistence."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import numpy as np

from .._base.call import call
from .._base.errors import InputError
from .null_law import NullLaw, build_law, real_array

if TYPE_CHECKING:
    from collections.abc import Sequence

    import numpy.typing as npt


def persistence_lm(
    statistic: Literal["exp", "avg", "inf", "score", "squared-score"] = "exp",
    *,
    trend: bool = False,
    demeaned: bool = True,
    quasi_difference: bool = False,
    thetas: Sequence[float] | None = None,
    trim: float = 0.2,
    fraction: float | None = None,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullLaw:
    """Simulate the limit law of the LM test for a change in persistence, under a unit root.

    Parameters
    ----------
    statistic : str
        How the candidate dates are combined: "exp", "avg" or "inf". At a known date, "score" or
        "squared-score" for those forms. "inf" and "score" reject when small.
    trend, demeaned, quasi_difference, thetas, trim
        As in `structbreak.persistence_change`.
    fraction : float, optional
        The share of the sample up to a known date, from 0.001 to 0.999. The law is then that of
        the sum of the regimes' t ratios, which rejects when small, or a score form.
    replications : int, optional
        The number of draws; 10,000 by default.
    seed, threads, progress
        As in `exp_wald`.

    References
    ----------
    Kurozumi (2005), Theorems 1 to 3.

    Examples
    --------
    >>> round(persistence_lm(fraction=0.5).critical_value(0.05), 1)
    -5.0
    """
    if fraction is not None and statistic == "exp":
        statistic = None  # type: ignore[assignment]  # A known date has none, and prints none.
    thetas = None if thetas is None else tuple(real_array("thetas", thetas).ravel().tolist())
    return build_law("persistence_lm", locals())


def persistence_power(
    c1: npt.ArrayLike,
    c2: npt.ArrayLike,
    *,
    fraction: float,
    known_date: bool = False,
    statistic: Literal["exp", "avg", "inf", "score", "squared-score"] = "exp",
    trend: bool = False,
    demeaned: bool = True,
    quasi_difference: bool = False,
    thetas: Sequence[float] | None = None,
    trim: float = 0.2,
    level: float = 0.05,
    replications: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> float | npt.NDArray[np.float64]:
    """Simulate the local asymptotic power of the LM test for a change in persistence.

    Parameters
    ----------
    c1, c2 : float or array_like
        The root is 1 - c1 / Tb up to the date Tb and 1 - c2 / (T - Tb) after it, so 0 is a unit
        root. These are the paper's starred thetas. Arrays are broadcast together.
    fraction : float
        Tb / T, from 0.001 to 0.999.
    known_date : bool
        Whether the test is told the date. If so, leave `trim`.
    statistic, trend, demeaned, quasi_difference, thetas, trim, replications
        As in `persistence_lm`.
    level : float
        The size of the test.
    seed, threads, progress
        As in `exp_wald`.

    Returns
    -------
    float or ndarray
        The rejection rate at each pair. All pairs and the critical value share their draws.

    References
    ----------
    Kurozumi (2005), Theorems 1 and 2. Power at an unknown date, and with both c1 and c2 above 0,
    is our extension.

    Examples
    --------
    >>> persistence_power(0, [0, 50], fraction=0.5, known_date=True).round(2).tolist()
    [0.05, 1.0]
    """
    options = {name: value for name, value in locals().items() if name != "progress"}
    first, second = real_array("c1", c1), real_array("c2", c2)
    try:
        first, second = np.broadcast_arrays(first, second)
    except ValueError:
        raise InputError(
            f"c1 has the shape {first.shape} and c2 {second.shape}. "
            "Give them one shape, or make one of them a number."
        ) from None
    arguments = options | {"c1": first.flatten(), "c2": second.flatten()}
    power = call("persistence_power", arguments, progress=progress)["power"]
    return float(power[0]) if first.ndim == 0 else np.array(power).reshape(first.shape)
