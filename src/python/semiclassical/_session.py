"""One sc_solver, with plain arrays in and out. `Solver`, `Feed` and `Problem` add the labels and the defaults."""
from __future__ import annotations

import ctypes
import itertools
import operator
import threading

import numpy as np
from numpy.typing import NDArray

from . import _calls, _factors, _structs
from ._errors import NO_SOLUTION, SolverError, bad_input
from ._inputs import TradeTerms
from ._interrupts import interruptible
from ._labels import Array, Assets
from ._library import Handle, Library, c_text
from ._structs import Part
from ._swaps import Parameters

#: The time, the prices in the assets' order, and the wealth.
State = tuple[float, Array, float]

_UNWRITTEN_CODE = np.iinfo(np.intc).min


class Session:
    def __init__(self, library: Library, problem_json: str) -> None:
        self.library = library
        self.handle = Handle(library, "sc_solver", c_text(problem_json, "the problem"))
        count = library.sc_solver_asset_count(self.handle)
        self.assets = Assets(library.sc_solver_asset_name(self.handle, place).decode() for place in range(count))
        self.factors = _factors.names_in(problem_json)
        self.terms = TradeTerms(problem_json, self.assets)

        #: The prices of the last solve that converged, or of a trade since. A later trade that lacks one takes it from here.
        self.known_prices: Array | None = None

        #: The time and wealth of the last solve that converged.
        self.solved_at: tuple[float, float] | None = None

    def __reduce__(self) -> str:
        raise TypeError("a Solver or Feed cannot be copied or pickled, but its Problem can")

    def problem_warnings(self) -> list[str]:
        warnings = (self.library.sc_solver_problem_warning(self.handle, place) for place in itertools.count())
        return [warning.decode() for warning in itertools.takewhile(bool, warnings)]

    def solve(self, state: State, holdings: Array) -> None:
        time, prices, wealth = state
        code = self._run(self.library.sc_solver_solve, time, prices.ctypes.data, prices.size, wealth, holdings.ctypes.data)
        self.library.check(code)
        self.known_prices = prices.flatten()
        self.solved_at = (time, wealth)

    def tick(self, state: State, holdings: Array) -> None:
        time, prices, wealth = state
        self.library.check(self.library.sc_solver_tick(self.handle, time, prices.ctypes.data, prices.size, wealth, holdings.ctypes.data))

    def trade(self, state: State, held: Array, inputs: _structs.TradeInputs, holdings: Array, report: _structs.TradeReport | None) -> None:
        time, prices, wealth = state
        # A build of 0.2.0 has only the second call.
        function = self.library.sc_solver_trade_with_inputs if inputs.has_arrays else self.library.sc_solver_trade_with_report
        terms = ctypes.byref(inputs) if inputs.has_arrays else inputs.risk_scale
        wanted = None if report is None else ctypes.byref(report)
        code = function(self.handle, time, prices.ctypes.data, prices.size, wealth, held.ctypes.data, holdings.ctypes.data, terms, wanted)
        self.library.check(code)
        self.known_prices = prices.flatten()

    def explain_trade(self, state: State, held: Array, inputs: _structs.TradeInputs) -> tuple[str, _structs.TradeReport]:
        """Solves from cold and trades. The text is the JSON of the command `trade --explain`."""
        time, prices, wealth = state
        holdings, report, result = np.empty_like(held), _structs.TradeReport(), _structs.TradeResult()
        try:
            self.library.check(self._run(
                self.library.sc_solver_explain_trade, time, prices.ctypes.data, prices.size, wealth,
                held.ctypes.data, holdings.ctypes.data, ctypes.byref(inputs), ctypes.byref(report), ctypes.byref(result),
            ))
        finally:
            report_json, *_ = _calls.take_texts(result)
        return report_json, report

    def batch(self, times: Array, prices: Array, wealths: Array, holdings: Array) -> tuple[NDArray[np.intc], SolverError | None]:
        """Each state's code, and the first failure. It raises only if the call as a whole is refused."""
        states, count = prices.shape
        codes = np.full(states, _UNWRITTEN_CODE, dtype=np.intc)
        arguments = (times.ctypes.data, prices.ctypes.data, count, wealths.ctypes.data, holdings.ctypes.data, codes.ctypes.data)
        code = self._run(self.library.sc_solver_batch, states, *arguments)
        if (codes == _UNWRITTEN_CODE).any():
            raise self.library.error(code)
        return codes, self.library.error(code) if code else None

    def audit(self, state: State, options: _structs.AuditOptions) -> tuple[Array, _structs.AuditReport]:
        """The rows are the true holdings, their standard errors, and the holdings that were audited."""
        time, prices, wealth = state
        rows = np.empty((3, prices.size))
        report = _structs.AuditReport()
        code = self._run(
            self.library.sc_solver_audit, time, prices.ctypes.data, prices.size, wealth,
            ctypes.byref(options), *(row.ctypes.data for row in rows), ctypes.byref(report),
        )
        self.library.check(code)
        return rows, report

    def swap(self, problem_json: str) -> None:
        self.library.check(self._run(self.library.sc_solver_swap, c_text(problem_json, "the problem")))
        self.factors = _factors.names_in(problem_json)
        self.terms = TradeTerms(problem_json, self.assets)

    def swap_parameters(self, parameters: Parameters, state: State, holdings: Array) -> None:
        time, prices, wealth = state
        is_linear = isinstance(parameters.struct, _structs.LinearParameters)
        function = self.library.sc_solver_swap_linear if is_linear else self.library.sc_solver_swap_separable
        code = self._run(function, ctypes.byref(parameters.struct), time, prices.ctypes.data, prices.size, wealth, holdings.ctypes.data)
        self.library.check(code)
        self.factors = parameters.factors
        self.known_prices = prices.flatten()
        self.solved_at = (time, wealth)

    def reset(self) -> None:
        self.library.check(self.library.sc_solver_try_reset(self.handle))
        self.solved_at = None

    def cancel(self) -> None:
        self.library.sc_solver_cancel(self.handle)

    def summary(self) -> _structs.Summary:
        summary = _structs.Summary()
        self.library.check(self.library.sc_solver_summary(self.handle, ctypes.byref(summary)))
        return summary

    def accuracy(self) -> _structs.AccuracyReport:
        report = _structs.AccuracyReport()
        self.library.check(self.library.sc_solver_accuracy(self.handle, ctypes.byref(report)))
        return report

    def lost_to_limits(self) -> float:
        share = ctypes.c_double()
        self.library.check(self.library.sc_solver_lost_to_limits(self.handle, ctypes.byref(share)))
        return share.value

    def expansion_error(self) -> float:
        return float(self.library.sc_solver_expansion_error(self.handle))

    def provider(self) -> str:
        return str(self.library.sc_solver_provider(self.handle).decode())

    def result(self, part: Part) -> Array | None:
        """None if the last solve did not produce it."""
        count = len(self.assets)
        values = np.empty((count, count) if part == Part.HESS_S0 else count)
        code = self.library.sc_solver_result(self.handle, part, values.ctypes.data, values.size)
        if code == NO_SOLUTION:
            return None
        self.library.check(code)
        return values

    def or_last(self, time: float | None, wealth: float | None) -> tuple[float, float]:
        """The time and wealth, each that of the last solve where it is None."""
        if time is not None and wealth is not None:
            return time, wealth
        if self.solved_at is None:
            raise SolverError(NO_SOLUTION, "no solve has converged, so there is no time or wealth to go on from")
        last_time, last_wealth = self.solved_at
        return last_time if time is None else time, last_wealth if wealth is None else wealth

    def _run(self, function: ctypes._NamedFuncPointer, *arguments: object) -> int:
        return interruptible(lambda: int(function(self.handle, *arguments)), self._cancel_main_thread)

    def _cancel_main_thread(self) -> None:
        """Ctrl-C is meant for that thread alone, though a build of 0.2.0 can only stop every thread's call."""
        if hasattr(self.library, "sc_solver_cancel_thread"):
            self.library.sc_solver_cancel_thread(self.handle, threading.main_thread().ident)
        else:
            self.cancel()


def output(out: Array | None, shape: tuple[int, ...]) -> Array:
    """The caller's array for a result, if it will do, or else a new one."""
    if out is None:
        return np.empty(shape)
    if not (isinstance(out, np.ndarray) and out.dtype == np.float64 and out.shape == shape and out.flags.carray):
        raise bad_input(f"out must be a writable, C-contiguous array of float64, with the shape {shape}")
    return out


def whole_number(value: int, argument: str, lowest: int, highest: int) -> int:
    """ctypes would silently wrap one that is out of range."""
    if not lowest <= operator.index(value) <= highest:
        raise bad_input(f"{argument} must be from {lowest} to {highest}, not {value}")
    return int(value)
