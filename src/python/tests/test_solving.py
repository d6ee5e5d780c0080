import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import assert_near, case, command, expected

import semiclassical
from semiclassical import InputError, Problem, SemiclassicalWarning


@pytest.mark.parametrize("name", ["standard-50", "mixed-hara-6", "log-linear-signals-5", "formulas-3", "heston", "yields-5"])
@pytest.mark.filterwarnings("ignore:the expansion may leave")
def test_a_solve_matches_the_reference(name: str) -> None:
    problem = semiclassical.load(case(name))
    solution = problem.solve()
    assert list(solution.holdings.index) == problem.assets
    assert_near(solution.holdings, expected(name)["holdings"])
    assert solution.s0 == pytest.approx(expected(name)["s0"], rel=1e-5)


def test_every_part_of_a_solution_agrees_with_the_command(pair: Problem) -> None:
    solution = pair.solve(order=2, hessian=True)
    printed = command("solve", "examples/pair.json", "--order", 2, "--hessian")
    parts = {
        "holdings": solution.holdings,
        "weights": solution.weights,
        "myopicHoldings": solution.myopic_holdings,
        "s0": solution.s0,
        "s1": solution.s1,
        "s2": solution.s2,
        "gradS0": solution.grad_s0,
        "gradS1": solution.grad_s1,
        "hessS0": solution.hess_s0,
        "certaintyEquivalent": solution.certainty_equivalent,
        "expansionError": solution.expansion_error,
    }
    for key, part in parts.items():
        assert_near(part, printed[key])
    assert (solution.provider, solution.steps) == (printed["provider"], printed["steps"])


def test_what_a_solve_does_not_produce_is_none(pair: Problem) -> None:
    solution = pair.solve(order=0)
    assert [solution.s1, solution.s2, solution.grad_s1, solution.hess_s0, solution.expansion_error] == [None] * 5


def test_a_doubtful_expansion_warns_at_the_callers_line_and_an_accuracy_corrects_it() -> None:
    problem = semiclassical.load(case("optimum/vix")).replace(accuracy=None)
    with pytest.warns(SemiclassicalWarning, match="from the true optimum") as caught:
        problem.solve()
    assert caught[0].filename == __file__

    solution = problem.solve(accuracy=0.005)
    assert solution.optimum_method == "grid"
    assert solution.optimum_distance is not None and solution.optimum_distance <= 0.005
    assert_near(solution.holdings, expected("optimum/vix")["holdings"], 0.005)


def test_limits_that_cost_much_give_a_warning(pair: Problem) -> None:
    with pytest.warns(SemiclassicalWarning, match="the limits give up"):
        solution = pair.solve(gross_leverage=0.01)
    assert np.abs(np.asarray(solution.weights)).sum() == pytest.approx(0.01)
    assert_near(solution.unconstrained_holdings, pair.solve().holdings)


def test_failures_keep_the_librarys_message_and_code(pair: Problem) -> None:
    with pytest.raises(semiclassical.UnboundedError) as unbounded:
        semiclassical.load(case("ou-unbounded-2")).solve()
    copy = pickle.loads(pickle.dumps(unbounded.value))
    assert (type(copy), copy.code, str(copy)) == (semiclassical.UnboundedError, 2, str(unbounded.value))

    with pytest.raises(ValueError, match="'gas'"):
        pair.solve({"gas": -1, "power": 82})
    with pytest.raises(InputError, match="horizn is not a known key"):
        Problem.from_json(pair.to_json().replace("horizon", "horizn"))
    with pytest.raises(TypeError, match="did you mean 'max_weight'"):
        pair.solve(max_wieght=1)


def test_a_batch_keeps_the_frames_index_and_solves_each_row(pair: Problem) -> None:
    states = pd.DataFrame({"power": [82.0, 80, 78], "gas": [28.5, 29, 31]}, index=["a", "b", "c"])
    wealths = pd.Series({"c": 3e6, "a": 1e6, "b": 2e6})
    holdings = pair.batch(states, time=[0, 0.1, 0.2], wealth=wealths)
    assert list(holdings.columns) == ["gas", "power"]
    for row, time in zip(states.index, [0, 0.1, 0.2]):
        assert_near(holdings.loc[row], pair.solve(states.loc[row], time=time, wealth=wealths[row]).holdings, 2e-6)
    assert pair.batch(states.iloc[:0]).shape == (0, 2)


def test_a_row_that_fails_raises_or_is_nan_on_request(pair: Problem) -> None:
    states = pd.DataFrame({"gas": [28.5, np.nan], "power": [82, 82]}, index=["good", "bad"])
    with pytest.raises(InputError, match="'gas'.*labelled bad"):
        pair.batch(states)
    with pytest.warns(SemiclassicalWarning, match="1 of 2 states"):
        holdings = pair.batch(states, errors="nan")
    assert holdings.loc["bad"].isna().all()
    assert_near(holdings.loc["good"], pair.solve().holdings, 2e-6)


