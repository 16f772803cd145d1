"""From a file of any format but text to rows of cells."""

from __future__ import annotations

import io
import re
import threading
import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from .._base.errors import InputError
from .archives import zip_kind
from .cells import Grid, as_cell
from .isolated import read_isolated
from .limits import check_bytes, check_cells
from .workbook import read_other_workbook, read_workbook

WORKBOOKS = ("Excel", "Excel 97", "OpenDocument")
_SUFFIXES = {".xlsx": "Excel", ".xlsm": "Excel", ".dta": "Stata", ".parquet": "Parquet"}
_EXTRAS = {"Excel": ("openpyxl", "excel"), "Parquet": ("pyarrow", "parquet"), "R": ("rdata", "r")}
# Python's warning filters belong to the process, so two threads would restore each other's.
_WARNINGS_LOCK = threading.Lock()


def format_of(data: bytes, path: Path) -> str:
    """The content decides, since downloads often have the wrong suffix."""
    if kind := zip_kind(data, path):
        if kind == "archive":
            raise InputError(f"{path} is a zip file within another packed file. Unpack that first.")
        return kind
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "Excel 97"
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        return "Stata"
    if re.match(rb"(RDX[23]\n)?X\n\x00\x00\x00[\x02\x03]", data):
        return "R"
    if re.match(rb"(?i)\s*(<!doctype|<html|<\?xml|%PDF)", data):
        raise InputError(f"{path} is a web page or a document. Download the data as CSV.")
    if data.startswith(b"PAR1") and b"\x00" in data:
        return "Parquet"
    return _SUFFIXES.get(path.suffix.lower(), "text") if b"\x00" in data[:500] else "text"


def read_binary(data: bytes, kind: str, path: Path, sheet: str | int | None) -> Grid:
    try:
        if kind == "R":
            return _read_r(data)
        if kind in WORKBOOKS[1:]:
            return read_other_workbook(data, sheet)
        if kind == "Parquet":
            return _read_parquet(data)
        with _WARNINGS_LOCK, warnings.catch_warnings():
            # These concern styles and extensions, or a cell that is then refused as an error.
            warnings.filterwarnings("ignore", module="openpyxl")
            return read_workbook(data, sheet) if kind == "Excel" else _read_stata(data)
    except (InputError, MemoryError):
        raise
    except ImportError:
        package, extra = _EXTRAS.get(kind, ("python-calamine", "excel"))
        other = ' Or, in R: write.csv(readRDS("FILE"), "data.csv").' * (kind == "R")
        raise InputError(
            f"{kind} files need {package}: pip install 'structbreak[{extra}]'.{other}"
        ) from None
    except Exception as error:  # each library has its own errors for a damaged file
        cause = " ".join(str(error).split())
        raise InputError(
            f"Cannot read {path} as {kind} ({cause:.200}). Save it again, without a password, or "
            "as CSV."
        ) from error


def _read_r(data: bytes) -> Grid:
    frame = read_isolated("r", data)
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            "This R file holds no single data frame or ts. In R, save the table with "
            'write.csv(x, "data.csv").'
        )
    check_cells(len(frame), frame.size)
    return _from_frame(frame)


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
