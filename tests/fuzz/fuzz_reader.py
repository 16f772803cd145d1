"""Feed `read_data` damaged files for some seconds of CPU time.

A finding is any outcome but a table or an InputError, a warning, or a slow case. Case i depends on
the seed and i alone, and the first file of each kind of finding is kept.
"""

import argparse
import bz2
import datetime
import decimal
import faulthandler
import gzip
import html
import io
import lzma
import os
import random
import re
import resource
import signal
import sys
import tempfile
import traceback
import warnings
import zipfile
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

import structbreak as sb

LAYOUTS = Path(__file__).parents[1] / "data" / "layouts"
SLOW_SECONDS = 3
MEMORY_BYTES = 4 * 2**30
TABLES = [
    "date,y,x|1984Q1,1.5,3|1984Q2,-2.25,4|1984Q3,30,.|1984Q4,4.75 p,6",
    "Title||Source:,Office|date,y|2020-01-31,1|2020-02-03,2|2020-02-04,3|Total,6||1) A note",
    "date,y|2020-01-01 10:00:00,1.25|2020-01-01 11:00:00,2|2020-01-01 12:00:00,3e-2",
    "date,y|1/2/20,1.234|2/2/20,987|13/2/20,(1.120)",
    "id,year,y|a,2000,1|a,2001,2|b,2000,3|b,2001,4",
    "id,code,2000,2001,2002|a,A,1,2,:|b,B,4,5 b,6",
    "year,month,y|2020,Jan,1|,Feb,2|2021,Mar,3|2021,Apr,4",
    "year,Q1,Q2,Q3,Q4|2000,1,2,3,4|2001,5,6,7,",
    "date,y|1984,1|1985,2|1984 Q1,3|1984 Q2,4",
    "date,y|43831,1|43862,2|43891,3",
    "date,y|1984.25,1|1984.5,2|1984.75,3|1985,4",
    "y|1|2||4",
    ",Real,,Real|,pay,Jobs,cost|Code,01,02,03|date,a,b,c|H31.3,1,2-,3|R1.5,4,***,6|R1.6,7,-,9",
    "One|,a,b|201701,1,2|201702,3,4|201703,5,6||Two|,a,b|2017,1,2|2018,3,4|2019,5,6",
    ",2020,,,,2021|,Q1,Q2,Q3,Q4,Q1|a 1,1,2,3,4,5|b,6,7,8,9,10||1,A footnote",
    "id,2000 a,2000 b,2001 a,2001 b,2002 a,2002 b|p,1,2,3,4,5,6|q,7,8,9,-99.99,1,2",
    "# A comment|# year period y|2000,S01,1|2000,S02,2|2000,S03,3|2001,S01,4",
    "a,b|1985,1.5,2|1986,2.5,3|1987,3.5,4",
]
TEXTS = [
    *("0", "-1", "1e999", "1e-999", "inf", "nan", "NA", ".", ":", "-", "%", "$5", "5%", "(5)"),
    *("1,5", "1.234,5", "1'000", "1 000", "²", "\u0663", "\uff11\uff19\uff18\uff14", "é", "国"),
    *("date", "year", "month", "y", "id", "Total", "sep=;", "Q1", "M13", "Jan", "=A1", "#N/A"),
    *("1984", "1984Q5", "1984:1", "1984/85", "1984H2", "2020-W53", "2020-13", "1960 [YR1960]"),
    *("0000-00-00", "1000-01-01", "2999-12-31", "9999-12-31", "31.02.2020", "00/00/00"),
    *("2020-01-01T23:59:99+99:99", "2020-01-01 12:00 pm", "2020-01-01T00:00Z"),
    *("", " ", '"', "\n", "\r", "\0", "\ufeff", "# a", "a,b\\time"),
]
VALUES = [
    *(None, True, 0, -1, 1984, 2**63, 10**30, 1.5, 1984.25, 1e308, float("inf"), float("nan")),
    *(datetime.date(1, 1, 1), datetime.datetime(2020, 1, 1, 12), datetime.date(9999, 12, 31)),
    *(datetime.time(12), datetime.timedelta(days=3), decimal.Decimal("1.5")),
]
COLUMNS = [
    lambda n: pd.date_range("2020-10-25", periods=n, freq="h", tz="Europe/Paris"),
    lambda n: pd.date_range("2020", periods=n, freq="ns"),
    lambda n: pd.period_range("2020", periods=n, freq="W"),
    lambda n: pd.period_range("2020", periods=n, freq="Q-MAR"),
    lambda n: pd.interval_range(0, periods=n),
    lambda n: pd.Categorical(["a", None] * n)[:n],
    lambda n: pd.array([1, None] * n, dtype="Int64")[:n],
    lambda n: np.arange(n, dtype="float32") / 10,
    lambda n: np.arange(n).astype("datetime64[Y]").astype("datetime64[s]") + 2**40,
    lambda n: [[1, 2]] * n,
    lambda n: [{"a": 1}] * n,
    lambda n: [b"\xff"] * n,
]
NAMES = ["y", "x", "date", "year", "id", "a", "value", "column 1", ""]
OPTIONS = {
    "column": [*NAMES, ["y", "y"], ["date", "y"], []],
    "time": NAMES,
    "entity": NAMES,
    "where": [{"id": "a"}, {"year": 2000}, {"y": ""}, {"2000": 1}],
    "sheet": [1, 2, "Sheet"],
    "encoding": ["utf-8", "utf-16", "cp1252", "utf-7", "idna", "hex", ""],
    "decimal": [".", ","],
    "dayfirst": [True, False],
    "table": [1, 2, "One", ""],
    "member": [1, "a.csv", "b"],
    "dash": ["zero", "missing"],
    "na_values": [-99.99, "x", ["1", "é"], ""],
    "frequency": ["annual", "Quarterly", "monthly", "daily"],
}


