"""Prices that arrive one at a time."""
from __future__ import annotations

import ctypes
import threading
from typing import Any

from . import _structs
from ._errors import bad_input
from ._inputs import Frozen
from ._labels import Array, ByAsset
from ._library import Handle
from ._session import Session, output, whole_number
from ._trades import read_summary


class Feed:
    """Keeps each price that it is given, and returns what a tick would at them all. `Problem.feed` and `Solver.feed` make one.

    It starts at the last solve's prices, and follows later solves and swaps. An asset given by name gets a Series back, and one given
    by its place an array, which is quicker. The time and wealth are by default those of the last solve.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self._handle = Handle(session.library, "sc_feed", session.handle)
        self._lock = threading.Lock()

    def __repr__(self) -> str:
        return f"<Feed of {len(self._session.assets)} assets>"

    def update(
        self, asset: str | int, price: float, *, time: float | None = None, wealth: float | None = None, out: Array | None = None
    ) -> Any:
        """The holdings of every asset. After `TooFarError` the price is still kept: solve, and go on."""
        library = self._session.library
        time, wealth = self._session.or_last(time, wealth)
        holdings = output(out, (len(self._session.assets),))
        with self._lock:
            code = library.sc_feed_update(self._handle, time, self._place(asset), price, wealth, holdings.ctypes.data)
        library.check(code)
        return self._like(asset, holdings)

    def trade(
        self,
        asset: str | int,
        price: float,
        held: ByAsset,
        *,
        time: float | None = None,
        wealth: float | None = None,
        forecasts: Any = None,
        volumes: ByAsset | None = None,
        frozen: Frozen | None = None,
        risk_scale: float = 1,
        out: Array | None = None,
        summary: bool = False,
    ) -> Any:
        """Takes a price as `update` does, and then trades as `Solver.trade` does."""
        library = self._session.library
        time, wealth = self._session.or_last(time, wealth)
        units = self._session.assets.held(held)
        holdings = output(out, (units.size,))
        inputs = self._session.terms.inputs(forecasts, volumes, frozen, risk_scale)
        function = library.sc_feed_trade_with_inputs if inputs.has_arrays else library.sc_feed_trade
        terms = ctypes.byref(inputs) if inputs.has_arrays else risk_scale
        report = _structs.TradeReport()
        wanted = ctypes.byref(report) if summary else None
        with self._lock:
            code = function(self._handle, time, self._place(asset), price, wealth, units.ctypes.data, holdings.ctypes.data, terms, wanted)
        library.check(code)
        labelled = self._like(asset, holdings)
        return (labelled, read_summary(report)) if summary else labelled

    def _place(self, asset: str | int) -> int:
        assets = self._session.assets
        if isinstance(asset, str):
            return assets.place_of(asset)
        if not self._is_label(asset):
            return whole_number(asset, "an asset's place", 0, len(assets) - 1)

        place = assets.place_of(str(asset))
        if 0 <= asset < len(assets) and place != asset:
            raise bad_input(f"{asset} is the label of one asset and the place of another; write '{asset}' for the label")
        return place

    def _is_label(self, asset: str | int) -> bool:
        assets = self._session.assets
        place = assets.places.get(str(asset))
        return isinstance(asset, str) or (place is not None and not isinstance(assets.labels[place], str))

    def _like(self, asset: str | int, holdings: Array) -> Any:
        return self._session.assets.series(holdings, "holdings") if self._is_label(asset) else holdings
