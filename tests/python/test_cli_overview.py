"""A bare `report` gives each series of a file a line."""

import json
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._base import progress
from structbreak._cli import main

LAYOUTS = Path(__file__).parents[1] / "data" / "layouts"
SEVERAL = str(LAYOUTS / "several_series.csv")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        found, (out, err) = main(words), capsys.readouterr()
        assert found == status, err
        assert not re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", out + err.replace("\r", ""))
        return json.loads(out) if "--json" in words else out + err

    return run


def noise(count, nobs=80):
    values = np.random.default_rng(count).normal(size=(nobs, count))
    return pd.DataFrame(values, pd.RangeIndex(1941, 1941 + nobs, name="year")).add_prefix("s")


def test_each_series_has_a_line_and_the_command_works(run):
    text = run("report", SEVERAL, "--csv", "lines.csv", "--start=2007")
    assert re.search(r"inflation +no evidence.*\njobless +level up after 2014Q4\ngrowth +no", text)
    command = shlex.split(text.splitlines()[-1])
    assert command == ["structbreak", "report", SEVERAL, "--start=2007", "--column", "jobless"]
    assert "The mean shifted once, after 2014Q4" in run(*command[1:])
    assert pd.read_csv("lines.csv")["conclusion"].tolist() == ["no change", "change", "no change"]


def test_the_level_is_shared(run):
    frame = noise(4)
    frame.iloc[40:, 2] += 0.62
    frame.to_csv("data.csv")
    rows = run("report", "data.csv", "--json")["rows"]
    shared = [sb.report(frame[name], level=0.05 / 4).conclusion for name in frame]
    assert "change" not in shared
    assert sb.report(frame["s2"]).conclusion == "change"
    assert [row["conclusion"] == "inconclusive" for row in rows] == [False, False, True, False]
    assert rows[2]["finding"].startswith("perhaps level up after")


def test_of_many_series_the_strongest_come_first(run, monkeypatch):
    frame = noise(100)
    frame.iloc[30:, 70] += 9
    frame.iloc[50:, 20] -= 4
    frame.iloc[40:, 1:9] += 1.3
    frame.iloc[5, 0] = np.nan
    frame.to_csv("data.csv")
    rows = run("report", "data.csv", "--json")["rows"]
    changed = [(row["series"], row["break_dates"]) for row in rows if row["conclusion"] == "change"]
    assert changed[:2] == [("s70", [1970]), ("s20", [1990])]
    assert [row["series"] for row in (*rows[:2], rows[-1])] == ["s70", "s20", "s0"]
    alone = {name for name in frame.columns[1:] if sb.find_changes(frame[name]).break_dates}
    doubtful = {row["series"] for row in rows if row["finding"].startswith("perhaps")}
    assert doubtful == alone - dict(changed).keys() != set()
    assert "--missing drop" in rows[-1]["finding"]
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    text = run("report", "data.csv", "--missing=drop", "--progress")
    assert "/100" in text
    assert "not tested" not in text


def test_each_series_keeps_its_own_span(run):
    frame = noise(2)
    frame.iloc[:30, 0] = np.nan
    frame.iloc[12:, 1] += 5
    frame.to_csv("data.csv")
    rows = run("report", "data.csv", "--json")["rows"]
    assert [row["break_dates"] for row in rows] == [[], [1952]]
    assert "trimmed: 1941 to 1970" in rows[0]["notes"][0]


def test_an_empty_column_is_no_series(run):
    fields = run("report", str(LAYOUTS / "empty_flag_column.csv"), "--json")
    assert fields["nobs"] == 36
    assert "Empty columns were left out: footnote." in fields["notes"]


def test_refusals(run):
    assert "--column" in run("report", SEVERAL, "--plot=a.png", status=2)
    assert "between 0 and 1" in run("report", SEVERAL, "--level=2", status=2)
    assert "No series could be tested" in run("report", SEVERAL, "--start=2020Q4", status=2)


@pytest.mark.parametrize("name", ["<b>x</b> & $(ls)", "=1+1", "-a", "bell\a\x9b2J"])
def test_names_stay_text(run, name):
    frame = noise(2).rename(columns={"s0": name})
    frame.to_csv("data.csv")
    text = run("report", "data.csv", "--html=a.html", "--latex", "a.tex", "--csv", "a.csv")
    assert "Structural break report" in run(*shlex.split(text.splitlines()[-1])[1:])
    assert "<b>x" not in Path("a.html").read_text(encoding="utf-8")
    assert '"=' not in Path("a.csv").read_text(encoding="utf-8")
    assert "$(" not in Path("a.tex").read_text(encoding="utf-8").replace(r"\$", "")
    run("screen", "data.csv")
    run("mean-shift", "data.csv", "--column=no\x1b[2J", status=2)
    run("mean-shift", "no\x1b[2J.csv", status=2)
