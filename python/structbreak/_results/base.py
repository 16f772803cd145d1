"""What every result, and every test's result, holds.

A result is a read-only view of the core's record and the sample, so making one costs nothing.
Each class adds its own part to `_fields`; a method combines those that it needs.
"""

from __future__ import annotations

from dataclasses import FrozenInstanceError
from typing import Any, ClassVar, Literal, NoReturn

import pandas as pd

from .._base.call import call
from .._base.labels import literal
from .._inputs.arrange import Sample
from .._output.description import Description, Table, as_text
from .._output.html import as_html
from .._output.latex import as_latex
from .._output.plain import pack, to_json, unpack

_PICKLE_FORMAT = 1
LEVELS = (0.10, 0.05, 0.01)


class Result:
    """The outcome of a method. It is frozen and can be pickled."""

    _entry: ClassVar[str]
    """The method's name in the catalogue."""
    _record: dict[str, Any]
    _sample: Sample

    def __init__(self, record: dict[str, Any], sample: Sample) -> None:
        self.__dict__.update(_record=record, _sample=sample)

    @property
    def method(self) -> str:
        """The name of the method, as a title."""
        return str(self._record["method"])

    @property
    def nobs(self) -> int:
        """The number of observations used."""
        return int(self._record["nobs"])

    @property
    def settings(self) -> dict[str, Any]:
        """All that was given or chosen: lags, bandwidth, kind of p-value, replications."""
        settings = dict(self._record["settings"])
        if self._sample.dropped is not None:
            settings["dropped"] = self._sample.dropped
        return settings

    @property
    def notes(self) -> tuple[str, ...]:
        """Plain sentences about anything doubtful."""
        return (*self._sample.notes, *self._record["notes"])

    def summary(self) -> str:
        """The text that printing the result shows."""
        return as_text(self._describe())

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, with None for numbers that are not finite."""
        fields = {**self._fields(), "settings": self.settings, "notes": self.notes}
        return dict(to_json(fields))

    def to_frame(self) -> pd.DataFrame:
        """The single-valued fields as one row, so that `pandas.concat` tabulates results."""
        fields = self._fields().items()
        row = {key: item for key, item in fields if not isinstance(item, dict | list | tuple)}
        return pd.DataFrame(row, index=[self._sample.labels.name or 0])

    def to_latex(self) -> str:
        """The summary as a LaTeX table. The document must load the booktabs package."""
        return as_latex(self._describe())

    def _repr_html_(self) -> str:
        return as_html(self._describe())

    def _fields(self) -> dict[str, Any]:
        """The fields for export."""
        return {"method": self.method, "nobs": self.nobs}

    def _exported_date(self, position: int) -> int | str:
        """A whole number stays one; any other label is exported as it prints."""
        date = self._sample.labels.date(position)
        return date if isinstance(date, int) else self._sample.labels.text(position)

    @property
    def _interval_options(self) -> dict[str, Any]:
        """The options of the intervals that output shows. The command line sets them."""
        return dict(self._record.get("interval_options", {}))

    def _for_description(self) -> dict[str, Any]:
        """What the core's description needs beyond the record."""
        return {}

    def _describe(self) -> Description:
        """The output, from which every rendering is made."""
        labels = self._sample.labels
        own = {
            "name": literal(labels.name) if labels.name else None,
            **{k: v for k, v in self._interval_options.items() if k == "confidence_level"},
            "dated": labels.calendar is not None,
            "settings": self.settings,
            "notes": list(map(literal, self.notes)),
            "verdict": literal(self._record.get("verdict", "")),
        }
        result = self._record | own | self._for_description()
        page = call("describe", {"method": self._entry, "result": result}, labels)
        facts, tables, sentences = labels.resolve(
            [page[k] for k in ("facts", "tables", "sentences")]
        )
        tables = [Table(**table) for table in tables]
        return Description(page["title"], facts, tables, sentences, tuple(page["notes"]))

    def __repr__(self) -> str:
        return self.summary()

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise FrozenInstanceError(f"A result is frozen: {name!r} cannot be set.")

    def __delattr__(self, name: str) -> NoReturn:
        raise FrozenInstanceError(f"A result is frozen: {name!r} cannot be deleted.")

    def __getstate__(self) -> dict[str, Any]:
        return {"format": _PICKLE_FORMAT, **pack({"record": self._record, "sample": self._sample})}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != _PICKLE_FORMAT:
            raise ValueError(
                f"This result was saved in format {state['format']}, but this version of "
                f"structbreak reads format {_PICKLE_FORMAT}. Upgrade structbreak to load it."
            )
        Result.__init__(self, unpack(state["record"]), unpack(state["sample"]))


class PanelResult(Result):
    """A result for a panel of units."""

    @property
    def n_units(self) -> int:
        """The number of units used. `nobs` is the number of periods."""
        return int(self._record["n_units"])


class SignificanceResult(Result):
    """The outcome of a test of any hypothesis."""

    @property
    def statistic(self) -> float:
        """The test statistic."""
        return float(self._record["statistic"])

    @property
    def pvalue(self) -> float | None:
        """The p-value, or None with ``pvalue="none"``."""
        pvalue: float | None = self._record["pvalue"]
        return pvalue

    @property
    def pvalue_is_bound(self) -> bool:
        """Whether no simulated draw was as extreme, so that `pvalue` reads "less than"."""
        return bool(self._record["pvalue_is_bound"])

    @property
    def critical_values(self) -> dict[float, float]:
        """Critical values at the levels 0.10, 0.05 and 0.01; empty with ``pvalue="none"``."""
        return dict(zip(LEVELS, self._record["critical_values"], strict=False))

    @property
    def null_hypothesis(self) -> str:
        """The null hypothesis in words."""
        return str(self._record["null_hypothesis"])

    @property
    def alternative(self) -> str:
        """The alternative in words."""
        return str(self._record["alternative"])

    @property
    def verdict(self) -> str:
        """The conclusion in one sentence."""
        return str(self._record["verdict"])

    @property
    def _level(self) -> float:
        return float(self._record["settings"].get("level", LEVELS[1]))

    def _critical_line(self) -> tuple[float, float] | None:
        """For a plot, a level and its critical value: the test's own if it is tabled, or 5%."""
        level = self._level if self._level in LEVELS else LEVELS[1]
        return (level, self.critical_values[level]) if self.critical_values else None

    def _fields(self) -> dict[str, Any]:
        names = ("statistic", "pvalue", "pvalue_is_bound", "critical_values")
        words = ("null_hypothesis", "alternative", "verdict")
        return super()._fields() | {name: getattr(self, name) for name in names + words}


class HypothesisTestResult(SignificanceResult):
    """The outcome of a test for a change."""

    @property
    def conclusion(self) -> Literal["change", "no change", "inconclusive"]:
        """The outcome at the level that was asked for, 5% by default."""
        return self._record["conclusion"]  # type: ignore[no-any-return]

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"conclusion": self.conclusion}
