"""Files and markets as they are: workbooks, halts and delistings."""
import pandas as pd
import pytest

import semiclassical
from semiclassical import Problem, SemiclassicalWarning

WORKBOOK = "tests/files/workbook.xlsx"


def test_holdings_are_read_from_a_workbook(book: Problem) -> None:
    emptied = book.replace(held=None)
    assert emptied.trade(held=WORKBOOK, sheet="Held").trades.to_dict() == book.trade().trades.to_dict()


@pytest.mark.filterwarnings("ignore::semiclassical.SemiclassicalWarning")
def test_a_delisting_costs_what_it_does_not_pay(frame: pd.DataFrame) -> None:
    prices = frame.iloc[:300, :2].copy()
    prices.iloc[270:, 0] = float("nan")
    whole, half = (semiclassical.backtest(prices, "lognormal", cost=0, rebalance=1, delisting_payout=payout) for payout in (1, 0.5))
    before, day = prices.index[269], prices.index[270]
    loss = whole.wealth.loc[day, "equal weights"] - half.wealth.loc[day, "equal weights"]
    assert loss == pytest.approx(whole.wealth.loc[before, "equal weights"] / 4)


def test_an_assets_entry_is_an_event_and_no_warning(frame: pd.DataFrame) -> None:
    prices = frame.iloc[:320, :2].copy()
    prices.iloc[:30, 0] = float("nan")
    with pytest.warns(SemiclassicalWarning) as caught:
        result = semiclassical.backtest(prices, "exponential-ou")
    assert any("enters" in event for event in result.events)
    assert not any("enters" in str(warning.message) for warning in caught)
