"""Makes results of the records of the methods that a report ran."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .._base.call import put_labels
from .._inputs.arrange import Sample
from .._methods.adf_gls import AdfGlsResult
from .._methods.cointegration_break import CointegrationBreakResult
from .._methods.common_trend_break import CommonTrendTestResult
from .._methods.find_changes import FindChangesResult
from .._methods.mean_shift import MeanShiftResult
from .._methods.multiple_breaks import MultipleBreaksResult
from .._methods.panel_breaks import PanelBreaksResult
from .._methods.panel_constancy import PanelConstancyResult
from .._methods.regression_break import RegressionBreakResult
from .._methods.trend_break import TrendBreakResult
from .._methods.variance_break import VarianceBreakResult
from .._results.base import Result

_CLASSES: dict[str, type[Result]] = {
    made._entry: made
    for made in (
        *(AdfGlsResult, CointegrationBreakResult, CommonTrendTestResult, FindChangesResult),
        *(MeanShiftResult, MultipleBreaksResult, PanelConstancyResult, RegressionBreakResult),
        *(PanelBreaksResult, TrendBreakResult, VarianceBreakResult),
    )
}
_PANEL_ENTRIES = ("panel_constancy", "panel_breaks", "common_trend_break")
_PANEL_SETTINGS = ("statistic", "covariance", "diagonal", "center", "level", "seed")


def result_of(evidence: dict[str, Any], whole: Sample) -> Result:
    """`evidence` holds the record, and the data that the method was given."""
    sample = _sample_of(evidence, whole)
    record = put_labels(evidence["record"], sample.labels)
    if evidence["entry"] == "panel_constancy":
        x, tested, settings = evidence["x"], evidence["tested"], record["settings"]
        options = {name: settings[name] for name in _PANEL_SETTINGS if name in settings}
        record["arguments"] = {"y": sample.values, "x": x[:tested], "fixed": x[tested:], **options}
    return _CLASSES[evidence["entry"]](record, sample)


def _sample_of(evidence: dict[str, Any], whole: Sample) -> Sample:
    known, values = whole.labels, evidence["y"]
    names = tuple(known.regressors[j] if j >= 0 else "time" for j in evidence["columns"])
    labels = replace(known, regressors=names)
    if evidence["first"]:
        rows = np.arange(len(whole.values)) if known.rows is None else known.rows
        labels.rows = rows[evidence["first"] :]
    if evidence["entry"] in _PANEL_ENTRIES:
        return Sample(values, labels, whole.notes, whole.dropped)
    labels.units, labels.unit_index = (), None
    regressors = np.hstack([values[:, :0], *evidence["x"]])
    formula = None if evidence["record"]["is_derived"] else whole.formula
    return Sample(values[:, 0], labels, whole.notes, whole.dropped, regressors, formula=formula)
