import math

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from structbreak import _core
from structbreak.distributions import sequential_f, sup_f, sup_wald, ud_max, wd_max
from support import assert_same_bits

LEVELS = [0.5, 0.1, 0.05, 0.01]


def assert_level(law, value, level):
    """Allows four standard errors of our draws and the 10,000 behind a published value."""
    error = math.sqrt(level * (1 - level) * (1 / (law.replications or math.inf) + 1 / 10_000))
    assert law.pvalue(value) == pytest.approx(level, abs=4 * error), law


def every_draw(law):
    return law.critical_value(np.arange(1, law.replications + 1) / (law.replications + 1))


@pytest.fixture(scope="module")
def table(shared_file):
    return pd.read_csv(shared_file("published/bai-perron-critical-values.csv"))


@pytest.mark.parametrize(
    ("df", "points", "plain", "weighted"),
    [
        (1, [8.58, 7.22, 5.96, 4.99, 3.91], 8.88, 9.91),
        (2, [11.47, 9.75, 8.36, 7.19, 5.85], 11.70, 12.81),
    ],
)
def test_five_percent_points_of_bai_and_perron(df, points, plain, weighted):
    for breaks, point in enumerate(points, 1):
        assert_level(sup_f(df, breaks, nobs=1000), point, 0.05)
    assert_level(ud_max(df, 5, nobs=1000), plain, 0.05)
    assert_level(wd_max(df, 5, nobs=1000), weighted, 0.05)


@pytest.mark.parametrize(("df", "trim"), [(1, 0.05), (3, 0.2), (5, 0.15), (10, 0.25)])
def test_rows_of_the_published_table(table, df, trim):
    rows = table[(table.q == df) & (table.trim == trim) & (table.test != "sequential")]
    assert len(rows) >= 16
    settings = {"nobs": 1000, "replications": 2000}
    for row in rows.sort_values("breaks", ascending=False).itertuples():
        if row.test == "WDmax":
            law = wd_max(df, row.breaks, trim, row.level, **settings)
        else:
            law = {"supF": sup_f, "UDmax": ud_max}[row.test](df, row.breaks, trim, **settings)
        assert_level(law, row.value, row.level)


def test_the_whole_published_sequential_table(table):
    rows = table[table.test == "sequential"]
    assert len(rows) == 2000
    ratios = np.array(
        [
            sequential_f(row.q, row.breaks, row.trim, 1000).pvalue(row.value) / row.level
            for row in rows.itertuples()
        ]
    )
    assert ratios.mean() == pytest.approx(1, abs=0.03)
    # A point is a quantile of 10,000 draws of sup-Wald, with about this many beyond it.
    beyond = 10_000 * rows.level / (rows.breaks + 1)
    assert np.max(np.abs(np.log(ratios)) * np.sqrt(beyond)) < 4


def test_sequential_law_is_a_power_of_sup_wald():
    single, law = sup_wald(2, 0.1, 200), sequential_f(2, 3, 0.1, 200)
    assert law.pvalue(12.0) == pytest.approx(1 - (1 - single.pvalue(12.0)) ** 4, rel=1e-12)
    assert law.pvalue(200.0) / single.pvalue(200.0) == pytest.approx(4, rel=1e-12)
    assert law.critical_value(0.05) == pytest.approx(single.critical_value(1 - 0.95**0.25))
    assert list(law.pvalue([0, 1e-3, math.inf])) == [1, 1, 0]


@pytest.mark.parametrize("make", [sup_f, ud_max, wd_max])
def test_one_break_is_exact(make):
    law = make(2, 1, nobs=80)
    assert law.replications is None
    assert law.pvalue(9.0) == sup_wald(2, nobs=80).pvalue(9.0)


def test_wd_max_is_weighted_by_the_critical_values_of_sup_f():
    settings = {"nobs": 60, "replications": 199}
    single, double = sup_f(1, 1, **settings), sup_f(1, 2, **settings)
    weight = single.critical_value(0.1) / double.critical_value(0.1)
    maxima = every_draw(wd_max(1, 2, level=0.1, **settings))
    weighted = weight * every_draw(double)
    assert np.all(maxima >= weighted)
    assert np.isin(maxima, weighted).mean() > 0.5


@pytest.mark.parametrize("df", [1, 3, 7])
def test_threads_and_vector_code_change_no_bit(df):
    assert_same_bits(
        lambda threads: [
            every_draw(make(df, 6, 0.1, nobs=300, replications=201, threads=threads))
            for make in (sup_f, ud_max, wd_max)
        ]
    )


def test_draws_do_not_depend_on_how_many_breaks_were_simulated():
    settings = {"trim": 0.05, "nobs": 100, "replications": 99}
    _core.clear_cache()
    alone = every_draw(sup_f(1, 3, **settings))
    _core.clear_cache()
    sup_f(1, 12, **settings)
    np.testing.assert_array_equal(every_draw(sup_f(1, 3, **settings)), alone)


def test_a_count_that_fits_the_sample_fits_the_grid():
    # Six regimes of 167 fit in 1,005 observations but not in 1,000 steps.
    fitted = sup_f(1, 5, 0.167, 1005, replications=99)
    np.testing.assert_array_equal(
        every_draw(fitted), every_draw(sup_f(1, 5, 0.166, 1000, replications=99))
    )


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sup_f(1, 0), "breaks = 0 must be at least 1"),
        (lambda: ud_max(1, 6), "max_breaks = 6 is too many.*at most 5"),
        (lambda: sup_f(1, 2, 0.0005, 10_000), "finer than the grid"),
        (lambda: sup_f(1, 1200, 0.001, 1500), "at most 999 breaks"),
        (lambda: sup_f(1001, 2), "df = 1001"),
        (lambda: wd_max(1, 2, level=1e-5), "lies beyond"),
        (lambda: sequential_f(1, -1), "breaks = -1"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(sb.InputError, match=message):
        make()
