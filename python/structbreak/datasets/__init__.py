"""Real series and panels from the literature on structural breaks."""

from __future__ import annotations

from importlib import resources
from typing import Any, Literal, NamedTuple, overload

import pandas as pd

from .._base.errors import InputError

__all__ = ["load"]


class _Entry(NamedTuple):
    time: str
    source: str
    is_panel: bool = False


_CATALOGUE = {
    "nile": _Entry("year", "Cobb (1978), through R's datasets"),
    "realint": _Entry(
        "quarter", "Garcia and Perron (1996) and Bai and Perron (2003), through strucchange"
    ),
    "seatbelt": _Entry("month", "Harvey and Durbin (1986), through R's datasets"),
    "gdp": _Entry("quarter", "US Bureau of Economic Analysis, through statsmodels"),
    "cpi": _Entry("quarter", "US Bureau of Labor Statistics, through statsmodels"),
    "consumption": _Entry("quarter", "US Bureau of Economic Analysis, through statsmodels"),
    "grunfeld": _Entry("year", "Grunfeld (1958), through plm", is_panel=True),
    "parity": _Entry("quarter", "Coakley, Fuertes and Smith (2006), through plm", is_panel=True),
}


@overload
def load(name: Literal["nile", "realint", "gdp", "cpi"]) -> pd.Series[float]: ...
@overload
def load(name: Literal["seatbelt", "consumption", "grunfeld", "parity"]) -> pd.DataFrame: ...
@overload
def load(name: str) -> pd.Series[float] | pd.DataFrame: ...
def load(name: str) -> pd.Series[Any] | pd.DataFrame:
    """Load a bundled data set. Its source is in ``.attrs["source"]``.

    Parameters
    ----------
    name : str
        - "nile": annual flow of the Nile at Aswan, 1871-1970.
        - "realint": the US ex-post real interest rate, 1961Q1-1986Q3.
        - "seatbelt": log10 of UK car drivers killed or seriously injured, with its lags 1 and 12,
          monthly, 1970-1984.
        - "gdp": US real GDP in billions of 2005 dollars, 1959Q1-2009Q3.
        - "cpi": the US consumer price index at the end of the same quarters.
        - "consumption": US real consumption and disposable income, as "gdp".
        - "grunfeld": investment of 10 US firms, 1935-1954.
        - "parity": exchange rates, prices and interest rates of 17 countries, 1973Q1-1998Q4.

    Returns
    -------
    Series or DataFrame
        A Series or frame indexed by date; for a panel, a frame with a row per unit and date.

    Examples
    --------
    >>> load("nile").size
    100
    """
    key = str(name).lower()
    if key not in _CATALOGUE:
        raise InputError(f"There is no data set {name!r}. Choose from {', '.join(_CATALOGUE)}.")
    entry = _CATALOGUE[key]
    with resources.files(__name__).joinpath(f"{key}.csv").open("rb") as file:
        frame = pd.read_csv(file)
    if entry.time != "year":
        frame[entry.time] = pd.PeriodIndex(frame[entry.time], freq=entry.time[0].upper())
    if not entry.is_panel:
        frame = frame.set_index(entry.time)
    data = frame.iloc[:, 0].astype(float) if frame.shape[1] == 1 else frame
    data.attrs["source"] = entry.source
    return data
