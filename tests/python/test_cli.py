"""The command line gives the library's answers, and one message for bad input."""

import json
import re
import subprocess
import sys

import pytest

import structbreak as sb
from structbreak._cli import COMMANDS, main

NILE = sb.datasets.load("nile")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command, content=None):
        if content is not None:
            (tmp_path / "data.csv").write_text(content, encoding="utf-8")
        return main(command.split()), *capsys.readouterr()

    return run


def test_the_module_runs_without_loading_what_it_does_not_use():
    command = ["-X", "importtime", "-m", "structbreak", "mean-shift", "--example", "nile"]
    done = subprocess.run([sys.executable, *command], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == str(sb.mean_shift(NILE)).splitlines()
    assert "matplotlib" not in done.stderr


def test_flags_reach_the_function(run):
    flags = "--method kernel --breaks 28,60 --prewhiten --bandwidth 3 --json"
    status, out, _ = run(f"long-run-variance data.csv {flags}", "\ufeff" + NILE.to_csv())
    options = {"method": "kernel", "breaks": [28, 60], "prewhiten": True, "bandwidth": 3}
    assert (status, json.loads(out)) == (0, sb.long_run_variance(NILE, **options).to_dict())


def test_columns_are_chosen_and_gaps_dropped(run):
    table = NILE.mask(NILE.index == 1880).reset_index().assign(other="x").iloc[::-1, ::-1]
    command = "mean-shift data.csv --time YEAR --column flow --missing drop --json"
    fields = json.loads(run(command, table.to_csv(index=False))[1])
    assert (fields["break_date"], fields["nobs"]) == (1898, 99)


def test_a_first_column_of_whole_numbers_is_not_taken_for_dates(run):
    table = (NILE + 1000).astype(int).to_frame().assign(other=NILE)
    out = run("mean-shift data.csv --column other --json", table.to_csv(index=False))[1]
    assert json.loads(out)["break_date"] == 28


def test_a_plot_is_saved_and_survives_a_failed_run(run, tmp_path):
    assert run("mean-shift --example realint --plot out.png")[0] == 0
    assert run("mean-shift --example realint --plot out.png --trim 0.7")[0] == 2
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_comes_from_the_docstring(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    text = " ".join(capsys.readouterr().out.split())
    assert re.search(r'--missing NAME "raise", or "drop" .*? Default: raise\.', text)


@pytest.mark.parametrize(
    ("flags", "content", "message"),
    [
        ("", None, "either a FILE or --example"),
        ("absent.csv", None, "Cannot read absent.csv"),
        ("--example danube", None, "nile, realint"),
        ("--example grunfeld", None, "is a panel"),
        ("--example seatbelt", None, "y, ylag1, ylag12"),
        ("--example nile --column level", None, "Choose from flow"),
        ("--example nile --statistic max", None, '"cusum"'),
        ("--example nile --trim wide", None, "--trim"),
        ("--example nile --plot out.doc", None, ".png"),
        ("--example nile --plot absent/out.png", None, "Cannot write"),
        ("data.csv", "", "no data"),
        ("data.csv", "1\n2\n3\n", "too short"),
        ("data.csv", "y,y\n1,2\n", "two columns named"),
        ("data.csv", "year,y\n2000,1,5\n", "Line 2"),
        ("data.csv", "year,y\n2000,1\n2001,high\n", "'high' on line 3"),
        ("data.csv", "year,y\n1999,3\n2000,1\n2000,2\n", "2000 is a duplicate"),
        ("data.csv --time day", "day,y\n1/2/2000,1\n", "--dayfirst or --monthfirst"),
        ("data.csv", "y\n" + "1\n2\n" * 20 + "\n3\n", "observation 41"),
    ],
)
def test_bad_input_gives_one_message_and_status_2(run, flags, content, message):
    status, out, err = run(f"mean-shift {flags}", content)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
