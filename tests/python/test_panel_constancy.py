import json
import pickle

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from reference import panel_constancy as literal
from structbreak._cli import main

KEYS = {"entity": "country", "time": "quarter"}
SLOPES = ("heterogeneous", "homogeneous")
LM, SUP, WALD = {"statistic": "lm"}, {"statistic": "sup"}, {"statistic": "sup", "sup_form": "wald"}
STATISTICS = [{}, LM, SUP, WALD]


@pytest.fixture(scope="module")
def parity():
    frame = sb.datasets.load("parity")
    changes = frame.groupby("country")[["ls", "ld", "is"]].diff()
    return frame[["country", "quarter"]].join(changes).dropna()


def panel(nobs=40, units=3, k=2, p=1, seed=0):
    """Correlated units, and regressors whose means are not zero."""
    rng = np.random.default_rng(seed)
    x, w = 1 + rng.normal(size=(nobs, units, k)), rng.normal(size=(nobs, units, p)) - 2
    errors = rng.normal(size=(nobs, units)) * rng.uniform(0.5, 2, units)
    return x.sum(axis=2) + w.sum(axis=2) + errors + rng.normal(size=(nobs, 1)), x, w


@pytest.mark.parametrize(
    ("slopes", "options", "expected"),
    [
        (0, LM, {"statistic": 2.753971444, "pvalue": 0.5110496480}),
        (1, LM, {"statistic": 0.3737573660, "pvalue": 0.08484086549}),
        (0, {}, {"statistic": -18.20875249, "pvalue": 0.4167512434, "c_bar": 3.084348840}),
        (1, {}, {"statistic": -6.138195353, "pvalue": 0.1686941590, "c_bar": 9.900031}),
        (0, SUP, {"statistic": 47.52405172, "break_index": 15}),
        (1, SUP, {"statistic": 5.935404279, "break_index": 20}),
        (0, WALD, {"statistic": 47.31217590, "break_index": 15}),
        (1, WALD, {"statistic": 10.70166972, "break_index": 38}),
        (0, LM | {"center": True}, {"statistic": 3.223265281}),
        (1, LM | {"center": True}, {"statistic": 0.1104239863}),
        (0, LM | {"diagonal": True}, {"statistic": 1.747113405}),
        (1, LM | {"diagonal": True}, {"statistic": 0.4759901028}),
        (0, LM | {"fixed": "is"}, {"statistic": 2.396688148}),
        (1, LM | {"fixed": "is"}, {"statistic": 0.4907181536}),
        (0, LM | {"covariance": "hac"}, {"statistic": 2.418287166, "bandwidth": 2.553263466}),
        (1, LM | {"covariance": "hac"}, {"statistic": 0.3293301475, "bandwidth": 0.9175949730}),
        (1, LM | {"pooled_residuals": True}, {"statistic": 0.3587577147}),
    ],
)
def test_check_values_on_the_parity_panel(parity, slopes, options, expected):
    result = sb.panel_constancy("ls", "ld", parity, slopes=SLOPES[slopes], **KEYS, **options)
    found = result.settings | result.to_dict()
    assert (result.nobs, result.n_units) == (103, 17)
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("slopes", "df", "limit"), [(SLOPES[0], 17, 0.00383311), (SLOPES[1], 1, 0.18023402)]
)
def test_sup_has_the_sup_wald_law_of_its_dates(parity, slopes, df, limit):
    result = sb.panel_constancy("ls", "ld", parity, slopes=slopes, **KEYS, **SUP)
    law = sb.distributions.sup_wald
    assert law(df).pvalue(result.statistic) == pytest.approx(limit, abs=1e-8)
    assert result.pvalue == pytest.approx(law(df, nobs=103).pvalue(result.statistic), rel=1e-8)


@pytest.mark.parametrize(
    ("law", "parameters", "statistic", "expected"),
    [
        ("cramer_von_mises", (1,), 0.5, 0.03983321757),
        ("cramer_von_mises", (1,), 100, 1.734980317e-216),
        ("cramer_von_mises", (5000,), 1100, 1.656409420e-109),
        ("qll", (2, 10), -400, 7.325565606e-94),
        ("qll", (5000, 0.6), -300, 0.02990909635),
    ],
)
def test_far_tails(law, parameters, statistic, expected):
    pvalue = getattr(sb.distributions, law)(*parameters).pvalue(statistic)
    assert pvalue == pytest.approx(expected, rel=1e-8, abs=0)


def option_sets():
    hac = {"covariance": "hac"}
    shared = [{}, {"center": True}, {"diagonal": True}, hac, hac | {"diagonal": True}]
    shared += [hac | {"bandwidth": 0.0}, hac | {"bandwidth": 3.5, "center": True}]
    pooled = [{"pooled_residuals": True}, {"pooled_residuals": True, "diagonal": True}]
    for statistic in [*STATISTICS, {"c_bar": 7.0}, SUP | {"trim": 0.3}]:
        for slopes, extras in zip(SLOPES, (shared, shared + pooled), strict=True):
            for extra in extras:
                if not (statistic is WALD and "covariance" in extra):
                    yield statistic | extra | {"slopes": slopes}


