"""The quick way through a long file gives what the general way gives, errors included."""

import random

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._reader import bulk, quick_dates, source

ODD_CELLS = [
    "",
    "NA",
    ".",
    "-",
    "1,5",
    "1.5 p",
    "oops",
    '"2.5"',
    "1e400",
    " 7",
    "(3)",
    "-999",
    "TRUE",
]
ODD_CELLS += ["31.02.1901", "02/30/1901", "13/01/1901", "1901/13/01"]
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%Y/%m/%d", "%d-%m-%Y %H:%M", "%m/%d/%Y %H:%M:%S"]
ODD_LINES = ["", "Second table", "# a comment", "date,a,b,c", "1800-01-01,1", "1,2,3,4,5,6"]


def long_text(seed):
    rng, mark = random.Random(seed), ",;\t"[seed % 3]
    dates = pd.date_range("1900", periods=2500, freq="25h").strftime(rng.choice(DATES))
    decimal = "," if mark == ";" and seed % 2 else "."
    values = np.random.default_rng(seed).normal(size=(len(dates), 3)).round(rng.choice([0, 3, 16]))
    rows = [
        [date, *(str(value).replace(".", decimal) for value in row)]
        for date, row in zip(dates, values.tolist(), strict=True)
    ]
    for _ in range(rng.choice([0, 1, 1, 3])):
        rng.choice(rows)[rng.choice([0, 1, 1, 2, 2, 3, 3])] = rng.choice(ODD_CELLS)
    lines = [mark.join(row) for row in [["date", "a", "b", "c"], *rows]]
    if rng.random() < 0.3:
        lines.insert(rng.randrange(len(lines)), rng.choice(ODD_LINES).replace(",", mark))
    text = rng.choice(["", "A title\n\n"]) + rng.choice(["\n", "\r\n"]).join(lines)
    return text + rng.choice(["", "\n", "\n\nSource: ours\n"])


def outcome(path):
    try:
        frame = sb.read_data(path)
    except sb.InputError as error:
        return str(error)
    return frame.to_csv(), frame.index.dtype, list(frame.dtypes), frame.attrs


@pytest.mark.parametrize("seed", range(60))
def test_both_ways_agree(tmp_path, monkeypatch, seed):
    path = tmp_path / "data.csv"
    path.write_bytes(long_text(seed).encode())
    monkeypatch.setattr(bulk, "FEWEST_BYTES", 0)
    quick = outcome(path)
    monkeypatch.setattr(bulk, "FEWEST_BYTES", np.inf)
    monkeypatch.setattr(quick_dates, "FEWEST_DATES", np.inf)
    assert quick == outcome(path)


@pytest.mark.parametrize("shape", [(5000, 3), (60, 500)])
def test_a_clean_file_goes_the_quick_way_and_keeps_every_digit(tmp_path, monkeypatch, shape):
    values = np.random.default_rng(0).normal(size=shape)
    frame = pd.DataFrame(values, pd.date_range("1990", periods=shape[0], name="date"))
    frame.add_prefix("s").to_csv(tmp_path / "data.csv")
    monkeypatch.delattr(source, "split_text")
    found = sb.read_data(tmp_path / "data.csv")
    np.testing.assert_array_equal(found, values)
    assert list(found.index) == list(frame.index)
