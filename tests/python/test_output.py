"""Every result goes through every output, and the user's names stay text."""

import io
import json
import pickle
import re
import shutil
import subprocess
import unicodedata
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import structbreak as sb
from structbreak._output import html as _html
from structbreak._output import latex as _latex
from structbreak._output.description import Description, Table, as_text
from structbreak._output.spreadsheet import safe_csv

NAMES = ["<script>", "50% & more_", "=1+1", "$x$"]
IN_LATEX = [r"\textless{}script\textgreater{}", r"50\% \& more\_", "=1+1", r"\$x\$"]
FEW = {"replications": 200}
CALLS = {
    "mean_shift": lambda y, x, ys, xs: sb.mean_shift(y),
    "long_run_variance": lambda y, x, ys, xs: sb.long_run_variance(y, breaks=[30]),
    "regression": lambda y, x, ys, xs: sb.regression_break(y, x, statistic="sup", b=0.1, **FEW),
    "known_date": lambda y, x, ys, xs: sb.regression_break(y, x, break_index=30, pvalue="none"),
    "several_means": lambda y, x, ys, xs: sb.multiple_breaks(y, max_breaks=2, **FEW),
    "several_slopes": lambda y, x, ys, xs: sb.multiple_breaks(y, x, n_breaks=4),
    "cusum": lambda y, x, ys, xs: sb.fluctuation(y, x),
    "nyblom": lambda y, x, ys, xs: sb.fluctuation(y, x, process="nyblom"),
    "persistence": lambda y, x, ys, xs: sb.persistence_change(y, **FEW),
    "adf_gls": lambda y, x, ys, xs: sb.adf_gls(y, **FEW),
    "panel_qll": lambda y, x, ys, xs: sb.panel_constancy(ys, xs, slopes="sequential"),
    "panel_sup": lambda y, x, ys, xs: sb.panel_constancy(ys, xs, statistic="sup"),
    "trend": lambda y, x, ys, xs: sb.common_trend_break(ys, model="disjoint"),
}


def inputs(name, dates=None):
    """A series, its regressor, a panel and its regressor, with `name` in every label."""
    rng = np.random.default_rng(3)
    dates = [f"{name} {t}" for t in range(60)] if dates is None else dates
    late = np.arange(60) >= 30
    x = pd.DataFrame({f"{name} x": rng.normal(size=60)}, dates)
    y = pd.Series(rng.normal(size=60) + 3 * late + x.to_numpy()[:, 0], dates, name=name)
    xs = pd.DataFrame(rng.normal(size=(60, 3)), dates, [f"{name} {unit}" for unit in "abc"])
    ys = xs * (1 + 2 * late[:, None]) + rng.normal(size=(60, 3))
    return y, x, ys, {name: xs}


class Markup(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def columns(line):
    return len(line) + sum(unicodedata.east_asian_width(c) == "W" for c in line)


def check_latex(source, folder):
    bare = re.sub(r"\\[%$&_#{}]|\$(-|\\[A-Za-z]+)\$", "", source)
    assert not set(bare) & set("%$_#<>^~")
    assert bare.count("{") == bare.count("}")
    if shutil.which("pdflatex"):
        head = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
        (folder / "paper.tex").write_text(head + source + r"\end{document}", "utf-8")
        subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=folder, check=True)
        assert not re.search("Overfull|too large", (folder / "paper.log").read_text("latin-1"))


def check_figure(figure, name):
    texts = [t for t in figure.findobj(pyplot.Text) if t.get_visible()]
    assert any(name.replace("$", r"\$") in text.get_text() for text in texts)
    if name == max(NAMES, key=len):  # Laying a figure out is slow.
        figure.draw_without_rendering()
        for legend in filter(None, (axes.get_legend() for axes in figure.axes)):
            assert all(figure.bbox.contains(*xy) for xy in legend.get_window_extent().corners())
    pyplot.close(figure)


