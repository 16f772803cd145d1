"""The tuning and local power of Yamazaki's tests of parameter constancy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import numpy as np

from .._base.call import call
from .null_law import real_array

if TYPE_CHECKING:
    import numpy.typing as npt


def optimal_c_bar(df: int) -> float:
    """Return the c_bar at which the qLL test has about the most power, integrated over c.

    This is the default of `structbreak.panel_constancy`. It is a fitted surface, not a search.

    Parameters
    ----------
    df : int
        The number of coefficients tested.

    References
    ----------
    Yamazaki (2016), equation (2.21), for tests at 5%. Beyond df = 500 it is our extension.

    Examples
    --------
    >>> round(optimal_c_bar(10), 3)
    3.751
    """
    return float(call("optimal_c_bar", {"df": df})["c_bar"])


def constancy_power(
    statistic: Literal["qll", "lm"],
    c: npt.ArrayLike,
    df: int,
    *,
    c_bar: float | None = None,
    level: float = 0.05,
) -> float | npt.NDArray[np.float64]:
    """Return the exact local asymptotic power of a test of parameter constancy.

    Parameters
    ----------
    statistic : {"qll", "lm"}
        The test.
    c : float or array_like
        The standardised coefficients follow random walks whose steps have the standard deviation
        c / T, so 0 is the null.
    df : int
        The number of coefficients tested.
    c_bar : float, optional
        The tuning of qLL; by default ``optimal_c_bar(df)``.
    level : float
        The size of the test.

    Returns
    -------
    float or ndarray
        The rejection rate at each `c`.

    References
    ----------
    Yamazaki (2016), Theorem 3. The same inversion for LM is our extension.

    Examples
    --------
    >>> constancy_power("qll", [0, 20], df=10).round(2).tolist()
    [0.05, 1.0]
    """
    sizes = real_array("c", c)
    arguments = {
        "statistic": statistic,
        "c": sizes.flatten(),
        "df": df,
        "c_bar": c_bar,
        "level": level,
    }
    power = call("constancy_power", arguments)["power"]
    return float(power[0]) if sizes.ndim == 0 else np.array(power).reshape(sizes.shape)
