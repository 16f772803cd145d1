"""One joint test for several known dates."""

import json

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from scipy import linalg, stats

import structbreak as sb
from reference import regression_break as wald
from support import ar_noise, assert_same_rate, step

X = ar_noise(2, (2, 80)).T
Y = X[:, 0] + 0.7 * step(80, 50) + ar_noise(1, 80)


def split(columns, breaks):
    return linalg.block_diag(*np.split(columns, breaks))


@pytest.mark.parametrize(
    ("x", "breaks"), [(None, [25, 50]), (X, [25, 50]), (X[:, :1], (60, 15, 40))]
)
def test_with_iid_errors_it_is_chows(x, breaks):
    columns = np.column_stack([np.ones(80), *([] if x is None else [x])])
    pooled, apart = (
        np.linalg.lstsq(w, Y, rcond=None)[1][0] for w in (columns, split(columns, sorted(breaks)))
    )
    df = len(breaks) * columns.shape[1]
    chow = (pooled - apart) / df / (apart / (80 - df - columns.shape[1]))
    result = sb.regression_break(Y, x, break_index=breaks, covariance="iid")
    assert (result.statistic / df, result.settings["restrictions"]) == (pytest.approx(chow), df)
    assert result.pvalue == pytest.approx(stats.chi2.sf(df * chow, df))
    assert result.break_indices == tuple(sorted(breaks))
    assert list(result.regime) == list(1 + np.searchsorted(sorted(breaks), np.arange(80), "right"))


@pytest.mark.parametrize("covariance", ["fixed-b", "hac", "white"])
def test_robust_forms_with_a_fixed_term_and_one_restriction(covariance):
    x = np.c_[np.ones(80), X[:, 0]]
    w = np.c_[split(x, [25, 50]), X[:, 1]]
    influence = np.linalg.pinv(w)
    u = Y - w @ influence @ Y
    contrast = np.array([[0, -1, 0, 1, 0, 0, 0], [0, 0, 0, -1, 0, 1, 0]]) @ influence
    v = wald.sandwich(contrast, u, x, covariance, "qs", wald.data_dependent_b(x, u, "qs"))
    options = {"fixed": X[:, 1], "restrictions": ["x1"], "covariance": covariance}
    result = sb.regression_break(Y, X[:, 0], break_index=np.array([25, 50]), **options)
    assert result.statistic == pytest.approx(contrast @ Y @ np.linalg.solve(v, contrast @ Y))
    np.testing.assert_allclose(
        result.differences.xs("x1", level="term")["difference"], contrast @ Y
    )


@pytest.mark.parametrize("pvalue", ["auto", "asymptotic"])
def test_the_level_holds_and_a_dip_is_found(pvalue):
    options = {"break_index": [60, 130], "b": 0.1, "pvalue": pvalue, "level": 0.2}
    options["replications"] = 99 if pvalue == "auto" else 2000
    noise = ar_noise(3, (300, 200), 0.3)
    assert_same_rate([sb.regression_break(y, **options).pvalue <= 0.2 for y in noise], 0.2, 2000)
    dip = 2 * (step(200, 60) - step(200, 130))
    assert all(sb.regression_break(y - dip, **options).conclusion == "change" for y in noise[:20])


def test_dates_by_label_and_the_output():
    y = pd.Series(Y, pd.period_range("2000Q1", periods=80, freq="Q"))
    expected = sb.regression_break(y, break_index=[25, 50])
    for dates in (["2006Q1", "2012Q2"], y.index[[49, 24]], "2006Q1, 2012Q2"):
        assert sb.regression_break(y, break_date=dates).to_dict() == expected.to_dict()
    assert json.loads(json.dumps(expected.to_dict()))["break_dates"] == ["2006Q1", "2012Q2"]
    assert "2006Q1, 2012Q2 (given" in str(expected)
    pyplot.close(expected.plot())
    assert (
        sb.regression_break(y, break_index=[25]).to_dict()
        == sb.regression_break(y, break_index=25).to_dict()
    )


@pytest.mark.parametrize(
    ("breaks", "message"),
    [
        ([25, 25], "twice"),
        ([25, 27], "too close"),
        ([25, 79], "at most 76"),
        ([0, 30], "from 4"),
        ([], "empty"),
    ],
)
def test_bad_dates(breaks, message):
    with pytest.raises(sb.InputError, match=message):
        sb.regression_break(Y, X, break_index=breaks)