def some_text(rng):
    return rng.choice(TEXTS) * rng.choices([1, 2, 20, 20_000], [90, 5, 3, 2])[0]


def some_rows(rng):
    """One of the tables, with a few cells, rows or columns changed."""
    rows = [line.split(",") for line in rng.choice(TABLES).split("|")]
    for _ in range(rng.randrange(4)):
        row = rng.choice(rows)
        at = rng.randrange(len(row) + 1)
        match rng.randrange(8):
            case 0:
                rows.insert(rng.randrange(len(rows)), list(row))
            case 1:
                rows = [other for other in rows if other is not row] or rows
            case 2:
                rows += [line.split(",") for line in rng.choice(TABLES).split("|")]
            case 3:
                cells = rng.choice([[], [some_text(rng)], row[at : at + 1] * 2])
                rows[1:] = [other[:at] + cells + other[at + 1 :] for other in rows[1:]]
            case 4:
                rows = [other[:at] + other[at + 1 :] for other in rows]
            case 5:
                row[at : at + 1] = ["".join(row[at : at + 1]) + some_text(rng)]
            case _:
                row[at : at + 1] = [some_text(rng)]
    return rows


def typed(rng, text):
    if rng.random() < 0.03:
        return rng.choice(VALUES)
    for convert in (int, float, datetime.datetime.fromisoformat):
        try:
            return convert(text)
        except ValueError:
            continue
    return text or None


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        patch = rng.choice([b"", b"\xff\xff\xff\x7f", rng.randbytes(1), some_text(rng).encode()])
        data[at : at + rng.choice([len(patch)] * 6 + [0, 1, len(data)])] = patch
    return bytes(data)


def text_file(rng, rows=None):
    separator, end = rng.choice(",,,;\t| "), rng.choice(["\n", "\r\n", "\r"])
    text = end.join(separator.join(row) for row in rows or some_rows(rng))
    return text.encode(rng.choice(["utf-8"] * 6 + ["utf-8-sig", "utf-16", "cp1252"]), "replace")


def long_file(rng):
    """Long enough for the compiled parser."""
    dates = pd.date_range("1990", periods=3000).strftime(rng.choice(["%F", "%d/%m/%Y", "%Y%m%d"]))
    rows = [["date", "y", "x"], *([d, f"{rng.random():.4f}", str(t)] for t, d in enumerate(dates))]
    for _ in range(rng.randrange(3)):
        at = rng.randrange(4)
        rng.choice(rows)[at : at + 1] = rng.choice([[], [some_text(rng)]])
    return text_file(rng, rows)


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def packed(rng):
    data = rng.choice([text_file] * 5 + [stata, packed])(rng)
    if rng.random() < 0.5:
        return rng.choice([partial(gzip.compress, mtime=0), bz2.compress, lzma.compress])(data)
    return zipped(dict.fromkeys(rng.sample(["a.csv", "b", "d/", "readme.txt", "../c"], 2), data))


def open_document(rng):
    def cell(text):
        value = typed(rng, text)
        repeats = rng.choices([1, 2, 16_000, 2**31], [300, 5, 1, 1])[0]
        kind = f'"float" o:value="{value}"' if isinstance(value, int | float) else '"string"'
        return (
            f'<table:table-cell table:number-columns-repeated="{repeats}" o:value-type={kind}>'
            f"<text:p>{html.escape(text)}</text:p></table:table-cell>"
        ).replace(" o:", " office:")

    rows = (
        f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in some_rows(rng)
    )
    sheet = f'<table:table table:name="Sheet">{"".join(rows)}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:spreadsheet>{sheet}</office:spreadsheet>",
        }
    )


def old_workbook(rng):
    return damaged(rng, (LAYOUTS / "old_workbook.xls").read_bytes())


