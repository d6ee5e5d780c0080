from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import assert_near

import semiclassical
from semiclassical import InputError, Problem, Solver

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
        (["gas", "power", "oil"], "names 'oil', which the model does not have, and has no value for 'coal'"),
        (["gas", "power", "coal", "oil"], "names 'oil'"),
        (["gas", "power"], "no value for 'coal'"),
        (["gas", "power", "coal", "gas"], "'gas' more than once"),
    ],
)
def test_an_unknown_missing_or_repeated_label_is_an_error(free: Problem, call: str, labels: list[str], message: str) -> None:
    with pytest.raises(InputError, match=message):
        CALLS[call](free, pd.Series(50.0, index=labels))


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