@pytest.mark.parametrize("options", list(option_sets()), ids=str)
def test_equals_the_kronecker_form(options):
    for shape in [(30, 3, 2, 1), (23, 2, 1, 0), (27, 1, 2, 2)]:
        y, x, w = panel(*shape)
        expected = literal.panel_constancy(y, x, w, **options)
        result = sb.panel_constancy(y, x, fixed=w, pvalue="none", **options)
        if isinstance(expected, dict):
            assert result.path.to_dict() == pytest.approx(expected, rel=1e-8)
            assert result.break_index == max(expected, key=expected.get)
            expected = max(expected.values())
        assert result.statistic == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("slopes", SLOPES)
def test_a_diagonal_covariance_allows_more_units_than_dates(slopes):
    y, x, w = panel(12, 15, 1, 1)
    options = {"diagonal": True, "slopes": slopes}
    expected = literal.panel_constancy(y, x, w, **options)
    assert sb.panel_constancy(y, x, fixed=w, **options).statistic == pytest.approx(expected)


@pytest.mark.parametrize("slopes", SLOPES)
@pytest.mark.parametrize("options", STATISTICS, ids=str)
def test_invariances(slopes, options):
    def statistic(y, x, **more):
        return sb.panel_constancy(y, x, slopes=slopes, pvalue="none", **options, **more).statistic

    y, x, _ = panel()
    scales, mix = np.array([1e-6, 3, 1e5]), np.array([[2, 1], [-1, 3]])
    changes = [(y + [5, -1e4, 0] + x @ [3, -2], x), (y, x @ mix), (y[:, ::-1], x[:, ::-1])]
    changes += [(y * 1e150, x * 1e-150), (y * 1e-150, x * 1e150), (y * scales, x * scales[:, None])]
    if slopes == "heterogeneous":
        changes += [(y * scales, x), (y + x[:, :, 0] * [1, 2, 3], x * scales[:, None])]
    expected = statistic(y, x)
    assert [statistic(*data) for data in changes] == pytest.approx([expected] * len(changes), 1e-8)
    assert statistic(y, x + 50, center=True) == pytest.approx(statistic(y, x, center=True), 1e-8)


def test_shuffling_rows_changes_nothing(parity):
    first, second = (
        sb.panel_constancy("ls ~ ld", data=frame, **KEYS, **SUP)
        for frame in (parity, parity.sample(frac=1, random_state=1))
    )
    assert first.to_dict() == second.to_dict()


def drifting(slopes=1.0, jump=0.0, moved=3, seed=11):
    """Five named units over 200 years. The slopes of those `moved` jump after the first 100."""
    rng = np.random.default_rng(seed)
    x, errors = rng.normal(size=(2, 200, 5))
    y = x * slopes + errors + rng.normal(size=(200, 1))
    y[100:, moved] += jump * x[100:, moved]
    return [pd.DataFrame(v, index=range(1801, 2001), columns=list("abcde")) for v in (y, x)]


@pytest.mark.parametrize(
    ("design", "verdict", "steps"),
    [
        ({}, "constant", ["no change"]),
        ({"slopes": np.array([-8, 9, 0, 14, -3])}, "heterogeneous", ["change", "no change"]),
        ({"jump": 1, "moved": slice(None)}, "time-varying", ["change", "change"]),
    ],
)
def test_sequential_verdicts(design, verdict, steps):
    data = drifting(**design)
    result = sb.panel_constancy(*data, slopes="sequential")
    assert result.slopes_verdict == result.to_dict()["slopes_verdict"] == verdict
    assert [step.conclusion for step in result.steps] == steps
    assert result.conclusion == steps[-1]
    for step, slopes in zip(result.steps, SLOPES[::-1], strict=False):
        assert step.pvalue == sb.panel_constancy(*data, slopes=slopes).pvalue
        assert f"\n{slopes} " in result.summary()


@pytest.mark.parametrize("options", STATISTICS, ids=str)
def test_the_unit_that_moved_is_flagged(options):
    options = options | {"pvalue": "asymptotic"}
    y, x = drifting(jump=2)
    result = sb.panel_constancy(y, x, **options)
    units = result.units
    assert units.adjusted_pvalue.idxmin() == "d"
    assert result.summary().partition("Holm")[2].splitlines()[1].startswith("d ")
    for name in y:
        alone = sb.panel_constancy(y[name], x[name], **options)
        assert units.statistic[name] == pytest.approx(alone.statistic, rel=1e-8)
        assert units.pvalue[name] == pytest.approx(alone.pvalue, rel=1e-8)
    if "break_date" in units:
        assert abs(units.break_date["d"] - 1900) <= 5


