"""Writes output files so that a failure leaves what was there."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
import sys
import uuid
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], data: str | bytes) -> None:
    """Replace a file in one step, keeping its permissions and any link to it. Text is UTF-8."""
    content = data.encode() if isinstance(data, str) else data
    try:
        _write(Path(path), content)
    except OSError as error:
        # The user knows nothing of the temporary file, so the error names theirs.
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error


def _write(path: Path, content: bytes) -> None:
    try:
        status = path.stat()
    except FileNotFoundError:
        _replace(path.resolve(), content, None)
        return
    if (descriptor := _standard_stream(status)) is not None:
        # Opening /dev/stdout anew would empty a file that the shell is appending to.
        (sys.stdout if descriptor == 1 else sys.stderr).flush()
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(content)
    elif not stat.S_ISREG(status.st_mode):
        path.write_bytes(content)
    elif os.access(path, os.W_OK):
        _replace(path.resolve(), content, stat.S_IMODE(status.st_mode))
    else:
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def _standard_stream(status: os.stat_result) -> int | None:
    """The descriptor of standard output or error, if it is this file."""
    for descriptor in (1, 2):
        with contextlib.suppress(OSError):
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _replace(target: Path, content: bytes, mode: int | None) -> None:
    temporary = target.with_name(f".structbreak-{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("xb") as stream:
            if mode is not None:
                temporary.chmod(mode)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
