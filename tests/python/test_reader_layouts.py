"""Files in publishers' layouts, and their variants. Expected values were read from the files."""

import bz2
import csv
import gzip
import io
import json
import lzma
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak._cli import main

LAYOUTS = Path(__file__).parents[1] / "data" / "layouts"
NEEDS = {".xlsx": "openpyxl", ".xls": "python_calamine", ".rds": "rdata"}


class Case(NamedTuple):
    file: str
    columns: str
    """With a star before the one whose first and last values are given."""
    span: str
    first: float
    last: float
    option: tuple[str, str] | None = None

    @property
    def names(self):
        return self.columns.replace("*", "").split("|")

    @property
    def series(self):
        return re.search(r"\*([^|]+)", self.columns)[1]

    @property
    def options(self):
        return dict([self.option] if self.option else [])

    @property
    def path(self):
        if (suffix := Path(self.file).suffix) in NEEDS:
            pytest.importorskip(NEEDS[suffix])
        return LAYOUTS / self.file


MONTHLY, QUARTERLY, HALVES, ANNUAL = (
    ("frequency", name) for name in ("monthly", "quarterly", "semiannual", "annual")
)
SHARES = "Share Index P|Dividend D|Date Fraction|*Smoothed Price Multiple or SPM|Excess SPM Yield"
FREIGHT = "Freight carried ; Road ;|*Freight carried ; Rail ;|Freight carried ; Sea ;"
PEOPLE = "Employed Men|Employed Women|Jobless Men|*Jobless Women"
GOODS = "Overall|Fuels|Non-fuel|Crops|*Cereals|Oilseeds"
BLS = "series_id|*value|footnote_codes"
BY_SIZE, EQUALLY = ("table", "Weighted by size"), ("table", "2")
CASES = [
    Case("header_stacked_words.csv", SHARES + "|Interest Rate", "48 2001-01 2004-12", 20.18, 21.43),
    Case("header_code_rows.csv", "All goods|*Food|Housing", "48 2016-01 2019-12", 94.8, 103.7),
    Case("header_groups.xlsx", PEOPLE, "36 2018-01 2020-12", 75, 78),
    Case("header_metadata_rows.xlsx", FREIGHT, "40 2010Q1 2019Q4", 3124.2, 3172.3),
    Case("header_staircase.xlsx", GOODS, "48 2015-01 2018-12", 110.76, 135.81),
    Case(
        "header_year_over_quarter.csv", "Outlays|*Goods|Services", "40 2012Q1 2021Q4", 648.1, 726.9
    ),
    Case("short_header.txt", "*wheat|barley", "36 1985 2020", 55.1, 53.4),
    Case("comments_above.txt", "*average|trend", "48 2011-01 2014-12", 1809.96, 1836.4),
    Case("prose_above.txt", "tmax|*rain", "48 2015-01 2018-12", 90.8, 46),
    Case("stacked_monthly_annual.csv", "*Large|Small", "48 2017-01 2020-12", 4.31, 0.5, MONTHLY),
    Case("stacked_monthly_annual.csv", "*Large|Small", "4 2017 2020", 18.03, 16.28, ANNUAL),
    Case("stacked_same_dates.csv", "*Mines|Shops", "36 2019-01 2021-12", 4.76, 5.89, BY_SIZE),
    Case("stacked_same_dates.csv", "*Mines|Shops", "36 2019-01 2021-12", -0.56, -1.07, EQUALLY),
    Case("short_first_row.csv", "Output|*Growth", "39 1982 2020", 2.91, 0.1),
    Case("era_days.csv", "2年|*10年", "50 2019-03-25 2019-05-31", 1.098, 0.993),
    Case("era_months.csv", "*指数", "48 2017-01 2020-12", 99.3, 102.8),
    Case("period_q05.tsv", BLS, "40 2011Q1 2020Q4", 96.4, 104.5, QUARTERLY),
    Case("period_q05.tsv", BLS, "10 2011 2020", 96.4, 105.2, ANNUAL),
    Case("period_s01.tsv", BLS, "60 1991Q1 2020Q3", 109.8, 157.1, HALVES),
    Case("period_s01.tsv", BLS, "30 1991 2020", 110.55, 156.35, ANNUAL),
    Case("weekend_strays.csv", "*Yield", "60 2023-01-02 2023-03-22", 3.504, 3.477),
    Case("dash_is_zero.csv", "*Change", "48 2019-01 2022-12", -0.1, 0, ("dash", "zero")),
    Case("stars_missing.csv", "*value", "52 2018-01 2022-04", 0.16, 0.37),
    Case("trailing_minus.csv", "*Saldo", "36 2020-01 2022-12", -1204.5, 563.52),
    Case("full_width_digits.csv", "*growth", "36 1986 2021", -1.3, 2.8),
    Case("old_workbook.xls", "*Intake", "40 2018-01 2021-04", 422.3, 438.2),
    Case("one_table.zip", "*growth", "44 2010Q1 2020Q4", 1.59, 3.29),
    Case("frame.rds", "*sales", "36 2020-01 2022-12", 63, 65.7),
    Case("stray_cell.xlsx", "*catch", "40 1981 2020", 74.7, 74.9),
    Case("several_series.csv", "inflation|*jobless|growth", "60 2006Q1 2020Q4", 5.68, 6.49),
    Case("empty_flag_column.csv", "*rate|footnote", "36 2019-01 2021-12", 5.1, 5.5),
    Case("escape_codes.csv", "north|*south", "30 1991 2020", 20.3, 21.7),
]
TEXTS = [case for case in CASES if case.file.endswith((".csv", ".tsv", ".txt"))]
DELIMITED = [case for case in TEXTS if not case.file.endswith(".txt")]


