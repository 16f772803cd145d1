"""Private modules that pickles of release 0.1.0 name, and where their contents are now."""

import importlib
import sys

_METHODS = (
    *("adf_gls", "common_trend_break", "fluctuation", "long_run_variance", "mean_shift"),
    *("multiple_breaks", "panel_constancy", "persistence_change", "regression_break"),
)
_MOVED = {
    **{f"_{name}": f"_methods.{name}" for name in _METHODS},
    "_null_law": "_laws.null_law",
    "_multiple_break_laws": "_laws.multiple_breaks",
    "_panel_laws": "_laws.panel",
    "_persistence_laws": "_laws.persistence",
    "_generators": "_batch.generators",
    "_rejection_rate": "_batch.rejection_rate",
    "_rejection_result": "_batch.rejection_result",
    "_screen": "_batch.screen",
}


def enter_old_names() -> None:
    """Let pickle import each module under its old name."""
    for old, new in _MOVED.items():
        sys.modules[f"structbreak.{old}"] = importlib.import_module(f"structbreak.{new}")


def publish(module: str) -> None:
    """Have pickles name what a public module exports by that module, so that it is free to move."""
    for name in sys.modules[module].__all__:
        if callable(thing := getattr(sys.modules[module], name)):
            thing.__module__ = module
