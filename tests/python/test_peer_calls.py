"""The calls that docs/coming-from.md pairs with those of other packages give their numbers."""

import numpy as np
import pytest
import ruptures
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.stats import diagnostic

import structbreak as sb
from r_peer import run_r
from support import dataset

RATE = dataset("realint")
SEATBELT = sb.datasets.load("seatbelt")
Y, X = SEATBELT["y"].to_numpy(), SEATBELT[["ylag1", "ylag12"]].to_numpy()
DESIGN = sm.add_constant(X)
K = DESIGN.shape[1]


def test_strucchange():
    theirs = run_r(
        """
        f <- y ~ x
        scan <- Fstats(f, from = 0.15)
        dated <- breakpoints(rate ~ 1, h = 0.15)
        c(sapply(c("supF", "aveF", "expF"), function(type) sctest(scan, type = type)$statistic),
          3 * sctest(f, type = "Chow", point = 28)$statistic,
          sctest(efp(f, type = "OLS-MOSUM", h = 0.2))$statistic,
          sctest(f, type = "Nyblom-Hansen")$statistic,
          breakpoints(rate ~ 1, h = 20)$breakpoints,
          breakpoints(dated, breaks = 3)$breakpoints,
          t(confint(dated)$confint[, c(1, 3)]))
        """,
        y=Y,
        x=X,
        rate=RATE,
    )
    classical = {"covariance": "iid", "pvalue": "none"}
    tests = [
        *(
            sb.regression_break(Y, X, statistic=name, trim=0.15, **classical)
            for name in ("sup", "mean", "exp")
        ),
        sb.regression_break(Y, X, break_index=28, **classical),
        sb.fluctuation(Y, X, process="ols-mosum", window=0.2, pvalue="none"),
        sb.fluctuation(Y, X, process="nyblom"),
    ]
    dated = sb.multiple_breaks(RATE, select="bic", covariance="regime", pvalue="none")
    ours = [
        *(test.statistic for test in tests),
        *sb.multiple_breaks(RATE, min_size=20, select="bic", pvalue="none").break_indices,
        *sb.multiple_breaks(RATE, n_breaks=3).break_indices,
        *(end for interval in dated.confidence_interval() for end in (interval.low, interval.high)),
    ]
    assert_allclose(ours, theirs, rtol=1e-8)


@pytest.mark.parametrize(
    "search",
    [ruptures.Dynp("l2", min_size=10, jump=1), ruptures.KernelCPD("linear", min_size=10)],
    ids=["Dynp", "KernelCPD"],
)
def test_ruptures_for_a_mean(search):
    points = search.fit(RATE).predict(4)
    ours = sb.multiple_breaks(RATE, n_breaks=4, min_size=10)
    assert [*ours.break_indices, len(RATE)] == points
    assert ours.ssr[4] == pytest.approx(ruptures.costs.CostL2().fit(RATE).sum_of_costs(points))


def test_ruptures_for_a_regression():
    points = ruptures.Dynp("linear", min_size=40, jump=1).fit(np.c_[Y, DESIGN]).predict(2)
    assert [*sb.multiple_breaks(Y, X, n_breaks=2, min_size=40).break_indices, len(Y)] == points


@pytest.mark.parametrize("penalty", [5, 20, 300])
def test_ruptures_with_a_penalty(penalty):
    points = ruptures.Pelt("l2", min_size=10, jump=1).fit(RATE).predict(pen=penalty)
    ours = sb.multiple_breaks(RATE, min_size=10, max_breaks=9, select="bic", pvalue="none")
    count = (ours.ssr + penalty * ours.ssr.index).idxmin()
    assert [*ours.partitions[count], len(RATE)] == points


def test_statsmodels_fluctuation():
    fit = sm.OLS(Y, DESIGN).fit()
    cusum = sb.fluctuation(Y, X, process="ols-cusum", pvalue="asymptotic")
    theirs = diagnostic.breaks_cusumolsresid(fit.resid, ddof=K)[:2]
    assert_allclose([cusum.statistic, cusum.pvalue], theirs)
    nyblom = sb.fluctuation(Y, X, process="nyblom")
    assert_allclose(nyblom.statistic, diagnostic.breaks_hansen(fit)[0])
    residuals = diagnostic.recursive_olsresiduals(fit)[4][K:]
    assert_allclose(sb.recursive_residuals(Y, X), residuals, atol=1e-8)


def test_statsmodels_chow_test():
    later = np.arange(len(Y))[:, None] >= 46
    split = sm.OLS(Y, np.c_[DESIGN, DESIGN * later]).fit()
    chow = split.compare_f_test(sm.OLS(Y, DESIGN).fit())[0]
    assert_allclose(sb.regression_break(Y, X, covariance="iid", break_index=46).statistic, K * chow)


def test_statsmodels_newey_west():
    fit = sm.OLS(RATE, np.ones(len(RATE))).fit(cov_type="HAC", cov_kwds={"maxlags": 4})
    ours = sb.long_run_variance(RATE, method="kernel", kernel="bartlett", bandwidth=5)
    assert_allclose(ours.value / len(RATE), fit.bse[0] ** 2)
