"""The catalogue, the Python signatures, the parity table and the manual list the same methods."""

import inspect
import re
import typing

import numpy as np
import pytest

import structbreak as sb
from manual import PAGES, ROOT, assert_generated
from parity.parity_table import CALLS, PUBLIC_FUNCTIONS
from structbreak._base.call import call
from structbreak._base.catalogue import catalogue, methods, screened_tests
from structbreak._cli import COMMANDS, main

PUBLIC = sorted(name for name, entry in catalogue().items() if entry["shape"] != "helper")
READ_BY_WRAPPER = {"data", "entity", "time", "missing", "progress", "break_date"}
each_public = pytest.mark.parametrize("name", sorted(set(PUBLIC) - {"screen"}))


@each_public
def test_a_signature_has_the_catalogues_options_defaults_and_choices(name):
    function, declared = PUBLIC_FUNCTIONS[name], catalogue()[name]["parameters"]
    parameters = inspect.signature(function).parameters
    own = parameters.keys() - READ_BY_WRAPPER
    assert own == declared.keys() - {"statistics", "levels", "calendar", "averaged", "detail"}
    for option in own:
        default, entry = parameters[option].default, declared[option]
        if entry["default"] is not None:
            assert default == entry["default"], option
        assert not entry["required"] or default is inspect.Parameter.empty, option
        if entry["choices"] and option != "missing":
            first = parameters[option].annotation.partition(" | ")[0]
            hint = eval(first, vars(typing) | function.__globals__)
            assert set(typing.get_args(hint)) == set(entry["choices"]), option


@pytest.mark.parametrize("name", PUBLIC)
def test_an_entry_has_a_parity_row_and_a_page(name):
    assert any(row.function == name for row in CALLS)
    pages = [page for page in PAGES[1:] if page.name not in ("api.md", "benchmarks.md")]
    assert any(re.search(rf"\b{name}\(", page.read_text("utf-8")) for page in pages)


def test_an_undeclared_argument_is_an_error():
    with pytest.raises(
        sb.InputError, match=r"mean_shift has no option trimm\. It has y, statistic"
    ):
        call("mean_shift", {"y": np.arange(30.0) % 7, "trimm": 0.3})
    with pytest.raises(sb.InputError, match="no option trimm"):
        call("screen", {"y": np.ones((30, 2)), "options": {"trimm": 0.3}})


def test_advice_is_spelled_for_python_and_for_the_command_line(capsys):
    grunfeld = sb.datasets.load("grunfeld").query("year < 1945")
    with pytest.raises(sb.InputError, match="set diagonal=True if"):
        sb.panel_constancy("inv ~ value", grunfeld, entity="firm", time="year")
    panel = [
        "panel-constancy",
        "--example",
        "grunfeld",
        "--formula",
        "inv ~ value",
        "--end",
        "1944",
    ]
    assert main(panel) == 2
    assert "set --diagonal if" in capsys.readouterr().err
    assert main([*panel, "--diagonal"]) == 0
    assert main(["mean-shift", "--example", "nile", "--variance", "fixed-b"]) == 2
    assert "--variance fixed-b goes with --statistic sup" in capsys.readouterr().err
    assert main(["multiple-breaks", "--example", "nile", "--n-breaks", "9"]) == 2
    assert "Use --n-breaks 5, or --min-size 10" in capsys.readouterr().err


def test_a_label_that_looks_like_a_mark_or_a_setting_stays_text():
    name = '[date 3] missing = "drop"'
    y = sb.datasets.load("nile").rename(name).rename(index=lambda year: f"[unit {year}]")
    page = " ".join(str(sb.mean_shift(y, pvalue="asymptotic")).split())
    assert f"Series {name}" in page
    assert "shifted after [unit 1898]." in page


def test_the_core_writes_advice_in_one_form():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "cpp/src").rglob("*.cpp"))
    assert re.findall(r'\w+=(?:\\"|True|False)', sources) == []


def test_the_manuals_lists_are_current():
    rows = [
        f"| `{name}` | {(inspect.getdoc(function) or '').splitlines()[0]} |"
        for name, function in (COMMANDS | {"screen": sb.screen}).items()
    ]
    assert_generated("command-line.md", "subcommands", ["| Command | Does |", "|---|---|", *rows])
    assert_generated("screening.md", "tests", [f"- `{name}`" for name in screened_tests()])
    results = [name for name in sb.__all__ if name.endswith(("Result", "Interval"))]
    for part, names in (("methods", methods()), ("results", results)):
        assert_generated("api.md", part, [f"::: structbreak.{name}" for name in names])