def over(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: f"{case.file} {case.option}")


def check(path, case):
    frame = sb.read_data(path, **case.options)
    series = frame[case.series].dropna()
    ends = (str(date).removesuffix(" 00:00:00") for date in series.index[[0, -1]])
    assert list(frame) == case.names
    assert " ".join([str(len(series)), *ends]) == case.span
    assert series.iloc[[0, -1]].tolist() == [case.first, case.last]


def rows_of(case):
    text = case.path.read_text(encoding="utf-8")
    mark = "\t" if "\t" in text else ";" if ";" in text else ","
    return list(csv.reader(io.StringIO(text), delimiter=mark))


def with_decimal_point(case):
    """Only between commas is a column of numbers like 3.504 sure to hold no thousands."""
    return case._replace(option=("decimal", ".")) if case.series == "Yield" else case


@pytest.fixture
def path(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def read(path):
    def read(text, **options):
        path.write_text(text, encoding="utf-8")
        return sb.read_data(path, **options)

    return read


def test_every_file_has_a_case():
    assert {case.file for case in CASES} == {file.name for file in LAYOUTS.iterdir()}


@over(CASES)
def test_each_layout(case):
    check(case.path, case)


@over(CASES)
def test_the_command_line_reads_the_same(case, capsys):
    flags = [f"--{name}={value}" for name, value in case.options.items()]
    command = ["long-run-variance", str(case.path), "--column", case.series, "--json", *flags]
    values = sb.read_data(case.path, **case.options)[case.series].dropna().to_numpy()
    assert main([*command, "--method=kernel"]) == 0
    expected = sb.long_run_variance(values, method="kernel")
    assert json.loads(capsys.readouterr().out)["value"] == expected.value


@over(DELIMITED)
@pytest.mark.parametrize("mark", ",;\t|")
def test_any_separator(case, mark, path):
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, delimiter=mark).writerows(rows_of(case))
    check(path, case if mark == "," else with_decimal_point(case))


