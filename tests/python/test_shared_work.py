"""Scans whose dates share their work equal the same statistics at single dates."""

import numpy as np
import pytest

import structbreak as sb
from support import ar_noise, assert_same_bits, step


@pytest.mark.parametrize("kernel", ["qs", "daniell"])
@pytest.mark.parametrize("root", [0, 0.6])
def test_a_long_kernel_path(kernel, root):
    y = ar_noise(3, 3000, root) + step(3000, 1100)
    path = sb.mean_shift(y, statistic="sup", variance="kernel", kernel=kernel, pvalue="none").path
    for k in [*path.index[::97], 1099, 1100, 1101, path.index[-1]]:
        variance = sb.long_run_variance(y, method="kernel", kernel=kernel, breaks=[k]).value
        gain = k * (3000 - k) / 3000 * (y[k:].mean() - y[:k].mean()) ** 2
        assert path.loc[k] == pytest.approx(gain / variance, rel=1e-10)


@pytest.mark.parametrize(
    ("nobs", "kernel", "tolerance"),
    [(700, "qs", 1e-9), (700, "parzen", 1e-9), (2600, "bartlett", 1e-9), (2600, "qs", 3e-6)],
)
@pytest.mark.parametrize("noise", ["white", "persistent", "seasonal", "huge shift"])
def test_a_hac_path(nobs, kernel, tolerance, noise):
    x, z, y = ar_noise(4, (3, nobs), 0.7 * (noise == "persistent"))
    y = y + step(nobs, nobs // 3) * (1e5 if noise == "huge shift" else 0.4)
    y = y + 2 * np.cos(2.4 * np.arange(nobs)) * (noise == "seasonal")
    options = {"fixed": z, "covariance": "hac", "kernel": kernel, "pvalue": "none"}
    scan = sb.regression_break(y, x, statistic="sup", **options)
    for k in scan.path.index[::61]:
        single = sb.regression_break(y, x, break_index=k, **options).statistic
        assert scan.path.loc[k] == pytest.approx(single, rel=tolerance)
    peak = sb.regression_break(y, x, break_index=scan.path.idxmax(), **options).statistic
    assert scan.statistic == pytest.approx(peak, rel=1e-9)


def test_a_long_panels_wald_path_is_that_of_seemingly_unrelated_regressions():
    x, noise = ar_noise(5, (2, 3, 300), 0.4).transpose(0, 2, 1)
    x, y = x + 2, x * (1 + step(300, 120)[:, None]) + noise + noise[:, :1]
    path = sb.panel_constancy(y, x, statistic="sup", sup_form="wald", pvalue="none").path
    for k in path.index[::40]:
        own = [np.column_stack([np.ones(300), unit, unit * step(300, k)]) for unit in x.T]
        errors = np.array(
            [v - w @ np.linalg.lstsq(w, v, rcond=None)[0] for w, v in zip(own, y.T, strict=True)]
        )
        precision = np.linalg.inv(errors @ errors.T / 300)
        terms = np.hstack(own)
        covariance = np.linalg.inv(terms.T @ terms * np.kron(precision, np.ones((3, 3))))
        sums = np.concatenate([w.T @ v for w, v in zip(own, precision @ y.T, strict=True)])
        changes = (covariance @ sums)[2::3]
        wald = changes @ np.linalg.solve(covariance[2::3, 2::3], changes)
        assert path.loc[k] == pytest.approx(wald, rel=1e-9)


def test_threads_and_vector_code_change_no_bit():
    y, x = ar_noise(6, (2, 2400), 0.3)

    def figures(threads):
        quick = {"pvalue": "none", "threads": threads}
        return [
            sb.regression_break(y, x, covariance="hac", **quick).path,
            sb.persistence_change(y.cumsum(), lags=21, **quick).path,
            sb.multiple_breaks(y, x, n_breaks=3, **quick).ssr,
        ]

    assert_same_bits(figures)
