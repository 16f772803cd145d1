"""Results as built-in types: for JSON, and for pickles that outlive a version of pandas."""

from __future__ import annotations

import dataclasses
import math
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from .._base.labels import Labels
from .._inputs.arrange import Sample

_TAG = "__kind__"
_CLASSES = {"Sample": Sample, "Labels": Labels}


def to_json(value: Any) -> Any:
    """Strict JSON: numbers that are not finite become None."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): to_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)


def pack(value: Any) -> Any:
    """Replace arrays, indexes and samples with tagged dictionaries, which `unpack` reads."""
    if isinstance(value, dict):
        return {key: pack(item) for key, item in value.items()}
    if isinstance(value, list):
        return [pack(item) for item in value]
    if isinstance(value, np.ndarray):
        content = {"dtype": value.dtype.str, "shape": value.shape, "bytes": value.tobytes()}
        return {_TAG: "array", **content}
    if isinstance(value, pd.Index):
        return {**_pack_index(value), "name": value.name}
    if isinstance(value, Sample | Labels):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        return {_TAG: type(value).__name__, **pack(fields)}
    return value


def _pack_index(index: pd.Index[Any]) -> dict[str, Any]:
    if isinstance(index, pd.PeriodIndex):
        return {_TAG: "periods", "values": index.astype("int64").tolist(), "freq": index.freqstr}
    if isinstance(index, pd.DatetimeIndex):
        zone = index.tz
        utc = index if zone is None else index.tz_convert(None)
        # Only zoneinfo and pytz name their zones in a way that pandas reads back.
        name = zone.key if isinstance(zone, ZoneInfo) else getattr(zone, "zone", None)
        return {_TAG: "times", "values": pack(utc.to_numpy()), "zone": name or zone}
    if isinstance(index, pd.CategoricalIndex):
        classes = {"categories": pack(index.categories), "ordered": pd.Categorical(index).ordered}
        return {_TAG: "categories", "values": index.codes.tolist(), **classes}
    return {_TAG: "index", "values": index.tolist()}


def unpack(value: Any) -> Any:
    """The inverse of `pack`."""
    if isinstance(value, list):
        return [unpack(item) for item in value]
    if not isinstance(value, dict):
        return value
    fields = {key: unpack(item) for key, item in value.items()}
    match fields.pop(_TAG, None):
        case None:
            return fields
        case "array":
            return np.frombuffer(fields["bytes"], fields["dtype"]).reshape(fields["shape"])
        case "periods":
            periods = pd.arrays.PeriodArray(
                np.array(fields["values"], dtype=np.int64), dtype=pd.PeriodDtype(fields["freq"])
            )
            return pd.Index(periods, name=fields["name"])
        case "times":
            times = pd.DatetimeIndex(fields["values"], name=fields["name"])
            zone = fields["zone"]
            return times if zone is None else times.tz_localize("UTC").tz_convert(zone)
        case "categories":
            classes = pd.CategoricalDtype(fields["categories"], fields["ordered"])
            return pd.Index(
                pd.Categorical.from_codes(fields["values"], dtype=classes), name=fields["name"]
            )
        case "index":
            return pd.Index(fields["values"], name=fields["name"], tupleize_cols=False)
        case kind:
            return _CLASSES[kind](**fields)
