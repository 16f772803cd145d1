"""The bytes of a file, unpacked if need be. Sizes are checked before the memory is taken."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from .._base.errors import InputError
from .limits import check_bytes
from .names import choose, name_listing

_BLOCK_BYTES = 2**20
_PACKINGS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_NO_TABLE = re.compile(
    r"(?i)(^|/)(__MACOSX|\.)|metadata|read_?me|licen[cs]e|\.(pdf|html?|docx?|png|xml|json|md)$"
)
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)


def contents(path: Path, member: str | int | None, notes: list[str]) -> tuple[bytes, Path]:
    """With the name that they go by."""
    try:
        check_bytes(path.expanduser().stat().st_size)
        with path.expanduser().open("rb") as stream:
            # A pipe does not tell its size.
            data = (
                stream.read()
                if path.expanduser().is_file()
                else b"".join(_blocks(stream, "The file"))
            )
        if zip_kind(data, path) == "archive":
            data, path = _member(data, member, notes)
        elif member is not None:
            raise InputError(f"{path} is not a zip file. Leave out --member (member=).")
        return _unpacked(data), path
    except InputError:
        raise
    except (*_DAMAGE, ValueError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', 0) or error}.") from None


def zip_kind(data: bytes, path: Path) -> str | None:
    """ "Excel", "OpenDocument" or "archive"; None if it is no zip file."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (*_DAMAGE, ValueError):
        return "Excel" if b"xl/" in data or path.suffix.lower() in (".xlsx", ".xlsm") else "archive"
    if any(name.startswith("xl/") for name in names):
        return "Excel"
    return "OpenDocument" if "content.xml" in names else "archive"


def check_parts(parts: list[zipfile.ZipInfo], what: str) -> None:
    """zipfile unpacks no more of a deflated part than its entry declares."""
    check_bytes(sum(part.file_size for part in parts), what)
    if any(
        part.flag_bits & 1 or part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        for part in parts
    ):
        raise InputError("The file has a password or an unusual compression. Unpack it first.")


def _member(data: bytes, wanted: str | int | None, notes: list[str]) -> tuple[bytes, Path]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = [part for part in archive.infolist() if not part.filename.endswith("/")]
    tables = [part for part in parts if not _NO_TABLE.search(part.filename)] or parts
    names = [part.filename for part in tables]
    if wanted is not None:
        names += [part.filename for part in parts if part not in tables]
        part = archive.getinfo(names[choose(names, wanted, "member")])
    elif len(tables) == 1:
        (part,) = tables
    elif not tables:
        raise InputError("The zip file is empty. Download it again.")
    else:
        raise InputError(
            f"The zip file holds several files: {name_listing(names, 30)}. Choose with "
            "--member (member=)."
        )
    check_parts([part], "The unpacked file")
    notes.append(f"{part.filename!r} was read from the zip file.")
    return b"".join(_blocks(archive.open(part), "The unpacked file")), Path(
        PurePosixPath(part.filename).name
    )


def _unpacked(data: bytes) -> bytes:
    for mark, opened in _PACKINGS.items():
        if re.match(mark, data):
            for _ in _blocks(opened(io.BytesIO(data)), "The unpacked file"):
                pass  # Measuring first keeps none of a file that is too large.
            return bytes(opened(io.BytesIO(data)).read())
    return data


def _blocks(stream: Any, what: str) -> Iterator[bytes]:
    size = 0
    while block := stream.read(_BLOCK_BYTES):
        check_bytes(size := size + len(block), what)
        yield block
