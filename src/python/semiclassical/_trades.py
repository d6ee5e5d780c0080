"""What a trade returns. Each Series is by asset, and is a plain array where pandas is not installed."""
from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _structs
from ._errors import warn
from ._labels import Array, Assets, optional_pandas, quote
from ._session import State
from ._tables import Layout, Printable, amount, cells, known, percent

if TYPE_CHECKING:
    from pandas import DataFrame, Series

_DAYS_IN_YEAR = 252


@dataclass(frozen=True, repr=False, eq=False)
class TradeExplanation(Printable):
    """Why a trade is what it is. Returns and risks are yearly shares of wealth after it, measured from any benchmark.

    Attributes:
        free_holdings: The units that would be held if trading were free, within the limits on weights.
        band_low, band_high: The units between which an asset is left alone, with the others where the trade leaves them.
        holding_times: The years over which a trade in each asset must repay its cost.
        spread_costs, impact_costs: The two parts of each order's cost, in money.
        model_return, forecast_returns: What the model expects, and what each forecast adds before it fades.
        factor_risks, specific_risk: The parts of the volatility, which add up to it. Empty and NaN if the model has no factors.
        limit_prices: For each limit that binds, the yearly gain from loosening it by one unit. NaN where limits collide.
    """

    assets: list[str]
    free_holdings: Series
    band_low: Series
    band_high: Series
    holding_times: Series
    spread_costs: Series
    impact_costs: Series
    model_return: float
    forecast_returns: dict[str, float]
    factor_risks: dict[str, float]
    specific_risk: float
    limit_prices: dict[str, float]

    def _layout(self) -> Layout:
        columns = {
            "asset": self.assets,
            "if free": cells(self.free_holdings),
            "band from": cells(self.band_low),
            "band to": cells(self.band_high),
            "days held": cells(self.holding_times * _DAYS_IN_YEAR),
            "spread": cells(self.spread_costs),
            "impact": cells(self.impact_costs),
        }
        shares = {
            "Return of the model": self.model_return,
            **{f"Return of '{name}'": share for name, share in self.forecast_returns.items()},
            **{f"Risk of '{name}'": share for name, share in self.factor_risks.items()},
            "Specific risk": self.specific_risk,
        }
        return Layout(columns, {name: percent(share) for name, share in shares.items() if math.isfinite(share)})


@dataclass(frozen=True, repr=False, eq=False)
class Trade(Printable):
    """What to trade from what is held.

    Attributes:
        trades: The units to buy; negative to sell.
        holdings, weights: What is held after them. There are no weights at zero wealth.
        orders: A row for each asset that trades, with its side, units, price and value, as `trade -o` writes them.
            Without pandas it is a dict of those columns.
        cost, impact_cost: Of the trades, in money, and the part of that which is price impact.
        volatility: Of wealth after them, as a yearly share of it, measured from any benchmark.
        hedge_share: How much of the hedge against changes in the forecast is held: 1 with no costs or limits.
        binding: The kinds of limit that bind. The explanation has each by name.
        broken: The limits that frozen assets or caps on the trade leave broken, named as in a problem file.
        no_lots_fit: Whether nothing is traded only because no whole lots were found within the limits.
    """

    assets: list[str]
    trades: Series
    holdings: Series
    weights: Series | None
    cost: float
    volatility: float | None
    hedge_share: float
    binding: list[str]
    orders: DataFrame
    impact_cost: float
    broken: list[str]
    no_lots_fit: bool
    explanation: TradeExplanation

    def _layout(self) -> Layout:
        columns = {
            "asset": self.assets,
            "trade": cells(self.trades, _order),
            "holdings after": cells(self.holdings),
            "weight after": cells(self.weights, percent),
        }
        facts = {
            "Cost of the trades": amount(self.cost),
            "Of which price impact": amount(self.impact_cost) if self.impact_cost else None,
            "Volatility after": known(self.volatility, lambda share: f"{percent(share)} a year"),
            "Limits that bind": ", ".join(self.binding) or "none",
            "Limits still broken": quote(self.broken) or None,
        }
        return Layout(columns, facts)


