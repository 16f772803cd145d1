"""A file that is too large, or claims to be, is refused before it fills the memory."""

import gzip
import io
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
