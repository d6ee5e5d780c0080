import threading
import tracemalloc
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import assert_near, case, expected

import semiclassical
from semiclassical import InputError, Problem, Solver, SolverError, StoppedError


def test_the_calls_of_the_first_release_still_work() -> None:
    state = semiclassical.load(case("cir-2")).to_dict()["state"]
    solver = Solver(case("cir-2"))
    for prices in (state["prices"], pd.Series(state["prices"])):
        for call in (solver.solve, solver.tick):
            holdings = call(time=state["time"], prices=prices, wealth=state["wealth"])
            assert type(holdings) is np.ndarray
            assert_near(holdings, expected("cir-2")["holdings"])

    with pytest.raises(SolverError) as far:
        solver.tick(state["time"], 3 * np.array(state["prices"]), state["wealth"])
    assert far.value.code == semiclassical.TOO_FAR

    solver.close()
    solver.close()
    with pytest.raises(SolverError) as closed:
        solver.solve(state["time"], state["prices"], state["wealth"])
    assert closed.value.code == -1


def test_arrays_are_read_and_written_in_place() -> None:
    problem = semiclassical.load(case("exponential-ou-10"))
    prices = np.tile(problem.prices, (2000, 1))
    out = np.zeros_like(prices)
    solver = Solver(problem)
    tracemalloc.start()
    result = solver.batch(problem.time, prices, problem.wealth, out=out)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert result is out and peak < prices.nbytes / 2
    assert_near(out[-1], expected("exponential-ou-10")["holdings"])


def test_strided_and_single_precision_arrays_are_read_rightly(pair: Problem) -> None:
    prices = np.array([[28.5, 82], [29, 80], [30, 81]])
    wanted = pair.batch(prices)
    assert_near(pair.batch(np.asfortranarray(prices)), wanted, 0)
    assert_near(pair.batch(prices.astype(np.float32)), wanted, 0)
    assert_near(pair.batch(prices[::-1]), wanted[::-1])


def test_an_unsuitable_out_is_refused(pair: Problem) -> None:
    frozen = np.zeros(2)
    frozen.flags.writeable = False
    unsuitable: list[Any] = [np.zeros(1), np.zeros(2, dtype=np.float32), np.zeros(4)[::2], frozen]
    for out in unsuitable:
        with pytest.raises(InputError, match="out must be"):
            Solver(pair).solve(0, [28.5, 82], 1e6, out=out)


def test_a_swap_switches_ticks_and_feeds_to_the_new_problem(pair: Problem) -> None:
    bolder = pair.replace(gamma=2, wealth=2e6)
    with Solver(pair) as solver:
        solver.solve(0, pair.prices, 1e6)
        feed = solver.feed()
        solver.swap(bolder)
        assert_near(solver.tick(0, pair.prices, 2e6), bolder.solve().holdings)
        assert_near(feed.update("gas", 28.5), bolder.solve().holdings)

        solver.reset()
        with pytest.raises(SolverError, match="no solve has converged"):
            solver.tick(0, pair.prices, 1e6)


def long_batch(solver: Solver, problem: Problem) -> None:
    solver.batch(problem.time, np.tile(problem.prices, (20_000, 1)), problem.wealth, errors="nan")


def test_other_threads_run_during_a_call_and_can_cancel_it() -> None:
    problem = semiclassical.load(case("standard-200"))
    solver = Solver(problem)
    finished = threading.Event()

    def keep_cancelling() -> None:
        while not finished.wait(0.05):
            solver.cancel()

    thread = threading.Thread(target=keep_cancelling)
    thread.start()
    try:
        with pytest.raises(StoppedError):
            long_batch(solver, problem)
    finally:
        finished.set()
        thread.join()


def test_a_timeout_stops_a_call() -> None:
    problem = semiclassical.load(case("standard-200"))
    solver = Solver(problem)
    solver.set_timeout(0.02)
    with pytest.raises(StoppedError, match="timeout"):
        long_batch(solver, problem)
