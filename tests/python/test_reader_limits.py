"""A file that is too large, or claims to be, is refused before it fills the memory."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

import structbreak as sb
from structbreak._reader import limits, source

pytest.importorskip("openpyxl")
pytest.importorskip("pyarrow")

FRAME = pd.DataFrame({"year": range(1001, 2001), "y": 1.5})
WRITERS = {
    "csv": lambda path: FRAME.to_csv(path, index=False),
    "spaces": lambda path: FRAME.to_csv(path, index=False, sep=" "),
    "gzip": lambda path: path.write_bytes(gzip.compress(FRAME.to_csv(index=False).encode())),
    "excel": lambda path: FRAME.to_excel(path, index=False),
    "stata": lambda path: FRAME.to_stata(path, write_index=False),
    "parquet": lambda path: FRAME.to_parquet(path, compression="gzip", use_dictionary=False),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data.xlsx"


def test_a_large_file_is_refused_by_its_size(path):
    with path.open("wb") as stream:
        stream.truncate(500_000_001)
    with pytest.raises(sb.InputError, match="limit of 500 MB"):
        sb.read_data(path)


@pytest.mark.parametrize("kind", ["gzip", "excel", "parquet"])
def test_the_unpacked_size_counts(path, monkeypatch, kind):
    WRITERS[kind](path)
    monkeypatch.setattr(limits, "MOST_BYTES", path.stat().st_size)
    with pytest.raises(sb.InputError, match=r"unpacked .* larger than the limit"):
        sb.read_data(path)


def test_a_text_stored_once_counts_for_each_row(path):
    FRAME.assign(name=pd.Categorical.from_codes([0] * len(FRAME), ["x" * 600_000])).to_parquet(path)
    with pytest.raises(sb.InputError, match="unpacked file is larger"):
        sb.read_data(path)


@pytest.mark.parametrize("kind", WRITERS)
def test_cells_are_counted_in_every_format(path, monkeypatch, kind):
    WRITERS[kind](path)
    monkeypatch.setattr(limits, "MOST_CELLS", FRAME.size + 2)
    assert len(sb.read_data(path)) == len(FRAME)
    monkeypatch.setattr(limits, "MOST_CELLS", FRAME.size - 1)
    with pytest.raises(sb.InputError, match="limit of 1,999 cells"):
        sb.read_data(path)


def test_empty_lines_count_as_rows(path):
    path.write_bytes(b"\n" * 5_000_001)
    with pytest.raises(sb.InputError, match="limit of 5,000,000 rows"):
        sb.read_data(path)


def test_running_out_of_memory_is_explained(path, monkeypatch):
    def exhaust(*_):
        raise MemoryError

    WRITERS["csv"](path)
    monkeypatch.setattr(source, "split_text", exhaust)
    with pytest.raises(sb.InputError, match="not enough memory"):
        sb.read_data(path)


def write_sheet(path, old, new):
    """A workbook of two years, with a change to its sheet's XML."""
    stream = io.BytesIO()
    FRAME.head(2).to_excel(stream, index=False, engine="openpyxl")
    with zipfile.ZipFile(stream) as source, zipfile.ZipFile(path, "w") as target:
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))


def last_row(content):
    return b"</sheetData>", b'<row r="1048576"><c r="XFD1048576">%s</c></row></sheetData>' % content


@pytest.mark.parametrize(
    "change",
    [(b"A1:B3", b"A1:XFD1048576"), (b"A1:B3", b"A1"), last_row(b"")],
    ids=["too large", "too small", "an empty last cell"],
)
def test_a_sheet_is_as_large_as_its_values(path, change):
    write_sheet(path, *change)
    assert sb.read_data(path)["y"].to_dict() == {1001: 1.5, 1002: 1.5}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (last_row(b"<v>1</v>"), "16,384 columns and 1,048,576 rows.*stray cell"),
        ((b'<row r="3"', b'<row r="99999999999"'), "more rows than Excel allows"),
    ],
)
def test_a_far_cell_is_refused(path, change, message):
    write_sheet(path, *change)
    with pytest.raises(sb.InputError, match=message):
        sb.read_data(path)


def test_damaged_files_give_a_table_or_an_input_error(path):
    from fuzz.fuzz_reader import case

    outcomes = set()
    for number in range(150):
        _, data, options = case(0, number)
        path.write_bytes(data)
        try:
            outcomes.add(type(sb.read_data(path, **options)))
        except sb.InputError:
            outcomes.add(sb.InputError)
    assert outcomes == {pd.DataFrame, sb.InputError}


BOMB = """
import os, resource, sys
import structbreak as sb
cap = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGE_SIZE") + 2**27
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for name in sys.argv[1:]:
    try:
        sb.read_data(name)
    except sb.InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="The cap on memory is Linux's.")
def test_an_archive_that_unpacks_past_the_limit_takes_no_memory(tmp_path):
    block = b"1" * 2**24
    for name, pack in (("gz", gzip.compress), ("bz2", bz2.compress), ("xz", lzma.compress)):
        (tmp_path / name).write_bytes(pack(block) * 600)  # Streams may follow one another.
    for name, part in (("zip", "a.csv"), ("xlsx", "xl/a.xml"), ("ods", "content.xml")):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(part, block)
            archive.filelist[0].file_size = 2**30
    files = sorted(tmp_path.iterdir())
    out = subprocess.check_output([sys.executable, "-c", BOMB, *files], text=True)
    assert out.count("larger than the limit of 500 MB") == len(files)


def test_a_zip_file_that_understates_its_size_is_not_unpacked(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", b"1\n" * 2**20)
        archive.filelist[0].file_size = 100
    with pytest.raises(sb.InputError, match="Cannot read"):
        sb.read_data(path)