@dataclass(frozen=True)
class TradeSummary:
    """What a trade on the tick path did. The fields are those of `Trade`, but `broken` has the kinds of limit, as `binding` does."""

    cost: float
    impact_cost: float
    volatility: float | None
    hedge_share: float
    binding: list[str]
    broken: list[str]
    no_lots_fit: bool


def read_summary(report: _structs.TradeReport) -> TradeSummary:
    return TradeSummary(
        cost=report.cost,
        impact_cost=report.impact_cost,
        volatility=report.volatility if math.isfinite(report.volatility) else None,
        hedge_share=report.hedge_share,
        binding=_kinds_of_limit(report.binding),
        broken=_kinds_of_limit(report.broken),
        no_lots_fit=bool(report.no_lots_fit),
    )


def read_trade(assets: Assets, state: State, report_json: str, report: _structs.TradeReport) -> tuple[Trade, float]:
    """The trade, whose warnings it gives, and the rough error of the expansion behind it."""
    _, prices, wealth = state
    found = json.loads(report_json)
    holdings, trades = _array(found["holdings"]), _array(found["trades"])
    for warning in found["warnings"]:
        warn(warning)

    trade = Trade(
        assets=list(assets.names),
        trades=assets.series(trades, "trades"),
        holdings=assets.series(holdings, "holdings"),
        weights=None if wealth == 0 else assets.series(holdings * prices / wealth, "weights"),
        cost=report.cost,
        volatility=found["volatility"],
        hedge_share=report.hedge_share,
        binding=_kinds_of_limit(report.binding),
        orders=_orders(assets, trades, prices),
        impact_cost=report.impact_cost,
        broken=found["broken"],
        no_lots_fit=found["noLotsFit"],
        explanation=_explanation(assets, found["explanation"]),
    )
    return trade, found["expansionError"] or 0


def _kinds_of_limit(bits: int) -> list[str]:
    return [limit for bit, limit in enumerate(_structs.BINDING_LIMITS) if bits >> bit & 1]


def _orders(assets: Assets, trades: Array, prices: Array) -> DataFrame:
    places = np.flatnonzero(trades)
    units = np.abs(trades[places])
    sides = np.where(trades[places] > 0, "buy", "sell")
    columns = {"side": sides, "units": units, "price": prices[places], "value": units * prices[places]}
    pandas = optional_pandas()
    if pandas is None:
        return {"asset": [assets.labels[place] for place in places], **columns}
    return pandas.DataFrame(columns, index=assets.index()[places])


def _explanation(assets: Assets, found: dict[str, Any]) -> TradeExplanation:
    def by_asset(key: str, name: str) -> Series:
        return assets.series(_array(found[key]), name)

    def by_name(key: str) -> dict[str, float]:
        return {name: _number(value) for name, value in found[key].items()}

    return TradeExplanation(
        assets=list(assets.names),
        free_holdings=by_asset("freeHoldings", "free_holdings"),
        band_low=by_asset("bandLow", "band_low"),
        band_high=by_asset("bandHigh", "band_high"),
        holding_times=by_asset("holdingTimes", "holding_times"),
        spread_costs=by_asset("spreadCosts", "spread_costs"),
        impact_costs=by_asset("impactCosts", "impact_costs"),
        model_return=_number(found["modelReturn"]),
        forecast_returns=by_name("forecastReturns"),
        factor_risks=by_name("factorRisks"),
        specific_risk=_number(found["specificRisk"]),
        limit_prices=by_name("limitPrices"),
    )


def _array(values: list[float | None]) -> Array:
    return np.array(values, dtype=np.float64)


def _number(value: float | None) -> float:
    return math.nan if value is None else value


def _order(units: float) -> str:
    return "none" if units == 0 else f"{'buy' if units > 0 else 'sell'} {amount(abs(units))}"
