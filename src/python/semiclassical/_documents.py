"""A problem file as a dict: how arguments change it, and how it prints."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _changes, _options, _table
from ._errors import bad_input
from ._keywords import PROBLEM as ARGUMENTS
from ._labels import Array, Assets
from ._tables import Layout, amount, cells, percent

Document = dict[str, Any]

_KINDS = {option.key: option.kind for option in ARGUMENTS.values()}


def changed(document: Mapping[str, Any], changes: Mapping[str, Any], function: str) -> Document:
    """A copy, with the arguments of `Problem` in their places. What they do not name stays as it is."""
    _options.check_known(changes, ARGUMENTS, function)
    given = dict(changes)
    if not isinstance(given.get("utility") or {}, Mapping):
        raise bad_input("utility must be a dict, such as {'type': 'cara', 'gamma': 1e-5}")

    gamma = given.pop("gamma", None)
    if gamma is not None:
        given["utility"] = _with_gamma(given.get("utility") or document.get("utility"), gamma)

    model = _options.plain(given["model"], "model") if "model" in given else document["model"]
    assets = _assets_of(model)
    if given.get("prices") is not None:
        given["prices"] = _by_name(assets, assets.prices(given["prices"]))
    if given.get("held") is not None:
        given["held"] = _by_name(assets, assets.held(given["held"]))
    for keyword in [keyword for keyword in given if ARGUMENTS[keyword].kind == "forecasts"]:
        given[keyword] = _changes.forecasts_by_name(given[keyword], document.get("forecasts", []))
    if "model" in given and "model" in document:
        document = _with_named_state(document)

    book = _changes.Book(assets.names, signals(model))
    values = _options.keyed(given, ARGUMENTS, function)
    merged = {key: book.merged(_options.value_at(document, key), value, key, _KINDS[key]) for key, value in values.items()}
    return _options.place(document, merged)


def signals(model: Mapping[str, Any]) -> list[str]:
    return [asset["name"] for asset in model["assets"] if asset.get("traded") is False]


def state_vector(document: Mapping[str, Any], key: str) -> list[float]:
    """The prices or holdings of a valid problem, in the assets' order. Holdings are 0 where absent."""
    values = document["state"].get(key, {})
    if isinstance(values, list):
        return values
    return [values.get(asset["name"], 0) for asset in document["model"]["assets"]]


def state_time(document: Mapping[str, Any]) -> float:
    """That of a valid problem, in years."""
    time = document["state"].get("time", 0)
    if not isinstance(time, str):
        return float(time)
    suffix = time.strip()[-1]
    return float(time.strip().removesuffix(suffix)) / _table.IN_A_YEAR[suffix] if suffix in _table.IN_A_YEAR else float(time)


def layout(document: Mapping[str, Any]) -> Layout:
    model = document["model"]
    assets = model["assets"]
    columns = {"asset": [asset["name"] for asset in assets], "price": cells(state_vector(document, "prices"))}
    for key in ("process", "drift", "speed", "level", "volatility", "elasticity", "yield"):
        if any(asset.get(key) for asset in assets):
            columns[key] = [_words(asset.get(key, "")) for asset in assets]

    rate = document.get("rate", 0)
    facts = {
        "Model": model["type"],
        "Signals": ", ".join(signals(model)) or None,
        "Utility": _words(document["utility"]).removeprefix("type "),
        "Horizon": _words(document["horizon"]) + (", rolling" if document.get("rollingHorizon") else ""),
        "Cash rate": rate if isinstance(rate, str) else percent(rate),
        "Wealth": amount(document["state"]["wealth"]),
        "Forecasts": ", ".join(forecast["name"] for forecast in document.get("forecasts", [])) or None,
        "Frozen": ", ".join(document["state"].get("frozen", [])) or None,
        "Limits": _words(document.get("limits", {})) or None,
        "Costs": _words(document.get("costs", {})) or None,
    }
    return Layout(columns, facts)


def _words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {'(several)' if isinstance(entry, (dict, list)) else _words(entry)}" for key, entry in value.items())
    return amount(value) if isinstance(value, (int, float)) else str(value)


def _with_gamma(utility: Mapping[str, Any] | None, gamma: float) -> dict[str, Any]:
    """The log utility is that of constant relative risk aversion, with a gamma of 1."""
    if utility is None or utility.get("type") == "log":
        return {"type": "crra", "gamma": gamma}
    return {**utility, "gamma": gamma}


def _assets_of(model: Any) -> Assets:
    try:
        return Assets(asset["name"] for asset in model["assets"])
    except (KeyError, TypeError):
        raise bad_input("model must list its named assets, as those of semiclassical.models do") from None


def _by_name(assets: Assets, values: Array) -> dict[str, float]:
    return dict(zip(assets.names, values.ravel().tolist()))


def _with_named_state(document: Mapping[str, Any]) -> Document:
    """A list of prices would be misread under a model with its assets in another order."""
    names = _assets_of(document["model"]).names
    state = dict(document["state"])
    for key in state.keys() & {"prices", "holdings"}:
        state[key] = dict(zip(names, state_vector(document, key)))
    return {**document, "state": state}
