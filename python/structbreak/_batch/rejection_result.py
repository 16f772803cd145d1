"""The result of a size or power study."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from .._output import plot
from .._output.description import Description, Table, as_text, format_number
from .._output.html import as_html
from .._output.latex import as_latex
from .._output.plain import to_json

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RatePoint(NamedTuple):
    """The figures of one design."""

    rate: float
    standard_error: float
    failures: int
    size_adjusted_rate: float | None

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


@dataclass(frozen=True, repr=False)
class RejectionRateResult:
    """The result of `rejection_rate`. For a power curve each figure is a Series by parameter."""

    test: str
    replications: int
    level: float
    notes: tuple[str, ...]
    _settings: tuple[tuple[str, Any], ...]
    _design: str | None
    _parameters: tuple[Hashable, ...]
    _points: tuple[RatePoint, ...]

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickles hold the points as plain tuples, and so name no private class.
        self.__dict__.update(state, _points=tuple(RatePoint(*point) for point in state["_points"]))

    @property
    def rate(self) -> Any:
        """The share of rejections among the replications that did not fail."""
        return self._figure("rate")

    @property
    def standard_error(self) -> Any:
        """The binomial standard error of `rate`."""
        return self._figure("standard_error")

    @property
    def failures(self) -> Any:
        """The number of replications on which the test raised InputError or returned NaN."""
        return self._figure("failures")

    @property
    def size_adjusted_rate(self) -> Any:
        """The rate at the critical value simulated from `null`, or None without one."""
        return self._figure("size_adjusted_rate") if self._adjusted else None

    @property
    def settings(self) -> dict[str, Any]:
        """The test's options, and the seed."""
        return dict(self._settings)

    def summary(self) -> str:
        """The text that printing the result shows."""
        return as_text(self._describe())

    def to_frame(self) -> pd.DataFrame:
        """A row for each design."""
        is_curve = self._design is None
        labels = list(self._parameters) if is_curve else [self._design]
        index = pd.Index(labels, name="parameter" if is_curve else "design", tupleize_cols=False)
        frame = pd.DataFrame(list(self._points), index=index)
        frame.insert(2, "replications", self.replications)
        return frame if self._adjusted else frame.drop(columns="size_adjusted_rate")

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data."""
        rates = self.to_frame().reset_index().to_dict("records")
        fields = {"test": self.test, "level": self.level, "rates": rates}
        return dict(to_json(fields | {"settings": self.settings, "notes": self.notes}))

    def to_latex(self) -> str:
        """The summary as a LaTeX table. The document must load the booktabs package."""
        return as_latex(self._describe())

    def plot(self) -> Figure:
        """Draw the rates with their 95% Monte Carlo band, and the level."""
        figure, (axes,) = plot.new_figure(f"Rejection rate of {self.test}", 1)
        frame = self.to_frame()
        if all(isinstance(value, Real) for value in self._parameters):
            frame = frame.sort_index()
            x = frame.index.to_numpy(dtype=float)
            axes.set_xlabel("Parameter")
        else:
            x = np.arange(len(frame), dtype=float)
            axes.set_xticks(x, [plot.literal(str(label)) for label in frame.index])
        rate, margin = frame["rate"].to_numpy(), 1.96 * frame["standard_error"].to_numpy()
        low, high = np.clip([rate - margin, rate + margin], 0, 1)
        axes.plot(x, rate, color=plot.FIT, marker="o", markersize=4, label="Rate")
        band = axes.fill_between if len(x) > 1 else axes.vlines
        band(x, low, high, color=plot.FIT, alpha=0.25, label="95% band")
        if self._adjusted:
            adjusted = frame["size_adjusted_rate"].to_numpy()
            axes.plot(x, adjusted, color=plot.BREAK, marker=".", label="Size-adjusted")
        axes.axhline(self.level, color=plot.DATA, linestyle="--", linewidth=1, label="Level")
        axes.set(ylabel="Rejection rate", ylim=(0, None))
        plot.add_legend(axes)
        return figure

    @property
    def _adjusted(self) -> bool:
        return self._points[0].size_adjusted_rate is not None

    def _figure(self, name: str) -> Any:
        return self.to_frame()[name] if self._design is None else getattr(self._points[0], name)

    def _describe(self) -> Description:
        facts = {
            "Test": self.test,
            **({} if self._design is None else {"Design": self._design}),
            "Level": f"{self.level:g}",
            "Replications": str(self.replications),
            "Settings": ", ".join(f"{k}={format_number(v)}" for k, v in self._settings),
        }
        header = ["Rate", "Standard error", "Failures", "Size-adjusted"][: 3 + self._adjusted]
        rows = [
            [f"{x:.4f}" if isinstance(x, float) else str(x) for x in point if x is not None]
            for point in self._points
        ]
        tables = []
        if self._design is None:
            named = [[format_number(p), *r] for p, r in zip(self._parameters, rows, strict=True)]
            tables.append(Table(["Parameter", *header], named))
        else:
            facts |= dict(zip(header, rows[0], strict=True))
        return Description("Simulated rejection rate", facts, tables, notes=self.notes)

    def _repr_html_(self) -> str:
        return as_html(self._describe())

    def __repr__(self) -> str:
        return self.summary()
