"""The manual's R examples run, without a warning, and print what they show.

R finds the package through R_LIBS. Without it or a package that a page uses, the test is skipped,
or fails if STRUCTBREAK_STRICT is set.
"""

import os
import re
import shutil
import subprocess

import pytest

from manual import assert_prints_as_shown, examples, pages_with

RSCRIPT = ["Rscript", "--vanilla"]
END = "<end of example>"


def require(packages):
    check = "quit(status = !all(nzchar(sapply(commandArgs(TRUE), \\(p) system.file(package = p)))))"
    if not shutil.which("Rscript") or subprocess.run([*RSCRIPT, "-e", check, *packages]).returncode:
        stop = pytest.fail if os.environ.get("STRUCTBREAK_STRICT") else pytest.skip
        stop(f"R with {' and '.join(packages)} is not installed; see R_LIBS")


@pytest.mark.parametrize("page", pages_with("r"), ids=lambda page: page.name)
def test_r_examples(page, tmp_path):
    blocks = examples("r", pages=[page])
    code = "".join(f'{block.code}cat("{END}")\n' for block in blocks)
    require(sorted({"structbreak", *re.findall(r"(\w+)::", code)}))
    script = tmp_path / "examples.R"
    script.write_text("options(warn = 2, width = 80)\n" + code, "utf-8")
    done = subprocess.run([*RSCRIPT, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for block, printed in zip(blocks, done.stdout.split(END)[:-1], strict=True):
        assert_prints_as_shown(block, printed)
