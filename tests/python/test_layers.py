"""The layer rules of docs/architecture.md hold for every #include and every import."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
CPP, PACKAGE = ROOT / "cpp", ROOT / "python" / "structbreak"
METHODS = ("series", "regression", "persistence", "panel", "cointegration", "monitoring")
CPP_LAYERS = [
    *(["numeric"], ["inputs"], ["variance"], ["fitting"], ["distributions"], ["resampling"]),
    *(["events"], METHODS, ["analysis", "report"], ["bridge"]),
]
PYTHON_LAYERS = [
    *(["_core"], ["_base", "_embedding"], ["_inputs", "_reader", "datasets"], ["_output"]),
    *(["_results"], ["_laws"], ["_methods", "distributions"], ["_batch"], ["_report", "designs"]),
    *(["_cli"], ["__init__", "__main__"]),
]


def depths(layers):
    return {name: depth for depth, names in enumerate(layers) for name in names}


def includes(file):
    return re.findall(r'^\s*#\s*include\s*"(.+?)"', file.read_text("utf-8"), re.M)


def implementing_folder(header):
    """The folder that defines what a public header declares. One of types alone has none."""
    text = (CPP / "include" / header).read_text("utf-8")
    for name in re.findall(r"^[\w:<>]+ (\w+)\(", text, re.M):
        definition = re.compile(rf"^[\w:<>]+ (distributions::)?{name}\(", re.M)
        for file in sorted((CPP / "src").rglob("*.cpp")):
            if definition.search(file.read_text("utf-8")):
                return file.parent.name
    return "numeric"


def test_every_folder_has_a_place_in_the_order():
    assert {path.name for path in (CPP / "src").iterdir()} <= depths(CPP_LAYERS).keys()
    modules = {path.stem for path in PACKAGE.iterdir()} - {"__pycache__", "py"}
    assert modules <= depths(PYTHON_LAYERS).keys()


def test_a_file_includes_only_its_own_layer_and_those_above():
    """A public header counts as the folder behind it, so no method calls another family's."""
    depth = depths(CPP_LAYERS)
    public = [f"structbreak/{path.name}" for path in (CPP / "include/structbreak").iterdir()]
    behind = {header: implementing_folder(header) for header in public}
    assert behind["structbreak/mean_shift.hpp"] == "series"
    wrong = [
        (file.name, header)
        for file in sorted((CPP / "src").rglob("*.[ch]pp"))
        for header in includes(file)
        if (to := behind.get(header, header.split("/")[0])) != file.parent.name
        and depth[to] >= depth[file.parent.name]
    ]
    assert wrong == []


def test_analysis_calls_methods_through_their_public_headers():
    files = [*(CPP / "src/analysis").iterdir(), *(CPP / "src/report").iterdir()]
    used = {header for file in files for header in includes(file)}
    assert [header for header in used if header.split("/")[0] in METHODS] == []


def test_public_headers_include_no_private_one():
    headers = [header for file in (CPP / "include").rglob("*.hpp") for header in includes(file)]
    assert {header.split("/")[0] for header in headers} == {"structbreak"}


def package_imports():
    """Each (importing module, imported module), as tuples of names within the package."""
    for file in sorted(PACKAGE.rglob("*.py")):
        here = file.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*here[: -node.level], *filter(None, (node.module or "").split(".")))
                yield from ((here, (*base, name.name)) for name in node.names)


def test_python_imports_point_one_way():
    depth, imports = depths(PYTHON_LAYERS), list(package_imports())
    assert imports
    assert [(a, b) for a, b in imports if a[0] != b[0] and depth[b[0]] >= depth[a[0]]] == []
    assert [(a, b) for a, b in imports if a[0] == b[0] == "_methods"] == []
