"""Forecasts from a result's last regime."""

from __future__ import annotations

import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.checks import whole_number
from .._base.errors import InputError
from .._inputs.arrange import FloatArray, Sample, local_calendar, timeline_of
from .._inputs.frames import make_native
from .._inputs.future import as_table, future_regressors, later_labels, own_dates, wanted_columns
from .base import Result

_COLUMNS = ("forecast", "standard_error", "low", "high")


class ForecastingResult(Result):
    """A result whose last regime can be carried forward."""

    def forecast(
        self,
        steps: int | None = None,
        x: npt.ArrayLike | pd.DataFrame | None = None,
        *,
        data: pd.DataFrame | None = None,
        confidence_level: float = 0.95,
    ) -> pd.DataFrame:
        """Forecast from the last regime, if there is no further break.

        The interval allows for autocorrelated noise and for the error in the coefficients. It takes
        the break dates and the future regressors as known.

        Parameters
        ----------
        steps : int, optional
            The number of periods ahead. By default 1, or as many as the regressors have rows.
        x, data : DataFrame or array_like, optional
            Under either name, the future regressors, with a row for each step: a frame with the
            columns that the fit used, or an array whose columns are in the order first given.
        confidence_level : float
            The nominal coverage.

        Returns
        -------
        DataFrame
            `forecast`, `standard_error`, `low` and `high`, by date if the calendar can be continued
            and otherwise by step. Its `attrs` hold the `settings` and any `notes`.
        """
        given = {"x": as_table(x if data is None else data)}
        if x is not None and data is not None:
            raise InputError("Give the future values as x or as data, not both.")
        make_native(given)
        sample = self._sample
        future = _future(sample, given["x"])
        if steps is None:
            steps = 1 if future is None else len(future)
        steps = whole_number("steps", steps, 1)
        rows = steps if future is None else len(future)
        if rows < steps:
            raise InputError(f"steps is {steps}, but the future values have {rows} rows.")
        own = own_dates(sample, given["x"], rows)
        _ = self.settings  # A staged result now has its regimes.
        arguments = {
            **{"method": self._entry, "result": self._record, "y": sample.values},
            **{"x": sample.regressors, "weights": sample.weights, "steps": steps},
            "future": None if future is None else future[:steps],
            "calendar": timeline_of(sample),
            "later": None if own is None or sample.labels.calendar is None else local_calendar(own),
            "confidence_level": confidence_level,
        }
        record = call("forecast", arguments, sample.labels)
        index = later_labels(sample, record["times"], steps) if own is None else own[:steps]
        table = pd.DataFrame({name: record[name] for name in _COLUMNS}, index, copy=True)
        table.attrs = {"settings": dict(record["settings"]), "notes": tuple(record["notes"])}
        return table


def _future(sample: Sample, given: object) -> FloatArray | None:
    names = sample.labels.regressors
    if given is None and names:
        raise InputError(
            f"A forecast needs the future values of {wanted_columns(sample)}. Pass them as x, with "
            "a row for each step."
        )
    if given is not None and not names:
        raise InputError("The fit has no regressors, so give only the number of steps.")
    return future_regressors(sample, given) if names else None
