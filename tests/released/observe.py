"""Reads the public surface, and all that an object shows, as JSON data."""

import contextlib
import dataclasses
import functools
import inspect
import io
import re
from pathlib import Path

import numpy as np
import pandas as pd

import structbreak as sb
from structbreak._cli import main

FOLDER = Path(__file__).parents[1] / "data" / "released"
MODULES = {"sb": sb, "designs": sb.designs, "distributions": sb.distributions}
MODULES["datasets"] = sb.datasets


def plain(value):
    match value:
        case pd.DataFrame():
            return {str(name): plain(column) for name, column in value.items()}
        case pd.Series():
            return dict(zip(map(str, value.index), plain(value.array), strict=True))
        case dict():
            return {str(key): plain(item) for key, item in value.items()}
        case list() | tuple() | np.ndarray() | pd.Index() | pd.api.extensions.ExtensionArray():
            return [plain(item) for item in value]
        case np.generic():
            return plain(value.item())
        case None | bool() | int() | str():
            return value
        case float():
            return value if np.isfinite(value) else str(value)
    return shown(value) if type(value).__module__.startswith("structbreak") else str(value)


def shown(thing):
    """The public fields and exports of a result, an interval, a law, a design or a function."""
    if isinstance(thing, sb.distributions.NullLaw):
        critical = thing.critical_value(0.05)
        calls = {"repr": repr(thing), "critical": critical, "pvalue": thing.pvalue(0.9 * critical)}
    elif isinstance(thing, functools.partial):
        return {"function": thing.func.__name__, "keywords": thing.keywords}
    elif inspect.isfunction(thing):
        return {"function": thing.__name__}
    elif callable(thing):
        return {"repr": repr(thing), "draw": plain(thing(np.random.default_rng(1)))}
    elif isinstance(thing, Exception):
        calls = {"message": str(thing)}
    elif isinstance(thing, pd.Series | pd.DataFrame | np.ndarray | float):
        return plain(thing)
    else:
        calls = {}
        for name in ("to_dict", "to_frame", "confidence_interval"):
            with contextlib.suppress(AttributeError, sb.InputError):
                calls[name + "()"] = getattr(thing, name)()
    names = [name for name in dir(thing) if name[0] != "_" and hasattr(thing, name)]
    fields = {name: getattr(thing, name) for name in names}
    return plain({name: value for name, value in fields.items() if not callable(value)} | calls)


def answer(function, arguments, data):
    """What a call of the parity table shows. "@name" stands for an array, and series get years."""
    arrays = {f"@{name}": np.array(values) for name, values in data.items()}
    arrays |= {k: pd.Series(v, 1901 + np.arange(len(v))) for k, v in arrays.items() if v.ndim == 1}
    given = {name: arrays.get(str(value), value) for name, value in arguments.items()}
    return shown(getattr(sb if hasattr(sb, function) else sb.distributions, function)(**given))


def _signature(function):
    return [
        [name, parameter.kind.name, getattr(parameter.default, "__name__", repr(parameter.default))]
        for name, parameter in inspect.signature(function).parameters.items()
    ]


def _members(kind):
    names = {name for name in dir(kind) if name[0] != "_"}
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind) if field.name[0] != "_"}
    members = {name: getattr(kind, name, None) for name in sorted(names)}
    return {name: _signature(m) if inspect.isfunction(m) else [] for name, m in members.items()}


def signatures():
    """The parameters of each public function and method. A field has none."""
    found = {}
    for prefix, module in MODULES.items():
        for name in module.__all__:
            thing = getattr(module, name)
            found[f"{prefix}.{name}"] = _signature(thing) if inspect.isfunction(thing) else []
            if inspect.isclass(thing):
                found |= {f"{prefix}.{name}.{key}": v for key, v in _members(thing).items()}
    return found


def _help(*command):
    with contextlib.redirect_stdout(io.StringIO()) as page, contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return page.getvalue()


def flags():
    """The flags of each subcommand, as its usage line lists them."""
    commands = re.findall(r"^ {4}([a-z][a-z-]+)", _help(), re.M)
    usage = {command: _help(command).partition("\n\n")[0] for command in commands}
    return {command: sorted(set(re.findall(r"--[a-z-]+", text))) for command, text in usage.items()}
