import json
import pickle
import re

import matplotlib
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import structbreak as sb
from r_peer import run_r
from reference import regression_break as literal
from reference.kernels import kernel_variance
from reference.mean_shift import candidates
from structbreak._cli import main
from support import ar_noise, assert_same_bits, step

SEATBELT = sb.datasets.load("seatbelt")
LAGS = "y ~ ylag1 + ylag12"
COVARIANCES = [
    {"covariance": "iid"},
    {"covariance": "white"},
    *({"covariance": "hac", "kernel": kernel} for kernel in ("bartlett", "parzen", "qs")),
    {"covariance": "fixed-b", "kernel": "bartlett", "b": 0.237},
    {"covariance": "fixed-b", "kernel": "bartlett", "b": 1.0},
    {"covariance": "fixed-b", "kernel": "parzen", "b": 0.5},
    {"covariance": "fixed-b", "kernel": "qs", "b": 0.1},
]
each_covariance = pytest.mark.parametrize(
    "options", COVARIANCES, ids=lambda options: "-".join(map(str, options.values()))
)


def scan(*data, **options):
    return sb.regression_break(*data, pvalue="none", **options)


def simulate(seed, nobs=90, slopes=2, fixed=0, size=0.7):
    """y, x and z with serial correlation, heteroskedasticity and a break at 40% of the sample."""
    series = ar_noise(seed, (1 + slopes + fixed, nobs), 0.5).T
    u, x, z = series[:, 0], 1 + series[:, 1 : 1 + slopes], series[:, 1 + slopes :]
    signal = (1 + x.sum(axis=1)) * (1 + size * step(nobs, 0.4 * nobs)) + z.sum(axis=1)
    return signal + u * np.linspace(1, 2, nobs), x, z


def with_constant(x):
    return np.column_stack([np.ones(len(x)), x])


@pytest.mark.parametrize(
    ("name", "options", "values", "indices"),
    [
        ("nile", {"covariance": "iid"}, (75.92976943, 21.21466678, 33.75897496), (28, 28)),
        (
            "nile",
            {"kernel": "bartlett", "b": 0.1},
            (85.08953958, 15.97649966, 38.29384282),
            (28, 29),
        ),
        ("realint", {}, (76.09886164, 11.73587938, 34.04055086), (79, 83)),
        (
            "realint",
            {"kernel": "bartlett", "covariance": "hac"},
            (75.67760630, 11.80998182, 34.32743759),
            (79, 83),
        ),
        ("seatbelt", {"covariance": "white"}, (33.13229790, 9.379092965, 12.74631481), (46, 46)),
        ("seatbelt", {}, (35.95154837, 9.007683223, 14.36203798), (46, 45)),
        (
            "seatbelt",
            {"fixed": "ylag12", "kernel": "parzen", "b": 0.2},
            (73.72968551, 13.85116023, 32.86850850),
            (46, 36),
        ),
        (
            "seatbelt",
            {"restrictions": ["ylag1", "ylag12"], "kernel": "bartlett", "b": 0.5},
            (22.48024820, 9.040118441, 8.907906131),
            (46, 149),
        ),
    ],
)
def test_check_values(name, options, values, indices):
    data = (LAGS, SEATBELT) if name == "seatbelt" else (sb.datasets.load(name),)
    for statistic, value in zip(("sup", "mean", "exp"), values, strict=True):
        result = scan(*data, statistic=statistic, trim=0.15, **options)
        assert result.statistic == pytest.approx(value, rel=1e-8)
        assert (result.break_index, result.sup_index) == indices


def test_check_values_of_the_bandwidth_and_a_known_date():
    for data, b, plug_in in [
        ((sb.datasets.load("realint"),), 0.04, 3.668929711),
        ((LAGS, SEATBELT), 0.02, 2.509126692),
    ]:
        settings = scan(*data, trim=0.15).settings
        assert (settings["b"], settings["plug_in_bandwidth"]) == pytest.approx((b, plug_in), 1e-8)
    known = scan(sb.datasets.load("nile"), b=0.1, break_date=1898)
    assert known.statistic == pytest.approx(83.84239100, rel=1e-8)


