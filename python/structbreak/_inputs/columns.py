"""Reads the frame of a screen. A column that holds no numbers gets an error of its own."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.errors import InputError
from .._base.labels import Labels
from .arrange import Sample, arrange
from .series import as_array, as_numbers, calendar_in, has_masks


class Columns(NamedTuple):
    """The columns of a frame. The sample holds those at the positions `usable`."""

    names: pd.Index[Any]
    sample: Sample
    usable: npt.NDArray[np.intp]
    errors: dict[int, str]


def as_columns(data: object) -> Columns:
    """Read a frame or a T x N array, without a copy if it is one block of doubles in time order."""
    frame = _as_frame(data)
    labels = Labels(calendar=calendar_in(frame))
    usable, errors = np.arange(frame.shape[1]), dict[int, str]()
    if all(isinstance(dtype, np.dtype) and dtype.kind in "fiub" for dtype in set(frame.dtypes)):
        values = frame.to_numpy(dtype=np.float64)
    else:
        values = np.empty(frame.shape, order="F")
        for position, (_, column) in enumerate(frame.items()):
            try:
                values[:, position - len(errors)] = as_numbers(column, labels, "y")
            except InputError as error:
                errors[position] = str(error)
        usable = np.delete(usable, list(errors))
        if len(usable) == 0:
            raise InputError(f"No column of frame holds numbers. In the first, {errors[0]}")
        values = values[:, : len(usable)]
    return Columns(frame.columns, arrange(labels, [values], "raise")[0], usable, errors)


def _as_frame(data: Any) -> pd.DataFrame:
    if not isinstance(data, pd.DataFrame):
        array = as_array(data, "frame")
        if array.ndim != 2:
            raise InputError(
                f"frame must have a row per date and a column per series, but its shape is "
                f"{array.shape}. For one series, call the test itself."
            )
        # NumPy would turn a whole list into text for one string.
        is_kept = isinstance(data, list) and not has_masks(data)
        data = pd.DataFrame(data if is_kept else array, copy=False)
    frame: pd.DataFrame = data
    if frame.empty:
        raise InputError(f"frame is empty: it has {len(frame)} rows and {frame.shape[1]} columns.")
    return frame
