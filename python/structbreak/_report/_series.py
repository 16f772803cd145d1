"""The report on one series: a trend, a random walk, shifts in mean, or none of them."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import pandas as pd

from .._methods.mean_shift import mean_shift
from .._methods.multiple_breaks import multiple_breaks
from .._output.description import Table
from . import _breaks
from ._inquiry import Answer, Inquiry, cite, in_words
from ._unit_root import max_lags, remedy, wandering


def study_series(inquiry: Inquiry) -> Answer:
    values, labels = inquiry.sample.values, inquiry.sample.labels
    plain = labels.calendar is None and labels.rows is None
    y = pd.Series(values, index=None if plain else labels.dates(0, len(values)), name=labels.name)
    settings = {"max_lags": max_lags(len(y)), "level": inquiry.level}
    single = inquiry.run("mean_shift", "One shift in mean (CUSUM)", mean_shift, y, **settings)
    evidence = _breaks.gather(inquiry, single, y)
    unit_root = None if evidence.exact else wandering(inquiry, "Unit root (ADF-GLS)", values)
    if unit_root is not None and not evidence.calm:
        return _not_stationary(
            inquiry,
            "The series looks trending or integrated, like a random walk: a unit root is not "
            f"rejected ({cite(unit_root)}), and shifts in mean do not account for that.",
        )
    if (evidence.changed or unit_root is not None) and _trend_fits_better(inquiry, evidence, y):
        return _not_stationary(
            inquiry, "The series looks trending: a trend fits it better than shifts in mean do."
        )
    if not evidence.changed:
        return _breaks.without_change(inquiry, evidence, "the mean")
    return _shifts(inquiry, evidence)


def _trend_fits_better(inquiry: Inquiry, evidence: _breaks.Evidence, y: pd.Series[float]) -> bool:
    if evidence.dated is None or evidence.several is None or evidence.exact:
        return False
    time = np.arange(len(y), dtype=np.float64)
    trend = inquiry.run("trend", "Fitting a trend", multiple_breaks, y, time, n_breaks=1)
    if trend is None:
        return False
    count, steps = evidence.dated.n_breaks, evidence.several
    if count > 1:
        return bool(trend.criteria["bic"].min() < steps.criteria["bic"].min())
    if trend.ssr[0] < steps.ssr[1]:
        return True
    if trend.criteria["bic"].min() < steps.criteria["bic"][1]:
        inquiry.notes.append("A gradual trend describes the series about as well as a shift does.")
    return False


def _not_stationary(inquiry: Inquiry, diagnosis: str) -> Answer:
    transform, advice = remedy(inquiry.sample.values)
    warning = "Tests find false shifts in the mean of such a series, so no dates are given."
    return Answer("inconclusive", [diagnosis, warning, advice], transform=transform)


def _shifts(inquiry: Inquiry, evidence: _breaks.Evidence) -> Answer:
    name, fit = _breaks.chosen_fit(evidence, "mean_shift")
    indices = _breaks.break_indices(fit)
    table = fit._describe().tables[0]
    table = Table(table.header[:4], [row[:4] for row in table.rows])
    levels = [regime["coefficients"][0] for regime in fit._record["regimes"]]
    printed = table.rows[0][2]
    style = ".6g" if "e" in printed else f".{len(printed.partition('.')[2])}f"
    if evidence.exact:  # The data show the levels without the fit's rounding error.
        levels, style = list(inquiry.sample.values[[0, *indices]]), ".10g"
    moves = [
        f"{'rose' if new > old else 'fell'} by {abs(new - old):{style}} to {new:{style}}"
        for old, new in pairwise(levels)
    ]
    findings = [
        _breaks.when("The mean shifted", fit),
        f"From {levels[0]:{style}} it {in_words(moves)}.",
        _breaks.support(evidence),
    ]
    _breaks.note_doubts(inquiry, evidence, len(indices))
    return Answer("change", findings, indices, [] if evidence.exact else [table], name)
