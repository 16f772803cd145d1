"""Every spelling of a calendar gives that calendar, and an ambiguous one names its flag."""

import pandas as pd
import pytest

from structbreak import InputError
from structbreak._reader.dates import looks_like_date, read_dates

QUARTERS = pd.period_range("1958Q2", "2011Q3", freq="Q").delete(7)
MONTHS = pd.period_range("1997-03", "2002-11", freq="M")
DAYS = pd.bdate_range("1999-12-01", "2000-03-15")


def parse(cells, **options):
    return read_dates(list(cells), where=lambda i: f"line {i + 2}", **options)


def serials(days):
    return (days - pd.Timestamp("1899-12-30")).days


def spelled(calendar, *formats):
    return [(calendar, calendar.strftime(text)) for text in formats]


@pytest.mark.parametrize(
    ("calendar", "cells"),
    [
        *spelled(QUARTERS, "%YQ%q", "%Y-Q%q", "%Y q%q", "Q%q %Y", "%Y:%q", "%Y.%q", "T%q %Y"),
        *spelled(QUARTERS, "%YK%q", "%qQ%y", "%Y%q", "%q. Quartal %Y", "%b-%y", "%d/%m/%Y"),
        *spelled(MONTHS, "%Y-%m", "%YM%m", "%Y %b", "%B %Y", "%b-%y", "%m/%Y", "%Y%m", "%Y:%m"),
        *spelled(MONTHS, "%m/01/%Y", "01.%m.%y", "%Y.%m", "%Y-%m-%d 23:59:59"),
        *spelled(DAYS, "%Y-%m-%d", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y", "%Y%m%d", "%d%b%Y"),
        *spelled(DAYS, "%A, %B %d, %Y", "%Y-%m-%dT00:00:00+01:00", "%m/%d/%Y 12:00:00 AM"),
        (QUARTERS, QUARTERS),
        (QUARTERS, QUARTERS.start_time),
        (QUARTERS, QUARTERS.year + (QUARTERS.quarter - 1) / 4),
        (QUARTERS, serials(QUARTERS.start_time)),
        (MONTHS, (MONTHS.year + (MONTHS.month - 1) / 12).round(3)),
        (MONTHS, MONTHS.year + MONTHS.month / 100),
        (MONTHS[:4], ["März 1997", "avr. 1997", "mayo de 1997", "giu-97"]),
        (DAYS, serials(DAYS)),
        ([1984, 1985, 1987], [1984.0, "1985.0", "1987 [YR1987]"]),
        ([1984, 1985], ["7/1/1984", "7/1/1985"]),
        ([1999, 2000], ["1999/00", "2000/01"]),
        (range(1, 2500), range(1, 2500)),
        (pd.to_datetime(["2020-12-28", "2021-01-04"]), ["2020-W53", "2021W01"]),
    ],
)
def test_spellings_in_any_order_and_repeated(calendar, cells):
    parsed = parse([*list(cells)[::-1], *cells])
    assert list(parsed.index) == [*list(calendar)[::-1], *calendar]
    assert list(parsed.rows) == list(range(2 * len(cells)))


def test_day_or_month_first():
    cells = ["1/2/2020", "1/3/2020", "1/6/2020"]
    with pytest.raises(InputError, match=r"line 2.*--dayfirst or --monthfirst"):
        parse(cells)
    assert str(parse(cells, dayfirst=True).index[0]) == "2020-02"
    assert parse(cells, dayfirst=False).index[0] == pd.Timestamp("2020-01-02")
    assert "month first" in parse([*cells, "1/13/2020"]).notes[0]


def test_two_frequencies():
    cells = ["1984", "1985", "1984 Q1", "1984 Q2", "1984 JAN", "1984 FEB"]
    with pytest.raises(InputError, match="--frequency annual or quarterly or monthly"):
        parse(cells)
    parsed = parse(cells, frequency="quarterly")
    assert (list(parsed.rows), str(parsed.index[1])) == ([2, 3], "1984Q2")


def test_the_hour_that_the_clocks_repeat():
    index = parse(["2020-10-25T01:00+02", "2020-10-25T02:00+02:00", "2020-10-25T02:00+0100"]).index
    assert list(index) == list(pd.date_range("2020-10-24 23:00", periods=3, freq="h"))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1984Q1", "1984Q5"], r"'1984Q5' \(line 3\)"),
        (["1984", "1985", "19866"], "line 4"),
        (["2021-02-28", "2021-02-30"], "no date '2021-02-30'"),
        (["13/1/2020", "1/14/2020"], "in one way"),
        ([pd.Timestamp("2020-12-01"), "13/01/2020"], "swapped"),
    ],
)
def test_bad_dates(cells, message):
    with pytest.raises(InputError, match=message):
        parse(cells)


def test_looks_like_date():
    assert all(map(looks_like_date, [1984, 1984.25, "Jan-84", "1/31/84", DAYS[0], MONTHS[0]]))
    assert not any(map(looks_like_date, ["", None, pd.NaT, 3.5, 1984.37, "GDP 2010", "45/45/84"]))
