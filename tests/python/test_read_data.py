import datetime
import gzip
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import structbreak as sb
from structbreak._reader.cells import Column
from structbreak._reader.numbers import Marks, NumberReader

VALUES = [1234.5, -2.25, 30.0, 4.75]
QUARTERS = ["1984Q1", "1984Q2", "1984Q3", "1984Q4"]
CLEAN = "date,gdp\n1984Q1,1234.5\n1984Q2,-2.25\n1984Q3,30\n1984Q4,4.75\n"
GERMAN = "date;gdp\n1984Q1;1.234,5\n1984Q2;-2,25\n1984Q3;30\n1984Q4;4,75\n"
HEADER, *ROWS = CLEAN.splitlines(keepends=True)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return sb.read_data(path, **options)

    return read


def dates(frame):
    return [str(date) for date in frame.index]


def assert_clean(frame):
    assert dates(frame) == QUARTERS
    assert frame.to_dict("list") == {"gdp": VALUES}


SAVED_AGAIN = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "code page": ("Données révisées\n" + CLEAN).encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "trailing comma": CLEAN.replace("\n", ",\r\n"),
    "empty first column": "".join("," + line for line in [HEADER, *ROWS]),
    "german": GERMAN,
    "declared": "sep=;\n" + GERMAN,
    "french": GERMAN.replace("1.234", "1\u202f234").replace("-", "\u2212"),
    "accounts": CLEAN.replace("1234.5", '"$1,234.50"').replace("-2.25", "($2.25)"),
    "flags": CLEAN.replace("30", "30 ep").replace("4.75", "4.75*"),
    "titles": "Output, real\nSource,Office\nBase,2015\n\n" + CLEAN,
    "metadata": HEADER + "Units,bn\nTransform:,5\n" + "".join(ROWS),
    "footnotes": CLEAN + "Total,1267\n\n1) Revised in 2020, twice\n",
    "empty rows": CLEAN.replace("\n", "\n,\n\n"),
    "newest first": HEADER + "".join(reversed(ROWS)),
    "two pages": HEADER + "".join([*ROWS[:2], HEADER, *ROWS[2:]]),
    "across": "name," + ",".join(QUARTERS) + "\ngdp,1234.5,-2.25,30,4.75\n",
    "year and quarter": CLEAN.replace("date", "year,quarter").replace("Q", ","),
}


@pytest.mark.parametrize("way", SAVED_AGAIN)
def test_a_file_saved_another_way_reads_the_same(read, way):
    assert_clean(read(SAVED_AGAIN[way]))


