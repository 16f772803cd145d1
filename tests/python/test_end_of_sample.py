"""Andrews' test against its definition, and its size."""

import numpy as np
import pytest

import structbreak as sb
from reference import monitoring
from support import ar_noise, assert_same_rate, has_note, step

NILE, REALINT = sb.datasets.load("nile"), sb.datasets.load("realint")


@pytest.mark.parametrize("last", [1, 2, 3, 4, 9])
@pytest.mark.parametrize("regressors", ["none", "two", "dummy"])
def test_statistics_equal_literal_refits(last, regressors):
    y, x = ar_noise(last, 70, 0.5), ar_noise(99, (2, 70), 0.5).T + 3
    x = {"none": None, "two": x, "dummy": np.column_stack([x[:, 0], step(70, 30)])}[regressors]
    statistic, others = monitoring.end_of_sample(y, x, last)
    result = sb.end_of_sample(y, x, last=last)
    assert result.statistic == pytest.approx(statistic, rel=1e-9)
    np.testing.assert_allclose(result.path, others, rtol=1e-8)
    assert result.pvalue == (1 + (others >= statistic).sum()) / (len(others) + 1)
    rank = int(0.05 * (len(others) + 1))
    assert result.critical_values[0.05] == pytest.approx(np.sort(others)[-rank])
    assert np.isnan(result.critical_values[0.01])
    assert "nan" not in str(result)
    assert result.break_index == 70 - last


@pytest.mark.parametrize(
    ("y", "last", "statistic", "first", "pvalue"),
    [
        (NILE, 1, 1.134555347, 1.423120294, 0.34),
        (NILE.loc[:1902], 4, 7.322187989, 0.02168907752, 1 / 26),
        (REALINT.loc[:"1981Q3"], 4, 4.740110838, 0.4654974590, 3 / 77),
    ],
)
def test_known_series(y, last, statistic, first, pvalue):
    result = sb.end_of_sample(y, last=last)
    found = (result.statistic, result.path.iloc[0], result.pvalue)
    assert found == pytest.approx((statistic, first, pvalue), rel=1e-8)
    assert result.break_date == y.index[-last - 1]


@pytest.mark.parametrize(
    ("end", "last", "statistic", "pvalue"),
    [("1983-02", 1, 12.40329628, 1 / 158), ("1983-07", 6, 18.94265125, 1 / 153)],
)
def test_the_seatbelt_law_shows_in_its_first_month(end, last, statistic, pvalue):
    frame = sb.datasets.load("seatbelt").loc["1970-01":end]
    result = sb.end_of_sample("y ~ ylag1 + ylag12", frame, last=last)
    assert (result.statistic, result.pvalue) == pytest.approx((statistic, pvalue), rel=1e-8)


def test_size_holds_under_autocorrelation_and_heavy_tails():
    draws = ar_noise(5, (2000, 105), 0.5) ** 3
    assert_same_rate([sb.end_of_sample(y, last=5).pvalue <= 0.05 for y in draws], 0.05, 10**9)


def test_too_few_stretches_are_refused_and_a_long_one_is_noted():
    y = ar_noise(1, 28)
    assert has_note(sb.end_of_sample(y, last=5), "tenth")
    with pytest.raises(sb.InputError, match="last"):
        sb.end_of_sample(y[:-1], last=5)
    assert sb.end_of_sample(y[:-1], last=5, level=0.1).pvalue > 0
