"""The report on a regression."""

from __future__ import annotations

from .._methods.multiple_breaks import multiple_breaks
from .._methods.regression_break import regression_break
from .._results.regression import RegressionRegimesResult
from . import _breaks
from ._inquiry import Answer, Inquiry, cite, in_words
from ._unit_root import wandering

_TERMS_WORDED = 4
# ADF-GLS rejects too readily on fitted residuals.
_RESIDUAL_LEVEL = 0.002


def study_regression(inquiry: Inquiry, *data: object) -> Answer:
    title = "One break (fixed-b Wald)"
    single = inquiry.run("regression_break", title, regression_break, *data, level=inquiry.level)
    evidence = _breaks.gather(inquiry, single, *data)
    if not evidence.calm and (answer := _spurious(inquiry, data)) is not None:
        return answer
    if not evidence.changed:
        return _breaks.without_change(inquiry, evidence, "the coefficients")
    name, fit = _breaks.chosen_fit(evidence, "regression_break")
    assert isinstance(fit, RegressionRegimesResult)
    indices = _breaks.break_indices(fit)
    findings = [
        _breaks.when("The coefficients changed", fit),
        _sizes(fit),
        _breaks.support(evidence),
    ]
    _breaks.note_doubts(inquiry, evidence, len(indices))
    tables = [t for t in fit._describe().tables if t.header[0] != "Break after"]
    return Answer("change", findings, indices, tables, name)


def _spurious(inquiry: Inquiry, data: tuple[object, ...]) -> Answer | None:
    stable = inquiry.run("stable_fit", "Fitting without breaks", multiple_breaks, *data, n_breaks=0)
    if stable is None:
        return None
    test = wandering(
        inquiry, "Unit root in the residuals", _breaks.residuals(stable), _RESIDUAL_LEVEL
    )
    if test is None:
        return None
    findings = [
        f"The residuals look trending or integrated: a unit root is not clearly rejected "
        f"({cite(test)}), and breaks do not account for that.",
        "The regression may be spurious, and tests then find false breaks, so no dates are given.",
        "Take first differences (--transform diff) or, of positive growing levels, take growth "
        "rates (--transform logdiff), and run the report again.",
    ]
    return Answer("inconclusive", findings, transform="diff")


def _sizes(fit: RegressionRegimesResult) -> str:
    terms = fit.breaking_terms
    if len(terms) > _TERMS_WORDED:
        return "The table gives each regime's coefficients."
    regimes = fit._record["regimes"]
    paths = [
        f"{term} went from " + " to ".join(f"{r['coefficients'][j]:.4g}" for r in regimes)
        for j, term in enumerate(terms)
    ]
    return f"The estimate of {in_words(paths)}. The tests are joint, so not all need have changed."
