"""Monitors against their definitions and strucchange, and their updates."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

import structbreak as sb
from r_peer import run_r
from reference import monitoring
from support import DATA, ar_noise, assert_same_bits, has_note, step

NILE, SEATBELT = sb.datasets.load("nile"), sb.datasets.load("seatbelt")
FORMULA = "y ~ ylag1 + ylag12"
each_process = pytest.mark.parametrize("process", ["page-cusum", "ols-cusum", "ols-mosum"])


def regression(seed=0, shift=5):
    x = np.column_stack([ar_noise(seed + 50, 120, 0.5), np.arange(120.0)])
    return 1 + x @ [0.5, 0.02] + ar_noise(seed, 120, 0.3) + shift * step(120, 80), x


def watched(name, **options):
    if name == "seatbelt":
        past, new = SEATBELT.loc["1976-01":"1982-12"], SEATBELT.loc["1983-01":]
        return sb.monitor(FORMULA, past, horizon=24, **options).update(data=new)
    y, (history, horizon) = sb.datasets.load(name), {"nile": (25, 75), "realint": (40, 40)}[name]
    state = sb.monitor(y.iloc[:history], horizon=horizon, **options)
    return state.update(y.iloc[history : history + horizon])


@pytest.mark.parametrize(
    ("name", "process", "scale", "path", "constant", "delay", "break_index"),
    [
        ("nile", "ols-cusum", 140.2940721, (0.1775128459, -2.778164424), 2.795483, 9, 28),
        ("nile", "ols-mosum", 140.2940721, (0.8797520676, -2.410479609), 1.33, 8, 28),
        ("nile", "page-cusum", 155.9267539, (0.1597160165, 2.659351199), 3.41, 18, 28),
        ("realint", "page-cusum", 1.090932328, (0.5289440733, 2.285818177), 2.44, 10, 47),
        ("seatbelt", "ols-cusum", 0.03570787761, (-0.05048996068, -2.635159584), 2.795483, 3, 85),
        ("seatbelt", "ols-mosum", 0.03570787761, (0.2945905546, -2.419401411), 0.98, 7, 85),
        ("seatbelt", "page-cusum", 0.0320046274, (0.05633214578, 2.940073469), 2.07, 4, 85),
    ],
)
def test_known_series(name, process, scale, path, constant, delay, break_index):
    draws = {} if process == "ols-cusum" else {"replications": 19_999}
    state = watched(name, process=process, **draws)
    assert state.settings["scale"] == pytest.approx(scale, rel=1e-8)
    assert tuple(state.path.iloc[[0, 9]]) == pytest.approx(path, rel=1e-8)
    # Two simulated quantiles of 19,999 draws each.
    assert state.critical_value == pytest.approx(constant, rel=0.04 if draws else 1e-6)
    assert state.alarm_date == state.path.index[delay - 1]
    assert state.break_index == break_index


@pytest.mark.parametrize("seed", range(5))
def test_the_default_follows_its_definition(seed):
    y, x = regression(seed, 4 * (-1) ** seed)
    state = sb.monitor(y[:60], x[:60]).update(y[60:], x[60:])
    path = monitoring.page_path(y, x, 60, state.settings["scale"])
    boundary = state.critical_value * monitoring.page_shape(y, x, 60)
    np.testing.assert_allclose([state.path, state.boundary], [path, boundary], rtol=1e-9)
    assert state.alarm_index == 61 + np.flatnonzero(path > boundary)[0]
    assert state.break_index == monitoring.break_index(y, x, 60, state.alarm_index)


@pytest.mark.parametrize("process", ["ols-cusum", "ols-mosum"])
def test_classical_paths_equal_strucchanges(process):
    y, x = regression()
    code = f"""
    all <- data.frame(y = y, a = x[, 1], b = x[, 2]); rows <- all[1:60, ]
    state <- mefp(y ~ a + b, data = rows, type = "{process.upper()}", h = 0.25)
    rows <- all
    state <- monitor(state, verbose = FALSE)
    c(state$process, state$border(61:120), state$breakpoint)
    """
    theirs = run_r(code, y=y, x=x)
    ours = sb.monitor(y[:60], x[:60], process=process).update(y[60:], x[60:])
    np.testing.assert_allclose(ours.path, theirs[:60], rtol=1e-8)
    # Their MOSUM's constant comes from a table of the limit.
    shapes = ours.boundary / theirs[60:120]
    np.testing.assert_allclose(shapes, 1 if process == "ols-cusum" else shapes.iloc[0], rtol=1e-8)
    assert process == "ols-mosum" or ours.alarm_index == theirs[-1]


def test_the_mosums_constant_nears_the_published_limit():
    state = sb.monitor(ar_noise(0, 2000), process="ols-mosum", window=0.5, replications=9999)
    assert state.critical_value == pytest.approx(1.6873, rel=0.02)


@each_process
def test_single_updates_batches_and_saved_states_agree(process, tmp_path):
    y, x = regression()
    start = sb.monitor(y[:60], x[:60], process=process)
    whole, single = start.update(y[60:], x[60:]), start
    for t in range(60, 120):
        single = single.update(y[t], x[t])
        if t % 25 == 0:
            single.save(tmp_path / "state.json")
            single = sb.load_monitor(tmp_path / "state.json")
        if t % 35 == 0:
            single = pickle.loads(pickle.dumps(single))
    assert whole.alarm
    assert single.to_dict() == whole.to_dict()
    assert start.to_dict() == sb.monitor(y[:60], x[:60], process=process).to_dict()


@each_process
def test_an_old_state_can_go_another_way(process):
    y = ar_noise(1, 80)
    trunk = sb.monitor(y[:50], process=process).update(y[50:60])
    calm = trunk.update(y[60:])
    wild = trunk.update(y[60:] + 9)
    assert (calm.alarm, wild.alarm, trunk.remaining, wild.remaining) == (False, True, 40, 20)
    assert list(calm.path) == list(sb.monitor(y[:50], process=process).update(y[50:]).path)
    assert calm.alarm_date is calm.break_date is calm.break_index is None


def test_an_alarm_stays():
    y = ar_noise(1, 50)
    rung = sb.monitor(y).update([9] * 10)
    later = rung.update([-9] * 10).update(y[:20])
    assert (later.alarm_index, later.break_index) == (rung.alarm_index, 50)


def test_a_long_chain_of_updates_can_be_pickled_and_freed():
    state = sb.monitor(ar_noise(1, 50), horizon=20_000, process="ols-cusum")
    for _ in range(20_000):
        state = state.update(0.0)
    assert len(pickle.loads(pickle.dumps(state)).path) == 20_000


def test_the_boundary_depends_on_the_seed_alone():
    y, x = regression()
    assert_same_bits(lambda threads: [sb.monitor(y, x, threads=threads).critical_value])


def test_bare_values_take_the_next_dates():
    state = sb.monitor(SEATBELT["y"].loc[:"1982-11"]).update(3.2).update([3.1, 3.0])
    assert list(map(str, state.path.index)) == ["1982-12", "1983-01", "1983-02"]


def test_a_formulas_lags_reach_back_over_updates():
    frame = SEATBELT.loc["1975-01":, ["y"]]
    state = sb.monitor("y ~ lag(y) + lag(y, 12)", frame.iloc[:96], horizon=24, missing="drop")
    for t in range(96, len(frame), 5):
        state = state.update(data=frame.iloc[t : t + 5])
    np.testing.assert_allclose(state.path, watched("seatbelt").path, rtol=1e-8)


def test_an_unstable_history_is_named_and_the_advice_works():
    for seed in range(10):
        y = ar_noise(seed, 100) + 4 * (1 - step(100, 30))
        assert has_note(sb.monitor(y), "Start the history at observation 31")
        assert not has_note(sb.monitor(y[30:]), "not stable")


def test_the_alarm_is_not_called_the_break():
    state = watched("nile")
    assert state.break_date == 1898 < state.alarm_date
    page = " ".join(str(state).split())
    assert f"alarm went off at {state.alarm_date}" in page
    assert "the change came after 1898" in page


def test_notes_on_persistence():
    assert has_note(sb.monitor(ar_noise(2, 200, 0.7), process="ols-cusum"), "autocorrelated")
    assert has_note(sb.monitor(ar_noise(2, 200, 0.99)), "very persistent")
    assert not sb.monitor(ar_noise(2, 200, 0.3)).notes


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ({"y": np.ones(26)}, "new monitor"),
        ({"y": [1, np.nan]}, "1897"),
        ({"y": NILE.loc[1895:1897]}, "1895"),
        ({"y": NILE.loc[[1896, 1896]]}, "1896"),
        ({"y": 1.0, "x": [2.0]}, "regressor"),
        ({"y": pd.Series([1.0], pd.period_range("2000Q1", periods=1, freq="Q"))}, "date"),
    ],
)
def test_bad_updates_are_refused(new, message):
    with pytest.raises(sb.InputError, match=message):
        sb.monitor(NILE.loc[:1895]).update(**new)


def test_columns_are_matched_by_name():
    past, new = SEATBELT.loc[:"1982-12"], SEATBELT.loc["1983-01":]
    state = sb.monitor(past["y"], past[["ylag1", "ylag12"]])
    straight = state.update(new["y"], new[["ylag1", "ylag12"]])
    assert state.update(new["y"], new[["ylag12", "ylag1"]]).to_dict() == straight.to_dict()
    with pytest.raises(sb.InputError, match="ylag12"):
        state.update(new["y"], new[["ylag1", "y"]])


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (ar_noise(0, 19), {}, "at least 20"),
        (np.arange(30.0), {}, "exact"),
        (ar_noise(0, 30), {"window": 0.5}, "window"),
        (ar_noise(0, 30), {"horizon": 0}, "horizon"),
        (ar_noise(0, 30), {"level": 0.001, "replications": 99}, "replications"),
    ],
)
def test_bad_histories_are_refused(y, options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.monitor(y, **options)


def test_a_state_of_format_1_goes_on():
    state = sb.load_monitor(DATA / "monitor-format-1.json")
    later = state.update(data=SEATBELT.loc["1983-03":])
    assert (str(later.alarm_date), str(later.break_date)) == ("1983-04", "1983-01")
    assert later.path.iloc[9] == pytest.approx(2.940073469, rel=1e-8)


def test_a_damaged_state_is_refused(tmp_path):
    path, whole = tmp_path / "state.json", (DATA / "monitor-format-1.json").read_text()
    stored = json.loads(whole)
    damaged = [whole[:cut] for cut in range(0, len(whole) - 2, 211)]
    for key in stored:
        damaged += [json.dumps(stored | {key: value}) for value in (None, -1, {})]
    damaged += [json.dumps(stored | {key: stored[key][:-1]}) for key in ("y", "x", "dates")]
    for text in [*damaged, "[" * 100_000]:
        path.write_text(text)
        with pytest.raises(sb.InputError, match="no whole state"):
            sb.load_monitor(path)
    path.write_text(json.dumps(stored | {"format": 2}))
    with pytest.raises(sb.InputError, match="Upgrade structbreak"):
        sb.load_monitor(path)
