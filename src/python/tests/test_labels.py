import pickle
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import assert_near

import semiclassical
from semiclassical import InputError, Problem, Solver, models

IN_ORDER = pd.Series({"gas": 28.5, "power": 84.0, "coal": 109.0})


def solved(problem: Problem) -> Solver:
    solver = Solver(problem)
    solver.solve(0, IN_ORDER, 1e6)
    return solver


#: Every way to give one number for each asset.
CALLS: dict[str, Callable[[Problem, Any], Any]] = {
    "solve": lambda problem, values: problem.solve(prices=values).holdings,
    "replace": lambda problem, values: problem.replace(prices=values).solve().holdings,
    "tick": lambda problem, values: problem.tick(values),
    "trade prices": lambda problem, values: problem.trade(prices=values).holdings,
    "trade held": lambda problem, values: problem.trade(held=values).trades,
    "feed held": lambda problem, values: problem.feed().trade("gas", 28.5, values),
    "batch": lambda problem, values: problem.batch(values.to_frame().T).iloc[0],
    "batch of rows": lambda problem, values: problem.batch([values])[0],
    "solver": lambda problem, values: Solver(problem).solve(0, values, 1e6),
    "solver tick": lambda problem, values: solved(problem).tick(0, values, 1e6),
    "solver held": lambda problem, values: solved(problem).trade(0, IN_ORDER, 1e6, values),
}


@pytest.fixture
def free(book: Problem) -> Problem:
    return book.replace(gross_leverage=None, max_weight=None, max_volatility=None)


@pytest.mark.parametrize("call", CALLS)
def test_the_order_of_labels_does_not_matter(free: Problem, call: str) -> None:
    assert_near(CALLS[call](free, IN_ORDER.sort_index()), CALLS[call](free, IN_ORDER), 2e-6)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["gas", "power", "oil"], "names 'oil', which the model does not have"),
        (["gas", "power", "coal", "gas"], "'gas' more than once"),
    ],
)
def test_a_misspelt_or_repeated_label_is_an_error(free: Problem, call: str, labels: list[str], message: str) -> None:
    is_frozen = call == "trade prices" and "coal" not in labels
    with pytest.warns(match="no value for 'coal'") if is_frozen else pytest.raises(InputError, match=message):
        CALLS[call](free, IN_ORDER.rename({"coal": "oil"}) if is_frozen else pd.Series(50.0, index=labels))


@pytest.mark.parametrize("call", [call for call in CALLS if "held" not in call])
def test_other_assets_prices_are_passed_over(free: Problem, call: str) -> None:
    wider = pd.concat([pd.Series({"oil": np.nan, "tin": -1}), IN_ORDER])
    assert_near(CALLS[call](free, wider), CALLS[call](free, IN_ORDER), 2e-6)


@pytest.mark.parametrize("call", [call for call in CALLS if "held" in call])
def test_an_asset_that_is_left_out_is_not_held(free: Problem, call: str) -> None:
    assert_near(CALLS[call](free, {"power": -500, "oil": 0}), CALLS[call](free, [0, -500, 0]), 2e-6)


def test_a_missing_price_is_an_error_and_of_a_history_the_last_row_counts(free: Problem) -> None:
    with pytest.raises(InputError, match="no value for 'coal'"):
        free.solve(IN_ORDER.drop("coal"))
    history = pd.DataFrame([IN_ORDER, IN_ORDER * 1.1], index=pd.to_datetime(["2024-01-31", "2024-01-30"]))
    assert_near(free.solve(history).holdings, free.solve(IN_ORDER).holdings, 2e-6)


def test_a_dict_of_series_is_stacked_by_label(pair: Problem) -> None:
    states = pd.DataFrame({"gas": [28.5, 31], "power": [82, 78]}, index=["a", "b"])
    holdings = pair.batch({"gas": states["gas"], "power": states["power"][::-1]})
    pd.testing.assert_frame_equal(holdings, pair.batch(states))
    with pytest.raises(InputError, match="'power'.*labelled b"):
        pair.batch({"gas": states["gas"], "power": states["power"][:1]})

    reversion = {"x": pd.Series({"y": 0.5, "x": 2}), "y": {"x": 0, "y": 3}}
    assert models.linear({"x": 1, "y": 1}, reversion, np.eye(2))["reversion"] == [[2, 0], [0.5, 3]]