def r_file(rng):
    return damaged(rng, gzip.decompress((LAYOUTS / "frame.rds").read_bytes()))


def workbook(rng):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for sheet in [book.active, *(book.create_sheet() for _ in range(rng.random() < 0.2))]:
        for row in some_rows(rng):
            sheet.append([typed(rng, text.replace("\0", "")) for text in row])
    book.save(stream)
    with zipfile.ZipFile(stream) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice(["xl/worksheets/sheet1.xml", rng.choice(list(parts))])
    if rng.random() < 0.6:
        spot = rng.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', parts[name])))
        patch = rng.choice(["XFD1048576", "A1:XFD1048576", "99999999999", "e", some_text(rng)])
        parts[name] = parts[name][: spot.start()] + patch.encode() + parts[name][spot.end() :]
    parts.pop("docProps/core.xml")  # It holds the time of day.
    return zipped(parts)


def some_frame(rng):
    names, *rows = some_rows(rng)
    frame = pd.DataFrame([[typed(rng, text) for text in row] for row in rows])
    frame.columns = [names[j] if j < len(names) else f"c{j}" for j in frame]
    for name in frame.columns[frame.dtypes == "object"]:
        frame[name] = frame[name].map(str)
    if rng.random() < 0.4:
        frame[rng.choice(NAMES)] = rng.choice(COLUMNS)(len(frame))
    return frame.set_index(frame.columns[0]) if rng.random() < 0.3 else frame


def stata(rng):
    stream, version = io.BytesIO(), rng.choice([114, 117, 118, 119])
    some_frame(rng).to_stata(stream, version=version, time_stamp=datetime.datetime(2020, 1, 1))
    style = rng.choice([b"%9.0g", b"%td\0\0", b"%tq\0\0", b"%tw\0\0", b"%ty\0\0", b"%tC\0\0"])
    return stream.getvalue().replace(b"%9.0g", style, 1).replace(b"%12.0g", style + b"\0", 1)


def parquet(rng):
    return some_frame(rng).to_parquet(compression=rng.choice([None, "snappy"]))


# The last three are read in processes of their own, which are slow to start.
FORMATS = {text_file: 140, long_file: 8, packed: 20, workbook: 20, stata: 20, parquet: 20}
FORMATS |= {open_document: 6, old_workbook: 6, r_file: 1}


def case(seed, number):
    """The format's name, the file and the options."""
    rng = random.Random(f"{seed} {number}")
    (write,) = rng.choices(list(FORMATS), list(FORMATS.values()))
    data = None
    while data is None:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                data = write(rng)
        except Exception:  # The format cannot hold this table.
            continue
    options = {name: rng.choice(values) for name, values in OPTIONS.items() if rng.random() < 0.05}
    return write.__name__, damaged(rng, data) if rng.random() < 0.3 else data, options


class Slow(BaseException):
    """Not an Exception, which the reader would report as a damaged file."""


def interrupt(*_):
    raise Slow


def outcome(path, options):
    """One of "table" and "refused", or else a finding and its place."""
    signal.setitimer(signal.ITIMER_PROF, SLOW_SECONDS)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            frame = sb.read_data(path, **options)
            is_table = frame.size and frame.index.is_unique and frame.index.is_monotonic_increasing
            found = "table" if is_table else "an empty, unsorted or repeated index"
        except sb.InputError as error:
            found = "out of memory" if "memory" in str(error) else "refused"
        except (Exception, Slow) as error:
            calls = traceback.extract_tb(error.__traceback__)
            last = [call for call in calls if "structbreak" in call.filename][-1]
            found = f"{type(error).__name__} at {Path(last.filename).name}:{last.lineno}"
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    return f"{caught[0].category.__name__}: {caught[0].message!s:.40}" if caught else found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    faulthandler.enable()
    signal.signal(signal.SIGPROF, interrupt)
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    folder = Path(tempfile.mkdtemp(prefix="fuzz-reader-"))
    print(f"Findings, and the last input after a crash, are kept in {folder}", flush=True)
    counts, findings, end = Counter(), Counter(), sum(os.times()[:4]) + arguments.seconds
    while sum(os.times()[:4]) < end:  # The time of child processes counts.
        number = counts.total()
        kind, data, options = case(arguments.seed, number)
        (folder / "input").write_bytes(data)
        found = outcome(folder / "input", options)
        if found not in ("table", "refused"):
            if found not in findings:
                (folder / "input").rename(folder / str(number))
                print(f"Case {number} ({kind}, {options}): {found}", flush=True)
            findings[found] += 1
        counts[kind, "finding" if found in findings else found] += 1
    print(*(f"{kind}, {found}: {n}" for (kind, found), n in sorted(counts.items())), sep="\n")
    print(f"{counts.total()} inputs, {findings.total()} findings")
    return bool(findings)


if __name__ == "__main__":
    sys.exit(main())
