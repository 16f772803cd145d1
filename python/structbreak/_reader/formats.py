"""From a file of any format to rows of cells."""

from __future__ import annotations

import gzip
import io
import re
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from .._base.errors import InputError
from .cells import Grid, as_cell
from .decoding import decode
from .delimited import split_text
from .limits import check_bytes, check_cells
from .workbook import read_workbook

_SUFFIXES = {".xlsx": "Excel", ".xlsm": "Excel", ".dta": "Stata", ".parquet": "Parquet"}
_EXTRAS = {"Excel": "openpyxl", "Parquet": "pyarrow"}
_BLOCK_BYTES = 2**20


def load(path: Path, sheet: str | int | None, encoding: str | None, decimal: str | None) -> Grid:
    try:
        data = _contents(path.expanduser())
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', 0) or error}.") from None
    kind = _format(data, path)
    if sheet is not None and kind != "Excel":
        raise InputError(f"{path} is not an Excel workbook. Leave out --sheet (sheet=).")
    if kind == "text":
        text, guess = decode(data, encoding)
        grid = split_text(text, decimal)
        grid.text, grid.guessed_encoding = text, guess
        return grid
    try:
        with warnings.catch_warnings():
            # These concern styles and extensions, or a cell that is then refused as an error.
            warnings.filterwarnings("ignore", module="openpyxl")
            if kind == "Excel":
                return read_workbook(data, sheet)
            return _read_stata(data) if kind == "Stata" else _read_parquet(data)
    except (InputError, MemoryError):
        raise
    except ImportError:
        raise InputError(
            f"{kind} files need {_EXTRAS[kind]}: pip install 'structbreak[{kind.lower()}]'."
        ) from None
    except Exception as error:  # each library has its own errors for a damaged file
        cause = " ".join(str(error).split())
        raise InputError(f"Cannot read {path} as {kind} ({cause:.200}). Save it again.") from error


def _contents(path: Path) -> bytes:
    check_bytes(path.stat().st_size)
    with path.open("rb") as stream:
        data = b"".join(_blocks(stream, "The file"))  # A pipe does not tell its size.
    if not data.startswith(b"\x1f\x8b"):
        return data
    for _ in _blocks(gzip.GzipFile(fileobj=io.BytesIO(data)), "The unpacked file"):
        pass  # Measuring first keeps none of a file that is too large.
    return gzip.decompress(data)


def _blocks(stream: io.BufferedIOBase, what: str) -> Iterator[bytes]:
    size = 0
    while block := stream.read(_BLOCK_BYTES):
        check_bytes(size := size + len(block), what)
        yield block


def _format(data: bytes, path: Path) -> str:
    """The content decides, since downloads often have the wrong suffix."""
    if data.startswith(b"PK\x03\x04"):
        if b"xl/" in data or _SUFFIXES.get(path.suffix.lower()) == "Excel":
            return "Excel"
        raise InputError(f"{path} is a zip or OpenDocument file. Unpack it, or save it as .xlsx.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or protected workbook. Save it as .xlsx or CSV.")
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        return "Stata"
    if re.match(rb"(?i)\s*(<!doctype|<html|<\?xml|%PDF)", data):
        raise InputError(f"{path} is a web page or a document. Download the data as CSV.")
    if data.startswith(b"PAR1") and b"\x00" in data:
        return "Parquet"
    return _SUFFIXES.get(path.suffix.lower(), "text") if b"\x00" in data[:500] else "text"


def _read_stata(data: bytes) -> Grid:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        frame = pd.read_stata(io.BytesIO(data))
    check_cells(len(frame), frame.size)
    grid = _from_frame(frame)
    if any(warning.category is UnicodeWarning for warning in caught):
        grid.notes.append("Some of the file's text is not UTF-8. It was read as latin-1.")
    if any("%tC" in str(warning.message) for warning in caught):
        grid.notes.append("Times in Stata's format %tC were left as milliseconds since 1960.")
    return grid


def _read_parquet(data: bytes) -> Grid:
    from pyarrow import BufferReader, parquet

    metadata = parquet.read_metadata(BufferReader(data))
    groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
    chunks = [group.column(j) for group in groups for j in range(group.num_columns)]
    check_cells(metadata.num_rows, sum(chunk.num_values for chunk in chunks))
    check_bytes(sum(chunk.total_uncompressed_size for chunk in chunks), "The unpacked file")
    # A text that the file stores once for many rows stays one text.
    texts = [column.path for column in metadata.schema if column.physical_type == "BYTE_ARRAY"]
    file = parquet.ParquetFile(BufferReader(data), read_dictionary=texts)
    return _from_frame(file.read(use_threads=False).to_pandas(use_threads=False))


def _from_frame(frame: pd.DataFrame) -> Grid:
    if any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex):
        frame = frame.reset_index(allow_duplicates=True)
    coded = (column for _, column in frame.select_dtypes("category").items())
    counts = (count for column in coded for count in column.value_counts().items())
    check_bytes(sum(len(str(text)) * count for text, count in counts), "The unpacked file")
    columns = [[as_cell(name), *_cells(column)] for name, column in frame.items()]
    rows = list(map(list, zip(*columns, strict=True)))
    return Grid(rows, [*range(len(rows))], has_schema=True)


def _cells(column: pd.Series[Any]) -> list[object]:
    if not isinstance(column.dtype, pd.CategoricalDtype):
        return list(map(as_cell, column))
    levels = [*map(as_cell, column.cat.categories), ""]  # A missing value has the code -1.
    return [levels[code] for code in column.cat.codes]
