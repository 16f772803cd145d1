"""A C++ program can use the library by each documented route."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

COMPILE = [os.environ.get("CXX", "c++"), "-std=c++17", "-fsyntax-only", "-x", "c++"]
# The wheel's Eigen, from this interpreter's cmeel-eigen, so that all builds share their objects.
SAME_EIGEN = ["-DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON", f"-DPython_EXECUTABLE={sys.executable}"]
FLAGS = pytest.mark.parametrize("flags", ["", "-march=native"], ids=["baseline", "native"])


def build(workspace, source, name, *options, **env):
    folder = workspace.source / name
    unoptimised = ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O0 -DNDEBUG"]
    # Make compiles a subdirectory from within its own folder, so ccache sees the same paths.
    configure = ["cmake", "-G", "Unix Makefiles", "-S", workspace.source / source, "-B", folder]
    workspace.run(*configure, *unoptimised, *options, **env)
    workspace.run("cmake", "--build", folder, **env)
    return folder


def assert_example_finds_its_shift(workspace, name, *options, **env):
    folder = build(workspace, "cpp/examples", name, *options, **env)
    printed = dict(line.split(": ") for line in workspace.run(folder / "find_shift").splitlines())
    assert printed["observations before the break"] == "60"
    assert 0 < float(printed["p-value"]) < 0.01


@pytest.fixture(scope="module")
def prefix(workspace):
    folder = build(workspace, ".", "build/library", *SAME_EIGEN)
    workspace.run("cmake", "--install", folder, "--prefix", workspace.root / "staged")
    # An installed library must not depend on where it was built or first put.
    folder.rename(folder.with_name("moved"))
    return (workspace.root / "staged").rename(workspace.root / "prefix")


@pytest.fixture(scope="module")
def ask_wheel(workspace, wheel_programs):
    def ask(expression):
        code = f"import structbreak as sb; print({expression}, sep='\\n')"
        return workspace.run(wheel_programs / "python", "-c", code).splitlines()

    return ask


@FLAGS
def test_example_against_the_installed_library(workspace, prefix, flags):
    options = [f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_CXX_FLAGS={flags}"]
    assert_example_finds_its_shift(workspace, f"build/installed{flags}", *options)


@FLAGS
def test_example_against_the_wheel(workspace, ask_wheel, no_system_eigen, flags):
    (config,) = ask_wheel("sb.get_cmake_dir()")
    options = [f"-Dstructbreak_DIR={config}", f"-DCMAKE_CXX_FLAGS={flags}"]
    assert_example_finds_its_shift(workspace, f"build/wheel{flags}", *options, **no_system_eigen)


@FLAGS
def test_example_with_the_library_as_a_subdirectory(workspace, flags):
    # The flags go to the program alone, so that the two cases share one build of the library.
    hook = workspace.root / "program_flags.cmake"
    hook.write_text(f"cmake_language(DEFER CALL target_compile_options find_shift PRIVATE {flags})")
    options = [
        f"-DSTRUCTBREAK_SOURCE={workspace.source}",
        f"-DCMAKE_PROJECT_structbreak_example_INCLUDE={hook}",
    ]
    assert_example_finds_its_shift(workspace, "build-parent", *options, *SAME_EIGEN)


def test_each_public_header_compiles_alone_without_python(workspace, ask_wheel):
    include, eigen = ask_wheel("*sb.get_include()")
    command = [*COMPILE, "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-DEIGEN_MAX_ALIGN_BYTES=64"]
    command += ["-I", include, "-isystem", eigen, os.devnull, "-include"]
    headers = sorted((workspace.source / "cpp/include/structbreak").glob("*.hpp"))
    assert headers
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda path: workspace.run(*command, f"structbreak/{path.name}"), headers))


@pytest.mark.parametrize("flags", [[], ["-DEIGEN_MAX_ALIGN_BYTES=32"]], ids=["unset", "other"])
def test_another_alignment_is_refused_with_the_remedy(workspace, ask_wheel, flags):
    include, eigen = ask_wheel("*sb.get_include()")
    header = ["-include", "structbreak/mean_shift.hpp", os.devnull]
    done = workspace.attempt(*COMPILE, *flags, "-I", include, "-isystem", eigen, *header)
    assert done.returncode != 0
    assert "-DEIGEN_MAX_ALIGN_BYTES=64" in done.stdout
