"""`level` on every function that concludes or counts."""

import numpy as np
import pytest

import structbreak as sb
from support import ar_noise, step

Y = ar_noise(3, 120) + 0.45 * step(120, 60)
X = 1 + ar_noise(4, (5, 120)).T
PANEL = (ar_noise(5, (5, 120)).T + 0.05 * X * step(120, 60)[:, None], X)
TESTS = {
    sb.mean_shift: (Y,),
    sb.regression_break: (Y,),
    sb.multiple_breaks: (Y,),
    sb.fluctuation: (Y,),
    sb.panel_constancy: PANEL,
    sb.trend_break: (Y.cumsum(),),
    sb.variance_break: (Y,),
    sb.unit_root: (ar_noise(6, 120, 0.95),),
    sb.cointegration_break: (ar_noise(6, 120, 0.95), X[:, 0].cumsum()),
    sb.adf_gls: (ar_noise(6, 120, 0.95),),
    sb.persistence_change: (ar_noise(6, 120).cumsum(),),
}
each_test = pytest.mark.parametrize("test", TESTS, ids=lambda test: test.__name__)


@each_test
def test_the_verdict_turns_at_the_pvalue(test):
    default = test(*TESTS[test])
    assert default.settings["level"] == 0.05
    assert 0.011 < default.pvalue < 0.99
    at, below = (test(*TESTS[test], level=default.pvalue * share) for share in (1, 0.99))
    assert at.pvalue == below.pvalue == default.pvalue
    accepting = ("no evidence", "no break", "not rejected")
    assert any(words in below.verdict for words in accepting)
    assert not any(words in at.verdict for words in accepting) or "test rejects" in at.verdict
    assert f"{100 * default.pvalue:g}%" in at.verdict


@pytest.mark.parametrize("level", [0, 1, 5, -0.1, np.nan])
@pytest.mark.parametrize("test", [*TESTS, sb.report, sb.screen], ids=lambda test: test.__name__)
def test_a_level_that_is_no_probability_is_refused(test, level):
    with pytest.raises(sb.InputError, match="level"):
        test(*TESTS.get(test, (X,)), level=level)


def test_the_level_sets_the_count():
    rate = sb.datasets.load("realint")
    pvalue = sb.multiple_breaks(rate, select="sequential").tests.pvalue["supF(3|2)"]
    assert sb.multiple_breaks(rate, select="sequential", level=pvalue / 2).n_breaks == 2
    assert sb.multiple_breaks(rate, level=0.002).n_breaks == 0
    assert sb.report(Y, level=0.5).conclusion == "change"
    assert sb.report(Y, level=0.005).conclusion == "no change"


@pytest.mark.parametrize("test", [sb.mean_shift, sb.regression_break, sb.multiple_breaks])
def test_a_small_level_gets_enough_draws_or_advice_that_works(test):
    y = Y + 5 * step(120, 60)
    assert test(y, level=0.0005).conclusion == "change"
    short = test(y, level=0.0005, replications=99)
    assert short.conclusion == "inconclusive"
    assert any("replications = 2000" in note for note in short.notes)
    assert test(y, level=0.0005, replications=2000).conclusion == "change"


def test_the_boundary_is_drawn_at_the_level():
    result = sb.fluctuation(Y, process="ols-cusum", level=0.01)
    assert (result.boundary == result.critical_values[0.01]).all()
    assert "1% boundary" in [line.get_label() for line in result.plot().axes[0].lines]


@pytest.mark.parametrize("test", [sb.fluctuation, lambda y: sb.fluctuation(y, level=0.3)])
def test_a_screen_concludes_at_its_level(test):
    frame = ar_noise(7, (30, 100)).T + np.outer(step(100, 50), np.linspace(0, 1, 30))
    rows = sb.screen(frame, test, level=0.3)
    assert rows.adjusted_pvalue.between(0.05, 0.3).any()
    assert ((rows.conclusion == "change") == (rows.adjusted_pvalue <= 0.3)).all()
