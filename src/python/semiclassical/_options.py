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
from ._table import Option

#: The options of a function, by keyword.
Options = Mapping[str, Option]


def check_known(options: Iterable[str], allowed: Iterable[str], function: str) -> None:
    names = list(allowed)
    for name in options:
        if name not in names:
            near = difflib.get_close_matches(name, names, n=1)
            hint = f"; did you mean '{near[0]}'?" if near else ""
            raise TypeError(f"{function}() has no option '{name}'{hint}")


def value_at(document: Mapping[str, Any], key: str) -> Any:
    """None if there is none."""
    section, _, name = key.rpartition(".")
    return (document.get(section, {}) if section else document).get(name)


def place(document: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of the document with each value at its key. None takes one out, and with it a section that it leaves empty."""
    result = dict(document)
    for key, value in values.items():
        section, _, name = key.rpartition(".")
        if section:
            result[section] = present({**(result.get(section) or {}), name: value}) or None
        else:
            result[name] = value
    return present(result)


def present(entries: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}


def keyed(given: Mapping[str, Any], options: Options, function: str) -> dict[str, Any]:
    """The arguments in JSON's own types, by their keys."""
    check_known(given, options, function)
    values = {}
    for keyword, value in given.items():
        option = options[keyword]
        if option.key in values:
            raise TypeError(f"{function}() got '{keyword}' under two names")
        values[option.key] = plain(_in_form(value, option.kind), keyword)
    return values


def _in_form(value: Any, kind: str) -> Any:
    if value is None:
        return None
    if kind == "names":
        return list_of_names(value)
    if kind == "lists of names":
        return [list_of_names(names) for names in value]
    return value


def list_of_names(names: Any) -> list[str]:
    """One string is read as the command reads it, and a mask by asset gives those that it marks."""
    if isinstance(names, str):
        return [name.strip() for name in names.split(",") if name.strip()]
    if isinstance(names, Mapping) or (is_series(names) and names.dtype.kind == "b"):
        return [str(name) for name, is_marked in names.items() if is_marked]
    return [str(name) for name in names]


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
