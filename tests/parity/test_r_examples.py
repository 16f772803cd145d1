"""The manual's R examples run, without a warning, and print what they show."""

import re
import subprocess

import pytest
from other_languages import RSCRIPT, require_r

from manual import assert_prints_as_shown, examples, pages_with

END = "<end of example>"


@pytest.mark.parametrize("page", pages_with("r"), ids=lambda page: page.name)
def test_r_examples(page, tmp_path):
    blocks = examples("r", pages=[page])
    code = "".join(f'{block.code}cat("{END}")\n' for block in blocks)
    require_r(*sorted({"structbreak", *re.findall(r"(\w+)::", code)}))
    script = tmp_path / "examples.R"
    script.write_text("options(warn = 2, width = 80)\n" + code, "utf-8")
    done = subprocess.run([*RSCRIPT, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for block, printed in zip(blocks, done.stdout.split(END)[:-1], strict=True):
        assert_prints_as_shown(block, printed)