def test_a_tick_is_near_a_solve_until_the_state_moves_too_far(pair: Problem) -> None:
    moved = {"power": 82.02, "gas": 28.51}
    assert_near(pair.tick(moved), pair.replace(prices=moved).solve().holdings, 1e-4)
    with pytest.raises(semiclassical.TooFarError):
        pair.tick({"gas": 10, "power": 200})


def test_a_tick_goes_on_from_the_last_solves_time_and_wealth(pair: Problem) -> None:
    solution = pair.solve(time=0.25, wealth=5e6)
    assert_near(pair.tick(pair.prices), solution.holdings, 1e-9)


def test_a_feed_keeps_its_prices_and_gives_what_a_tick_would(pair: Problem) -> None:
    feed = pair.feed()
    feed.update("gas", 28.51)
    assert_near(feed.update("power", 82.02), pair.tick({"gas": 28.51, "power": 82.02}), 1e-9)
    assert isinstance(feed.update(0, 28.52), np.ndarray)
    with pytest.raises(InputError, match="'oil' is not an asset"):
        feed.update("oil", 1)
    with pytest.raises(InputError, match="from 0 to 1"):
        feed.update(-1, 1)


def test_a_trade_agrees_with_the_command(book: Problem) -> None:
    printed = command("trade", "examples/trading.json")
    trade = book.trade()
    for key in ("trades", "holdings", "weights", "cost", "volatility"):
        assert_near(getattr(trade, key), printed[key])
    assert bool(trade.binding) == bool(printed["binding"])

    held = pd.Series({"coal": 500, "gas": 15000, "power": -2000})
    assert_near(book.trade(held).trades, printed["trades"])
    assert_near(book.feed().trade("gas", 28.5, held), printed["holdings"])


def test_a_trade_at_other_prices_agrees_with_the_command_and_leaves_ticks_alone(book: Problem, tmp_path: Path) -> None:
    prices = {"gas": 24, "power": 90, "coal": 100}
    book.replace(prices=prices).save(tmp_path / "moved.json")
    ticked = book.tick(book.prices)
    assert_near(book.trade(prices=prices).holdings, command("trade", tmp_path / "moved.json")["holdings"])
    assert_near(book.tick(book.prices), ticked, 1e-12)


def test_a_dear_trade_is_not_made(pair: Problem) -> None:
    trade = pair.trade({"gas": 100, "power": 50}, cost=0.09)
    assert list(trade.trades) == [0, 0] and trade.cost == 0


def test_an_audit_agrees_with_the_command(pair: Problem) -> None:
    printed = command("audit", "examples/pair.json", "--paths", 2000, "--seed", 7)
    audit = pair.audit(paths=2000, seed=7)
    assert (audit.verdict, audit.paths, audit.steps) == (printed["verdict"], printed["paths"], printed["steps"])
    assert_near(audit.holdings, printed["holdings"])
    assert_near(audit.holdings_standard_error, printed["holdingsStandardError"], 1e-4)
    assert_near(audit.audited_holdings, printed["order1Holdings"])
    assert_near([audit.s, audit.risk_distance], [printed["s"], printed["order1RiskDistance"]])
    with pytest.raises(InputError, match="paths"):
        pair.audit(paths=2**32 + 8)


def test_threads_can_share_a_problem(pair: Problem) -> None:
    def gas_at(wealth: float) -> float:
        return float(pair.solve(wealth=wealth).holdings["gas"])

    wealths = np.arange(1, 201) * 1e6
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(gas_at, wealths))
    assert_near(found, wealths / 1e6 * pair.solve().holdings["gas"], 1e-5)


def test_a_problem_survives_saving_and_pickling(book: Problem, tmp_path: Path) -> None:
    changed = book.replace(gamma=3, cost=None, max_weight={"gas": 0.2})
    changed.save(tmp_path / "book.json")
    assert_near(changed.trade().holdings, command("trade", tmp_path / "book.json")["holdings"])
    assert pickle.loads(pickle.dumps(changed)).to_dict() == changed.to_dict() != book.to_dict()
    assert [path.name for path in tmp_path.iterdir()] == ["book.json"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_with_a_byte_order_mark_opens(pair: Problem, tmp_path: Path, encoding: str) -> None:
    (tmp_path / "marked.json").write_text(pair.to_json().replace("gas", "gáz"), encoding=encoding)
    assert semiclassical.load(tmp_path / "marked.json").assets == ["gáz", "power"]
