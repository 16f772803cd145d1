"""Every example of the manual and the docstrings runs, and prints what it shows."""

import doctest
import importlib
import pkgutil
import re
import shlex
import textwrap

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest

import structbreak as sb
from manual import PAGES, ROOT, assert_prints_as_shown, examples, pages_with
from structbreak._cli import main

# Builds take minutes, so they are left to the Makefile's own targets and to tests/packaging.
BUILD_PROGRAMS = ("make ", "cmake ", "R CMD INSTALL ", ".venv/bin/pytest ", "build/make/tests/")


@pytest.fixture(autouse=True)
def reader_session(tmp_path, monkeypatch):
    """An empty folder, 80 columns and no display."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    mpl.use("agg")
    yield
    plt.close("all")


def commands(example):
    return example.code.replace("\\\n", " ").splitlines()


def runs_structbreak(example):
    return all(command.startswith("structbreak ") for command in commands(example))


def docstrings():
    names = [module.name for module in pkgutil.walk_packages(sb.__path__, "structbreak.")]
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    found = [test for module in [sb, *modules] for test in doctest.DocTestFinder().find(module)]
    return [test for test in found if test.examples]


@pytest.mark.parametrize("page", pages_with("python"), ids=lambda page: page.name)
def test_python_examples(page, capsys):
    names = {"__name__": "__main__"}
    for example in examples("python", pages=[page]):
        exec(compile("\n" * example.line + example.code, page, "exec"), names)
        assert_prints_as_shown(example, capsys.readouterr().out)


@pytest.mark.parametrize("example", list(filter(runs_structbreak, examples("sh"))), ids=str)
def test_shell_examples(example, capsys):
    for earlier in examples("python", pages=[example.page]):
        if any(name in example.code for name in re.findall(r'to_csv\("(.+?)"', earlier.code)):
            exec(earlier.code, {"sb": sb})
    for command in commands(example):
        assert main(shlex.split(command, comments=True)[1:]) == 0, capsys.readouterr().err
    assert_prints_as_shown(example, capsys.readouterr().out)


@pytest.mark.parametrize("docstring", docstrings(), ids=lambda test: test.name)
def test_docstring_examples(docstring):
    failed, attempted = doctest.DocTestRunner(verbose=False).run(docstring)
    assert (failed, attempted) == (0, len(docstring.examples))


@pytest.mark.parametrize("example", examples("cpp", "cmake"), ids=str)
def test_cpp_examples_are_excerpts_of_the_programs_that_are_built(example):
    sources = [path.read_text("utf-8") for path in (ROOT / "cpp/examples").iterdir()]
    indented = [textwrap.indent(example.code, " " * depth) for depth in (0, 2, 4)]
    assert any(code in source for code in indented for source in sources)


@pytest.mark.parametrize("example", examples(), ids=str)
def test_no_block_escapes_the_tests(example):
    """R's blocks run in tests/parity."""
    assert example.language in {"python", "sh", "r", "cpp", "cmake"}
    if example.language == "sh" and not runs_structbreak(example):
        assert all(command.startswith(BUILD_PROGRAMS) for command in commands(example))


def test_make_has_the_targets_that_the_manual_names():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    named = set(re.findall(r"(?:^|`)make ([a-z-]+)(?=`| +#| [A-Z]+=|$)", text, re.M))
    targets = set(re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text("utf-8"), re.M))
    assert {"demo", "test"} <= named <= targets


def test_readme_lists_every_page():
    linked = set(re.findall(r"\(docs/([a-z-]+\.md)", PAGES[0].read_text("utf-8")))
    assert linked == {page.name for page in PAGES[1:]}


def test_api_page_has_every_public_name():
    listed = re.findall(r"^::: structbreak\.(\w+)", (ROOT / "docs/api.md").read_text("utf-8"), re.M)
    assert set(listed) == set(sb.__all__) - {"__version__"}
