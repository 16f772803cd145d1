"""`monitor` beside strucchange's monitors, and `end_of_sample` beside Chow's predictive test."""

from typing import Any

import numpy as np
from scipy.stats import f as snedecor

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity import peers
from benchmarks.validity.tables import FOR_POWER, FOR_SIZE, Cell, Measure, Sample, Table

SAMPLES = 2000
AR9, AR2 = d.arma([0.9]), d.arma([0.4, 0.3])
# The errors, the lengths of history and horizon, and any regressors.
STABLE: dict[str, tuple[d.Noise, int, int, d.Regressors | None]] = {
    "White noise": (d.WHITE, 100, 100, None),
    "AR(1) 0.5": (d.AR5, 100, 100, None),
    "AR(1) 0.8": (d.AR8, 100, 100, None),
    "White noise, horizon 400": (d.WHITE, 100, 400, None),
    "AR(1) 0.8, horizon 400": (d.AR8, 100, 400, None),
    "AR(1) 0.8, horizon 12": (d.AR8, 100, 12, None),
    "AR(1) 0.9": (AR9, 100, 100, None),
    "AR(1) 0.8, history 50": (d.AR8, 50, 100, None),
    "AR(1) 0.5, history 25, horizon 75": (d.AR5, 25, 75, None),
    "AR(2) 0.4, 0.3": (AR2, 100, 100, None),
    "MA(1) -0.5": (d.arma(ma=[-0.5]), 100, 100, None),
    "AR(1) 0.5, t(3) shocks": (d.arma([0.5], df=3), 100, 100, None),
    "GARCH(1, 1) 0.1, 0.85": (d.garch, 100, 100, None),
    "AR(1) 0.8, two such regressors": (d.AR8, 100, 100, d.slopes(2, d.AR8)),
    "White noise about a trend": (d.WHITE, 100, 100, d.trend),
    "AR(1) 0.5 about monthly means, history 120": (d.AR5, 120, 60, d.months),
    "MA(1) 0.5, history 300": (d.arma(ma=[0.5]), 300, 100, None),
}


def alarm_times(history: int, **options: Any) -> Measure:
    """The number of new observations up to the alarm, or infinity."""

    def alarm_time(seed: int, *data: np.ndarray) -> float:
        past, new = [part[:history] for part in data], [part[history:] for part in data]
        drawn = {"seed": seed} if "replications" in options else {}
        state = sb.monitor(*past, horizon=len(new[0]), threads=1, **drawn, **options).update(*new)
        return state.alarm_index - history if state.alarm_index else np.inf

    return lambda samples: np.array([alarm_time(i, *data) for i, data in enumerate(samples)])


def alarmed(times: Measure) -> Measure:
    return lambda samples: np.isfinite(times(samples))


def false_alarms() -> Table:
    table = Table(
        f"Stable data on which a monitor at 5% raises an alarm within its horizon, in {SAMPLES:,} "
        "samples (strucchange: 500). History and horizon are 100 unless stated. The target is "
        "7.5%, and 8.5% under GARCH.",
        ["Errors", "`monitor`", "strucchange OLS-CUSUM", "strucchange OLS-MOSUM"],
    )
    for name, (noise, history, horizon, x) in STABLE.items():
        nobs = history + horizon
        sample = d.series(nobs, noise) if x is None else d.regression(nobs, noise, x)
        ours = alarmed(alarm_times(history, replications=FOR_SIZE))
        most = 8.5 if noise is d.garch else 7.5
        table.rows[name] = [
            [Cell(sample, ours, SAMPLES, most, quick=name == "AR(1) 0.8")],
            *(
                [Cell(sample, alarmed(peers.monitor(kind, history)), 500)]
                for kind in peers.MONITORS
            ),
        ]
    return table


def delay(sample: Sample, times: Measure, start: int) -> Cell:
    def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
        waits = times(samples) - start
        waits = waits[waits > 0]
        summary = [np.median(waits) / 100, np.isfinite(waits).mean()]  # A cell shows percent.
        return np.tile(summary, (len(samples), 1))

    return Cell(sample, measure, 1000)


def delays() -> Table:
    table = Table(
        "The median number of observations from a shift to the alarm, and in brackets the percent "
        "of shifts found by the end of the horizon, among 1,000 samples less those with an earlier "
        "alarm. Shifts are in standard deviations of the errors. strucchange's monitors hold their "
        "level only under white noise.",
        ["Errors, shift, monitor", "From the first", "From the 51st", "Twice the shift, first"],
    )
    ours = alarm_times(100, replications=FOR_POWER)
    for name, noise, size, times in [
        ("White noise, 1", d.WHITE, 1, ours),
        *((f"The same, {kind}", d.WHITE, 1, peers.monitor(kind, 100)) for kind in peers.MONITORS),
        ("AR(1) 0.5, 1.5", d.AR5, 1.5 / np.sqrt(0.75), ours),
        ("AR(1) 0.8, 2.5", d.AR8, 2.5 / np.sqrt(0.36), ours),
    ]:
        table.rows[name] = [
            [delay(d.series(200, noise, shift * d.step(200, 0.5 + start / 200)), times, start)]
            for shift, start in [(size, 0), (size, 50), (2 * size, 0)]
        ]
    return table


def chow_rejects(last: int, y: np.ndarray, x: np.ndarray | None = None) -> bool:
    design = np.column_stack([np.ones(len(y)), *([] if x is None else [x])])
    whole, early = (np.linalg.lstsq(design[:end], y[:end])[1][0] for end in (None, -last))
    freedom = len(y) - last - design.shape[1]
    return bool(snedecor.sf((whole / early - 1) * freedom / last, last, freedom) <= 0.05)


def last_stretch(
    earlier: int, slopes: int, last: int, noise: d.Noise, shift: float = 0, **target: Any
) -> Cell:
    def sample(rng: np.random.Generator) -> tuple[np.ndarray, ...]:
        y = noise(rng, earlier + last) + shift * (np.arange(earlier + last) >= earlier)
        return (y, noise(rng, (len(y), slopes))) if slopes else (y,)

    def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
        ours = [sb.end_of_sample(*data, last=last).conclusion == "change" for data in samples]
        return np.column_stack([ours, [chow_rejects(last, *data) for data in samples]])

    return Cell(sample, measure, 2 * SAMPLES, **target)


def last_stretches() -> Table:
    table = Table(
        f"`end_of_sample` at 5% in {2 * SAMPLES:,} samples, and in brackets Chow's predictive "
        "test. Regressors follow the errors' process. Power is against a shift of two standard "
        "deviations. The target for false alarms is 7.5%.",
        ["Earlier, slopes, last", "White", "AR(1) 0.5", "AR(1) 0.8", "Power: white, AR(1) 0.8"],
    )
    shapes = [(100, slopes, last) for slopes in (0, 4) for last in (1, 5, 10)]
    for shape in [*shapes, (40, 0, 1), (40, 0, 5)]:
        table.rows[", ".join(map(str, shape))] = [
            *([last_stretch(*shape, noise, at_most=7.5)] for noise in (d.WHITE, d.AR5, d.AR8)),
            [last_stretch(*shape, d.WHITE, 2), last_stretch(*shape, d.AR8, 2 / 0.6)],
        ]
    return table


def tables() -> list[Table]:
    return [false_alarms(), delays(), last_stretches()]