@pytest.mark.filterwarnings("ignore:with no limits")
def test_integer_labels_come_back(frame: pd.DataFrame) -> None:
    frame.columns = pd.Index([14593, 10107, 3, 0])
    last = frame.iloc[-1]
    problem = semiclassical.fit(frame, "cir")
    assert problem.report is not None
    from_file = Problem.from_json(problem.to_json())
    results = [
        problem.solve().holdings,
        problem.prices,
        problem.report.estimates["speed"],
        problem.replace(gamma=3).trade({10107: 5}).trades,
        pickle.loads(pickle.dumps(problem)).solve().weights,
        problem.feed().update(10107, last[10107]),
        Solver(problem).solve(0, last, 1e6),
        from_file.solve(last).holdings,
        from_file.tick(last),
        from_file.trade({3: 5}).holdings,
        from_file.batch(frame[-2:]).iloc[0],
    ]
    assert all(list(result.index) == list(frame.columns) for result in results)
    with pytest.raises(InputError, match="label of one asset and the place of another"):
        problem.feed().update(3, last[3])


@pytest.mark.filterwarnings("ignore::semiclassical.SemiclassicalWarning")
@pytest.mark.parametrize("spacing", ["B", "30min"])
def test_a_backtests_holdings_line_up_with_prices_in_a_time_zone(frame: pd.DataFrame, spacing: str) -> None:
    # The half hours run through the night on which the clocks go back.
    frame = frame[:400].set_axis(pd.date_range("2023-10-28 16:00", periods=400, freq=spacing, tz="America/New_York"))
    frame.columns = pd.Index([4, 3, 2, 1])
    result = semiclassical.backtest(frame, "cir", window=300, refit=100)
    invested = (result.holdings("equal weights") * frame).dropna().sum(axis=1)
    history = result.history("equal weights")
    assert result.wealth.index.equals(frame.index[300:])
    assert_near(invested, history["net"] * history["wealth"], 1e-9)


class ArrowTable:
    """The part of pyarrow.Table that needs no pandas."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.column_names = list(frame.columns)
        self.columns = [frame[name].to_numpy() for name in self.column_names]

    def column(self, name: str) -> Any:
        return self.columns[self.column_names.index(name)]


@pytest.mark.filterwarnings("ignore:with no limits")
def test_an_arrow_table_is_taken_by_its_columns(frame: pd.DataFrame, pair: Problem) -> None:
    table: Any = ArrowTable(frame.rename_axis("when").reset_index())
    assert semiclassical.fit(table, "cir").to_json() == semiclassical.fit(frame, "cir").to_json()
    recent: Any = ArrowTable(frame[-3:].reset_index())
    assert_near(pair.batch(recent), pair.batch(frame[-3:]))


def test_a_solver_says_why_it_cannot_be_pickled(pair: Problem) -> None:
    for thing in (Solver(pair), pair.feed()):
        with pytest.raises(TypeError, match="but its Problem can"):
            pickle.dumps(thing)


def test_dicts_and_single_rows_are_matched_by_name_and_arrays_by_place(free: Problem) -> None:
    wanted = free.solve(np.array([28.5, 84, 109])).holdings
    shuffled = IN_ORDER.sort_index()
    for prices in (shuffled.to_dict(), shuffled.to_frame().T, [shuffled], shuffled.astype("Float64"), [28.5, 84, 109]):
        assert_near(free.solve(prices).holdings, wanted, 2e-6)


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        ([28.5, 84], "each of 3 assets"),
        (["a", "b", "c"], "real numbers"),
        (np.array([28.5, 84, 109 + 1j]), "real numbers"),
        (pd.Series([28.5, 84, 109]), "names '0', '1', '2'"),
        (IN_ORDER.to_frame(), "prices"),
        (pd.Series({"gas": 28.5, "power": pd.NA, "coal": 109}), "'power'"),
        (np.ma.masked_greater(IN_ORDER.to_numpy(), 100), "'coal'"),  # type: ignore[no-untyped-call]
    ],
)
def test_unusable_prices_are_an_error(free: Problem, prices: Any, message: str) -> None:
    with pytest.raises(InputError, match=message):
        free.solve(prices)


def test_a_series_of_wealths_must_have_the_rows_labels(pair: Problem) -> None:
    states = pd.DataFrame({"gas": [28.5, 29], "power": [82, 80]}, index=["a", "b"])
    with pytest.raises(InputError, match="the index of wealth"):
        pair.batch(states, wealth=pd.Series({"a": 1e6, "z": 2e6}))


def test_a_signal_needs_a_value_but_no_holding() -> None:
    problem = semiclassical.load("examples/signal.json")
    assert_near(problem.trade({"index": 10}).holdings, problem.solve().holdings)
    with pytest.raises(InputError, match="no value for 'cheapness'"):
        problem.solve({"index": 4200})


def test_changing_a_result_changes_nothing_else(pair: Problem) -> None:
    first = pair.solve().holdings
    before = first.copy()
    pair.solve(wealth=2e6)
    pair.prices["gas"] = 1
    first.index.name = "mine"
    assert list(first) == list(before)
    assert pair.prices["gas"] == 28.5 and pair.prices.index.name == "asset"