def test_holm_finds_the_unit_and_rarely_blames_another():
    results = [sb.panel_constancy(*drifting(jump=2, seed=seed)) for seed in range(200)]
    flagged = pd.DataFrame([result.units.adjusted_pvalue < 0.05 for result in results])
    assert flagged.pop("d").all()
    assert flagged.any(axis=1).mean() < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 200)


def test_a_result_keeps_its_data_and_lacks_what_does_not_apply():
    y, x, _ = panel()
    result, expected = sb.panel_constancy(y, x), sb.panel_constancy(y, x).to_dict()
    y[:20] = x[:20] = 0
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == expected
    assert pickle.loads(pickle.dumps(result)).to_dict() == expected
    assert not any(hasattr(result, name) for name in ("break_date", "steps", "slopes_verdict"))


@pytest.mark.parametrize("options", [LM, SUP], ids=str)
def test_plot_draws_the_paths_and_names_the_unit(options):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    result = sb.panel_constancy(*drifting(jump=2), **options)
    figure = result.plot()
    above, below = figure.axes
    assert any(np.array_equal(line.get_ydata(), result.path) for line in above.lines)
    assert below.get_legend().get_texts()[0].get_text().strip() == "d"
    pyplot.close(figure)


def test_command_line(parity, tmp_path, capsys):
    def run(*words):
        assert main(["panel-constancy", "--json", *words]) == 0
        return json.loads(capsys.readouterr().out)

    path = tmp_path / "long.csv"
    parity.sample(frac=1, random_state=2).to_csv(path, index=False)
    found = run(str(path), "--entity=country", "--time=quarter", "--formula=ls ~ ld")
    assert found["statistic"] == pytest.approx(-18.20875249, rel=1e-8)
    assert found["units"]["unit"][0] == "AUS"
    found = run("--example=grunfeld", "--formula=inv ~ value", "--fixed=capital")
    frame, keys = sb.datasets.load("grunfeld"), {"entity": "firm", "time": "year"}
    assert found == sb.panel_constancy("inv", "value", frame, fixed="capital", **keys).to_dict()


Y, X = drifting()


@pytest.mark.parametrize(
    ("y", "x", "options", "message"),
    [
        (Y, None, {}, "regressor"),
        (Y[:6], X[:6], {}, "diagonal"),
        (Y[:2], X[:2], {"diagonal": True}, "at least 3"),
        (Y, {"price": X.assign(c=0.1)}, {}, r"(?=.*price)(?=.*\bc\b).*constant"),
        (Y, {"price": X, "cost": X.assign(b=X.a)}, {}, "(?=.*cost).*(collinear|combination)"),
        (Y.assign(c=2 * X.c + 1), X, {}, r"(?=.*\bc\b).*exact"),
        (Y.assign(c=3.0), X, {}, r"(?=.*\bc\b).*(exact|constant)"),
        (Y.assign(e=Y.a), X.assign(e=X.a), {}, "singular"),
        (Y.assign(c=Y.c.where(Y.index != 1850, np.inf)), X, {}, r"(?=.*1850)(?=.*\bc\b)"),
        (
            Y.to_numpy(),
            X.mask(X.c[1850] == X).to_numpy(),
            {},
            "(?=.*observation 50)(?=.*unit 3).*drop",
        ),
        (Y, X, {"statistic": "exp"}, "qll.*lm.*sup"),
        (Y, X, {"slopes": "pooled"}, "homogeneous"),
        (Y, X, {"trim": 0.2}, "trim"),
        (Y, X, {"sup_form": "wald"}, "sup_form"),
        (Y, X, SUP | {"trim": 0.6}, "trim"),
        (Y, X, SUP | {"trim": 0.005}, "trim"),
        (Y, X, LM | {"c_bar": 5}, "c_bar"),
        (Y, X, {"c_bar": -1}, "c_bar"),
        (Y, X, {"bandwidth": 2}, "bandwidth"),
        (Y, X, {"covariance": "hac", "bandwidth": -1}, "bandwidth"),
        (Y, X, WALD | {"covariance": "hac"}, "(?i)wald"),
        (Y[:6], X[:6], {"covariance": "hac", "diagonal": True}, "at least 7"),
        (Y, X, {"pooled_residuals": True}, "pooled_residuals"),
        (Y, X, {"pvalue": "simulation"}, "pvalue"),
        (Y, X, {"slopes": "sequential", "pvalue": "none"}, "pvalue"),
    ],
)
def test_bad_input_is_named(y, x, options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.panel_constancy(y, x, **options)


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ({"slopes": "homogeneous"}, "pooled_residuals"),
        ({"covariance": "hac"}, "HAC"),
        (WALD, "Wald"),
    ],
)
def test_doubtful_sizes_get_a_note(options, word):
    y, x, _ = panel(40, 15, 1, 0)
    assert word.lower() in " ".join(sb.panel_constancy(y, x, **options).notes).lower()
