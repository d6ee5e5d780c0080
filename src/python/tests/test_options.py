"""Options change only what they name, and messages name their keywords."""
import pickle
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import assert_near

import semiclassical
from semiclassical import InputError, Problem, SemiclassicalWarning, models

pytestmark = pytest.mark.filterwarnings("ignore:the limits give up")


@pytest.fixture
def stocks() -> Problem:
    """Uncorrelated lognormal assets, whose optimal weights are all 0.5."""
    model = models.separable({name: models.lognormal(drift=0.04, volatility=0.2) for name in "ABCDE"})
    return Problem(model, prices=[10] * 5, gamma=2)


def forecasts(problem: Problem) -> Any:
    return problem.to_dict().get("forecasts")


def test_a_change_to_one_asset_leaves_the_others(stocks: Problem) -> None:
    limited = stocks.replace(max_weight="20%").replace(max_weight={"A": 0.01}).replace(max_weight=pd.Series({"B": 0.1}))
    assert_near(limited.solve().weights, [0.01, 0.1, 0.2, 0.2, 0.2], 1e-12)
    assert_near(limited.replace(max_weight={"A": None}).solve().weights, [0.5, 0.1, 0.2, 0.2, 0.2], 1e-12)
    assert_near(limited.replace(max_weight=0.3).solve().weights, [0.3] * 5, 1e-12)
    assert_near(stocks.solve(max_weight=np.arange(1, 6) / 20).weights, [0.05, 0.1, 0.15, 0.2, 0.25], 1e-12)


def test_one_limit_gives_way_to_another(stocks: Problem) -> None:
    changed = stocks.replace(max_volatility=0.01).replace(max_volatility=None, gross_leverage=2)
    assert_near(changed.solve().weights, [0.4] * 5, 1e-12)


def test_a_group_replaces_only_that_of_its_name(stocks: Problem) -> None:
    def group(name: str, most: float) -> dict[str, Any]:
        return {"name": name, "loadings": {name: 1}, "max": most}

    changed = stocks.replace(group_limit=[group("A", 0.1), group("B", 0.2)]).replace(group_limit=[group("A", 0.3)])
    assert_near(changed.solve().weights, [0.3, 0.2, 0.5, 0.5, 0.5], 1e-12)


def test_forecasts_are_taken_by_label_in_every_form(stocks: Problem) -> None:
    value = pd.Series({"B": 0.02, "A": 0.01}, name="value")
    wanted = [{"name": "value", "returns": {"A": 0.01, "B": 0.02}}]
    for given in (value, value.to_frame(), {"value": value}, {"value": {"returns": value}}, [{"name": "value", "returns": value}]):
        assert forecasts(stocks.replace(forecasts=given)) == wanted


def test_a_forecast_keeps_its_place_and_half_life_when_its_returns_change(stocks: Problem) -> None:
    first = stocks.replace(forecasts={"news": {"returns": {"A": 0.1, "B": 0.1}, "half_life": "5d"}, "value": pd.Series({"A": 0.01})})
    second = first.replace(forecasts={"news": {"A": 0.2}}, gamma=3)
    assert forecasts(second) == [{"name": "news", "returns": {"A": 0.2, "B": 0.1}, "halfLife": "5d"}, forecasts(first)[1]]

    # A row of a table is named by its date, and stands for the one forecast that there is.
    row = pd.Series({"A": 0.03}, name=pd.Timestamp("2024-01-31"))
    assert forecasts(second.replace(forecasts={"news": None}).replace(forecasts=row)) == [{"name": "value", "returns": {"A": 0.03}}]
    with pytest.raises(InputError, match="which of 'news', 'value'"):
        second.replace(forecasts=row)


def test_a_time_may_be_in_days_and_frozen_assets_a_mask(stocks: Problem) -> None:
    changed = stocks.replace(time="63d", horizon="126d", frozen=pd.Series({"A": False, "B": True}))
    assert (changed.time, changed.to_dict()["state"]["frozen"]) == (0.25, ["B"])
    assert "126d" in repr(changed)


@pytest.mark.parametrize(
    ("changes", "message", "field", "asset"),
    [
        ({"max_volatility": -1}, "^max_volatility must be positive", "max_volatility", None),
        ({"cost": {"B": -1}}, "^cost of 'B' must not be negative", "cost", "B"),
        ({"cost": "5 bips"}, "^cost must be a share", "cost", None),
        ({"lot": {"Z": 1}}, r"^lot\['Z'\] is not one of the assets", "lot", "Z"),
        ({"frozen": ["Z"]}, "^frozen names 'Z'", "frozen", "Z"),
        ({"min_net": 3, "gross_leverage": 2}, "gross_leverage and min_net", None, None),
        ({"forecasts": {"value": {"A": np.nan}}}, r"\['value'\]\['returns'\]\['A'\] must be finite", None, None),
        ({"forecasts": {"value": {"Z": 0.1}}}, r"'value'.returns\['Z'\] is not one of the assets", None, "Z"),
    ],
)
def test_an_error_names_the_keyword(stocks: Problem, changes: dict[str, Any], message: str, field: str | None, asset: str | None) -> None:
    with pytest.raises(InputError, match=message) as caught:
        stocks.replace(**changes)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.asset == asset and field in (None, error.field)


def test_the_errors_of_a_call_and_a_fit_do_too_but_a_file_keeps_its_keys(stocks: Problem, frame: pd.DataFrame) -> None:
    with pytest.raises(InputError, match=r"^prices: the price must be positive in this model \(asset 'C'\)"):
        stocks.solve([1, 1, -1, 1, 1])
    with pytest.raises(InputError, match="^steps_per_year must be positive"):
        semiclassical.fit(frame, "cir", steps_per_year=-1)
    with pytest.raises(InputError, match="^limits.volatility must be positive"):
        Problem.from_dict({**stocks.to_dict(), "limits": {"volatility": -1}})


def test_a_share_that_was_meant_as_a_percentage_is_warned_of_once(stocks: Problem) -> None:
    with pytest.warns(SemiclassicalWarning, match="^cost is 500%"):
        dear = stocks.replace(cost=5)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        dear.replace(gamma=3)


def test_files_of_prices_and_holdings_are_read_as_the_command_reads_them(stocks: Problem, tmp_path: Path) -> None:
    held, prices = tmp_path / "held.csv", tmp_path / "now.csv"
    held.write_text("Symbol,Side,Mine\nA,Short,100\nB,Long,50\n")
    prices.write_text("asset,price\nA,10\nB,10.5\nC,10\nD,10\nE,10\nZ,3\n")
    trade = stocks.trade(held, str(prices), holdings_column="Mine", holdings_in="units")
    assert_near(trade.trades, [50_100, 5e5 / 10.5 - 50, 50_000, 50_000, 50_000], 1e-9)
    assert_near(stocks.solve(prices).holdings, trade.holdings, 1e-9)
    with pytest.raises(InputError, match="holdings_column says how to read a file"):
        stocks.trade({"A": 1}, holdings_column="Mine")


def test_a_price_in_pence_for_pounds_is_warned_of(stocks: Problem) -> None:
    for call in ("solve", "trade", "replace"):
        with pytest.warns(SemiclassicalWarning, match="'C' has gone from 10 to 1000"):
            getattr(stocks, call)(prices=[10, 10, 1000, 10, 10])
