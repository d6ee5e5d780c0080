"""A desk's week: each day brings new prices, forecasts, volumes, halts and a refitted risk model."""
import numpy as np
import pandas as pd
import pytest

import semiclassical

pytestmark = pytest.mark.filterwarnings("ignore::semiclassical.SemiclassicalWarning")

STOCKS = [f"S{number}" for number in range(30)]
DAY = 1 / 252
SPREAD, LEAST_ORDER, PARTICIPATION, TURNOVER, BAND = 3e-4, 1e4, 0.05, 0.3, 0.02


@pytest.mark.parametrize(("wealth", "lot"), [(3e7, 100), (3e9, 1)])
def test_every_order_can_be_sent_and_every_book_is_within_its_limits(wealth, lot):
    random = np.random.default_rng(lot)

    def draw(mean, deviation):
        return pd.Series(random.normal(mean, deviation, len(STOCKS)), index=STOCKS)

    exposures = pd.DataFrame({"market": draw(0.16, 0.04), "style": draw(0, 0.04)})
    specific, prices, held = draw(0.25, 0.03) ** 2, draw(100, 25), draw(0, 0)
    beta = exposures["market"] / 0.16
    solver = semiclassical.Solver(semiclassical.Problem(
        semiclassical.models.factor_model(exposures, specific_variance=specific),
        prices=prices, wealth=wealth, gamma=8, rate=0.04, rolling_horizon=True, frozen=["S0"],
        forecasts={"news": {"returns": draw(0, 0.2), "half_life": "10d"}},
        cost=SPREAD, interval=DAY, lot=lot, min_trade=LEAST_ORDER, volume=wealth,
        gross_leverage=1, min_net=-BAND, max_net=BAND, max_turnover=TURNOVER, max_participation=PARTICIPATION,
        group_limit=[{"name": "beta", "loadings": beta, "min": -BAND, "max": BAND}],
    ))

    for day in range(5):
        specific *= np.exp(draw(0, 0.05))
        solver.swap_separable(day * DAY, prices, wealth, specific_variance=specific)
        volumes = wealth * np.exp(draw(0, 0.5))
        halted = STOCKS[day + 1]
        after, summary = solver.trade(
            day * DAY, prices.drop(halted), wealth, held, forecasts=draw(0, 0.2), volumes=volumes.drop(halted), summary=True
        )

        orders = after - held
        money = (orders * prices).abs()
        assert orders[["S0", halted]].eq(0).all() and orders.ne(0).sum() > 10
        assert ((orders % lot).eq(0) & money.ge(LEAST_ORDER) | orders.eq(0) | after.eq(0)).all()
        assert (money <= PARTICIPATION * volumes).all() and money.sum() <= TURNOVER * wealth

        daily_volatility = np.sqrt(((exposures**2).sum(axis=1) + specific) * DAY)
        assert summary.cost == pytest.approx((SPREAD * money + daily_volatility * money**1.5 / np.sqrt(volumes)).sum())
        weights = after * prices / (wealth - summary.cost)
        assert weights.abs().sum() <= 1 + 1e-9 and max(abs(weights.sum()), abs(weights @ beta)) <= BAND + 1e-9
        assert not summary.broken and not summary.no_lots_fit

        moves = prices * draw(0, 0.015)
        wealth, prices, held = wealth - summary.cost + after @ moves, prices + moves, after