@each_covariance
@pytest.mark.parametrize(
    ("intercept", "slopes", "fixed", "restrictions"),
    [
        ("breaking", 2, 0, None),
        ("breaking", 0, 2, None),
        ("breaking", 2, 1, [[0, 1, -2], [1, 0.5, 0]]),
        ("fixed", 2, 1, None),
        ("none", 2, 0, [[1, 1]]),
        ("none", 1, 1, None),
    ],
)
def test_path_and_estimates_equal_a_refit(intercept, slopes, fixed, restrictions, options):
    y, x, z = simulate(slopes + 3 * fixed, slopes=slopes, fixed=fixed)
    result = scan(y, x, fixed=z, intercept=intercept, restrictions=restrictions, **options)
    x = with_constant(x) if intercept == "breaking" else x
    z = with_constant(z) if intercept == "fixed" else z
    dates = candidates(len(y), 0.2)
    assert list(result.path.index) == list(dates)
    assert_allclose(result.path, literal.wald_path(y, x, z, dates, restrictions, **options), 1e-8)
    k = literal.least_squares_date(y, x, z, 0.2)
    assert result.break_index == k

    expected = literal.estimates(y, x, z, k, options["covariance"], options.get("kernel"))
    for values, suffix, column in zip(expected, ("", "_se"), result.differences, strict=True):
        breaking = result.regimes[[term + suffix for term in result.breaking_terms]].to_numpy()
        held = result.regimes[[term + suffix for term in result.fixed_terms]].to_numpy()
        assert_allclose(np.r_[breaking.ravel(), held[0], result.differences[column]], values, 1e-8)
        assert_allclose(held[0], held[1], 0)


@pytest.mark.parametrize("kernel", ["bartlett", "parzen", "qs"])
@pytest.mark.parametrize("intercept", ["breaking", "fixed"])
def test_default_bandwidth_on_a_long_sample(kernel, intercept):
    y, x, z = simulate(1, nobs=701, fixed=1)
    result = scan(y, x, fixed=z, kernel=kernel, intercept=intercept, trim=0.05)
    x, z = (with_constant(x), z) if intercept == "breaking" else (x, with_constant(z))
    b = literal.data_dependent_b(x, literal.fit(y, x, z, result.break_index)[1], kernel)
    assert result.settings["b"] == pytest.approx(b)
    path = result.path.iloc[::35]
    assert_allclose(path, literal.wald_path(y, x, z, path.index, kernel=kernel, b=b), 1e-8)


@each_covariance
@pytest.mark.parametrize("case", ["big break", "quadratic trend", "many regressors"])
def test_hard_designs_equal_a_refit(case, options):
    y, x, z = simulate(2, nobs=150, size=1e4 if case == "big break" else 0.5)
    restrictions = None
    if case == "quadratic trend":
        x = np.linspace(0, 1, 150)[:, None] ** [1, 2]
    if case == "many regressors":
        y, x, z = simulate(3, nobs=150, slopes=11, fixed=4)
        restrictions = np.eye(12)[1:5]
    path = scan(y, x, fixed=z, restrictions=restrictions, **options).path
    expected = literal.wald_path(y, with_constant(x), z, path.index, restrictions, **options)
    assert_allclose(path, expected, 1e-8)


@each_covariance
def test_levels_and_scales_do_not_matter(options):
    # On a grid of 2^-16 the shifted data are exact, so only the method can lose digits.
    y, x, z = (np.round(part * 2**16) / 2**16 for part in simulate(4, fixed=1))
    plain = scan(y, x, fixed=z, **options)
    for other in (
        scan(y + 1e9, x, fixed=z, **options),
        scan(y, x + 1e6, fixed=z - 1e6, **options),
        scan(y * 1e150, x * [1e-100, 1e150], fixed=z * 1e20, **options),
        scan(y * 1e-150, x * [1e-150, 1e100], fixed=z, **options),
    ):
        assert_allclose(other.path, plain.path, 1e-8)
        assert other.confidence_interval() == plain.confidence_interval()
        ratios = [
            r.differences.iloc[1:].eval("difference / standard_error") for r in (other, plain)
        ]
        assert_allclose(*ratios, 1e-8)


@pytest.mark.parametrize("covariance", ["iid", "white", "fixed-b"])
def test_date_law_follows_the_regimes_moments(covariance):
    y, x, z = simulate(5, nobs=200, fixed=1)
    result = scan(y, x, fixed=z, covariance=covariance)
    k, x = result.break_index, with_constant(x)
    theta, u, _ = literal.fit(y, x, z, k)
    shifts = np.split(x @ (theta[3:6] - theta[:3]), [k])
    q = np.array([np.mean(shift**2) for shift in shifts])
    scores = [shift * part for shift, part in zip(shifts, np.split(u, [k]), strict=True)]
    omega = {
        "iid": q * np.mean(u**2),
        "white": [np.mean(score**2) for score in scores],
        "fixed-b": [kernel_variance(score) for score in scores],
    }[covariance]
    law = result._record["date_law"]
    expected = [omega[0] / q[0] ** 2, q[1] / q[0], omega[1] / omega[0]]
    assert_allclose([law["scale"], law["xi"], law["phi"]], expected, 1e-8)


