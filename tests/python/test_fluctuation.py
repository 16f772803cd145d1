import json
import pickle

import numpy as np
import pytest
from scipy.linalg import solve_banded

import structbreak as sb
from structbreak._cli import main
from tests.r_peer import run_r
from tests.reference import fluctuation as literal
from tests.support import ar_noise, assert_same_bits, assert_same_rate, step

SUMS = ("recursive-cusum", "ols-cusum", "cusum-squares", "ols-mosum")
PROCESSES = (*SUMS, "nyblom")


def regression(nobs=90, seed=0):
    x = ar_noise(seed, (2, nobs), 0.5).T
    return x.sum(axis=1) + ar_noise(seed + 1, nobs) + 0.6 * step(nobs, nobs // 2), x


def with_constant(x):
    return np.column_stack([np.ones(len(x)), x])


def first_rows(kind):
    y, x = regression()
    if kind == "dummy":
        x[:, 0] = step(90, 40)
    elif kind == "collinear":
        x[:25, 1] = 2 * x[:25, 0]
    elif kind == "zero":
        x[:5] = 0
    return y, x


@pytest.mark.parametrize("intercept", ["breaking", "none"])
@pytest.mark.parametrize("kind", ["full rank", "dummy", "collinear", "zero"])
def test_recursive_residuals_equal_a_refit_at_every_date(kind, intercept):
    y, x = first_rows(kind)
    design = x if intercept == "none" else with_constant(x)
    ours = sb.recursive_residuals(y, x, intercept=intercept)
    assert ours.to_dict() == pytest.approx(literal.recursive_residuals(y, design), abs=1e-10)
    assert ours @ ours == pytest.approx(np.sum(literal.ols_residuals(y, design) ** 2))


def test_a_path_is_flat_where_a_late_row_raises_the_rank():
    y, x = first_rows("dummy")
    result = sb.fluctuation(y, x)
    assert (result.path[41], result.boundary[41]) == (result.path[40], result.boundary[40])
    expected = literal.path(y, with_constant(x), "recursive-cusum")
    np.testing.assert_allclose(result.path.drop(41), expected, atol=1e-11)


@pytest.mark.parametrize("variance", ["iid", "kernel", "ar"])
@pytest.mark.parametrize("process", SUMS)
def test_paths_equal_their_formulas(process, variance):
    y, x = regression()
    estimate = (
        None if variance == "iid" else lambda u: sb.long_run_variance(u, method=variance).value
    )
    ours = sb.fluctuation(y, x, process=process, variance=variance, pvalue="none")
    np.testing.assert_allclose(
        ours.path, literal.path(y, with_constant(x), process, estimate), atol=1e-11
    )
    assert ours.boundary is None


@pytest.mark.parametrize("options", [{}, {"variance": "kernel", "bandwidth": 3.5}])
def test_nyblom_path_equals_its_formula(options):
    y, x = regression()
    expected = literal.nyblom_path(y, with_constant(x), options.get("bandwidth"))
    ours = sb.fluctuation(y, x, process="nyblom", **options)
    np.testing.assert_allclose(ours.path, expected, atol=1e-11)


def test_gaussian_cusum_of_squares_is_the_classical_one_and_says_what_it_assumes():
    y, x = regression()
    squares = sb.recursive_residuals(y, x).to_numpy() ** 2
    gap = np.abs(np.cumsum(squares) / squares.sum() - np.arange(1, 88) / 87).max()
    result = sb.fluctuation(y, x, process="cusum-squares", variance="gaussian", pvalue="asymptotic")
    assert result.statistic == pytest.approx(np.sqrt(87 / 2) * gap)
    assert "normal errors" in result.notes[-1]


def test_results_equal_strucchange():
    y, x = regression()
    theirs = run_r(
        """tests <- lapply(c("Rec-CUSUM", "OLS-CUSUM", "OLS-MOSUM", "Nyblom-Hansen"),
                           function(type) sctest(y ~ x, type = type))
        mosum <- efp(ts(y) ~ x, type = "OLS-MOSUM")$process
        c(sapply(tests, `[[`, "statistic"), sapply(tests, `[[`, "p.value"), recresid(y ~ x),
          efp(y ~ x)$process[-1], mosum, time(mosum))""",
        y=y,
        x=x,
    )
    names = ("recursive-cusum", "ols-cusum", "ols-mosum", "nyblom")
    tests = [sb.fluctuation(y, x, process=name, pvalue="asymptotic") for name in names]
    np.testing.assert_allclose([test.statistic for test in tests], theirs[:4], rtol=1e-8)
    # strucchange keeps the first terms of the series for the linear boundary.
    np.testing.assert_allclose([test.pvalue for test in tests[:2]], theirs[4:6], atol=1e-6)
    ours = [sb.recursive_residuals(y, x), tests[0].path, tests[2].path, tests[2].path.index]
    np.testing.assert_allclose(np.concatenate(ours), theirs[8:], atol=1e-8)


@pytest.mark.parametrize("process", PROCESSES)
def test_levels_and_scales_change_nothing(process):
    y, x = (np.round(part * 1024) / 1024 for part in regression())  # exact at the level 1e9
    expected = sb.fluctuation(y, x, process=process).path
    for moved in [(y + 1e9, x + 1e9), (y * 1e150, x * 1e-150), (y * 1e-150, x * 1e150)]:
        path = sb.fluctuation(*moved, process=process).path
        np.testing.assert_allclose(path, expected, atol=1e-10)


@pytest.mark.parametrize("scale", [1e-150, 1, 1e150])
def test_recursive_residuals_keep_the_units_of_y(scale):
    y, x = (np.round(part * 1024) / 1024 for part in first_rows("dummy"))
    ours = sb.recursive_residuals(y * scale, x + 1e9) / scale
    assert ours.to_dict() == pytest.approx(sb.recursive_residuals(y, x).to_dict(), abs=1e-10)


def test_linear_boundary_has_the_critical_values_of_brown_durbin_and_evans():
    values = sb.fluctuation(*regression(), pvalue="asymptotic").critical_values
    assert values == pytest.approx({0.1: 0.850, 0.05: 0.948, 0.01: 1.143}, abs=5e-4)


def test_a_large_pvalue_of_the_linear_boundary_solves_the_heat_equation():
    result = sb.fluctuation(np.cos(np.arange(60)), pvalue="asymptotic")
    # The chance of staying inside, backwards in time, at z = W / (x (1 + 2t)).
    z, dz = np.linspace(-1, 1, 201, retstep=True)
    z, inside, steps = z[1:-1], np.ones(199), 4000
    for t in (np.arange(steps)[::-1] + 0.5) / steps:
        spread = 0.5 / (result.statistic * (1 + 2 * t) * dz) ** 2 / steps
        drift = -z / (1 + 2 * t) / dz / steps
        above, below = np.roll(-spread - drift, 1), np.roll(drift - spread, -1)
        inside = solve_banded((1, 1), [above, np.full(199, 1 + 2 * spread), below], inside)
    assert result.pvalue > 0.4
    assert result.pvalue == pytest.approx(1 - inside[99], abs=3e-4)  # the grid's error


@pytest.mark.parametrize(
    ("nobs", "options"),
    [
        (12, {"process": "cusum-squares"}),
        (12, {"process": "cusum-squares", "variance": "gaussian"}),
        (20, {"process": "ols-mosum"}),
        (3000, {"process": "cusum-squares"}),
        (3000, {"process": "ols-mosum"}),
        (3000, {"process": "ols-mosum", "window": 0.97}),
        (1000, {"process": "recursive-cusum"}),
        (1000, {"process": "ols-cusum"}),
        (1000, {"process": "nyblom"}),
    ],
)
def test_size_is_five_percent_and_rejection_is_crossing(nobs, options):
    results = [sb.fluctuation(y, pvalue="asymptotic", **options) for y in ar_noise(5, (2000, nobs))]
    assert_same_rate([result.conclusion == "change" for result in results], 0.05, 20_000)
    for result in results[:60]:
        height = result.path.mean() if options["process"] == "nyblom" else result.path.abs()
        assert (height > result.boundary).any() == (result.conclusion == "change")


def test_cusum_of_squares_keeps_its_size_under_heavy_tails_unless_told_they_are_normal():
    samples = np.random.default_rng(2).laplace(size=(1500, 300))
    options = {"process": "cusum-squares", "pvalue": "asymptotic"}
    robust, classical = (
        [sb.fluctuation(y, variance=v, **options).pvalue <= 0.05 for y in samples]
        for v in ("iid", "gaussian")
    )
    assert_same_rate(robust, 0.05, 20_000)
    assert np.mean(classical) > 0.25


@pytest.mark.parametrize("process", ["cusum-squares", "ols-mosum"])
def test_simulated_laws_do_not_depend_on_threads(process):
    def outcome(threads):
        result = sb.fluctuation(*regression(), process=process, threads=threads)
        return result.pvalue, result.boundary

    assert_same_bits(outcome)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"process": "cusum"}, "recursive-cusum"),
        ({"window": 0.3}, "window has no effect"),
        ({"lags": 2}, "lags has no effect"),
        ({"process": "ols-mosum", "window": 15}, "between 0 and 1"),
        ({"process": "ols-mosum", "window": 0.02}, "holds 1 of 90"),
        ({"variance": "gaussian"}, "cusum-squares"),
        ({"process": "nyblom", "variance": "ar"}, "kernel"),
        ({"process": "ols-cusum", "intercept": "none"}, "needs a constant"),
        ({"variance": "kernel", "intercept": "none"}, "only with a constant"),
        ({"intercept": "fixed"}, "regression_break"),
        ({"process": "nyblom", "x": np.eye(90)[7]}, "dummy for a single date"),
        ({"y": [1, 2, 4, 3], "x": None}, "needs 5 observations"),
    ],
)
def test_bad_input_is_explained(options, message):
    y, x = regression()
    with pytest.raises(sb.InputError, match=message):
        sb.fluctuation(**{"y": y, "x": x, **options})


