"""A result whose slow parts the core computes when they are first read."""

from __future__ import annotations

from typing import Any

from .._base.call import call
from .._inputs.arrange import Sample
from .._inputs.method_call import read_call
from .base import Result


class _StagedRecord(dict[str, Any]):
    """While it has `next_detail`, it also has the `arguments` with which to ask for that."""

    def __init__(self, record: dict[str, Any], entry: str, sample: Sample) -> None:
        super().__init__(record)
        self._entry, self._labels = entry, sample.labels

    def __missing__(self, key: str) -> Any:
        known = dict(self)
        if key in known or "next_detail" not in known:
            return known[key]
        arguments = known["arguments"] | {"detail": known["next_detail"]}
        fuller = call(self._entry, arguments, self._labels, progress=None)
        # What has been read stays as it is.
        self.update(fuller | known | {"next_detail": fuller.get("next_detail", "all")})
        if "next_detail" not in fuller:
            self.pop("next_detail", None)
            self.pop("arguments", None)
        return self[key]


class StagedResult(Result):
    """A result that may hold only its dates at first."""

    def __init__(self, record: dict[str, Any], sample: Sample) -> None:
        is_whole = "next_detail" not in record
        super().__init__(record if is_whole else _StagedRecord(record, self._entry, sample), sample)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        StagedResult.__init__(self, self._record, self._sample)


def run_in_stages(name: str, given: dict[str, Any]) -> tuple[dict[str, Any], Sample]:
    """As `run`, for a function of the core that takes a `detail`."""
    sample, arguments = read_call(name, given)
    record = call(name, arguments | {"detail": "dates"}, sample.labels, given.get("progress"))
    return record | ({"arguments": arguments} if "next_detail" in record else {}), sample
