"""R's saved results and functions, and a C++ program, from each release still work."""

import subprocess

import pytest
from other_languages import RSCRIPT, cpp_runner, require_r

from released.compare import RELEASES, changed_defaults
from released.observe import FOLDER

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def test_r_loads_its_saved_results_and_keeps_its_arguments(release):
    require_r("structbreak", "generics", "zoo")
    changed = [f"{name}.{option}" for name, old in changed_defaults().items() for option in old]
    command = [*RSCRIPT, "check.R", release / "r.rds", *changed]
    done = subprocess.run(
        command, cwd=FOLDER.parents[1] / "released", capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


def test_the_cpp_program_prints_what_it_printed(release):
    printed = subprocess.check_output(
        [cpp_runner().with_name(f"released_{release.name}")], text=True
    )
    assert printed == (release / "program.txt").read_text()
