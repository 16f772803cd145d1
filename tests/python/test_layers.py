"""The layer rule of docs/architecture.md holds for every #include of the core."""

import re
from pathlib import Path

CPP = Path(__file__).parents[2] / "cpp"
METHODS = ("series", "regression", "persistence", "panel")
DEPTH = {"numeric": 0, "variance": 1, "distributions": 2, **dict.fromkeys(METHODS, 3), "bridge": 4}


def project_includes(root):
    """Each (file, first folder of the header) for the quoted includes under `root`."""
    return [
        (file.relative_to(root), header.split("/")[0])
        for file in sorted(root.rglob("*.[ch]pp"))
        for header in re.findall(r'^\s*#\s*include\s*"(.+?)"', file.read_text("utf-8"), re.M)
    ]


def may_include(layer, other):
    return other in (layer, "structbreak") or (other in DEPTH and DEPTH[other] < DEPTH[layer])


def test_every_folder_has_a_place_in_the_order():
    assert {path.name for path in (CPP / "src").iterdir()} <= DEPTH.keys()


def test_a_file_includes_only_its_own_layer_and_those_above():
    includes = project_includes(CPP / "src")
    assert includes
    assert [(file, to) for file, to in includes if not may_include(file.parts[0], to)] == []


def test_public_headers_include_no_private_one():
    assert {folder for _, folder in project_includes(CPP / "include")} == {"structbreak"}