def test_a_full_set_of_dummies_counts_as_a_constant():
    y, seasons = regression()[0], np.tile(np.eye(3), (30, 1))
    ours = sb.fluctuation(y, seasons, intercept="none", process="ols-cusum")
    expected = sb.fluctuation(y, seasons[:, 1:], process="ols-cusum")
    assert ours.statistic == pytest.approx(expected.statistic)


def test_dates_verdict_and_export():
    nile = sb.datasets.load("nile")
    result = pickle.loads(pickle.dumps(sb.fluctuation(nile)))
    assert result.path.index.equals(nile.index[1:])
    assert f"boundary at {(result.path.abs() > result.boundary).idxmax()}" in result.verdict
    assert result.to_dict()["path"]["boundary"] == result.boundary.tolist()
    residuals = sb.recursive_residuals(nile.where(nile.index != nile.index[9]), missing="drop")
    assert residuals.index.equals(nile.index.delete([0, 9]))
    assert "dropped, at 1880" in residuals.attrs["notes"][0]


@pytest.mark.parametrize("process", PROCESSES)
def test_plot_shows_the_path_and_its_boundary(process):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    result = sb.fluctuation(sb.datasets.load("nile"), process=process)
    figure = result.plot()
    drawn = [list(line.get_ydata()) for line in figure.axes[0].lines]
    pyplot.close(figure)
    assert result.path.tolist() in drawn
    assert result.boundary.tolist() in drawn
    assert ((-result.boundary).tolist() in drawn) == (process != "nyblom")


def test_subcommands_give_the_numbers_of_the_functions(capsys):
    formula, data = "y ~ ylag1 + ylag12", sb.datasets.load("seatbelt")
    flags = ["--example", "seatbelt", "--formula", formula]
    assert main(["fluctuation", *flags, "--process", "nyblom", "--json"]) == 0
    expected = sb.fluctuation(formula, data=data, process="nyblom").to_dict()
    assert json.loads(capsys.readouterr().out) == expected
    residuals = sb.recursive_residuals(formula, data=data)
    assert main(["recursive-residuals", *flags, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["values"] == residuals.tolist()
    assert main(["recursive-residuals", *flags]) == 0
    last = capsys.readouterr().out.splitlines()[-1]
    assert last.split() == ["1984-12", str(residuals.iloc[-1])]
