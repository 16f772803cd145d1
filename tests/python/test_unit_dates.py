"""Each unit's own date beside the common one (Kim 2009, section 5)."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import structbreak as sb
from support import ar_noise, has_note

TIME = np.arange(1, 81)
DATES = [40, 40, 40, 40, 40, 40, 40, 18]
PANEL = pd.DataFrame(
    0.4 * np.maximum(TIME[:, None] - np.array(DATES), 0) + ar_noise(1, (8, 80)).T,
    pd.period_range("2000Q1", periods=80, freq="Q"),
    list("abcdefgh"),
)


def least_squares_date(y):
    def ssr(k):
        columns = np.column_stack([np.ones(80), TIME, np.maximum(TIME - k, 0)])
        return np.linalg.lstsq(columns, y, rcond=None)[1][0]

    return min(range(12, 69), key=ssr)


@pytest.mark.parametrize(
    "options", [{}, {"method": "asymptotic", "errors": "integrated", "confidence_level": 0.8}]
)
def test_a_row_is_what_the_unit_gets_alone(options):
    common = sb.common_trend_break(PANEL)
    found = common.unit_dates(**options)
    assert found.common == common.confidence_interval(**options)
    for unit, row in found.units.iterrows():
        alone = sb.common_trend_break(PANEL[unit])
        interval = alone.confidence_interval(**options)
        assert row["break_index"] == least_squares_date(PANEL[unit])
        assert row["break_date"] == PANEL.index[row["break_index"] - 1]
        assert (row["low_date"], row["high_date"]) == (interval.low_date, interval.high_date)
        assert row["slope_change"] == pytest.approx(alone.units["slope_change"].item())


def test_a_unit_that_disagrees_stands_out():
    found = sb.common_trend_break(PANEL).unit_dates(0.99)
    assert list(found.units.index[found.units["disagrees"]]) == ["h"]
    assert found.verdict.endswith("common one: h.")
    assert [line[0] for line in str(found).splitlines() if line.endswith("yes")] == ["h"]
    figure = found.plot()
    (apart,) = (line for line in figure.axes[0].lines if line.get_label() == "Disagrees")
    assert [figure.axes[0].get_yticklabels()[row].get_text() for row in apart.get_ydata()] == ["h"]
    pyplot.close(figure)
    exported = json.loads(json.dumps(pickle.loads(pickle.dumps(found)).to_dict()))
    assert exported["units"]["disagrees"] == [False] * 7 + [True]


def test_a_straight_unit_has_no_date_and_a_long_table_lists_those_that_disagree():
    wide = np.hstack([np.tile(PANEL.iloc[:, :7], 8), PANEL[["h"]], TIME[:, None]])
    found = sb.common_trend_break(wide).unit_dates(method="asymptotic", errors="stationary")
    assert found.units.iloc[-1].drop("disagrees").isna().all()
    assert found.units["break_date"].dtype == "Int64"
    assert has_note(found, "unit 58")
    assert len(found.to_frame()) == 58
    assert str(found).count("yes") == found.units["disagrees"].sum() < 10
    pyplot.close(found.plot())