def test_notes_say_what_was_skipped_and_assumed(read):
    notes = " ".join(read("Title\n" + GERMAN.replace(";30", ";:") + "Total;9\n").attrs["notes"])
    for expected in ("1 ('Title')", "7 ('Total 9')", "decimal marks", "':' (1)"):
        assert expected in notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("30", "3O"), "'3O' on line 4"),
        (CLEAN.replace("30", "30 m"), "'30 m' on line 4"),
        (CLEAN.replace("30", "30%"), "mixes units"),
        (CLEAN.replace("30", '"30,5"'), "decimal comma, '30,5' on line 4"),
        (CLEAN.replace("30", "30,5"), "Line 4 .* 3 fields"),
        (CLEAN + "1985Q1", "Line 6 .* cut short"),
        (CLEAN + "19", "Line 6 .* cut short"),
        (CLEAN + '1985Q1,"4', "line 6 is never closed"),
        (CLEAN + ",5\n", "(?i)line 6"),
        (CLEAN.replace("1984Q1", "l984Q1"), "(?i)line 2"),
        (CLEAN + ROWS[0], "lines 2, 6"),
        ("date,a,a\n2000,1,2\n2001,3,4\n", "two columns named 'a'"),
        ("y\n1\n2\n3\noops\n", "'oops' on line 5"),
        ("", "no data"),
        ("<!DOCTYPE html><p>Not found", "web page"),
        (b"PK\x03\x04xl/", "as Excel"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:10] + b"\xff" * 20, "Cannot read"),
    ],
)
def test_a_damaged_file_is_refused(read, content, message):
    with pytest.raises(sb.InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "flag", "options", "expected"),
    [
        ("year;y\n2000;1.234\n2001;987\n", "decimal", {"decimal": ","}, [1234, 987]),
        ('year,y\n2000,"1,234"\n2001,987\n', "decimal", {"decimal": "."}, [1234, 987]),
        ("y\n1,5\n2,5\n", "decimal", {"decimal": ","}, [1.5, 2.5]),
        ("year,Löhne\n2000,1\n2001,2\n".encode("cp850"), "encoding", {"encoding": "cp850"}, [1, 2]),
        ("start,end,y\n2000-01,2001-02,1\n2000-02,2001-01,2\n", "time", {"time": "END"}, [2, 1]),
        ("year,x,y\n2000,1,1\n2001,?,2\n2002,3,3\n", "column", {"column": "Y"}, [1, 2, 3]),
        ("id,year,y\n7,2001,1\n7,2000,2\n3,2000,3\n", "entity", {"entity": "ID"}, [3, 2, 1]),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(read, content, flag, options, expected):
    with pytest.raises(sb.InputError, match=f"--{flag}"):
        read(content)
    assert read(content, **options).iloc[:, -1].tolist() == expected


def test_other_columns_settle_the_decimal_mark(read):
    assert read("year;a;b\n2000;1.234;0,5\n2001;2.345;1\n", column="a")["a"].tolist() == [
        1234,
        2345,
    ]


def test_a_blank_line_in_a_lone_column_is_a_gap(read):
    np.testing.assert_array_equal(read("y\n1\n\n3\n\n")["y"], [1, np.nan, 3])


def test_numbers_that_look_like_years_stay_data(read):
    frame = read("a,b,c,d\n1120,1160,1210,1300\n963,1210,1160,1100\n1370,1140,995,1000\n")
    assert frame["a"].tolist() == [1120, 963, 1370]


def test_a_row_of_data_is_not_taken_for_dates_across(read):
    frame = read("date,low,high\n2020-01,1500,1501\n2020-02,1502,1600\n")
    assert frame.to_dict("list") == {"low": [1500, 1502], "high": [1501, 1600]}


def test_a_unit_typed_in_two_ways_is_not_split(read):
    text = "id,year,y\nd'A b,2000,1\nd\u2019A\u00a0b,2001,2\nc,2000,3\nc,2001,4\nTotal,,10\n"
    assert read(text)["y"].unstack().to_numpy().tolist() == [[3, 4], [1, 2]]
    with pytest.raises(sb.InputError, match="'c' is written 'C' on line 5"):
        read(text.replace("c,2001", "C,2001"), entity="id")


def test_an_accent_may_be_typed_apart_from_its_letter(read):
    text = "id,year,y\nPer\u00fa,2000,1\nPeru\u0301,2001,2\nc,2000,3\nc,2001,4\n"
    assert read(text).loc["Perú", "y"].tolist() == [1, 2]


def test_units_in_merged_cells_are_repeated_down(tmp_path):
    pytest.importorskip("openpyxl")
    index = pd.MultiIndex.from_product([["a", "b"], [2000, 2001, 2002]], names=["id", "year"])
    panel, path = pd.DataFrame({"y": np.arange(6) + 0.5}, index), tmp_path / "book.xlsx"
    panel.to_excel(path, merge_cells=True)
    for options in ({}, {"entity": "id"}):
        assert sb.read_data(path, **options)["y"].to_dict() == panel["y"].to_dict()
    assert sb.read_data(path, where={"id": "b"})["y"].tolist() == [3.5, 4.5, 5.5]


def test_a_gap_among_units_that_are_written_out_is_refused(read):
    with pytest.raises(sb.InputError, match="Line 4 has no 'id'"):
        read("id,year,y\na,2000,1\na,2001,2\n,2002,3\nb,2000,4\n", entity="id")


def test_numbered_units_are_suggested_by_name(read):
    with pytest.raises(sb.InputError, match='--entity "firm"'):
        read("year,y,firm\n2000,1,7\n2001,2,7\n2000,3,9\n2001,4,9\n")


def test_names_with_commas_are_quoted_in_a_list(read):
    with pytest.raises(sb.InputError, match=r'"Korea, Rep\.", Peru'):
        read('year,"Korea, Rep.",Peru\n2000,1,2\n2001,3,4\n', column="Chile")


def test_a_number_in_the_header_does_not_hide_the_rows(read):
    assert read("y,3\n2,\n,\n4,\n4,\n", column="y")["y"].tolist() == [2, 4, 4]


@given(
    st.lists(
        st.sampled_from(["1", "-20", "1.5", "1,5", "1.234", "0.120", "2e3", "", "."]), min_size=2
    ),
    st.sampled_from([None, ".", ","]),
)
@settings(derandomize=True, database=None, deadline=None)
def test_the_quick_way_with_numbers_agrees_with_the_general_one(cells, decimal):
    column = Column("y", cells, list(range(len(cells))))
    quick, general = (NumberReader([], Marks(decimal), ";") for _ in range(2))
    if (values := quick._read_bare(column)) is not None:
        np.testing.assert_array_equal(values, general._read_any(column))
        assert quick.notes() == general.notes()


@pytest.mark.parametrize(
    ("old", "new", "note"), [(b"abc", b"ab\xe9", "latin-1"), (b"%10.0g", b"%tC\0\0\0", "%tC")]
)
def test_what_a_stata_file_leaves_open_is_a_note(read, old, new, note):
    stream = io.BytesIO()
    frame = pd.DataFrame({"y": [1.5, 2.5], "year": [2000, 2001], "name": "abc"})
    frame.to_stata(stream, version=118, write_index=False)
    assert note in " ".join(read(stream.getvalue().replace(old, new)).attrs["notes"])


def test_a_formula_without_a_value_is_not_a_gap(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["year", "y"], [2000, 1], [2001, "=B2+1"], [2002, 3]):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(sb.InputError, match="cell B3 has no saved value"):
        sb.read_data(tmp_path / "book.xlsx")


def test_a_long_file_is_a_panel_or_narrows_to_a_series(read):
    text = "FLOW,LAST UPDATE,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n" + "".join(
        f"X(1.0),13/02/24 23:00:00,{unit},{geo},{year},{base + shift + year % 10},\n"
        for unit, base in (("EUR", 100), ("PC", 0))
        for geo, shift in (("NA", 10), ("DE", 20))
        for year in (2001, 2000)
    )
    with pytest.raises(sb.InputError, match='--where "unit=EUR"'):
        read(text)
    panel = read(text, where={"UNIT": "eur"}, column="obs_value")
    assert panel.index.names == ["geo", "TIME_PERIOD"]
    assert panel.index.unique("geo").tolist() == ["DE", "NA"]
    assert panel["OBS_VALUE"].tolist() == [120, 121, 110, 111]
    series = read(text, where={"unit": "PC", "geo": "DE"})
    assert series["OBS_VALUE"].tolist() == [20, 21]
    assert series["unit"].tolist() == ["PC", "PC"]


def test_rows_under_dates_are_chosen_by_any_identifying_cell(read):
    text = (
        "freq,unit,geo\\TIME_PERIOD\t2000 \t2001 \t2002 \n"
        "A,EUR,DE\t1.5 \t: c\t3.5 p\nA,EUR,FR\t4 \t5 b\t6 \nA,PC,DE\t7 \t8 \t9 \n"
    )
    assert list(read(text)) == ["EUR,DE", "EUR,FR", "PC,DE"]
    assert read(text, column="fr").iloc[:, 0].tolist() == [4, 5, 6]
    with pytest.raises(sb.InputError, match="--where"):
        read(text, column="DE")
    np.testing.assert_array_equal(read(text, where={"unit": "EUR"})["DE"], [1.5, np.nan, 3.5])
    assert read(text, where={"unit": "EUR"}, entity="geo").loc["FR", "value"].tolist() == [4, 5, 6]


MONTHLY = {
    "coded periods": "series_id\tyear\tperiod\tvalue\tnote\n"
    "CU0\t2020\tM01\t1.5\t\nCU0\t2020\tM02\t2.5\t\nCU0\t2020\tM03\t3.5\tP\n",
    "year given once": "Tabelle: 61111\nIndex;;\n;;value\n;;2020=100\n"
    "2020;Januar;1,5\n;Februar;2,5\n;März;+3,5\n____\n© Amt, 2024\nStand: 01.02.2024 / 10:00\n",
    "metadata under names": '"Libellé";"value";"Codes"\n"idBank";"001759970";""\n'
    '"Mise à jour";"15/01/2024 08:45";""\n"Période";"";""\n'
    '"2020-03";"3.5";"P"\n"2020-02";"2.5";"A"\n"2020-01";"1.5";"A"\n',
    "three header rows": "Price,value,Volume\nTicker,ABC,ABC\nDate,,\n"
    "2020-01-01,1.5,10\n2020-02-01,2.5,20\n2020-03-01,3.5,30\n",
    "months across": "Series Id:,CU0\n\n"
    "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,HALF1\n"
    "2020,1.5,2.5,3.5,,,,,,,,,,9\n",
}


@pytest.mark.parametrize("layout", MONTHLY)
def test_publishers_layouts(read, layout):
    series = read(MONTHLY[layout], column="value")["value"].dropna()
    assert dates(series) == ["2020-01", "2020-02", "2020-03"]
    assert series.tolist() == [1.5, 2.5, 3.5]


@pytest.mark.parametrize("writer", ["to_stata", "to_parquet", "to_excel"])
def test_binary_formats_are_known_by_content(read, tmp_path, writer):
    pytest.importorskip({"to_parquet": "pyarrow", "to_excel": "openpyxl"}.get(writer, "pandas"))
    index = pd.date_range("1984", periods=4, freq="QS", name="date")
    path = tmp_path / "data.xlsx"
    getattr(pd.DataFrame({"gdp": VALUES}, index=index), writer)(path)
    assert_clean(read(path.read_bytes()))


def test_a_workbook_with_several_sheets_of_numbers_needs_a_choice(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Read me"])
    path = tmp_path / "book.xlsx"

    def add_sheet(name):
        sheet = book.create_sheet(name)
        sheet.append(["Output"])
        sheet.append(["date", "gdp"])
        for month, value in zip((1, 4, 7, 10), VALUES, strict=True):
            sheet.append(
                [(datetime.date(1984, month, 1) - datetime.date(1899, 12, 30)).days, value]
            )
        book.save(path)

    add_sheet("Real")
    assert_clean(sb.read_data(path))
    add_sheet("Nominal")
    with pytest.raises(sb.InputError, match=r"Real, Nominal.*--sheet"):
        sb.read_data(path)
    assert_clean(sb.read_data(path, sheet="nominal"))


@pytest.mark.parametrize(
    ("name", "options", "rows", "date", "value"),
    [
        ("fred_old_T10YIE.csv", {}, 5617, "2003-01-02", 1.64),
        ("fred_old_GDPC1.csv", {}, 309, "1947Q1", 2182.681),
        ("fred_new_DGS10.csv", {}, 5515, "2005-01-03", 4.23),
        ("fred_new_CPIAUCSL.csv", {}, 180, "2010-01", 217.488),
        ("fredmd_prices_cut.csv", {"column": "pcepi"}, 787, "1959-01", 15.164),
        ("wdi_gini.csv", {"column": "AGO"}, 65, "2000", 51.9),
        ("eurostat_sdg_08_10.tsv", {"column": "CLV10_EUR_HAB,DE"}, 20, "2000", 28900),
        ("ons_gdp_abmi.csv", {"frequency": "annual", "column": "ABMI"}, 76, "1948", 422621),
        (
            "bundesbank_usd_eur_de.csv",
            {"column": "BBEX3.D.USD.EUR.BB.AC.000"},
            8505,
            "1999-01-04",
            1.1789,
        ),
        ("ecb_eurofxref_hist_cut.csv", {"column": "usd"}, 1000, "2008-09-11", 1.3934),
        ("stata_us_weekly.dta", {"column": "cases"}, 83, "2020-01-22", 0.014),
    ],
)
def test_real_downloads(shared_file, name, options, rows, date, value):
    series = sb.read_data(shared_file(f"files/{name}"), **options).iloc[:, 0]
    assert len(series) == rows
    assert str(series.first_valid_index()).removesuffix(" 00:00:00") == date
    assert series.dropna().iloc[0] == pytest.approx(value, rel=1e-7)  # Stata stores singles
