"""Weighs a test for one break against the analysis of several, for a mean or a regression."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._inputs.arrange import FloatArray
from .._methods.mean_shift import MeanShiftResult
from .._methods.multiple_breaks import MultipleBreaksResult, multiple_breaks
from .._methods.regression_break import RegressionBreakResult
from ._inquiry import Answer, Inquiry, cite, in_words, rejects
from ._unit_root import unit_root_test

Single = MeanShiftResult | RegressionBreakResult
# The test for several breaks is a second chance, so alone it gets a share of the level.
_ALONE = 0.5
# A p-value near that share needs more draws than the default, where they are cheap.
_DRAWS, _CHEAP_NOBS = 1999, 300
# Fitted breaks make even a random walk's residuals revert, and so do fitted slopes.
_REVERSION, _REVERSION_PER_BREAK, _REVERSION_PER_SLOPE = -4.0, -0.75, -0.5


@dataclass
class Evidence:
    """The tests, and the regimes that a report would describe."""

    single: Single | None
    several: MultipleBreaksResult | None
    level: float
    dated: MultipleBreaksResult | None = None
    calm: bool = False
    """Whether the residuals about the regimes are clearly stationary."""

    @property
    def single_rejects(self) -> bool:
        return self.single is not None and self.single.conclusion == "change"

    @property
    def exact(self) -> bool:
        return self.several is not None and self.several.pvalue is None

    @property
    def overwhelming(self) -> bool:
        if self.several is None or self.dated is None:
            return False
        return self.exact or (rejects(self.several, _ALONE * self.level) and self.calm)

    @property
    def changed(self) -> bool:
        return self.single_rejects or self.overwhelming


def gather(inquiry: Inquiry, single: Single | None, *data: Any) -> Evidence:
    """Count and date the breaks, and look at what they leave unexplained."""
    options: dict[str, Any] = {"level": inquiry.level}
    if len(inquiry.sample.values) <= _CHEAP_NOBS and inquiry.level * _ALONE * _DRAWS > 10:
        options["replications"] = _DRAWS
    several = inquiry.run(
        "multiple_breaks", "Any breaks (maxLR)", multiple_breaks, *data, **options
    )
    inquiry.require_a_result()
    evidence = Evidence(single, several, inquiry.level)
    if several is None:
        return evidence
    count = max(several.n_breaks, int(evidence.single_rejects))
    if count == 0:
        return evidence
    evidence.dated = inquiry.run("regimes", "Dating", multiple_breaks, *data, n_breaks=count)
    if evidence.exact:
        evidence.calm = True
    elif evidence.dated is not None:
        # ADF-GLS takes the level from the first value, so start at the residuals' known mean.
        left = np.r_[0.0, residuals(evidence.dated)]
        test = unit_root_test(
            inquiry, "adf_gls_regimes", "Unit root within regimes", left, pvalue="none"
        )
        slopes = len(inquiry.sample.labels.regressors) * (count + 1)
        bound = _REVERSION + _REVERSION_PER_BREAK * count + _REVERSION_PER_SLOPE * slopes
        evidence.calm = test is not None and test.statistic < bound
    return evidence


def residuals(fit: MultipleBreaksResult) -> FloatArray:
    fitted: FloatArray = np.concatenate([values for _, values in fit._fits()])
    return fit._sample.values - fitted


def chosen_fit(evidence: Evidence, single_name: str) -> tuple[str, Single | MultipleBreaksResult]:
    """The result whose dates are reported, and its name."""
    dated, single = evidence.dated, evidence.single
    if single is not None and evidence.single_rejects and (dated is None or dated.n_breaks == 1):
        return single_name, single
    assert dated is not None
    return "regimes", dated


def break_indices(fit: Single | MultipleBreaksResult) -> tuple[int, ...]:
    return fit.break_indices if isinstance(fit, MultipleBreaksResult) else (fit.break_index,)


def when(subject: str, fit: Single | MultipleBreaksResult) -> str:
    """The count and the dates, each with its interval."""
    labels, intervals = fit._sample.labels, fit.confidence_interval()
    pairs = zip(
        break_indices(fit), intervals if isinstance(intervals, list) else [intervals], strict=True
    )

    def text(interval: Any) -> str:
        cut = " (cut at the edge of the sample)" if interval.clipped else ""
        return labels.span(interval.low - 1, interval.high - 1) + cut

    dates = [f"{labels.text(k - 1)} (95% interval {text(i)})" for k, i in pairs]
    times = {1: "once", 2: "twice"}.get(len(dates), f"{len(dates)} times")
    return f"{subject} {times}, after {in_words(dates)}."


def support(evidence: Evidence) -> str:
    """The tests on which a claim of change rests."""
    single, several = evidence.single, evidence.several
    if evidence.exact:
        return "The regimes fit the data exactly, so there is nothing to test."
    if single is not None and evidence.single_rejects:
        if several is None:
            return f"The test for one break rejects stability ({cite(single)})."
        agrees = "and so does" if rejects(several, evidence.level) else "but not"
        return (
            f"The test for one break rejects stability ({cite(single)}), {agrees} the test for "
            f"several ({cite(several)})."
        )
    assert several is not None
    text = (
        f"The test for several breaks rejects stability ({cite(several)}), and the residuals "
        "within the regimes look stationary."
    )
    if single is None:
        return text
    return (
        f"{text} The test for one break does not confirm it ({cite(single)}), but it can mistake "
        "large or repeated shifts for persistence."
    )


def note_doubts(inquiry: Inquiry, evidence: Evidence, count: int) -> None:
    """What qualifies a claim of `count` breaks."""
    if evidence.exact or evidence.several is None:
        return
    counts = evidence.several.selected
    if {evidence.several.n_breaks, counts["bic"], counts["lwz"]} != {count}:
        inquiry.notes.append(
            f"The number of breaks is uncertain: tests give {evidence.several.n_breaks}, "
            f"BIC {counts['bic']} and LWZ {counts['lwz']}. The intervals presume {count}."
        )
    if not evidence.calm:
        inquiry.notes.append(
            "The data are persistent within the regimes, or too few to tell, so a slow swing could "
            "pass for a break and the intervals may be too narrow."
        )


def without_change(inquiry: Inquiry, evidence: Evidence, what: str) -> Answer:
    """The answer when no break is established."""
    single, several = evidence.single, evidence.several
    if single is None:
        finding = (
            f"A change in {what} can be neither shown nor ruled out: the main test cannot run."
        )
        return Answer("inconclusive", [finding])
    if single.conclusion == "inconclusive":
        inquiry.notes += single.notes
        return Answer("inconclusive", [single.verdict])
    findings = [f"There is no evidence of change in {what} ({cite(single)})."]
    if several is not None and several.n_breaks > 0:
        dates = in_words(inquiry.sample.labels.text(k - 1) for k in several.break_indices)
        findings.append(
            f"The test for several breaks would put one after {dates} ({cite(several)}), but on "
            "its own that evidence is not strong enough."
        )
    findings.append("A small change, or one near either end of the sample, could go unseen.")
    return Answer("no change", findings)
