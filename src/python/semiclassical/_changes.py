"""Joins a new value of an option to the one that a problem has, so that a change touches only what it names."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import bad_input
from ._labels import check_unique, is_frame, is_series, quote
from ._options import present

_UNNAMED_FORECAST = "forecast"


class Book:
    """The assets that values are given for. The values are in JSON's own types."""

    def __init__(self, names: Sequence[str], signals: Sequence[str]) -> None:
        self._names = names
        self._signals = set(signals)

    def merged(self, old: Any, new: Any, key: str, kind: str) -> Any:
        if new is None or new == "none":
            return None
        if kind.endswith("by asset"):
            # A volume of 0 for all means no impact, but for one asset it means no trading.
            return self._by_asset(None if key == "costs.volume" and old == 0 else old, new)
        if kind == "groups":
            return _groups(old, new)
        if kind == "forecasts":
            return self._forecasts(old, new)
        return new

    def _by_asset(self, old: Any, new: Any) -> Any:
        """A value that is malformed is passed on, for the library to refuse."""
        if isinstance(new, dict):
            return present({**self._spelt_out(old), **new}) or None
        if _is_number_and_exceptions(new):
            return self._by_asset(new[0], new[1])
        if isinstance(new, list) and len(new) == len(self._names):
            return {name: value for name, value in zip(self._names, new) if name not in self._signals}
        return new

    def _spelt_out(self, values: Any) -> dict[str, Any]:
        if values is None or values == "none":
            return {}
        if isinstance(values, dict):
            return values
        if _is_number_and_exceptions(values):
            return {**self._spelt_out(values[0]), **values[1]}
        return {name: values for name in self._names if name not in self._signals}

    def _forecasts(self, old: Any, new: dict[str, Any]) -> list[Any] | None:
        """Each keeps its place, by which an engine gives its returns."""
        forecasts = {forecast["name"]: forecast for forecast in old} if isinstance(old, list) else {}
        for name, change in new.items():
            forecasts[name] = None if change is None else self._forecast(forecasts.get(name, {"name": name}), change)
        return list(present(forecasts).values()) or None

    def _forecast(self, old: dict[str, Any], change: dict[str, Any]) -> dict[str, Any]:
        forecast = dict(old)
        for key, value in change.items():
            if key in ("returns", "size"):
                forecast[key] = self._by_asset(old.get(key), value)
            else:
                forecast["halfLife" if key == "half_life" else key] = value
        return present(forecast)


def forecasts_by_name(given: Any, old: Any) -> dict[str, Any] | None:
    """Forecasts in any of the forms that `Problem` takes, as a problem file's keys for each name. None takes one away."""
    if given is None:
        return None
    if _is_list_of_forecasts(given):
        check_unique((str(one["name"]) for one in given), "forecasts")
        return {str(one["name"]): {**one, "name": str(one["name"])} for one in given} or None
    if is_frame(given) or _is_keyed_by_forecast(given):
        check_unique((str(name) for name in given.keys()), "forecasts")
        return {str(name): _with_returns(one) for name, one in given.items()}

    names = [forecast["name"] for forecast in old] if isinstance(old, list) else []
    return {_name_of_one(given, names): _with_returns(given)}


def _name_of_one(forecast: Any, names: list[str]) -> str:
    """A Series is often named by its date, so its name must not add a forecast beside those that there are."""
    if _is_whole_forecast(forecast) and "name" in forecast:
        return str(forecast["name"])
    own = forecast.name if is_series(forecast) and isinstance(forecast.name, str) else None
    if own in names or not names:
        return own or _UNNAMED_FORECAST
    if len(names) == 1:
        return names[0]
    raise bad_input(f"forecasts must say which of {quote(names)} it gives, as in {{'{names[0]}': returns}}")


def _with_returns(forecast: Any) -> Any:
    return forecast if forecast is None or _is_whole_forecast(forecast) else {"returns": forecast}


def _is_whole_forecast(given: Any) -> bool:
    return isinstance(given, Mapping) and any(key in given for key in ("returns", "half_life", "halfLife"))


def _is_list_of_forecasts(given: Any) -> bool:
    return isinstance(given, (list, tuple)) and all(_is_whole_forecast(one) and "name" in one for one in given)


def _is_keyed_by_forecast(given: Any) -> bool:
    """A dict of numbers is keyed by asset."""
    return isinstance(given, Mapping) and not _is_whole_forecast(given) and not any(np.isscalar(one) for one in given.values())


def _is_number_and_exceptions(values: Any) -> bool:
    return isinstance(values, list) and len(values) == 2 and isinstance(values[1], dict)


def _groups(old: Any, new: Any) -> Any:
    """Each new group takes the place of any that has its name. An empty list takes them all away."""
    if not (new and isinstance(old, list) and isinstance(new, list)):
        return new
    names = [group.get("name") for group in new if isinstance(group, dict)]
    return [*(group for group in old if group["name"] not in names), *new]
