"""Finds R and the C++ runner. Without one a test is skipped, or with STRUCTBREAK_STRICT fails.

R finds the package through R_LIBS, and STRUCTBREAK_PARITY_RUNNER is the path of the program that
the CMake target structbreak_parity builds.
"""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

RSCRIPT = ["Rscript", "--vanilla"]


def _absent(reason):
    (pytest.fail if os.environ.get("STRUCTBREAK_STRICT") else pytest.skip)(reason)


def require_r(*packages):
    check = "quit(status = !all(nzchar(sapply(commandArgs(TRUE), \\(p) system.file(package = p)))))"
    if not shutil.which("Rscript") or subprocess.run([*RSCRIPT, "-e", check, *packages]).returncode:
        _absent(f"R with {' and '.join(packages)} is not installed; see R_LIBS")


def cpp_runner():
    program = shutil.which(os.environ.get("STRUCTBREAK_PARITY_RUNNER", ""))
    if program is None:
        _absent("STRUCTBREAK_PARITY_RUNNER does not name the program structbreak_parity")
    return Path(program)
