import math
import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest
from scipy import stats

import structbreak as sb
from structbreak import _core
from structbreak._base.call import call
from support import assert_same_bits, published

fixed_b = sb.distributions.fixed_b
STATISTICS = ("sup", "mean", "exp")
LEVELS = np.arange(1, 100) / 100
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")


def known_date(fraction, **settings):
    law = {"fraction": fraction, "kernel": "bartlett", **settings}
    return np.array(call("fixed_b_at", {**law, "levels": LEVELS})["critical_values"])


@pytest.mark.parametrize(("kernel", "b"), [("bartlett", 0.02), ("bartlett", 1), ("qs", 0.5)])
def test_published_points_have_pvalues_of_five_percent(kernel, b):
    error = math.sqrt(0.05 * 0.95 * (1 / 10_000 + 1 / 50_000))
    for trim in (0.05, 0.1, 0.2):
        share = 1.001 - 2 * trim  # The paper divides by T.
        for statistic in STATISTICS:
            cell = {"kernel": kernel, "b": b, "trim": trim, "statistic": statistic}
            value = published("cho-vogelsang-table-1", **cell)
            value = {"sup": value, "mean": value / share, "exp": value - math.log(share)}[statistic]
            law = fixed_b(df=2, **cell)
            assert law.replications == 10_000
            assert law.pvalue(value) == pytest.approx(0.05, abs=3.5 * error), cell


@pytest.mark.parametrize("df", [1, 4])
def test_a_known_date_without_lags_is_nearly_chi_square(df):
    points = known_date(0.7, df=df, b=1e-300, replications=4000)
    assert np.abs(stats.chi2.sf(points, df) - LEVELS).max() < 1.63 / math.sqrt(4000)


def test_every_trim_scans_the_same_paths():
    trims = (0.01, 0.05, 0.149, 0.15, 0.151, 0.2, 0.499)
    settings = {"df": 2, "b": 0.2, "kernel": "bartlett", "replications": 99}
    points = [fixed_b("sup", trim=trim, **settings).critical_value(LEVELS) for trim in trims]
    assert (np.diff([*points, known_date(0.5, **settings)], axis=0) <= 0).all()


@pytest.mark.parametrize(("kernel", "df"), [("bartlett", 1), ("qs", 2), ("parzen", 3), ("qs", 5)])
def test_threads_and_vector_code_change_no_bit(kernel, df):
    settings = {"b": 0.1, "kernel": kernel, "replications": 101}
    assert_same_bits(
        lambda threads: [
            fixed_b(statistic, df, threads=threads, **settings).critical_value(LEVELS)
            for statistic in STATISTICS
        ]
    )


def test_a_law_depends_on_its_seed_and_not_on_the_cache():
    def points(**settings):
        return fixed_b("exp", 1, b=0.3, replications=99, **settings).critical_value(LEVELS)

    _core.clear_cache()
    alone = points()
    _core.clear_cache()
    points(trim=0.05)
    np.testing.assert_array_equal(points(), alone)
    assert (points(seed=1) != alone).all()


def test_singular_qs_is_refused_with_settings_that_work():
    with pytest.raises(sb.InputError, match=r'singular.*b = 0\.1 or less, kernel="bartlett"'):
        fixed_b("mean", 10, b=0.5, replications=100_000)
    for settings in ({"b": 0.1}, {"b": 0.5, "kernel": "bartlett"}):
        assert np.isfinite(fixed_b("mean", 10, replications=99, **settings).critical_value(0.01))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"b": 0}, "b = 0 must be above 0"),
        ({"b": 1.5}, "b = 1.5 must be above 0 and at most 1"),
        ({"b": math.nan}, "b "),
        ({"df": 0}, "df = 0 must be between 1 and 100"),
        ({"df": 101}, "df = 101 must be between 1 and 100"),
        ({"trim": 0.5}, "trim = 0.5"),
        ({"trim": 0.0005}, "trim = 0.001 or more"),
        ({"kernel": "daniell"}, '"bartlett", "parzen" or "qs"'),
        ({"statistic": "max"}, "sup"),
        ({"replications": 10}, "replications = 10"),
    ],
)
def test_bad_settings_are_named(change, message):
    with pytest.raises(sb.InputError, match=message):
        fixed_b(**{"statistic": "sup", "df": 2, "b": 0.1, **change})


@contextmanager
def long_simulation(stderr, progress):
    """A process that would simulate for minutes, and exits with 7 on KeyboardInterrupt."""
    script = f"""
import signal, structbreak as sb
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    sb.distributions.fixed_b("sup", 8, b=0.1, replications=1000000, threads=2, progress={progress})
except KeyboardInterrupt:
    raise SystemExit(7)
"""
    with subprocess.Popen([sys.executable, "-c", script], stderr=stderr) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for_bar(descriptor):
    shown = b""
    while b"/1000000" not in shown:
        piece = os.read(descriptor, 1024)
        assert piece, shown
        shown += piece
    return shown


@posix_only
def test_ctrl_c_stops_a_simulation():
    with long_simulation(subprocess.PIPE, progress=True) as process:
        wait_for_bar(process.stderr.fileno())  # The core is now at work.
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == 7


@posix_only
def test_a_terminal_gets_a_bar_unasked():
    import fcntl
    import struct
    import termios

    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with long_simulation(terminal, progress=None):
        os.close(terminal)
        assert b"%|" in wait_for_bar(screen)
    os.close(screen)
