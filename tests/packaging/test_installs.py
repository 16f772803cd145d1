"""The sdist and the wheel hold what they should, and every way to install gives a working tool."""

import re
import tarfile
import zipfile
from pathlib import Path

import pytest

LEGAL_FILES = {"LICENSE", "NOTICE", "CITATION.cff"}


def assert_dates_the_nile(workspace, programs):
    report = workspace.run(programs / "structbreak", "mean-shift", "--example", "nile")
    assert "1898" in report  # Cobb (1978)
    where = workspace.run(programs / "python", "-c", "import structbreak as s; print(s.__file__)")
    assert Path(where.strip()).is_relative_to(programs.parent)


def test_sdist_holds_the_notices_and_no_link_or_r_package(sdist):
    with tarfile.open(sdist) as archive:
        members = archive.getmembers()
    top_level = {member.name.split("/")[1] for member in members}
    assert top_level >= LEGAL_FILES
    assert not top_level & {"r-wrapper", "build"}
    assert all(member.isfile() for member in members)


def test_wheel_holds_the_notices_and_the_eigen_that_they_name(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        legal = {Path(n).name: archive.read(n).decode() for n in names if "-info/licenses/" in n}
        macros = archive.read(
            "structbreak/include/structbreak/third_party/Eigen/src/Core/util/Macros.h"
        ).decode()
    assert set(legal) == LEGAL_FILES
    assert "Mozilla Public License Version 2.0" in legal["NOTICE"]
    version = ".".join(re.findall(r"#define EIGEN_(?:WORLD|MAJOR|MINOR)_VERSION (\d+)", macros))
    assert f"Eigen {version}," in legal["NOTICE"]
    assert "structbreak/py.typed" in names


def test_install_from_the_wheel(workspace, wheel_programs):
    assert_dates_the_nile(workspace, wheel_programs)


@pytest.mark.parametrize("origin", ["sdist", "git"])
def test_install_from_source_uses_no_system_eigen(
    workspace, sdist, downloads, no_system_eigen, origin
):
    requirement = sdist if origin == "sdist" else f"git+{workspace.source.as_uri()}"
    programs, log = workspace.install(f"from-{origin}", requirement, **downloads, **no_system_eigen)
    assert re.search(r"Eigen from \S*pip-build-env\S*cmeel\.prefix", log)
    searched = {Path(folder) for folder in re.findall(r" (?:-I|-isystem )(/\S+)", log)}
    assert any(folder.name == "third_party" for folder in searched)
    outside = [folder for folder in searched if not folder.is_relative_to(workspace.root)]
    assert not [folder for folder in outside if (folder / "Eigen").exists()]
    assert_dates_the_nile(workspace, programs)
