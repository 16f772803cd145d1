"""The report on a panel: the stability of its slopes or, without regressors, a common date."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.errors import InputError
from .._methods.common_trend_break import common_trend_break
from .._methods.panel_constancy import PanelConstancyResult, panel_constancy
from ._inquiry import Answer, Inquiry, cite, in_words, rejects
from ._unit_root import remedy, wandering

_UNITS_CHECKED, _UNITS_NAMED = 25, 5


def study_panel(inquiry: Inquiry, y: object, x: object, layout: dict[str, Any]) -> Answer:
    if not inquiry.sample.labels.regressors:
        return _common_date(inquiry, y, layout)
    settings = layout | {"center": True, "level": inquiry.level}
    title = "Constant slopes (qLL)"
    test = inquiry.run("panel_constancy", title, panel_constancy, y, x, **settings)
    if test is None:
        reason = inquiry.refusals["panel_constancy"]
        inquiry.notes.append(f"The units' errors are taken as uncorrelated, because: {reason}")
        settings["diagonal"] = True
        test = inquiry.run("panel_constancy", title, panel_constancy, y, x, **settings)
    inquiry.require_a_result()
    assert test is not None
    if (answer := _trending(inquiry)) is not None:
        return answer
    if test.conclusion != "change":
        finding = f"There is no evidence of change in the slopes ({cite(test)})."
        findings = [finding if test.conclusion == "no change" else test.verdict]
        return Answer(test.conclusion, findings, shown="panel_constancy")
    title = "Constant slopes (qLL, HAC)"
    robust = inquiry.run("panel_hac", title, panel_constancy, y, x, covariance="hac", **settings)
    if robust is not None and not rejects(robust, inquiry.level):
        finding = (
            f"Constant slopes are rejected ({cite(test)}), but not once the errors may be serially "
            f"correlated ({cite(robust)})."
        )
        return Answer("inconclusive", [finding], shown="panel_constancy")
    title = "One break in the slopes (sup)"
    dated = inquiry.run("panel_sup", title, panel_constancy, y, x, statistic="sup", **settings)
    return _changed_slopes(inquiry, test, dated)


def _changed_slopes(
    inquiry: Inquiry, test: PanelConstancyResult, dated: PanelConstancyResult | None
) -> Answer:
    findings = [f"The slopes changed over time ({cite(test)}).", *_moved_units(inquiry, test)]
    if dated is None or not rejects(dated, inquiry.level):
        findings.append("No single date stands out, so the change may be gradual.")
        return Answer("change", findings, shown="panel_constancy")
    date = inquiry.sample.labels.text(dated.break_index - 1)
    findings.insert(
        1,
        f"If they changed once, it was after {date} ({cite(dated)}). The test gives neither an "
        "interval nor a size: a report on one unit's regression does.",
    )
    return Answer("change", findings, (dated.break_index,), shown="panel_sup")


def _moved_units(inquiry: Inquiry, test: PanelConstancyResult) -> list[str]:
    try:
        pvalues = test.units["adjusted_pvalue"].to_numpy()
    except InputError as error:
        inquiry.notes.append(f"The units cannot be tested one by one. {error}")
        return []
    names = inquiry.sample.labels.units
    moved = [
        names[unit] for unit in np.argsort(pvalues, kind="stable") if pvalues[unit] <= inquiry.level
    ]
    if not moved:
        return ["No unit shows the change on its own, allowing for their number."]
    return [
        f"On their own, allowing for their number, {len(moved)} of {len(names)} units show it, "
        f"most clearly {in_words(moved[:_UNITS_NAMED])}."
    ]


def _trending(inquiry: Inquiry) -> Answer | None:
    """The advice to transform, if most of some evenly spaced units wander."""
    values = inquiry.sample.values
    checked = values[:, :: -(-values.shape[1] // _UNITS_CHECKED)].T
    aside = Inquiry(inquiry.sample, inquiry.options)
    count = sum(wandering(aside, "", unit) is not None for unit in checked)
    if 2 * count <= len(checked):
        return None
    transform, advice = remedy(values)
    finding = (
        f"The data look trending or integrated: a unit root is not rejected in {count} of the "
        f"{len(checked)} units checked. Tests of constant slopes need stationary data."
    )
    return Answer("inconclusive", [finding, advice], shown="panel_constancy", transform=transform)


def _common_date(inquiry: Inquiry, y: object, layout: dict[str, Any]) -> Answer:
    fit = inquiry.run("common_trend_break", "Dating", common_trend_break, y, **layout)
    inquiry.require_a_result()
    assert fit is not None
    description = fit._describe()
    interval = description.facts.get("95% interval")
    findings = [
        "Without regressors a panel's common break can be dated, but not tested.",
        "If the slopes of the units' trends changed together, it was after "
        f"{inquiry.sample.labels.text(fit.break_index - 1)}."
        + (f" The 95% interval is {interval}." if interval else ""),
        "To test for a change, give a formula, or run the report on one unit.",
    ]
    return Answer("inconclusive", findings, tables=description.tables, shown="common_trend_break")