@over(DELIMITED)
def test_as_a_workbook(case, path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in rows_of(case):
        book.active.append([re.sub(r"\x1b\[\d+m", "", cell) for cell in row])
    book.save(path)
    check(path, with_decimal_point(case))


@over(TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_any_encoding(case, encoding, path):
    text = case.path.read_text(encoding="utf-8")
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    if encoding == "cp932" and not text.isascii():
        case = case._replace(option=("encoding", encoding))
    check(path, case)


@over(TEXTS)
@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("Statistical Office\nTable 12: selected series, revised in May\n\n", ""),
        ("# Downloaded on 3 May 2024\n# Free to use\n", "\nSource: the office's own survey\n"),
    ],
)
def test_more_prose(case, above, below, path):
    path.write_text(above + case.path.read_text(encoding="utf-8") + below, encoding="utf-8")
    check(path, case)


def zipped(data):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("download/readme.txt", "Nothing but words.")
        archive.writestr("download/table.csv", data)
    return stream.getvalue()


@over(CASES[:5])
@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_any_packing(case, pack, path):
    path.write_bytes(pack(case.path.read_bytes()))
    check(path, case)


@pytest.mark.parametrize("frequency", ["Y", "Q", "M", "D"])
@pytest.mark.parametrize("words", [1, 2, 3, 5])
@pytest.mark.parametrize("codes", [0, 1, 3])
def test_any_frequency_and_number_of_header_rows(read, frequency, words, codes):
    dates = pd.period_range("1990", periods=24, freq=frequency).astype(str)
    parts = [["Real", "Gross"], ["net", "farm"], ["public", "export"], ["sector", "unit"]]
    parts = [*parts[: words - 1], ["income", "prices"]]
    head = [["", *cells] for cells in parts[:-1]] + [["Period", *parts[-1]]]
    head += [["Code", "0001", "0020"], ["Weight", "10000", "2550"], ["Rank", "1", "2"]][:codes]
    body = [[date, f"{t}.5", f"{t * t}.25"] for t, date in enumerate(dates)]
    frame = read("\n".join(map(",".join, head + body)))
    assert list(frame) == list(map(" ".join, zip(*parts, strict=True)))
    np.testing.assert_array_equal(frame, [[t + 0.5, t * t + 0.25] for t in range(24)])


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize(
    ("parts", "frequency"),
    [
        ("Q1 Q2 Q3 Q4", "Q"),
        ("I II III IV", "Q"),
        ("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec", "M"),
    ],
)
def test_years_over_their_parts(read, once, parts, frequency):
    cells = [(year, k, part) for year in (2020, 2021) for k, part in enumerate(parts.split())]
    years = ["" if once and k else str(year) for year, k, _ in cells]
    values = [f"{t}.5" for t in range(len(cells))]
    rows = [["", *years], ["", *(part for *_, part in cells)], ["a", *values], ["b", *values]]
    frame = read("\n".join(map(";".join, rows)))
    assert frame.index.equals(pd.period_range("2020", periods=len(cells), freq=frequency))
    assert frame["b"].tolist() == list(map(float, values))


def test_a_word_that_two_names_share_never_gives_the_wrong_one(read):
    lines = (LAYOUTS / CASES[0].file).read_text().splitlines()
    lines[3:5] = [
        ",Average,Dividend,Date,Multiple or,SPM,Bond",
        "Date,P,D,Fraction,SPM,Yield,Yield",
    ]
    with pytest.raises(sb.InputError, match="Smoothed Price Multiple or SPM, Excess SPM Yield"):
        read("\n".join(lines), column="SPM")


YEARS = "2001,2002,2003,2004"


