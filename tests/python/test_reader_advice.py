"""Each refusal says what to do, and doing just that gives the right table."""

import gzip
import io
import re
import shlex
import zipfile

import pandas as pd
import pytest

import structbreak as sb
from structbreak._cli import _parser
from structbreak._cli._tables import read_table

VALUES = [1.5, 2.5, 0.0, 9.5]
ROWS = "2001,1.5\n2002,2.5\n2003,0\n2004,9.5\n"
CLEAN = "year,y\n" + ROWS


def zipped(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def dated(*dates):
    return "date,y\n" + "".join(f"{d},{v}\n" for d, v in zip(dates, VALUES, strict=True))


def beside(name, *cells):
    return "".join(f"{c},{line}\n" for c, line in zip([name, *cells], CLEAN.split(), strict=True))


@pytest.fixture
def read(tmp_path):
    def read(content, flags=""):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        arguments = _parser().parse_args(["mean-shift", str(path), *shlex.split(flags)])
        return read_table(arguments, arguments.column and [arguments.column])

    return read


def refusal(read, *given):
    with pytest.raises(sb.InputError) as caught:
        read(*given)
    return str(caught.value)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (CLEAN.replace(",0", ",-"), "--dash zero"),
        (CLEAN + "2005,secret\n", "--na-values secret"),
        (CLEAN + "2001Q1,7\n2001Q2,8\n", "--frequency annual"),
        (f"First\n{CLEAN}\nSecond\n{CLEAN.replace('.5', '.7')}", "--table First"),
        (zipped(a=CLEAN.replace(".5", ".7"), b=CLEAN), "--member b"),
        (dated("01/02/20", "02/02/20", "03/02/20", "04/02/20"), "--dayfirst"),
        ("year;y\n2001;1,500\n2002;2,500\n2003;0\n2004;9,500\n", "--decimal ,"),
        ("1,5\n2,5\n0,0\n9,5\n", "--decimal ,"),
        (CLEAN.replace(",y", ",é").encode("cp1252"), "--encoding cp1252"),
        (
            beside("date", "1990Q1", "1991Q3", "1990Q2", "1980Q1")
            .replace("year,y\n", "time,y\n")
            .replace(",200", ",2000Q"),
            "--time time",
        ),
        (
            "a,b,year,y\n"
            + "".join(f"{k},{r}\n" for k in ("p,p", "p,q", "q,q") for r in ROWS.split()),
            "--where a=q",
        ),
        (beside("z", 1, 7, "?!", 3), "--column y"),
    ],
    ids=lambda value: value if str(value).startswith("--") else "",
)
def test_a_flag_that_is_offered_works(read, content, flags):
    assert flags.split()[0] in refusal(read, content)
    assert read(content, flags).iloc[:, -1].dropna().tolist() == VALUES


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (CLEAN, "--sheet 1"),
        (CLEAN, "--member a"),
        (CLEAN, "--table 2"),
        ("k,2001,2002,2003,2004\ny,1.5,2.5,0,9.5\n", "--time k"),
        (dated(1, 2, 3, 4), "--frequency annual"),
    ],
)
def test_a_flag_that_is_refused_can_be_left_out(read, content, flags):
    flag = flags.split()[0]
    assert re.search(f"(?i)leave (out {flag}|{flag} out)", refusal(read, content, flags))
    assert read(content).iloc[:, -1].tolist() == VALUES


@pytest.mark.parametrize(
    ("content", "advice", "old", "new"),
    [
        (CLEAN + "2005", "Complete the line or remove it", "2005", ""),
        (CLEAN.replace("2003,0", "2003"), "Complete the line", "2003", "2003,0"),
        (CLEAN.replace("9.5", '"9.5'), "never closed", '"9.5', '"9.5"'),
        (beside("k", "a", "b,c", "d", "e"), "Put quotes round", "b,c", '"b,c"'),
        ("y\n" + ROWS.replace(".5", "").replace("200", ""), "header row", "y", "t,y"),
        (CLEAN.replace("2.5", "2.5o"), "correct the cell", "2.5o", "2.5"),
        (CLEAN.replace("2.5", "2.5%"), "one unit", "%", ""),
        (CLEAN.replace("2.5", '"2,5"'), "Use one throughout", '"2,5"', "2.5"),
        (dated("2001Q1", "2001Q2", "2001Q7", "2001Q4"), "Write dates like", "Q7", "Q3"),
        (dated("11/1/20", "13/1/20", "1/14/20", "15/1/20"), "one way", "1/14", "14/1"),
        (
            dated("2001-02-27", "2001-02-28", "2001-02-29", "2001-03-02"),
            "Correct it",
            "2-29",
            "3-01",
        ),
        (beside("y", 5, 6, 9, 8), "Rename one", "y,year", "x,year"),
        (CLEAN.replace("2003", "2002"), "lines 3, 4", "2002,0", "2003,0"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_an_edit_that_is_advised_works(read, content, advice, old, new):
    assert advice in refusal(read, content)
    values = read(content.replace(old, new))["y"].tolist()
    assert values == (VALUES if old != "y" else [1, 2, 0, 9])


@pytest.mark.parametrize(("unit", "advice"), [("B", "Write it in one way"), ("", "Fill it in")])
def test_a_damaged_unit_is_mended_as_advised(read, unit, advice):
    panel = "id,year,y\na,2001,1.5\na,2002,2.5\nb,2001,0\n{},2002,9.5\n"
    assert "--entity" in refusal(read, panel.format(unit))
    assert advice in refusal(read, panel.format(unit), "--entity id")
    assert read(panel.format("b"))["y"].tolist() == VALUES


def test_names_that_are_listed_can_be_typed(read):
    content = ",Real,Nominal\n,gross,gross\nyear,pay,pay\n" + ROWS.replace("\n", ",9\n")
    for typed in ("gross", "wage"):
        listed = re.search(r"Real gross pay", refusal(read, content, f"--column {typed}"))[0]
        assert read(content, f"--column '{listed}'")[listed].tolist() == VALUES


def test_a_sheet_that_is_listed_can_be_chosen(read):
    pytest.importorskip("openpyxl")
    stream, frame = io.BytesIO(), pd.read_csv(io.StringIO(CLEAN))
    with pd.ExcelWriter(stream, engine="openpyxl") as writer:
        (frame + 1).to_excel(writer, sheet_name="Old", index=False)
        frame.to_excel(writer, sheet_name="New", index=False)
    assert "Old, New. Choose with --sheet" in refusal(read, stream.getvalue())
    assert read(stream.getvalue(), "--sheet New")["y"].tolist() == VALUES


def test_a_zip_within_a_packed_file_is_read_once_unpacked(read):
    packed = gzip.compress(zipped(a=CLEAN))
    assert "Unpack that first" in refusal(read, packed)
    assert read(gzip.decompress(packed))["y"].tolist() == VALUES


def test_a_suspicious_number_is_named_with_its_option(read):
    content = CLEAN + "2005,-99.99\n"
    assert re.search("-99.99.*--na-values", " ".join(read(content).attrs["notes"]))
    assert read(content, "--na-values=-99.99")["y"].dropna().tolist() == VALUES
