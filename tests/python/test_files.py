"""An output file is replaced whole or not at all."""

import os
import subprocess
import sys

import pytest

from structbreak._output.files import write_atomically

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and /dev/stdout")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "report.html"
    write_atomically(path, "café")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*report\.html"):
        write_atomically(path, "new")
    assert path.read_text("utf-8") == "café"
    assert list(tmp_path.iterdir()) == [path]


@posix
def test_a_link_and_the_permissions_are_kept(tmp_path):
    path, link = tmp_path / "file", tmp_path / "link"
    path.touch()
    path.chmod(0o640)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o640)


@posix
def test_standard_output_is_added_to(tmp_path):
    log = tmp_path / "log"
    log.write_text("a\n")
    code = (
        "import structbreak._output.files as f; print('b'); f.write_atomically('/dev/stdout', 'c')"
    )
    with log.open("a") as stream:
        subprocess.run([sys.executable, "-c", code], stdout=stream, check=True)
    assert log.read_text() == "a\nb\nc"
