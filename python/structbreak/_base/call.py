"""The one way into the core."""

from __future__ import annotations

from typing import Any

from .. import _core
from .errors import InputError
from .labels import MARK, Labels
from .progress import progress_bar


def call(
    name: str,
    arguments: dict[str, Any],
    labels: Labels | None = None,
    progress: bool | None = None,
) -> Any:
    """Run a function of the core, and put the user's labels into its errors, notes and verdict."""
    labels = labels or Labels()
    bar = progress_bar(name, progress)
    try:
        record = _core.call(name, arguments, bar)
    except _core.CoreInputError as error:
        raise _labelled_error(str(error), labels) from None
    finally:
        if bar is not None:
            bar.close()
    if "notes" in record:
        record["notes"] = [labels.resolve(note) for note in record["notes"]]
    if "verdict" in record:
        record["verdict"] = labels.resolve(record["verdict"])
    return record


def _labelled_error(message: str, labels: Labels) -> InputError:
    """The first mark of each kind in a message is the position of the fault."""
    first = {kind: int(number) - 1 for kind, number in reversed(MARK.findall(message))}
    position = first.get("observation", -1)
    return InputError(
        labels.resolve(message),
        row=labels.row(position) if labels.covers(position) else None,
        column=first.get("regressor"),
        unit=first.get("unit"),
    )