@pytest.mark.parametrize(("name", "in_latex"), list(zip(NAMES, IN_LATEX, strict=True)))
@pytest.mark.parametrize("call", CALLS)
def test_names_stay_text_in_every_output(call, name, in_latex, tmp_path):
    result = CALLS[call](*inputs(name))
    assert name in result.summary()
    assert max(map(len, result.summary().splitlines())) <= 80
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == result.to_dict()
    assert pickle.loads(pickle.dumps(result)).summary() == result.summary()

    markup = Markup(_html.page(name, [result._repr_html_()]))
    assert "script" not in markup.tags
    assert name in Markup(result._repr_html_()).text

    assert in_latex in result.to_latex()
    check_latex(result.to_latex(), tmp_path)

    sheet = pd.read_csv(io.StringIO(safe_csv(result.to_frame())), header=None, dtype=str)
    assert not any(str(cell).startswith("=") for cell in sheet.to_numpy().flat)
    check_figure(result.plot(), name)


@pytest.mark.parametrize("name", ["国内総生産" * 12, "a\x1b[2J\r\n\tb", "long name " * 12])
@pytest.mark.parametrize("call", ["several_means", "several_slopes", "panel_sup", "persistence"])
def test_any_name_fits_a_terminal(call, name):
    lines = CALLS[call](*inputs(name)).summary().split("\n")
    assert max(map(columns, lines)) <= 80
    assert all(line.isprintable() for line in lines)


def test_wide_characters_line_up():
    table = Table(["Unit", "Value"], [["日本", "1"], ["Peru", "22"]])
    assert as_text(Description("T", tables=[table])).endswith("日本      1\nPeru     22")


def test_breaks_in_a_mean_print_one_table_of_means():
    y = sb.datasets.load("nile")
    _, table, _ = sb.multiple_breaks(y, n_breaks=1).summary().split("\n\n")
    header, first, second = (line.split() for line in table.splitlines())
    assert header[2] == "mean"
    assert [first[2], second[2]] == [f"{part.mean():.2f}" for part in (y.iloc[:28], y.iloc[28:])]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1]", "{[}1{]}"),
        ("*a", "{*}a"),
        ("(a)", "{}(a)"),
        ("Δy λ", r"$\Delta$y $\lambda$"),
        ("a--b", "a-{}-b"),
        ("-1.5e-07", "$-$1.5e-07"),
        (r"\input{a}#", r"\textbackslash{}input\{a\}\#"),
        ("~^|", r"\textasciitilde{}\textasciicircum{}\textbar{}"),
    ],
)
def test_latex_reads_no_command_in_a_name(text, expected):
    assert _latex.escape(text) == expected


@pytest.mark.parametrize("name", ["Δπ", "long name " * 9, "LONG.CODE_" * 9])
def test_a_long_latex_table_is_continued_and_keeps_to_the_page(name, tmp_path):
    rows = [[f"{name} {i}", f"{i}.25"] for i in range(70)]
    source = _latex.as_latex(Description("T", {"Series": name}, [Table(["Term", "Value"], rows)]))
    assert re.findall(r"\d+\.25", source) == [value for _, value in rows]
    assert source.count("(continued)") == source.count(r"\begin{table}") - 1 > 0
    check_latex(source, tmp_path)


@pytest.mark.parametrize("text", ["=1+1", "+a", "-a", "@a", "\ta", "\ra", " =a"])
def test_a_spreadsheet_gets_text_as_text_and_numbers_as_numbers(text):
    frame = pd.DataFrame({text: [text], "n": [-1], "x": [-0.5]}, pd.Index([text], name=text))
    cell = f'"\'{text}"'
    assert safe_csv(frame) == f'{cell},{cell},"n","x"\n{cell},{cell},-1,-0.5\n'
    assert safe_csv(frame.set_index("n", append=True)).endswith(f"{cell},-1,{cell},-0.5\n")
