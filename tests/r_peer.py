"""Runs R as a peer. Without R or a package a test is skipped, except in CI, where it fails."""

import os
import shutil
import subprocess
from functools import cache

import pytest

from benchmarks import harness


@cache
def _is_installed(package):
    if shutil.which("Rscript") is None:
        return False
    check = f'quit(status = !nzchar(system.file(package = "{package}")))'
    return subprocess.run(["Rscript", "--vanilla", "-e", check], check=False).returncode == 0


def run_r(code, packages=("strucchange",), **arrays):
    """The numbers that `code` evaluates to, with the packages attached and the arrays named."""
    for package in packages:
        if not _is_installed(package):
            stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
            stop(f"R with the package {package} is not installed")
    attach = "".join(f"suppressPackageStartupMessages(library({name}))\n" for name in packages)
    return harness.run_r(attach + code, **arrays)
