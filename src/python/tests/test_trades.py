"""A trade's orders and reasons, and the inputs that change between trades."""
import runpy
import sys

import numpy as np
import pandas as pd
import pytest
from support import assert_near, command

import semiclassical
from semiclassical import InputError, SemiclassicalWarning

PRICES = pd.Series({"A": 10.0, "B": 10.0})
NOTHING = pd.Series({"A": 0.0, "B": 0.0})


@pytest.fixture
def stocks():
    """Uncorrelated, each with a variance of 0.04, so that an investor with gamma 2 holds 1,250 units for each unit of forecast."""
    model = {"type": "separable", "assets": [{"name": name, "process": "lognormal", "drift": 0, "volatility": 0.2} for name in "AB"]}
    forecasts = {"value": pd.Series({"A": 0.04, "B": 0.04}), "news": pd.Series({"A": 0.0, "B": 0.02})}
    return semiclassical.Problem(model, prices=PRICES, gamma=2, wealth=1000, forecasts=forecasts, interval=0.004, max_weight=2)


@pytest.fixture
def solver(stocks):
    solver = semiclassical.Solver(stocks)
    solver.solve(0, PRICES, 1000)
    return solver


def test_the_orders_and_their_reasons_are_the_commands(tmp_path):
    printed = command("trade", "examples/desk.json", "--explain", "-o", tmp_path / "orders.csv")
    trade = semiclassical.load("examples/desk.json").trade()
    pd.testing.assert_frame_equal(trade.orders, pd.read_csv(tmp_path / "orders.csv", index_col="asset"), check_dtype=False)
    assert_near(trade.explanation.band_low, printed["explanation"]["bandLow"])
    assert trade.explanation.forecast_returns == pytest.approx(printed["explanation"]["forecastReturns"])
    assert trade.explanation.spread_costs.sum() == pytest.approx(0.0005 * trade.orders["value"].sum())
    assert trade.explanation.impact_costs.sum() == pytest.approx(trade.impact_cost)
    assert sum(trade.explanation.factor_risks.values()) + trade.explanation.specific_risk == pytest.approx(trade.volatility)
    assert "reversal" in repr(trade.explanation)


@pytest.mark.parametrize("forecasts, units", [
    (None, [50, 75]),
    ({"news": pd.Series({"A": -0.08})}, [-50, 50]),
    (pd.Series({"B": 0.08, "A": 0.0}, name="value"), [0, 125]),
    (pd.DataFrame({"news": {"B": 0.0, "A": 0.02}, "value": {"B": 0.08, "A": 0.0}}), [25, 100]),
    (np.array([[0, 0.08], [0.02, 0]]), [25, 100]),
])
def test_forecasts_change_with_no_solve(solver, forecasts, units):
    assert_near(solver.trade(0, PRICES, 1000, NOTHING, forecasts=forecasts), units)
    assert_near(solver.feed().trade("A", 10, NOTHING, forecasts=forecasts), units)


@pytest.mark.parametrize("forecasts, fault", [
    ({"news": pd.Series({"A": np.nan})}, "'news'.*'A'|'A'.*'news'"),
    ({"news": pd.Series({"Z": 0.1})}, "names 'Z'"),
    ({"gossip": PRICES}, "names 'gossip'"),
    (PRICES, "which of 'value', 'news'"),
    ([0.1, 0.2], "a row of 2 returns for each"),
])
def test_a_forecast_that_cannot_be_used_is_named(solver, forecasts, fault):
    with pytest.raises(InputError, match=fault):
        solver.trade(0, PRICES, 1000, NOTHING, forecasts=forecasts)


@pytest.mark.parametrize("frozen", [["B"], "B", [False, True], pd.Series({"B": True, "A": False})])
def test_a_frozen_asset_stays_and_the_summary_says_what_that_breaks(solver, frozen):
    holdings, summary = solver.trade(0, PRICES, 1000, {"B": 300}, frozen=frozen, summary=True)
    assert_near(holdings, [50, 300])
    assert summary.broken == ["weight"]


def test_the_problems_frozen_assets_outlast_a_swap_of_parameters(stocks):
    solver = semiclassical.Solver(stocks.replace(frozen=["A"]))
    solver.swap_separable(0, PRICES, 1000, volatility={"A": 0.1, "B": 0.1})
    assert_near(solver.trade(0, PRICES, 1000, NOTHING), [0, 200])


@pytest.mark.parametrize("volumes", [{"A": np.nan, "B": 1e3}, {"B": 1e3}])
def test_a_frozen_asset_needs_no_volume(solver, volumes):
    wanted = solver.trade(0, PRICES, 1000, NOTHING, volumes={"A": 0, "B": 1e3})
    assert_near(solver.trade(0, PRICES, 1000, NOTHING, volumes=volumes, frozen=pd.Series(["A"])), wanted)
    with pytest.raises(InputError, match="volumes.*'A'"):
        solver.trade(0, PRICES, 1000, NOTHING, volumes=volumes, frozen=["B"])


def test_volumes_bring_impact_by_the_square_root_law(solver):
    holdings, summary = solver.trade(0, PRICES, 1000, NOTHING, volumes={"A": 1e4, "B": np.inf, "other": 1}, summary=True)
    assert 0 < holdings["A"] < 50 and holdings["B"] == pytest.approx(75)
    assert summary.impact_cost == pytest.approx(0.2 / 252**0.5 * (10 * holdings["A"]) ** 1.5 / (1e4 * 252 * 0.004) ** 0.5)


@pytest.mark.parametrize("prices", [{"A": 10}, pd.Series({"B": np.nan, "A": 10}), np.array([10, np.nan])])
def test_a_missing_price_freezes_its_asset_at_the_last_known(stocks, solver, prices):
    with pytest.warns(SemiclassicalWarning, match="no value for 'B'.*frozen"):
        trade = stocks.trade({"B": 7}, prices)
    assert_near(trade.holdings, [50, 7])
    assert_near(trade.weights, [0.5, 0.07])

    solver.trade(0, {"A": 10, "B": 10.01}, 1000, NOTHING)
    with pytest.warns(SemiclassicalWarning, match="no value for 'B'"):
        holdings, summary = solver.trade(0, prices, 1000, {"B": 70}, summary=True)
    assert_near(holdings, [50, 70])
    assert summary.volatility == pytest.approx(0.2 * np.hypot(0.5, 70 * 10.01 / 1000))


def test_a_solve_says_that_it_leaves_forecasts_out(stocks):
    with pytest.warns(SemiclassicalWarning, match="leave out the forecasts"):
        assert not stocks.solve().holdings.any()


def test_the_example_of_500_stocks_gives_orders_within_its_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["desk_orders.py", str(tmp_path / "orders.csv")])
    example = runpy.run_path("examples/python/desk_orders.py")
    orders, stocks, weights = pd.read_csv(tmp_path / "orders.csv", index_col="asset"), example["stocks"], example["trade"].weights
    assert len(orders) > 100 and "S007" not in orders.index
    assert (orders.units % 100 == 0).all() and (orders.value <= 0.02 * stocks.volume[orders.index]).all()
    assert ((orders.value >= 20_000) | (weights[orders.index] == 0)).all()
    assert weights.abs().max() <= 0.01 and weights.abs().sum() <= 2 and abs(weights.sum()) <= 0.01
