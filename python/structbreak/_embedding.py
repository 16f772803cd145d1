"""Where the installed package keeps its C++ library."""

from pathlib import Path

from . import _core

# Anchored on the extension, which is also right for an editable install.
_ROOT = Path(_core.__file__).parent


def get_include() -> list[str]:
    """The include directories of the C++ library and of the Eigen that it was built with.

    Compile with ``-DEIGEN_MAX_ALIGN_BYTES=64``, as the CMake target does.
    """
    include = _ROOT / "include"
    return [str(include), str(include / "structbreak" / "third_party")]


def get_cmake_dir() -> str:
    """The value of ``structbreak_DIR`` for CMake's ``find_package(structbreak)``."""
    return str(_ROOT / "lib" / "cmake" / "structbreak")
