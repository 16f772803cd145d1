"""A monitor that is saved in one language goes on in another as if it had stayed."""

import subprocess

import numpy as np
import pandas as pd
import pytest
from other_languages import RSCRIPT, require_r
from parity_runs import ask

import structbreak as sb

NOBS, HISTORY, SAVED = 90, 50, 60
CALENDARS = {
    "none": None,
    "years": pd.RangeIndex(1901, 1901 + NOBS),
    "quarters": pd.period_range("1990Q2", periods=NOBS, freq="Q"),
    "months": pd.period_range("1990-03", periods=NOBS, freq="M"),
    "days": pd.date_range("2020-02-20", periods=NOBS),
    "hours": pd.date_range("2020-02-20", periods=NOBS, freq="h"),
}
PROCESSES = ["page-cusum", "ols-cusum", "ols-mosum"]
CASES = list(zip(CALENDARS, 2 * PROCESSES, strict=True))
# One at a time, without their dates.
CONTINUE = """
library(structbreak)
for (file in commandArgs(TRUE)) {
  state <- load_monitor(file)
  new <- matrix(readBin(paste0(file, ".rows"), "double", 1000), ncol = 3, byrow = TRUE)
  for (t in seq_len(nrow(new))) state <- update(state, new[t, 1], new[t, 2:3, drop = FALSE])
  writeBin(c(state$path$statistic, state$boundary, state$alarm_index), paste0(file, ".path"))
  save_monitor(state, file)
}
"""


def watched(calendar, process, stop):
    rng = np.random.default_rng(3)
    table = pd.DataFrame(rng.normal(size=(NOBS, 3)), CALENDARS[calendar], ["y", "a", 'b "é"'])
    table["y"] += 3 * (np.arange(NOBS) >= 65)
    past, new = table.iloc[:HISTORY], table.iloc[HISTORY:stop]
    state = sb.monitor(past["y"], past.iloc[:, 1:], process=process)
    return state.update(new["y"], new.iloc[:, 1:]), table.iloc[stop:].to_numpy()


@pytest.fixture(scope="module")
def continued_in_r(tmp_path_factory):
    require_r("structbreak")
    folder = tmp_path_factory.mktemp("monitors")
    for calendar, process in CASES:
        state, later = watched(calendar, process, SAVED)
        state.save(folder / calendar)
        later.tofile(folder / f"{calendar}.rows")
    files = [folder / calendar for calendar in CALENDARS]
    done = subprocess.run([*RSCRIPT, "-e", CONTINUE, *files], text=True, capture_output=True)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.mark.parametrize(("calendar", "process"), CASES)
def test_r_continues_pythons_state_and_python_reads_it_back(calendar, process, continued_in_r):
    whole, _ = watched(calendar, process, NOBS)
    assert whole.alarm
    in_r = np.fromfile(continued_in_r / f"{calendar}.path")
    np.testing.assert_allclose(in_r, [*whole.path, *whole.boundary, whole.alarm_index], 1e-12)
    back = sb.load_monitor(continued_in_r / calendar)
    assert back.to_dict() == whole.to_dict()
    assert str(back) == str(whole)


@pytest.mark.parametrize(("calendar", "process"), CASES)
def test_cpp_continues_the_state(calendar, process, cpp, tmp_path):
    (state, later), (whole, _) = (watched(calendar, process, stop) for stop in (SAVED, NOBS))
    state.save(tmp_path / "state.json")
    loaded = ask(cpp, "monitor_from_json", {"json": tmp_path / "state.json"})
    rule, sums = (
        {key: np.array(value) if isinstance(value, list) else value for key, value in part.items()}
        for part in (loaded["rule"], loaded["sums"])
    )
    rule["whitening"] = rule["whitening"].reshape((2, 2), order="F")
    new = {"rule": rule, "sums": sums, "y": later[:, 0], "x": later[:, 1:]}
    steps = ask(cpp, "monitor_update", new)
    np.testing.assert_allclose(loaded["path"] + steps["path"], whole.path, 1e-12)
    assert steps["sums"]["alarm_index"] == whole.alarm_index
