"""Python, C++, R and the citation file give one version number."""

import re
from pathlib import Path

import pytest

import structbreak as sb

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("cpp/include/structbreak/version.hpp", r'kVersion = "(.+)"'),
        ("r-wrapper/DESCRIPTION", r"^Version: (.+)"),
        ("CITATION.cff", r"^version: (.+)"),
    ],
)
def test_file_gives_the_version_of_the_python_package(name, pattern):
    if not (ROOT / name).parent.exists():
        pytest.skip("the sdist leaves out the R package")
    assert re.findall(pattern, (ROOT / name).read_text(), re.MULTILINE) == [sb.__version__]
