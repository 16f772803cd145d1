"""The distributions, built once, and clean environments to install them in.

The core is compiled at -O0: these tests are about files, paths and linking, and an optimised build
takes several times as long. With ccache it is compiled only once. For that, every build
folder lies two levels below its source tree, so that relative paths agree.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import tomllib

CHECKOUT = Path(__file__).parents[2]


class Workspace:
    """A folder outside the checkout, and the environment of the commands that run in it."""

    def __init__(self, root):
        self.root = root
        self.source = root / "source"
        self.env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        self.env |= {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "CXX": os.environ.get("CXX", "c++"),  # pip would pick another name, and miss the cache
            "TMPDIR": str(root),
            "CMAKE_BUILD_PARALLEL_LEVEL": str(os.cpu_count()),
            "CMAKE_CXX_COMPILER_LAUNCHER": shutil.which("ccache") or "",
            "CCACHE_BASEDIR": str(root),
            "CCACHE_SLOPPINESS": "include_file_ctime,include_file_mtime",
            "SKBUILD_BUILD_DIR": "build/wheel",
            "SKBUILD_BUILD_VERBOSE": "true",
            "SKBUILD_CMAKE_DEFINE": "CMAKE_CXX_FLAGS_RELEASE=-O0 -DNDEBUG",
        }

    def attempt(self, *command, **env):
        return subprocess.run(
            command,
            cwd=self.root,
            env=self.env | env,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def run(self, *command, **env):
        done = self.attempt(*command, **env)
        assert done.returncode == 0, done.stdout[-6000:]
        return done.stdout

    def install(self, name, requirement, **env):
        """Install into a new, empty environment. Returns its programs' folder and pip's log."""
        programs = self.root / name / "bin"
        self.run(sys.executable, "-m", "venv", "--without-pip", programs.parent)
        pip = [sys.executable, "-m", "pip", "--python", programs / "python"]
        log = self.run(*pip, "install", "-v", "--no-compile", "--no-cache-dir", requirement, **env)
        return programs, log


@pytest.fixture(scope="session")
def workspace(tmp_path_factory):
    """Holds the working tree, uncommitted changes included, as a repository of its own."""
    space = Workspace(tmp_path_factory.mktemp("packaging").resolve())
    names = space.run("git", "-C", CHECKOUT, "ls-files", "-z", "-co", "--exclude-standard")
    for name in filter(None, names.split("\0")):
        if os.path.lexists(CHECKOUT / name):
            (space.source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, space.source / name, follow_symlinks=False)
    git = ["git", "-C", space.source, "-c", "user.name=test", "-c", "user.email=test@test.invalid"]
    space.run(*git, "init")
    space.run(*git, "add", ".")
    space.run(*git, "commit", "--no-gpg-sign", "-m", "Snapshot")
    return space


@pytest.fixture(scope="session")
def downloads(workspace):
    """Variables that confine pip to the requirements, fetched once. Nothing else uses the index."""
    config = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())
    requirements = config["build-system"]["requires"] + config["project"]["dependencies"]
    folder = workspace.root / "downloads"
    pip = [sys.executable, "-m", "pip"]
    workspace.run(*pip, "download", "--dest", folder, "cmake", "ninja", *requirements)
    return {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(folder)}


@pytest.fixture(scope="session")
def no_system_eigen(workspace):
    """Variables that put a broken Eigen ahead of the system's, for CMake and for the compiler."""
    decoy = workspace.root / "decoy"
    (decoy / "Eigen").mkdir(parents=True)
    (decoy / "Eigen/Core").write_text("#error The system's Eigen was included\n")
    for name in ["Eigen3Config.cmake", "Eigen3ConfigVersion.cmake"]:
        (decoy / name).write_text('message(FATAL_ERROR "The system\'s Eigen was looked for")\n')
    return {"Eigen3_ROOT": str(decoy), "CPLUS_INCLUDE_PATH": str(decoy)}


@pytest.fixture(scope="session")
def sdist(workspace, downloads):
    folder = workspace.root / "sdist"
    build = [sys.executable, "-m", "build", "--sdist", "--outdir", folder]
    workspace.run(*build, workspace.source, **downloads)
    (archive,) = folder.iterdir()
    return archive


@pytest.fixture(scope="session")
def wheel(workspace, sdist, downloads, no_system_eigen):
    folder = workspace.root / "wheel"
    pip = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-cache-dir"]
    workspace.run(*pip, "--wheel-dir", folder, sdist, **downloads, **no_system_eigen)
    (archive,) = folder.iterdir()
    return archive


@pytest.fixture(scope="session")
def wheel_programs(workspace, wheel, downloads):
    """The folder of programs of an environment that holds the wheel."""
    return workspace.install("from-wheel", wheel, **downloads)[0]
