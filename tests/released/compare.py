"""Compares today's answers with a release's. Additions are allowed, and listed changes."""

import ast
import gzip
import json
import re
from pathlib import Path

import pytest

from released.observe import FOLDER

RELEASES = sorted(FOLDER.glob("[0-9]*"))
CHANGELOG = Path(__file__).parents[2] / "CHANGELOG.md"


def recorded(release, name):
    return json.loads(gzip.decompress((release / f"{name}.json.gz").read_bytes()))


def changed_defaults():
    """From the changelog's table: by function, the options that give the earlier numbers."""
    rows = re.findall(r"^\| `(\w+)` \|.*\| `(\w+)=(.+)` \|$", CHANGELOG.read_text("utf-8"), re.M)
    found = {}
    for function, option, value in rows:
        found.setdefault(function, {})[option] = ast.literal_eval(value)
    return found


def assert_keeps(new, old, ignored=(), path=""):
    """Everything in `old` is in `new`. The tolerance is for another compiler's rounding."""
    if isinstance(old, dict):
        for key in old:
            assert key in new, f"{path}.{key} is gone"
            if key not in ignored:
                assert_keeps(new[key], old[key], ignored, f"{path}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), path
        for i, pair in enumerate(zip(new, old, strict=True)):
            assert_keeps(*pair, ignored, f"{path}[{i}]")
    else:
        assert new == (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old), path
