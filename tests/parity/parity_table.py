"""The table of calls, and the data that it names.

calls.json lists the arguments of some calls for each public function. "@name" stands for an array
of `DATA`. Some keys are not arguments: `at` holds the statistics at which a law is asked for
p-values, and `interval`, `forecast` and `unit_dates` the options of what a result is then asked.
"""

import inspect
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import structbreak as sb

LEVELS = [0.1, 0.05, 0.01]
# Python and R get each series with years, so that dates differ from indices.
FIRST_YEAR = 1901

PUBLIC_FUNCTIONS = {
    name: getattr(module, name)
    for module in (sb, sb.distributions)
    for name in module.__all__
    if inspect.isfunction(getattr(module, name))
}


@dataclass(frozen=True)
class Call:
    id: str
    function: str
    arguments: dict
    at: list | None
    interval: dict | None
    forecast: dict | None
    unit_dates: dict | None

    def with_data(self, data, part="arguments"):
        return {
            name: data[value[1:]] if isinstance(value, str) and value.startswith("@") else value
            for name, value in getattr(self, part).items()
        }


def _read_calls():
    table = json.loads(Path(__file__).with_name("calls.json").read_text())
    for function, rows in table.items():
        for number, row in enumerate(rows, start=1):
            asked = [row.pop(key, None) for key in ("at", "interval", "forecast", "unit_dates")]
            yield Call(f"{function}-{number}", function, row, *asked)


def _make_data():
    """Changes are modest, since p-values at their floor would agree whatever was drawn."""
    normal = np.random.default_rng(1).standard_normal
    time = np.arange(1, 101)
    noise = np.convolve(normal(101), [1, 0.4], "valid")
    kink = np.maximum(time[:60] - 35, 0)[:, None]
    return {
        "series": noise + 0.8 * (time > 45),
        "walk": normal(100).cumsum(),
        "x": normal((100, 2)),
        "fixed": normal((100, 1)),
        "restrictions": np.array([[1.0, 0, 0], [0, 1, -1]]),
        "panel": normal((60, 5)),
        "panel_x": normal((60, 5, 2)),
        "panel_fixed": normal((60, 5, 1)),
        "trends": 0.06 * kink + normal((60, 1)) * normal(8) + normal((60, 8)),
        "seasonal": 20 + time % 4 * 2 + 3 * (time > 60) + 12 * (time == 20) + normal(100),
        "weights": 1 + time % 7 / 2,
        "future": normal((4, 3)),
        "units": np.where(time[:24, None] + np.arange(12) < 4, np.nan, normal((24, 12))),
        "units_x": normal((24, 12, 2)),
        "units_fixed": normal((24, 12, 1)),
    }


CALLS = list(_read_calls())
DATA = _make_data()