def test_paths_equal_strucchange():
    y, x, _ = simulate(6, nobs=50)
    code = """
    hac <- function(kernel) function(m, ...)
      kernHAC(m, kernel = kernel, bw = 7.5, prewhite = FALSE, adjust = FALSE, tol = 0)
    choices <- list(NULL, sandwich, hac("Bartlett"), hac("Parzen"), hac("Quadratic Spectral"))
    sapply(choices, function(v) Fstats(y ~ x, from = 0.2, vcov. = v)$Fstats)
    """
    ours = [scan(y, x, covariance=name).path for name in ("iid", "white")]
    ours += [scan(y, x, kernel=name, b=0.15).path for name in ("bartlett", "parzen", "qs")]
    assert_allclose(np.concatenate(ours), run_r(code, y=y, x=x), 1e-8)


def test_pvalues_come_from_the_matching_law():
    y, x, _ = simulate(7, nobs=100, size=0.2)
    options = {"b": 0.1, "kernel": "bartlett", "trim": 0.1, "replications": 999}
    result = sb.regression_break(y, x, restrictions=["x1", "x2"], pvalue="asymptotic", **options)
    assert result.pvalue == sb.distributions.fixed_b("mean", 2, **options).pvalue(result.statistic)
    result = sb.regression_break(y, x, covariance="white", statistic="sup")
    law = sb.distributions.sup_wald(3, 0.2, nobs=100)
    assert result.pvalue == pytest.approx(law.pvalue(result.statistic))
    result = sb.regression_break(y, x, covariance="hac", break_index=40)
    assert result.pvalue == pytest.approx(stats.chi2(3).sf(result.statistic))


@pytest.mark.parametrize("options", [{"replications": 199}, {"covariance": "hac"}])
def test_threads_and_vector_code_change_no_bit(options):
    y, x, z = simulate(8, nobs=403, fixed=1)

    def numbers(threads):
        result = sb.regression_break(y, x, fixed=z, threads=threads, **options)
        return result.path, result.differences, list(result.critical_values.values())

    assert_same_bits(numbers)


def test_restrictions_by_name_equal_the_matrix():
    by_matrix = scan(LAGS, SEATBELT, restrictions=[[0, 0, 1], [1, 0, 0]]).statistic
    assert scan(LAGS, SEATBELT, restrictions=["ylag12", "const"]).statistic == by_matrix
    labelled = pd.Series({"ylag12": 2, "ylag1": 1})
    by_row = scan(LAGS, SEATBELT, restrictions=[0, 1, 2]).statistic
    assert scan(LAGS, SEATBELT, restrictions=labelled).statistic == by_row
    data = SEATBELT.assign(group=list("abc") * 60)
    assert scan("y ~ group + ylag1", data, restrictions="group").settings["restrictions"] == 2


@pytest.mark.parametrize(
    ("index", "date"),
    [
        (SEATBELT.index, "1983-01"),
        (SEATBELT.index, pd.Period("1983-01")),
        (SEATBELT.index.to_timestamp(), "1983-01"),
        (SEATBELT.index.to_timestamp(), pd.Timestamp("1983-01-01")),
        (SEATBELT.index.astype(str), "1983-01"),
        (range(1801, 1981), "1957"),
        (range(180), 157),
    ],
)
def test_known_date_by_label(index, date):
    result = scan(LAGS, SEATBELT.set_axis(index), break_date=date)
    assert result.break_index == 157
    assert "confidence_interval" not in result.to_dict()
    with pytest.raises(sb.InputError, match="no interval"):
        result.confidence_interval()


