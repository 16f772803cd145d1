"""A progress bar that appears only when a job turns out to be long."""

from __future__ import annotations

import sys
import time
from typing import Any

import numpy as np

from .errors import InputError

DELAY_SECONDS = 0.5
_SWITCHES = (type(None), int, np.bool_)


class ProgressBar:
    """The core's progress callback. One call may run several loops, which share the bar."""

    def __init__(self, title: str, *, forced: bool) -> None:
        self._title = title
        self._forced = forced
        self._start = time.monotonic()
        self._bar: Any = None

    def __call__(self, done: int, total: int) -> None:
        if self._bar is None:
            if time.monotonic() - self._start < DELAY_SECONDS or not (self._forced or _watched()):
                return
            from tqdm.auto import tqdm

            self._bar = tqdm(desc=self._title, total=total, initial=done, leave=False)
        if total != self._bar.total or done < self._bar.n:
            self._bar.reset(total=total)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        """Remove the bar, if there is one."""
        if self._bar is not None:
            self._bar.close()


def progress_bar(title: str, progress: bool | None) -> ProgressBar | None:
    """The bar that the option `progress` asks for."""
    if not (isinstance(progress, _SWITCHES) and progress in (None, True, False)):
        raise InputError(f"progress must be True, False or None, not {progress!r}.")
    return ProgressBar(title, forced=bool(progress)) if progress is None or progress else None


def _watched() -> bool:
    """Whether the output goes to a terminal or a notebook."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
