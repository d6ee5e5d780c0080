"""Prices that arrive one at a time."""
from __future__ import annotations

import threading
from typing import Any

from ._errors import bad_input
from ._labels import Array, ByAsset
from ._library import Handle
from ._session import Session, output, whole_number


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
        risk_scale: float = 1,
        out: Array | None = None,
    ) -> Any:
        """Takes a price as `update` does, and returns the holdings to move to from those held, under the costs and limits."""
        library = self._session.library
        time, wealth = self._session.or_last(time, wealth)
        units = self._session.assets.held(held)
        holdings = output(out, (units.size,))
        with self._lock:
            code = library.sc_feed_trade(
                self._handle, time, self._place(asset), price, wealth, units.ctypes.data, holdings.ctypes.data, risk_scale, None
            )
        library.check(code)
        return self._like(asset, holdings)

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
