"""`structbreak monitor --state`, as a scheduled job runs it."""

import subprocess
import sys

import numpy as np
import pytest

import structbreak as sb
from structbreak._cli import main

NILE = sb.datasets.load("nile").rename("flow").rename_axis("year")


@pytest.fixture
def job(tmp_path, capsys):
    def run(table, *flags, **to_csv):
        table.to_csv(tmp_path / "data.csv", **to_csv)
        status = main([*run.command, *map(str, flags)])
        shown = capsys.readouterr()
        return status, " ".join((shown.out + shown.err).split())

    run.state = tmp_path / "state.json"
    run.command = ["monitor", str(tmp_path / "data.csv"), "--state", str(run.state)]
    return run


def test_runs_take_the_new_rows_and_an_alarm_has_its_own_status(job):
    assert job(NILE.loc[:1895], "--horizon", 75)[0] == 0
    for end, count, status in [(1895, 0, 0), (1898, 3, 0), (1940, 42, 3), (1940, 0, 3)]:
        found, page = job(NILE.loc[:end], "--horizon", 75)
        assert found == status
        assert f"New observations in this run: {count}." in page
        assert "revised" not in page
    whole = sb.monitor(NILE.loc[:1895], horizon=75).update(NILE.loc[1896:1940])
    assert sb.load_monitor(job.state).to_dict() == whole.to_dict()


def test_a_file_may_hold_only_the_latest_rows(job):
    job(NILE.loc[:1897], "--history-end", 1895)
    assert "this run: 2." in job(NILE.loc[1897:1899])[1]
    assert "this run: 1." in job(NILE.loc[1900:1900])[1]
    assert list(sb.load_monitor(job.state).path.index) == list(range(1896, 1901))


def test_revised_rows_are_named_and_not_taken(job):
    job(NILE.loc[:1897], "--history-end", 1895)
    revised = NILE.loc[:1898].copy()
    revised.loc[[1880, 1897]] += 500
    assert "revised since the monitor saw them: 2, the first at 1880" in job(revised)[1]
    expected = sb.monitor(NILE.loc[:1895]).update(NILE.loc[1896:1898])
    assert list(sb.load_monitor(job.state).path) == list(expected.path)


def test_a_file_without_dates_is_counted_by_row(job):
    job(NILE.iloc[:25], index=False)
    assert "this run: 4." in job(NILE.iloc[:29], index=False)[1]


def test_a_formula_with_lags(job):
    frame = sb.datasets.load("seatbelt").loc["1975-01":, ["y"]]
    flags = ["--formula", "y ~ lag(y) + lag(y, 12)", "--horizon", 24, "--missing", "drop"]
    assert job(frame.loc[:"1982-12"], *flags)[0] == 0
    assert job(frame, *flags)[0] == 3
    assert sb.load_monitor(job.state).path.iloc[9] == pytest.approx(2.940073469, rel=1e-8)


def test_the_end_of_the_horizon_is_told(job):
    calm = NILE.loc[1900:]
    job(calm.iloc[:30], "--horizon", 5)
    status, page = job(calm.iloc[:37])
    assert (status, "the last 2 of the rows were not watched" in page) == (0, True)
    assert job(calm.iloc[:38])[0] == 2


def test_another_monitor_is_refused_and_the_state_kept(job):
    job(NILE.loc[:1895])
    before = job.state.read_bytes()
    for table, flags, message in [
        (NILE, ["--process", "ols-cusum"], "has --process page-cusum"),
        (NILE.loc[1896:].rename("rain"), [], "watches flow, but these data are rain"),
        (NILE.where(NILE.index != 1899), [], "1899"),
    ]:
        status, page = job(table, *flags)
        assert (status, message in page) == (2, True), page
        assert job.state.read_bytes() == before


def test_a_series_that_was_only_renamed_goes_on(job):
    sb.monitor(NILE.loc[:1895].rename("window(nile, end = 1895)")).save(job.state)
    assert job(NILE.loc[:1897])[0] == 0


def test_a_damaged_state_is_never_replaced(job):
    job.state.write_text("{")
    assert job(NILE)[0] == 2
    assert job.state.read_text() == "{"


@pytest.mark.skipif(sys.platform == "win32", reason="It has no limit on a file's size.")
@pytest.mark.parametrize("handling", ["SIG_DFL", "SIG_IGN"])
def test_a_job_that_ends_while_it_writes_leaves_the_old_state(job, handling):
    job(NILE.loc[:1895])
    before = job.state.read_bytes()
    NILE.loc[:1897].to_csv(job.command[1])
    # The system ends the job at the 300th byte, or with SIG_IGN acts as a full disk does.
    script = f"""
import resource, signal, sys
from structbreak._cli import main
signal.signal(signal.SIGXFSZ, signal.{handling})
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))
sys.exit(main(sys.argv[1:]))
"""
    done = subprocess.run([sys.executable, "-B", "-c", script, *job.command], capture_output=True)
    assert np.sign(done.returncode) == (-1 if handling == "SIG_DFL" else 1)
    assert job.state.read_bytes() == before
    assert "this run: 2." in job(NILE.loc[:1897])[1]
