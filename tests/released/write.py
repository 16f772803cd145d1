"""Records the installed release in tests/data/released/VERSION. Run it once, at the release.

cd tests && R_LIBS=$PWD/../build/r/library python -m released.write
"""

import functools
import gzip
import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import structbreak as sb
from released.observe import FOLDER, MODULES, answer, flags, shown, signatures

sys.path.append(str(Path(__file__).parents[1] / "parity"))
from parity_table import CALLS, DATA, PUBLIC_FUNCTIONS


def results():
    nile, rate, belt, parity = map(sb.datasets.load, ("nile", "realint", "seatbelt", "parity"))
    model, keys = "y ~ ylag1 + ylag12", {"entity": "country", "time": "quarter"}
    changes = {"y": "I(ls.diff()) ~ I(ld.diff())", "data": parity, "missing": "drop", **keys}
    hours = pd.date_range("2020-03-27", periods=100, freq="h", tz="Europe/Berlin")
    design = functools.partial(sb.designs.mean_shift, 50)
    quick = {"replications": 20, "options": {"pvalue": "asymptotic"}}
    return {
        "mean_shift": sb.mean_shift(nile),
        "mean_shift_array": sb.mean_shift(nile.to_numpy(), statistic="qll", pvalue="none"),
        "mean_shift_sorted": sb.mean_shift(nile.mask(nile.index == 1880)[::-1], missing="drop"),
        "mean_shift_hours": sb.mean_shift(nile.set_axis(hours)),
        "mean_shift_words": sb.mean_shift(nile.rename(index="[unit {}]".format)),
        "long_run_variance": sb.long_run_variance(rate, n_breaks=2),
        "regression_break": sb.regression_break(model, belt),
        "regression_break_known": sb.regression_break(
            model, belt, fixed="ylag12", break_date="1983-01"
        ),
        "multiple_breaks": sb.multiple_breaks(rate),
        "multiple_breaks_given": sb.multiple_breaks(model, belt, n_breaks=2, trim=0.1),
        "fluctuation": sb.fluctuation(model, belt),
        "fluctuation_squares": sb.fluctuation(nile, process="cusum-squares"),
        "persistence_change": sb.persistence_change(rate),
        "persistence_change_known": sb.persistence_change(nile, break_date=1920),
        "adf_gls": sb.adf_gls(nile),
        "panel_constancy": sb.panel_constancy(**changes, statistic="sup"),
        "panel_constancy_sequential": sb.panel_constancy(**changes, slopes="sequential"),
        "common_trend_break": sb.common_trend_break("lp", parity, **keys),
        "report": sb.report(nile),
        "report_several": sb.report(rate),
        "report_regression": sb.report(model, belt),
        "report_walk": sb.report(np.random.default_rng(0).normal(size=100).cumsum()),
        "report_panel": sb.report(**changes),
        "report_trends": sb.report("lp", parity, **keys),
        "rejection_rate": sb.rejection_rate(sb.mean_shift, design(), **quick),
        "power_curve": sb.rejection_rate(
            sb.mean_shift, {2: design(shift=2), 6: design(shift=6)}, null=design(), **quick
        ),
    }


def other_objects(found):
    made = {
        "interval": found["mean_shift"].confidence_interval(),
        "trend_interval": found["common_trend_break"].confidence_interval(),
        "partial": functools.partial(sb.mean_shift, trim=0.2),
        "error": sb.InputError("y is constant.", row=3),
        "design.mean_shift": sb.designs.mean_shift(20, ar=0.5, shift=3),
        "design.regression": sb.designs.regression(20, dgp="B", change=1),
        "design.persistence": sb.designs.persistence(20, before=0.5),
        "design.panel_constancy": sb.designs.panel_constancy(10, 2, c=1),
        "design.trend_break": sb.designs.trend_break(10, 2, factor_root=0.5),
    }
    for call in CALLS:
        if call.at is not None:
            made[f"law.{call.id}"] = PUBLIC_FUNCTIONS[call.function](**call.arguments)
    for prefix, module in MODULES.items():
        things = {f"{prefix}.{name}": getattr(module, name) for name in module.__all__}
        made |= {name: thing for name, thing in things.items() if inspect.isfunction(thing)}
    return made


def numbers():
    """The parity table's calls, with their data and their answers."""
    data = {name: array.tolist() for name, array in DATA.items()}
    calls = [{"function": call.function, "arguments": call.arguments} for call in CALLS]
    return {"data": data, "calls": [call | {"answer": answer(**call, data=data)} for call in calls]}


def write(folder):
    def save(name, content):
        (folder / name).write_bytes(gzip.compress(content, mtime=0))

    stored = results()
    stored |= other_objects(stored)
    save("pickles.pickle.gz", pickle.dumps({k: pickle.dumps(v) for k, v in stored.items()}))
    save("shown.json.gz", json.dumps({k: shown(v) for k, v in stored.items()}).encode())
    save("numbers.json.gz", json.dumps(numbers()).encode())
    surface = {"signatures": signatures(), "flags": flags()}
    lines = {
        part: [f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items()]
        for part, rows in surface.items()
    }
    parts = [f'"{part}": {{\n' + ",\n".join(rows) + "\n}" for part, rows in lines.items()]
    (folder / "surface.json").write_text("{" + ",\n".join(parts) + "}\n")
    subprocess.run(["Rscript", "write.R", folder / "r.rds"], cwd=Path(__file__).parent, check=True)


if __name__ == "__main__":
    target = FOLDER / sb.__version__
    target.mkdir()  # A release's record is never written twice.
    write(target)