@pytest.mark.parametrize(
    ("text", "columns", "dates"),
    [
        ("2001;1.5\n2002;2.5\n2003;3.5\n2004;4.5", ["column 2"], "2001 2004"),
        ("Title,a\nPublication date,03-Feb-2015\nSeries ID,b\n{M}", None, "2020-01 2020-04"),
        (",y\n200101,1.5\n200102,2.5\n200103,3.5\n200104,4.5", ["y"], "2001-01 2001-04"),
        (
            "t,y\n1986 1º trim.,1.5\n2º trim.,2.5\n3º trim.,3.5\n4º trim.,4.5",
            ["y"],
            "1986Q1 1986Q4",
        ),
        (
            "SEAS YR y\nDJF 1950 1.5\nJFM 1950 2.5\nFMA 1950 3.5\nMAM 1950 4.5",
            ["y"],
            "1950-01 1950-04",
        ),
        (f"Land,Lat,Long,{YEARS}\nA,9.1,8.2,{{V}}\nB,7.3,6.4,{{V}}", ["A", "B"], "2001 2004"),
        (
            f"Item,{YEARS}\nAll 1,{{V}}\nFood 2,{{V}}\n\n1,Adjusted\n2,Fresh",
            ["All", "Food"],
            "2001 2004",
        ),
    ],
    ids=["no header", "dated metadata", "no name", "year once", "seasons", "places", "footnotes"],
)
def test_further_layouts(read, text, columns, dates):
    months = "\n".join(f"2020-0{t},{t}.5" for t in (1, 2, 3, 4))
    frame = read(text.format(V="1.5,2.5,3.5,4.5", M=months))
    assert list(frame) == columns or (columns is None and frame.shape[1] == 1)
    assert " ".join(map(str, frame.index[[0, -1]])) == dates
    assert frame.iloc[:, 0].tolist() == [1.5, 2.5, 3.5, 4.5]


@pytest.mark.parametrize("name", ["{date} {measure}", "{measure} {date}"])
@pytest.mark.parametrize("dates", ["2001 2002 2003", "2001M01 2001M02 2001M03"])
def test_dates_joined_to_measures(read, name, dates):
    names = [name.format(date=d, measure=m) for d in dates.split() for m in ("Cost (kr)", "Sum")]
    frame = read(f"A title\nregion;{';'.join(names)}\nEast;1;2;3;4;5;6\nWest;7;8;9;10;11;12\n")
    assert str(frame.index[-1]) == dates.split()[-1].replace("M", "-")
    assert frame.to_dict("list") == {
        "East,Cost (kr)": [1, 3, 5],
        "East,Sum": [2, 4, 6],
        "West,Cost (kr)": [7, 9, 11],
        "West,Sum": [8, 10, 12],
    }


@pytest.mark.parametrize("names", ["s1,s2", "M1,M2,M3", "q0,q1,q2,q3,q4", "Q1,Q2,Q3,Q4,Q5,Q6"])
def test_numbered_series_are_no_parts_of_a_year(read, names):
    values = ",1.5" * len(names.split(","))
    assert list(read(f"year,{names}\n2001{values}\n2002{values}\n")) == names.split(",")


def test_what_the_marks_mean():
    def values(name, **options):
        return sb.read_data(LAYOUTS / name, **options).iloc[:, -1]

    assert values("dash_is_zero.csv", dash="zero").mean() == pytest.approx(0.16875)
    assert values("dash_is_zero.csv", dash="missing").isna().sum() == 9
    assert (values("trailing_minus.csv") < 0).sum() == 23
    assert values("prose_above.txt")["2016-06"] == 79.8
    assert values("stars_missing.csv").isna().tolist() == [False] * 52 + [True] * 8
    assert str(values("era_months.csv").index[28]) == "2019-05"


def test_a_stray_saturday_leaves_working_days_what_they_are(capsys):
    file = LAYOUTS / "weekend_strays.csv"
    assert main(["mean-shift", str(file), "--transform=diff", "--json"]) == 0
    fields = json.loads(capsys.readouterr().out)
    changes = np.diff(pd.read_csv(file)["Yield"])
    assert (fields["nobs"], fields["statistic"]) == (59, sb.mean_shift(changes).statistic)
    notes = " ".join(fields["notes"])
    assert "2023-01-21, 2023-02-19" in notes
    assert "gaps" not in notes


def test_threads_read_what_one_thread_reads():
    def frame_of(case):
        return sb.read_data(case.path, **case.options)

    cases = [case for case in CASES if case.path.suffix != ".rds"]
    alone = list(map(frame_of, cases))
    with ThreadPoolExecutor(8) as pool:
        for frame, expected in zip(pool.map(frame_of, cases * 3), alone * 3, strict=True):
            pd.testing.assert_frame_equal(frame, expected)
            assert frame.attrs == expected.attrs
