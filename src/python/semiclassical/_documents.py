"""A problem file as a dict: how arguments change it, and how it prints."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _options
from ._errors import bad_input
from ._labels import Array, Assets
from ._tables import Layout, amount, cells, percent

Document = dict[str, Any]


def changed(document: Mapping[str, Any], changes: Mapping[str, Any], function: str) -> Document:
    """A copy, with the arguments of `Problem` in their places."""
    _options.check_known(changes, [*_options.PROBLEM, "gamma"], function)
    given = dict(changes)
    if not isinstance(given.get("utility") or {}, Mapping):
        raise bad_input("utility must be a dict, such as {'type': 'cara', 'gamma': 1e-5}")

    gamma = given.pop("gamma", None)
    if gamma is not None:
        given["utility"] = _with_gamma(given.get("utility") or document.get("utility"), gamma)

    model = _options.plain(given["model"], "model") if "model" in given else document.get("model")
    assets = _assets_of(model)
    if given.get("prices") is not None:
        given["prices"] = _by_name(assets, assets.vector(given["prices"], "prices"))
    if given.get("held") is not None:
        given["held"] = _by_name(assets, assets.vector(given["held"], "held", zero_if_absent=signals(model)))
    if "model" in given and "model" in document:
        document = _with_named_state(document)
    return _options.place(document, given, _options.PROBLEM)


def signals(model: Mapping[str, Any]) -> list[str]:
    return [asset["name"] for asset in model["assets"] if asset.get("traded") is False]


def state_vector(document: Mapping[str, Any], key: str) -> list[float]:
    """The prices or holdings of a valid problem, in the assets' order. Holdings are 0 where absent."""
    values = document["state"].get(key, {})
    if isinstance(values, list):
        return values
    return [values.get(asset["name"], 0) for asset in document["model"]["assets"]]


def layout(document: Mapping[str, Any]) -> Layout:
    model = document["model"]
    assets = model["assets"]
    columns = {"asset": [asset["name"] for asset in assets], "price": cells(state_vector(document, "prices"))}
    for key in ("process", "drift", "speed", "level", "volatility", "elasticity", "yield"):
        if any(asset.get(key) for asset in assets):
            columns[key] = [_words(asset.get(key, "")) for asset in assets]

    facts = {
        "Model": model["type"],
        "Signals": ", ".join(signals(model)) or None,
        "Utility": _words(document["utility"]).removeprefix("type "),
        "Horizon": amount(document["horizon"]),
        "Cash rate": percent(document.get("rate", 0)),
        "Wealth": amount(document["state"]["wealth"]),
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
