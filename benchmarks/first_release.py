"""Release 0.1.0, built from the repository's history, as a yardstick in the same run."""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.harness import Timing

COMMIT = "3d2d619"
ROOT = Path(__file__).parents[1]
INSTALLED = ROOT / "build" / "first-release"
SCRIPT = """
import pickle, sys, numpy, structbreak as sb
from benchmarks.harness import time_python
assert sb.__file__.startswith(sys.argv[1])
globals().update(numpy.load(sys.argv[2]))
sys.stdout.buffer.write(pickle.dumps(time_python(lambda: {expression}, "structbreak 0.1.0")))
"""


def install() -> None:
    with tempfile.TemporaryDirectory() as source:
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-build-isolation"]
        subprocess.run([*pip, "--no-deps", "--target", INSTALLED, source], check=True)


def time_first_release(expression: str, **arrays: ArrayLike) -> Timing:
    """`expression` sees `sb` and the arrays, and must give plain numbers."""
    if not INSTALLED.exists():
        install()
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "arrays.npz")
        np.savez(data, **arrays)
        command = [sys.executable, "-c", SCRIPT.format(expression=expression), INSTALLED, data]
        paths = {"PYTHONPATH": os.pathsep.join(map(str, (INSTALLED, ROOT)))}
        return pickle.loads(subprocess.check_output(command, env=os.environ | paths))
