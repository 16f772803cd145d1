"""The one way into the core."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Any

from .. import _core
from .errors import InputError
from .labels import MARK, Labels
from .progress import progress_bar

ON_COMMAND_LINE = ContextVar("on_command_line", default=False)
"""Whether advice is spelled as flags."""
_SENTENCES = ("notes", "verdict", "findings")


def call(
    name: str,
    arguments: dict[str, Any],
    labels: Labels | None = None,
    progress: bool | None = False,
) -> Any:
    """Run a function of the core, and put the user's labels into its errors, notes and verdict."""
    labels = labels or Labels()
    bar = progress_bar(name, progress)
    try:
        record = _core.call(name, arguments, bar, ON_COMMAND_LINE.get())
    except _core.CoreInputError as error:
        raise _labelled_error(str(error), labels) from None
    finally:
        if bar is not None:
            bar.close()
    return put_labels(record, labels)


def put_labels(record: dict[str, Any], labels: Labels) -> dict[str, Any]:
    """Replace the marks in a record's sentences."""
    for part in (record, *record.get("steps", ())):
        part |= {key: labels.resolve(part[key]) for key in _SENTENCES if key in part}
    return record


def advice(setting: str) -> str:
    """A setting such as 'missing = "drop"', as the caller would type it."""
    return str(call("spell", {"advice": setting})["advice"])


def _labelled_error(message: str, labels: Labels) -> InputError:
    """The first mark of each kind in a message is the position of the fault."""
    first = {kind: int(at) - 1 for kind, at, _ in reversed(MARK.findall(message)) if kind}
    position = first.get("observation", -1)
    return InputError(
        labels.resolve(message),
        row=labels.row(position) if labels.covers(position) else first.get("row"),
        column=first.get("regressor"),
        unit=first.get("unit"),
    )
