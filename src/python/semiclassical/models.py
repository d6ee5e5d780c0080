"""Builds the model of a `Problem`. Each function returns that part of a problem file, as a dict. Time is in years.

    model = separable({"gas": cir(speed=2, level=30, volatility=1.1), "oil": lognormal(drift=0.05, volatility=0.3)})
"""
from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import _factors
from ._errors import bad_input
from ._labels import Assets, ByAsset, Table, check_unique, is_frame, labels_of, quote
from ._options import plain

__all__ = [
    "cev", "cir", "ckls", "exponential_ou", "factor_model", "formula", "general", "linear", "log_linear", "lognormal",
    "ornstein_uhlenbeck", "separable",
]


def lognormal(drift: float | None = None, volatility: float | None = None) -> dict[str, Any]:
    """dX = drift X dt + volatility X dB. With no drift it earns what cash does, and with no volatility it takes a `factor_model`'s."""
    return _stated({"process": "lognormal", "drift": drift, "volatility": volatility})


def ornstein_uhlenbeck(speed: float, level: float, volatility: float) -> dict[str, Any]:
    """dX = speed (level - X) dt + volatility dB"""
    return {"process": "ornstein-uhlenbeck", "speed": speed, "level": level, "volatility": volatility}


def exponential_ou(speed: float, level: float, volatility: float | None = None) -> dict[str, Any]:
    """dX = speed log(level / X) X dt + volatility X dB. With no volatility it takes a `factor_model`'s."""
    return _stated({"process": "exponential-ou", "speed": speed, "level": level, "volatility": volatility})


def cir(speed: float, level: float, volatility: float) -> dict[str, Any]:
    """dX = speed (level - X) dt + volatility sqrt(X) dB"""
    return {"process": "cir", "speed": speed, "level": level, "volatility": volatility}


def cev(drift: float, volatility: float, elasticity: float) -> dict[str, Any]:
    """dX = drift X dt + volatility X^elasticity dB"""
    return {"process": "cev", "drift": drift, "volatility": volatility, "elasticity": elasticity}


def ckls(speed: float, level: float, volatility: float, elasticity: float) -> dict[str, Any]:
    """dX = speed (level - X) dt + volatility X^elasticity dB"""
    return {"process": "ckls", "speed": speed, "level": level, "volatility": volatility, "elasticity": elasticity}


def formula(drift: str, volatility: str, typical_price: float | None = None) -> dict[str, Any]:
    """dX = drift dt + volatility dB, where both are formulas in x. A typical price picks the domain, where there are several."""
    process: dict[str, Any] = {"process": "formula", "drift": drift, "volatility": volatility}
    if typical_price is not None:
        process["typicalPrice"] = typical_price
    return process


def separable(
    processes: Mapping[str, Mapping[str, Any]], correlation: Table | None = None, *, yields: Mapping[str, float] | None = None
) -> dict[str, Any]:
    """Each asset follows its own process, and their noises are correlated. `yields` are yearly shares of the prices."""
    entries = _entries(processes.keys(), signals=(), yields=yields)
    for entry, (_, process) in zip(entries, processes.items()):
        entry.update(process)

    model: dict[str, Any] = {"type": "separable", "assets": entries}
    if correlation is not None:
        model["correlation"] = _assets(entries).square(correlation, "correlation").tolist()
    return model


def factor_model(
    exposures: Table,
    specific_variance: ByAsset,
    covariance: Table | None = None,
    *,
    processes: Mapping[str, Mapping[str, Any]] | None = None,
    yields: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """A separable model whose correlation is that of a factor risk model of a year's returns. It may have 10,000 assets.

    `exposures` has a row for each asset and a column for each factor. `covariance` is the factors', and the identity if it is None.
    Labelled tables are matched by name, and may cover more assets than `processes` does. With no `processes`, the assets are the rows
    of a frame of exposures, and each is `lognormal()`.
    """
    if processes is None:
        if not is_frame(exposures):
            raise bad_input("give processes, or a DataFrame of exposures with the assets' names as its index")
        frame: Any = exposures
        processes = {name: lognormal() for name in frame.index}

    model = separable(processes, yields=yields)
    assets = _assets(model["assets"])
    names = labels_of(exposures)
    check_unique(names or (), "exposures")
    rows = _factors.exposure_rows(exposures, assets, None)
    specific = _factors.specific_variances(specific_variance, assets)
    factors = {"names": names, "exposures": rows.tolist(), "specificVariance": specific.tolist()}
    if covariance is not None:
        factors["covariance"] = _factors.covariance_matrix(covariance, names, rows.shape[1]).tolist()
    return {**model, "factors": _stated(factors)}


def linear(
    intercept: ByAsset,
    reversion: Table,
    covariance: Table,
    *,
    assets: Iterable[str] | None = None,
    signals: Iterable[str] = (),
    yields: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """dX = (intercept - reversion X) dt + dM, where M has the covariance.

    The names are `assets`, or else the labels of `intercept`. Those among `signals` forecast the others, and are not traded.
    """
    names = labels_of(intercept) if assets is None else assets
    if names is None:
        raise bad_input("give assets, or an intercept with their names")

    entries = _entries(names, signals, yields)
    order = _assets(entries)
    return {
        "type": "linear",
        "assets": entries,
        "intercept": order.vector(intercept, "intercept").tolist(),
        "reversion": order.square(reversion, "reversion").tolist(),
        "covariance": order.square(covariance, "covariance").tolist(),
    }


def log_linear(
    intercept: ByAsset,
    reversion: Table,
    covariance: Table,
    *,
    assets: Iterable[str] | None = None,
    signals: Iterable[str] = (),
    yields: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """dX / X = (intercept - reversion log X) dt + dM. Signals enter in levels; all else is as for `linear`."""
    return {**linear(intercept, reversion, covariance, assets=assets, signals=signals, yields=yields), "type": "log-linear"}


def general(
    drift: Mapping[str, str | float],
    diffusion: Mapping[str, Sequence[str | float]],
    *,
    signals: Iterable[str] = (),
    yields: Mapping[str, float] | None = None,
) -> dict[str, Any]:
    """dX = drift dt + diffusion dZ. Each asset has one formula of drift and a row of diffusion, in the assets' names."""
    drifts = plain(drift, "drift")
    rows = plain(diffusion, "diffusion")
    unmatched = sorted(drifts.keys() ^ rows.keys())
    if unmatched:
        raise bad_input(f"drift and diffusion must name the same assets, but only one has {quote(unmatched)}")
    return {
        "type": "general",
        "assets": _entries(drifts, signals, yields),
        "drift": list(drifts.values()),
        "diffusion": [rows[name] for name in drifts],
    }


def _stated(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value is not None}


def _entries(assets: Iterable[str], signals: Iterable[str], yields: Mapping[str, float] | None) -> list[dict[str, Any]]:
    names = [str(name) for name in assets]
    check_unique(names, "the model")
    order = Assets(names)
    entries: list[dict[str, Any]] = [{"name": name} for name in names]
    for name in [signals] if isinstance(signals, str) else signals:
        entries[order.place_of(str(name))]["traded"] = False
    for name, paid in (plain(yields, "yields") or {}).items():
        entries[order.place_of(name)]["yield"] = paid
    return entries


def _assets(entries: list[dict[str, Any]]) -> Assets:
    return Assets(entry["name"] for entry in entries)
