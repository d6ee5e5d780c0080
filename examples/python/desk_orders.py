"""From a risk model, two forecasts and volumes, as DataFrames, to an order list for 500 stocks. The data is simulated.

    desk_orders.py [ORDERS.csv]
"""
import sys

import numpy as np
import pandas as pd

import semiclassical

STOCKS = [f"S{number:03}" for number in range(500)]
FACTORS = ["market", *(f"style{number}" for number in range(1, 20))]
random = np.random.default_rng(1)

# What a desk has each morning: a vendor's risk model, its own forecasts of yearly returns, and the market's prices and volumes.
exposures = pd.DataFrame(random.normal(size=(500, 20)), index=STOCKS, columns=FACTORS).assign(market=random.normal(1, 0.3, 500))
covariance = pd.DataFrame(np.diag([0.16**2] + [0.03**2] * 19), index=FACTORS, columns=FACTORS)
stocks = pd.DataFrame(index=STOCKS, data={
    "specific_variance": random.uniform(0.15, 0.35, 500) ** 2,
    "reversal": random.normal(0, 0.06, 500),
    "value": random.normal(0, 0.02, 500),
    "price": random.uniform(20, 300, 500).round(2),
    "volume": 10 ** random.uniform(7, 9, 500),
    "held": 100 * random.integers(-10, 11, 500),
})

problem = semiclassical.Problem(
    semiclassical.models.factor_model(exposures, covariance=covariance, specific_variance=stocks.specific_variance),
    prices=stocks.price,
    wealth=200e6,
    gamma=15,
    rolling_horizon=True,
    forecasts={"reversal": {"returns": stocks.reversal, "half_life": "4d"}, "value": {"returns": stocks.value, "half_life": "120d"}},
    cost="3bp",
    volume=stocks.volume,
    interval="1d",
    lot=100,
    min_trade=20_000,
    gross_leverage=2,
    min_net="-1%",
    max_net="1%",
    max_weight="1%",
    min_weight="-1%",
    max_participation="2%",
)

trade = problem.trade(held=stocks.held, frozen=["S007"])
print(trade.orders.head())
worth = trade.orders["value"].sum()
print(f"{len(trade.orders)} orders worth {worth:,.0f} cost {trade.cost:,.0f}, of which {trade.impact_cost:,.0f} is impact")
if len(sys.argv) > 1:
    trade.orders.to_csv(sys.argv[1])
