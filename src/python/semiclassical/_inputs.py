"""What may change from one trade to the next with no new solve: forecasts, volumes, frozen assets, and prices that are missing."""
from __future__ import annotations

import functools
import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from . import _structs
from ._errors import bad_input, warn
from ._labels import Array, Assets, as_table, check_unique, is_frame, is_series, labels_of, numbers, quote

#: The names of the frozen assets, or a flag for each asset: by name, or in their order.
Frozen: TypeAlias = Iterable[Hashable] | Mapping[Hashable, bool]


class TradeTerms:
    """The forecasts and frozen assets of a problem file, which a call may replace."""

    def __init__(self, problem_json: str, assets: Assets) -> None:
        self._text = problem_json
        self._assets = assets

    def inputs(
        self, forecasts: Any, volumes: Any, frozen: Frozen | None, risk_scale: float, unpriced: Iterable[int] = ()
    ) -> _structs.TradeInputs:
        """The struct, which keeps its arrays alive. Assets with no price are frozen too."""
        # The struct takes 0 for "not given".
        if risk_scale == 0:
            raise bad_input("risk_scale must be a positive, finite number")

        flags = None if frozen is None else self._flags(frozen)
        if places := list(unpriced):
            flags = self._flags(self._document["state"].get("frozen", [])) if flags is None else flags
            flags[places] = 1

        if volumes is not None and flags is not None and flags.any():
            volumes = _with_gaps(self._assets, volumes, "volumes")

        arrays = {
            "forecasts": None if forecasts is None else self._returns(forecasts),
            "volumes": None if volumes is None else self._assets.vector(self._assets.without_others(volumes), "volumes"),
            "frozen": flags,
        }
        addresses = {name: array.ctypes.data for name, array in arrays.items() if array is not None}
        inputs = _structs.TradeInputs(risk_scale=risk_scale, **addresses)
        inputs.arrays = arrays
        return inputs

    @functools.cached_property
    def _document(self) -> dict[str, Any]:
        return dict(json.loads(self._text))

    def _returns(self, given: Any) -> Array:
        """A row for each of the problem's forecasts. One that is not given keeps its own returns, and an asset that is not named has 0."""
        own = {forecast["name"]: forecast["returns"] for forecast in self._document.get("forecasts", [])}
        if not own:
            raise bad_input("forecasts can only replace the returns of the problem's own, and it has none")

        if labels_of(given) is None:
            rows = numbers(given, "forecasts")
            if rows.shape not in {(len(own), len(self._assets)), (len(own) * len(self._assets),)}:
                wanted = f"a row of {len(self._assets)} returns for each of {quote(list(own))}"
                raise bad_input(f"forecasts must have {wanted}, not the shape {rows.shape}")
            return rows

        by_name = _by_forecast(given, list(own))
        return np.array([self._row(by_name.get(name, returns), f"forecasts '{name}'") for name, returns in own.items()])

    def _row(self, returns: Any, argument: str) -> Array:
        labels = labels_of(returns)
        if labels is None:
            return np.full(len(self._assets), returns, dtype=np.float64) if np.isscalar(returns) else self._assets.vector(returns, argument)

        check_unique(labels, argument)
        row = np.zeros(len(self._assets))
        row[self._places(labels, argument)] = numbers(returns, argument)
        return row

    def _flags(self, frozen: Any) -> Any:
        if labels_of(frozen) is not None and not (is_series(frozen) and all(isinstance(name, str) for name in frozen)):
            frozen = [name for name, is_frozen in frozen.items() if is_frozen]
        given = [frozen] if isinstance(frozen, str) else list(frozen)
        if given and all(isinstance(flag, (bool, np.bool_)) for flag in given):
            return self._assets.vector(given, "frozen").astype(np.uint8)

        flags = np.zeros(len(self._assets), dtype=np.uint8)
        flags[self._places([str(name) for name in given], "frozen")] = 1
        return flags

    def _places(self, labels: list[str], argument: str) -> list[int]:
        if unknown := [label for label in labels if label not in self._assets.places]:
            raise bad_input(f"{argument} names {quote(unknown)}, which the model does not have")
        return [self._assets.places[label] for label in labels]


def _by_forecast(given: Any, names: list[str]) -> dict[str, Any]:
    """A frame has a column for each forecast. A Series, or a dict of numbers, is one forecast's."""
    is_dict_of_numbers = isinstance(given, Mapping) and all(np.isscalar(one) for one in given.values())
    if is_series(given) or (is_dict_of_numbers and not given.keys() <= set(names)):
        name = given.name if is_series(given) and given.name in names else names[0] if len(names) == 1 else None
        if name is None:
            raise bad_input(f"forecasts must say which of {quote(names)} it gives, as in {{'{names[0]}': returns}}")
        return {name: given}

    by_name = {str(name): returns for name, returns in (given if isinstance(given, Mapping) else as_table(given, "forecasts")).items()}
    if unknown := [name for name in by_name if name not in names]:
        raise bad_input(f"forecasts names {quote(unknown)}, but the problem's forecasts are {quote(names)}")
    return by_name


def with_last_known(assets: Assets, prices: Any, last_known: Array | None) -> tuple[Array, list[int]]:
    """The prices in order, with the last known where one is absent or NaN, and the places of those. It warns of them."""
    if last_known is None:
        return assets.prices(prices), []

    given = assets.prices(prices if type(prices) is np.ndarray else _with_gaps(assets, prices, "prices"))
    is_missing = np.isnan(given)
    if not is_missing.any():
        return given, []
    if is_missing.all():
        raise bad_input(f"prices has no value for any of {quote(assets.names)}")

    unpriced = np.flatnonzero(is_missing).tolist()
    warn(f"prices has no value for {quote([assets.names[place] for place in unpriced])}; such an asset is frozen at its last known price")
    return np.where(is_missing, last_known.reshape(given.shape), given), unpriced


def _with_gaps(assets: Assets, values: Any, argument: str) -> Any:
    """Labelled values with NaN for each asset that they do not name."""
    values = as_table(values, argument)
    labels = labels_of(values)
    absent = [] if labels is None else sorted(assets.places.keys() - set(labels))
    if not absent:
        return values
    if is_frame(values):
        return values.assign(**dict.fromkeys(absent, np.nan))

    check_unique(labels or [], argument)
    return {**dict(values.items()), **dict.fromkeys(absent, np.nan)}
