"""The command line reads, cuts and transforms data as pandas would, and writes files safely."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._cli import main

QUARTERS = pd.period_range("1980Q1", periods=80, freq="Q", name="date")
DATA = pd.DataFrame(np.random.default_rng(8).uniform(1, 2, (80, 2)), QUARTERS, ["GDP", "x"])
GDP = DATA.GDP
LONG = sb.datasets.load("grunfeld")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GDP.to_csv("data.csv")


@pytest.fixture
def run(capsys):
    def run(command, *flags, status=0):
        found = main([command, "data.csv", "--json", *flags])
        out, err = capsys.readouterr()
        assert found == status, err
        return err if status else json.loads(out)

    return run


def assert_same(fields, result):
    assert fields["nobs"] == result.nobs
    assert fields["statistic"] == pytest.approx(result.statistic, rel=1e-9)
    assert fields.get("break_date") == result.to_dict().get("break_date")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--transform log", np.log(GDP)),
        ("--transform diff", GDP.diff()[1:]),
        ("--transform pct", 100 * GDP.pct_change()[1:]),
        ("--transform logdiff --start 1984", np.log(GDP).diff()["1984Q1":]),
        ("--start 1981:2 --end 1995", GDP["1981Q2":"1995Q4"]),
        ("--start May-81 --end 01/07/1995 --dayfirst", GDP["1981Q2":"1995Q3"]),
    ],
)
def test_transforms_and_dates(run, flags, expected):
    assert_same(run("mean-shift", *flags.split()), sb.mean_shift(expected))


def test_a_formula_is_transformed_in_any_letter_case(run):
    DATA.assign(unused=-1.0).to_csv("data.csv")
    fields = run("regression-break", "--formula=gdp ~ X", "--transform=logdiff")
    assert_same(fields, sb.regression_break("GDP ~ x", data=np.log(DATA).diff()[1:]))


@pytest.mark.parametrize("formula", ["inv ~ value + capital", "inv ~ ."])
def test_a_panel_is_differenced_within_units(run, formula):
    LONG.sample(frac=1, random_state=1).to_csv("data.csv", index=False)
    fields = run("panel-constancy", "--entity=FIRM", f"--formula={formula}", "--transform=diff")
    changes = LONG.set_index(["firm", "year"]).groupby("firm").diff().dropna()
    assert_same(fields, sb.panel_constancy("inv ~ value + capital", data=changes))


def test_notes_tell_what_was_skipped_and_trimmed(run):
    ragged = GDP.where((QUARTERS.year > 1980) & (QUARTERS < "1999Q4"))
    Path("data.csv").write_text("National accounts\n" + ragged.to_csv(sep=";", decimal=","))
    fields = run("mean-shift")
    assert_same(fields, sb.mean_shift(ragged.dropna()))
    for words in ("National accounts", "trimmed: 1980Q1 to 1980Q4.", "trimmed: 1999Q4."):
        assert words in " ".join(fields["notes"])


@pytest.mark.parametrize("holed", [GDP.drop(QUARTERS[9]), GDP.mask(QUARTERS == "1982Q2")])
def test_no_difference_spans_a_gap(run, holed):
    holed.to_csv("data.csv")
    assert "--missing drop" in run("mean-shift", "--transform=diff", status=2)
    fields = run("mean-shift", "--transform=diff", "--missing=drop")
    assert_same(fields, sb.mean_shift(holed.reindex(QUARTERS).diff().dropna()))


@pytest.mark.parametrize("transform", ["log", "logdiff", "pct"])
def test_only_the_values_used_must_be_positive(run, transform):
    GDP.mask(QUARTERS == "1980Q3", 0).to_csv("data.csv")
    assert "'GDP' is 0 at 1980Q3" in run("mean-shift", "--transform", transform, status=2)
    assert run("mean-shift", "--transform", transform, "--start=1981")["nobs"] == 76


def test_one_unit_of_a_long_file(run):
    LONG.to_csv("data.csv", index=False)
    assert "--where firm=" in run("mean-shift", "--column=inv", "--entity=firm", status=2)
    expected = sb.mean_shift(LONG[LONG.firm == 2].set_index("year").inv)
    assert_same(run("mean-shift", "--column=INV", "--entity=firm", "--where=firm=2"), expected)


@pytest.mark.parametrize("wrap", ["{}", "x` + {} + `x", "x + {}", "x ~ {}", "I({})"])
def test_a_header_is_never_run(run, wrap):
    header = wrap.format("np.save('ran', 1)")
    DATA.assign(**{header: GDP.to_numpy()[::-1]}).to_csv("data.csv")
    expected = sb.regression_break(GDP, np.c_[DATA.x, GDP.to_numpy()[::-1]])
    assert_same(run("regression-break", "--formula=GDP ~ ."), expected)
    assert run("regression-break", "--column", header.upper())["nobs"] == 80
    fixed = ["--formula=GDP ~ x", "--fixed", header.upper()]
    assert run("regression-break", *fixed)["fixed_terms"] == [header.upper()]
    assert run("regression-break", *fixed[:2], header)["fixed_terms"] == [header]
    LONG.rename(columns={"capital": header}).to_csv("data.csv", index=False)
    assert run("panel-constancy", "--entity=firm", "--formula=inv ~ .")["nobs"] == 20
    LONG[["firm", "year", "inv"]].rename(columns={"inv": header}).to_csv("data.csv", index=False)
    assert run("common-trend-break", "--entity=firm")["nobs"] == 20
    assert not Path("ran.npy").exists()


def test_files_hold_the_result_and_names_stay_text(run):
    GDP.rename("=1+1 & 5%").to_csv("data.csv")
    fields = run("mean-shift", "--csv=out.csv", "--latex=out.tex")
    table = pd.read_csv("out.csv", index_col=0)
    assert table.statistic["'=1+1 & 5%"] == pytest.approx(fields["statistic"], rel=1e-14)
    assert r"\& 5\%" in Path("out.tex").read_text()


@pytest.mark.parametrize(
    "flag",
    ["--trim=0.7", "--plot=a.doc", "--latex=no/a.tex", "--latex=out.csv", "--latex=data.csv"],
)
def test_a_failed_run_changes_no_file(run, flag):
    Path("out.csv").write_text("earlier")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run("mean-shift", "--csv=out.csv", flag, status=2)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_help_loads_no_heavy_package(monkeypatch):
    monkeypatch.undo()
    command = [sys.executable, "-X", "importtime", "-m", "structbreak", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "structbreak._cli" in done.stderr
    assert "matplotlib" not in done.stderr
    assert "formulaic" not in done.stderr


def test_empty_weekends_do_not_cost_the_mondays(run):
    working = pd.Series(GDP.to_numpy(), pd.bdate_range("2020-01-01", periods=80, name="date"))
    working.rename("rate").asfreq("D").to_csv("data.csv", na_rep=".")
    assert_same(run("mean-shift", "--transform=diff"), sb.mean_shift(working.diff()[1:]))


def test_advice_names_flags(run):
    DATA.assign(x=DATA.x.mask(DATA.index.year == 1985)).to_csv("data.csv")
    assert "--missing drop" in run("screen")["rows"][1]["error"]
    assert "--formula" in run("panel-constancy", status=2)
