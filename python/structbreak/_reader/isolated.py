"""Runs a reader of a binary format in a process of its own. This file is also that process.

A damaged file can make these libraries ask for any amount of memory, and calamine then aborts
whichever process it is in.
"""

from __future__ import annotations

import contextlib
import io
import os
import pickle
import subprocess
import sys
from typing import Any

_MEMORY_BYTES = 3 * 2**30


def read_isolated(reader: str, data: bytes, most_cells: int = 0) -> Any:
    """Raises what the reader raised as an ImportError, or else as a ValueError."""
    paths = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    start = "import runpy, sys; del sys.path[0]; runpy.run_path(sys.argv[1], run_name='__main__')"
    command = [sys.executable, "-W", "ignore", "-c", start, __file__, reader, str(most_cells)]
    done = subprocess.run(
        command, input=data, capture_output=True, env=os.environ | paths, check=False
    )
    if done.returncode != 0:
        raise ValueError("it is damaged, or too large")
    outcome, value = pickle.loads(done.stdout)
    if outcome != "read":
        raise (ImportError if outcome == "absent" else ValueError)(value)
    return value


def _sheets(data: bytes, most_cells: int) -> dict[str, list[list[Any]] | int]:
    """Each sheet's rows from A1 without their empty ends, or its size if that is too large."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: dict[str, list[list[Any]] | int] = {}
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        size = (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        sheets[name] = (
            size
            if size > most_cells
            else list(map(_trimmed, sheet.to_python(skip_empty_area=False)))
        )
    return sheets


def _trimmed(row: list[Any]) -> list[Any]:
    if row.count("") == len(row):
        return []
    return row[: next(j for j in range(len(row), 0, -1) if row[j - 1] != "")]


def _r_frame(data: bytes) -> Any:
    import pandas as pd
    import rdata

    def moments(unit: Any) -> Any:
        def convert(values: Any, attributes: Any) -> Any:
            stamps = pd.to_datetime(pd.Series(values, dtype=float), unit=unit, utc=True)
            return (
                stamps.dt.tz_convert(next(iter(attributes.get("tzone", ())), "") or "UTC")
                .dt.tz_localize(None)
                .to_numpy()
            )

        return convert

    def series(values: Any, attributes: Any) -> Any:
        start, _, frequency = attributes["tsp"]
        frame = pd.DataFrame(
            values.to_pandas() if hasattr(values, "to_pandas") else {"value": values}
        )
        return frame.set_axis(
            pd.Index([start + t / frequency for t in range(len(frame))], name="date")
        )

    classes = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": moments("D"),
        "POSIXct": moments("s"),
        "ts": series,
    }
    parsed = rdata.parser.parse_data(data, extension=".rda" if data.startswith(b"RDX") else ".rds")
    held = rdata.conversion.convert(parsed, classes)
    if isinstance(held, dict) and data.startswith(b"RDX") and len(held) == 1:
        (held,) = held.values()
    if not isinstance(held, pd.DataFrame):
        return None
    return held if held.index.name or held.index.dtype.kind in "iu" else held.rename_axis("row")


def _main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    data, (reader, most_cells) = sys.stdin.buffer.read(), sys.argv[2:]
    try:
        answer = ("read", _r_frame(data) if reader == "r" else _sheets(data, int(most_cells)))
    except Exception as error:  # The parent words it for the user.
        answer = (
            "absent" if isinstance(error, ImportError) else "failed",
            str(error) or type(error).__name__,
        )
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    _main()
