"""One table of calls that reaches every public function, for the tests that hold for them all."""

import dataclasses
from collections.abc import Callable

import numpy as np
import pandas as pd

import structbreak as sb
from parity import parity_table
from structbreak import designs, distributions
from structbreak._base.catalogue import catalogue

NOBS, UNITS = 60, 3
# What a call takes: each argument's shape after the dates.
SERIES = {"y": ()}
REGRESSION = {"y": (), "x": (2,)}
PARTIAL = {"y": (), "x": (1,), "fixed": (1,)}
COLUMNS = {"y": (UNITS,)}
PANEL = {"y": (UNITS,), "x": (UNITS,)}
PARTIAL_PANEL = {"y": (UNITS,), "x": (UNITS,), "fixed": (UNITS,)}
MANY_UNITS = {"y": (7,), "x": (7,)}
FEW = {"replications": 99}
NONE = {"pvalue": "none"}


@dataclasses.dataclass
class Call:
    """A public function with one choice of options."""

    function: Callable
    takes: dict
    options: dict
    reversible: bool = False
    """Whether reversing time leaves the statistic as it is, and mirrors the dates."""
    interval: dict = dataclasses.field(default_factory=dict)
    """The options of the result's `confidence_interval`."""

    def __call__(self, data, **more):
        if self.function is sb.rejection_rate:
            return sb.rejection_rate(sb.mean_shift, lambda _: data["y"], 2, **self.options, **more)
        y, others = data["y"], {name: data[name] for name in data if name != "y"}
        return self.function(y, **others, **self.options, **more)

    def __str__(self):
        options = (self.options | self.interval).items()
        shown = [f"{name}={value}" for name, value in options if name != "replications"]
        takes = [name + str(list(shape) or "") for name, shape in self.takes.items()]
        return f"{self.function.__name__}({','.join(takes + shown)})".replace(" ", "")

    def draw(self, seed, nobs=NOBS):
        """Gaussian data with a shift in y, by argument."""
        rng = np.random.default_rng(seed)
        data = {name: rng.normal(size=(nobs, *shape)) for name, shape in self.takes.items()}
        data["y"][2 * nobs // 5 :] += 1
        return data


def _calls(function, takes, *variants, reversible=False, **shared):
    return [Call(function, takes, shared | options, reversible) for options in variants or [{}]]


def _each(name, *values):
    return [{name: value} for value in values]


CALLS = [
    *_calls(
        sb.mean_shift,
        SERIES,
        *_each("statistic", "cusum", "sup", "mean", "exp", "lm", "qll"),
        *_each("variance", "ar", "hybrid", "self-normalized"),
        {"variance": "fixed-b", "statistic": "sup"},
        **FEW,
    ),
    *_calls(
        sb.mean_shift,
        SERIES,
        *_each("variance", "iid", "null-kernel", "kernel", "nonparametric"),
        pvalue="asymptotic",
    ),
    *_calls(
        sb.mean_shift,
        SERIES,
        *_each("statistic", "cusum", "sup", "mean", "lm"),
        {"statistic": "exp", **NONE},
        variance="kernel",
        bandwidth=3,
        pvalue="asymptotic",
        reversible=True,
    ),
    *_calls(
        sb.long_run_variance,
        SERIES,
        *_each("method", "bias-corrected", "bias-corrected-reciprocal", "ar", "hybrid"),
        *_each("method", "kernel", "nonparametric"),
        {"method": "kernel", "prewhiten": True},
        {"breaks": (5,)},
    ),
    *_calls(
        sb.long_run_variance,
        SERIES,
        {"method": "iid", "n_breaks": 2},
        {"method": "kernel", "kernel": "parzen", "bandwidth": 4},
        reversible=True,
    ),
    *_calls(sb.regression_break, SERIES, NONE, {"b": 0.1, **FEW}),
    *_calls(
        sb.regression_break,
        REGRESSION,
        NONE,
        {"covariance": "hac", "statistic": "sup"},
        {"covariance": "hac", "restrictions": "x1", "intercept": "fixed"},
        {"covariance": "white", "break_index": 24},
    ),
    *_calls(
        sb.regression_break,
        REGRESSION,
        {"covariance": "iid", "statistic": "sup"},
        {"covariance": "white", "statistic": "exp", **FEW},
        {"covariance": "iid", "intercept": "none"},
        {"kernel": "bartlett", "b": 0.2, **NONE},
        reversible=True,
    ),
    *_calls(sb.regression_break, PARTIAL, NONE, {"covariance": "hac"}),
    *_calls(sb.multiple_breaks, SERIES, FEW, {"select": "lwz", "prewhiten": False, **NONE}),
    *_calls(sb.multiple_breaks, REGRESSION, {"max_breaks": 2, **FEW}),
    *_calls(
        sb.multiple_breaks,
        REGRESSION,
        {"n_breaks": 2},
        {"covariance": "iid", "select": "bic", **NONE},
        {"covariance": "regime", "select": "bic", **NONE},
        reversible=True,
    ),
    *_calls(sb.multiple_breaks, SERIES, {"penalty": "mbic"}),
    *_calls(sb.multiple_breaks, PARTIAL, {"penalty": "mbic", "covariance": "iid"}),
    *_calls(sb.multiple_breaks, PARTIAL, {"n_breaks": 2}, {"max_breaks": 2, **FEW}),
    *_calls(sb.fluctuation, SERIES, {}, {"variance": "ar"}),
    *_calls(
        sb.fluctuation,
        REGRESSION,
        {},
        {"process": "ols-cusum", "variance": "kernel"},
        {"process": "cusum-squares", **NONE},
        {"process": "cusum-squares", "variance": "gaussian", **FEW},
    ),
    *_calls(
        sb.fluctuation,
        REGRESSION,
        *_each("process", "ols-cusum", "nyblom"),
        {"process": "ols-mosum", **FEW},
        reversible=True,
    ),
    *_calls(sb.recursive_residuals, SERIES),
    *_calls(sb.recursive_residuals, REGRESSION, {}, {"intercept": "none"}),
    *_calls(
        sb.persistence_change,
        SERIES,
        *_each("method", "lm", "lksn", "ratio", "busetti-taylor"),
        {"statistic": "inf", "trend": True},
        {"statistic": "avg", "demeaned": False},
        {"trend": True, "quasi_difference": True},
        {"break_index": 24},
        {"method": "lksn", "recursive": True},
        {"method": "ratio", "studentize": False, "direction": "0to1", "statistic": "exp"},
        **FEW,
    ),
    *_calls(sb.persistence_change, SERIES, {"method": "ratio", **NONE}, reversible=True),
    *_calls(sb.adf_gls, SERIES, {}, {"trend": True, "lags": 1}, **FEW),
    *_calls(
        sb.panel_constancy,
        PANEL,
        {},
        *_each("slopes", "homogeneous", "sequential"),
        {"slopes": "homogeneous", "pooled_residuals": True},
        {"covariance": "hac"},
        {"statistic": "sup", "sup_form": "wald"},
    ),
    *_calls(
        sb.panel_constancy,
        PANEL,
        {"statistic": "sup", "center": True},
        {"statistic": "lm", "diagonal": True, "center": True},
        reversible=True,
    ),
    *_calls(sb.panel_constancy, PARTIAL_PANEL),
    *_calls(sb.panel_breaks, MANY_UNITS, {"max_breaks": 2, **FEW}, {"scale_units": True, **NONE}),
    *_calls(
        sb.panel_breaks,
        PANEL,
        {"n_breaks": 2, **FEW},
        {"covariance": "white", "effects": "breaking", "max_breaks": 2, **FEW},
        reversible=True,
    ),
    *_calls(sb.panel_breaks, PARTIAL_PANEL, {"n_breaks": 1, "time_effects": False, **FEW}),
    *_calls(sb.monitor, SERIES, FEW, {"process": "ols-mosum", **FEW}),
    *_calls(sb.monitor, REGRESSION, FEW, {"process": "ols-cusum"}),
    *_calls(sb.end_of_sample, SERIES),
    *_calls(sb.end_of_sample, REGRESSION, {"last": 2}, {"last": 5, **NONE}),
    Call(sb.common_trend_break, SERIES, {}, interval=FEW),
    Call(sb.common_trend_break, COLUMNS, {}, interval={"errors": "integrated", **FEW}),
    Call(sb.common_trend_break, COLUMNS, {"model": "joint"}, interval={"method": "asymptotic"}),
    Call(sb.common_trend_break, COLUMNS, {"model": "disjoint"}, reversible=True, interval=FEW),
    *_calls(
        sb.screen,
        COLUMNS,
        FEW,
        {"test": "fluctuation", "adjust": "holm"},
        {"test": "regression_break", "covariance": "hac"},
        {"test": "multiple_breaks", **FEW},
        {"test": "persistence_change", **FEW},
        {"test": "adf_gls", **FEW},
    ),
    *_calls(sb.rejection_rate, SERIES, {"options": {"pvalue": "asymptotic"}}),
    *_calls(sb.find_changes, SERIES, {"level": 0.5}, {"period": 4, "trend": True}),
    *_calls(sb.find_changes, REGRESSION, {"kinds": "level"}),
    *_calls(sb.report, SERIES),
    *_calls(sb.report, {"y": (), "x": (1,)}),
    *_calls(sb.report, COLUMNS),
    *_calls(sb.report, PANEL),
]


def _from_parity_table():
    """The rows of calls.json for each method that has no calls above."""
    shapes = {
        "series": SERIES,
        "regression": REGRESSION,
        "panel": COLUMNS,
        "panel-regression": PANEL,
    }
    covered = {call.function.__name__ for call in CALLS}
    for row in parity_table.CALLS:
        entry = catalogue()[row.function]
        if row.function in covered or entry["shape"] not in shapes:
            continue
        takes = {k: v for k, v in shapes[entry["shape"]].items() if k in row.arguments}
        options = {k: v for k, v in row.arguments.items() if not str(v).startswith("@")}
        draws = FEW if "replications" in entry["parameters"] else {}
        yield Call(getattr(sb, row.function), takes, options | draws)


CALLS += list(_from_parity_table())
ONE_OF_EACH = list({(call.function, str(call.takes)): call for call in CALLS[::-1]}.values())[::-1]
"""The first call of each function on each kind of data, for what the options cannot affect."""

# Ordinary arguments of the functions that take no data. The tests push one at a time to extremes.
_SCAN = {"df": 2, "trim": 0.15, "nobs": 40}
LAWS = {
    distributions.sup_wald: _SCAN,
    distributions.mean_wald: _SCAN,
    distributions.exp_wald: _SCAN | FEW,
    distributions.fixed_b_at: {"fraction": 0.4, "df": 1, "b": 0.1, **FEW},
    distributions.fixed_b: {"statistic": "sup", "df": 1, "b": 0.1, "trim": 0.2, **FEW},
    distributions.cusum: {"trim": 0.1},
    distributions.cramer_von_mises: {"df": 2},
    distributions.qll: {"df": 2, "c_bar": 10.0},
    distributions.self_normalized: {"seed": 1, **FEW},
    distributions.sup_f: _SCAN | {"breaks": 2, **FEW},
    distributions.ud_max: _SCAN | {"max_breaks": 2, **FEW},
    distributions.wd_max: _SCAN | {"max_breaks": 2, "level": 0.05, **FEW},
    distributions.sequential_f: _SCAN | {"breaks": 1},
    distributions.persistence_lm: {"trim": 0.2, **FEW},
}
POWERS = {
    distributions.constancy_power: {"statistic": "qll", "c": 5.0, "df": 2, "c_bar": 10.0},
    distributions.persistence_power: {"c1": 0.0, "c2": 9.0, "fraction": 0.5, "level": 0.05, **FEW},
}
TUNINGS = {distributions.optimal_c_bar: {"df": 2}}
_BROKEN = {"nobs": 30, "fraction": 0.5}
DESIGNS = {
    designs.mean_shift: _BROKEN | {"ar": 0.5, "ma": 0.3, "shift": 2.0},
    designs.regression: _BROKEN | {"change": 1.0},
    designs.persistence: _BROKEN | {"before": 0.5, "after": 1.0, "start": 0.0},
    designs.panel_constancy: {"nobs": 30, "units": 2, "c": 1.0, "correlation": 0.5},
    designs.trend_break: _BROKEN | {"units": 2, "roots": 0.5, "factor_root": 0.5, "scale": 1.0},
}


def flattened(value, path=""):
    """Nested JSON data as {"regimes.0.nobs": 28, ...}."""
    if not isinstance(value, dict | list | tuple):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    parts = (flattened(item, f"{path}.{key}" if path else str(key)) for key, item in items)
    return {name: leaf for part in parts for name, leaf in part.items()}


def figures(call, data):
    """All that a call gives, flattened, or its refusal as {"refusal": message}."""
    try:
        result = call(data)
    except sb.InputError as error:
        return {"refusal": str(error)}
    return figures_of(result, call.interval)


def figures_of(result, interval_options=None):
    """The same for a result that is at hand."""
    if isinstance(result, pd.Series):
        return flattened({"residuals": result.tolist()})
    if isinstance(result, pd.DataFrame):
        return flattened(result.astype(object).where(result.notna(), None).to_dict("list"))
    fields = result.to_dict()
    if interval_options:
        try:
            fields["interval"] = vars(result.confidence_interval(0.9, **interval_options))
        except sb.InputError as error:
            fields["interval"] = str(error)
    return flattened(fields)
