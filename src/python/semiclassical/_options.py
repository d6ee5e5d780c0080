"""Turns keyword arguments, which are the command's options, into the JSON that the library reads."""
from __future__ import annotations

import datetime
import difflib
import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import bad_input
from ._labels import check_unique, is_series

#: Where a keyword's value goes: the keys that lead to it.
Places = Mapping[str, tuple[str, ...]]

TRADING: Places = {
    "gross_leverage": ("limits", "grossLeverage"),
    "min_weight": ("limits", "minWeight"),
    "max_weight": ("limits", "maxWeight"),
    "max_volatility": ("limits", "volatility"),
    "min_net": ("limits", "minNet"),
    "max_net": ("limits", "maxNet"),
    "group_limit": ("limits", "groups"),
    "cost": ("costs", "proportional"),
    "cost_per_unit": ("costs", "perUnit"),
    "borrow": ("costs", "borrow"),
    "lot": ("costs", "lot"),
    "interval": ("costs", "interval"),
}

SOLVING: Places = {name: ("solver", name) for name in ("order", "tolerance", "accuracy", "method", "provider", "threads")}

PROBLEM: Places = {
    "model": ("model",),
    "utility": ("utility",),
    "horizon": ("horizon",),
    "rate": ("rate",),
    "time": ("state", "time"),
    "prices": ("state", "prices"),
    "wealth": ("state", "wealth"),
    "held": ("state", "holdings"),
    **TRADING,
    **SOLVING,
}


def camel_case(name: str) -> str:
    first, *others = name.split("_")
    return first + "".join(word.capitalize() for word in others)


def _at_top(names: str) -> Places:
    return {name: (camel_case(name),) for name in names.split()}


FITTING: Places = {
    **_at_top("assets signals from_ to returns invert repeats resample"),
    **_at_top("price_column dividend_column dividends date_order decimal encoding"),
    **_at_top("model estimator process rank group shrinkage yield_ steps_per_year session_hours as_is"),
    **_at_top("gamma horizon rate wealth"),
    **TRADING,
}

BACKTESTING: Places = {**FITTING, **_at_top("window refit rebalance delay")}


def check_known(options: Iterable[str], allowed: Iterable[str], function: str) -> None:
    names = list(allowed)
    for name in options:
        if name not in names:
            near = difflib.get_close_matches(name, names, n=1)
            hint = f"; did you mean '{near[0]}'?" if near else ""
            raise TypeError(f"{function}() has no option '{name}'{hint}")


def place(document: Mapping[str, Any], options: Mapping[str, Any], places: Places) -> dict[str, Any]:
    """A copy of the document with the options in their places. None takes one out, and with it a section that it leaves empty."""
    result = dict(document)
    for name, value in options.items():
        key, *inner = places[name]
        entry = plain(value, name)
        if inner:
            section = {**result.get(key, {}), inner[0]: entry}
            entry = _present(section) or None
        result[key] = entry
    return _present(result)


def _present(entries: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}


def plain(value: Any, argument: str) -> Any:
    """The value in JSON's own types."""
    if isinstance(value, (np.datetime64, datetime.date)):
        return str(value)[:len("2024-01-31")]
    if isinstance(value, (np.ndarray, np.generic)):
        return plain(value.tolist(), argument)
    if isinstance(value, float) and not math.isfinite(value):
        raise bad_input(f"{argument} must be finite, not {value}")
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Mapping) or is_series(value):
        check_unique((str(key) for key in value.keys()), argument)
        return {str(key): plain(entry, f"{argument}['{key}']") for key, entry in value.items()}
    if isinstance(value, Iterable) and not hasattr(value, "columns"):
        return [plain(entry, argument) for entry in value]
    raise bad_input(f"{argument} cannot be a {type(value).__name__}")


def to_json(document: Mapping[str, Any]) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False) + "\n"