LAW = (SEATBELT.index > "1983-01").astype(float)


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("y ~ ylag1 + I(2 * ylag1)", {}, r"collinear: I\(2 \* ylag1\)"),
        ("y ~ ylag1 + law", {}, r"law is constant from 1970-01 to 19.*fixed"),
        ("y ~ poly(ylag1, 3) + ylag12", {"trim": 0.02}, r"5 .*trim"),
        ("y ~ I(2 * y - ylag1) + ylag1", {}, "exactly"),
        ("I(ylag1 * (1 + late)) ~ ylag1", {}, "exact"),
        (
            LAGS,
            {"restrictions": [[0, 1, 1], [0, 2, 2]]},
            "(?i)restriction.*(rank|combination|depend)",
        ),
        (LAGS, {"restrictions": [[0, 1]]}, "3"),
        (LAGS, {"restrictions": [[0, 1, np.nan]]}, "restrictions"),
        (LAGS, {"restrictions": []}, "restrictions"),
        (LAGS, {"restrictions": [1, "a"]}, "matrix of numbers"),
        (LAGS, {"restrictions": "ylag12", "fixed": "ylag12"}, "Choose from const, ylag1"),
        (LAGS, {"break_date": "1999-01"}, "1970-01 to 1984-12"),
        (LAGS, {"break_date": "1983"}, "covers 12 observations"),
        (LAGS, {"break_date": "1983-01", "break_index": 5}, "not both"),
        (LAGS, {"break_index": 2}, "regime"),
        (LAGS, {"break_index": 180}, "180"),
        (LAGS, {"b": 0.1, "covariance": "iid"}, r"\bb\b"),
        (LAGS, {"b": 1.5}, "1.5"),
        (LAGS, {"kernel": "daniell"}, "(?i)parzen"),
        ("y ~ 0", {}, "No coefficient"),
    ],
)
def test_bad_input_names_its_cause(formula, options, message):
    with pytest.raises(sb.InputError, match=message):
        scan(formula, SEATBELT.assign(law=LAW, late=step(180, 90)), **options)


def test_the_suggested_remedies_work():
    assert scan(LAGS, SEATBELT.assign(law=LAW), fixed="law").fixed_terms == ("law",)
    y, x, _ = simulate(9, nobs=70, slopes=7)
    with pytest.raises(sb.InputError) as error:
        scan(y, x, trim=0.1)
    trim = float(re.findall(r"0\.\d+", str(error.value))[-1])
    assert scan(y, x, trim=trim).path.index[0] == 9


def test_a_trending_regressor_gets_a_note():
    (note,) = scan("y ~ ylag1 + time", SEATBELT.assign(time=np.arange(180))).notes
    assert "time" in note
    assert "stationary" in note
    assert scan(LAGS, SEATBELT).notes == ()


def test_result_prints_exports_and_pickles():
    result = scan("y ~ end + ylag12", SEATBELT.rename(columns={"ylag1": "end"}), fixed="ylag12")
    assert (result.breaking_terms, result.fixed_terms) == (("const", "end"), ("ylag12",))
    assert result.regimes["end"].iloc[0] == result.break_date
    fields = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert fields["differences"]["coefficients"]["end"] == pytest.approx(
        result.regimes["end_"].diff().iloc[1]
    )
    assert all(word in str(result) for word in ("Breaking", "Fixed", "Difference", "95% interval"))
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


@pytest.mark.parametrize(("break_index", "panels"), [(None, 2), (40, 1)])
def test_plot_shows_the_fit(break_index, panels):
    matplotlib.use("agg")
    y, x, z = simulate(10, fixed=1)
    result = scan(y, x, fixed=z, intercept="fixed", break_index=break_index)
    figure = result.plot()
    matplotlib.pyplot.close(figure)
    assert len(figure.axes) == panels
    fitted = np.concatenate([line.get_ydata() for line in figure.axes[0].lines[1:3]])
    assert_allclose(y - fitted, literal.fit(y, x, with_constant(z), result.break_index)[1], 1e-8)


def test_command_line_equals_the_function(tmp_path, capsys):
    data = SEATBELT.assign(group=list("abc") * 60)
    data.assign(remark=["1", "?"] * 90).to_csv(tmp_path / "data.csv")
    command = ["regression-break", str(tmp_path / "data.csv"), "--pvalue", "none", "--json"]
    flags = ["--fixed", "group,ylag12", "--restrictions", "ylag1", "--break-date", "1983-01"]
    assert main([*command, "--formula", LAGS, *flags]) == 0
    result = scan(LAGS, data, fixed=["group", "ylag12"], restrictions="ylag1", break_index=157)
    assert json.loads(capsys.readouterr().out) == result.to_dict()
    assert main([*command, "--formula", "y ~ remark"]) == 2
    assert "'?' on line 3" in capsys.readouterr().err
    data.to_csv(tmp_path / "data.csv")
    assert main(command) == 2
    assert "--formula" in capsys.readouterr().err
