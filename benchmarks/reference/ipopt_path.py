"""A strong peer: IPOPT, with an exact Hessian, on the path problem that gives the order-0 holdings.

    OPENBLAS_NUM_THREADS=1 ipopt_path.py ../../tests/cases/standard-10.json

It needs Debian's coinor-libipopt-dev. The peer is given every advantage: the midpoint rule on a logarithmic mesh, extrapolation
from three meshes with each started from the last, and the coarsest such meshes that bring the holdings within 1e-6 of the
case's expected values. It computes no first correction and no error estimate, and the time spent in Python is not counted.
"""
import ctypes
import ctypes.util
import json
import statistics
import sys
import time
from typing import Any, Callable

import numpy as np
import numpy.typing as npt

import oracle

Array = npt.NDArray[np.float64]
INT, NUMBER, ANY = ctypes.c_int, ctypes.c_double, ctypes.c_void_p
NUMBERS, INTS = ctypes.POINTER(NUMBER), ctypes.POINTER(INT)
Evaluation = ctypes.CFUNCTYPE(INT, INT, NUMBERS, INT, NUMBERS, ANY)
Constraints = ctypes.CFUNCTYPE(INT, INT, NUMBERS, INT, INT, NUMBERS, ANY)
Jacobian = ctypes.CFUNCTYPE(INT, INT, NUMBERS, INT, INT, INT, INTS, INTS, NUMBERS, ANY)
Hessian = ctypes.CFUNCTYPE(INT, INT, NUMBERS, INT, NUMBER, INT, NUMBERS, INT, INT, INTS, INTS, NUMBERS, ANY)

IPOPT = ctypes.CDLL(ctypes.util.find_library("ipopt") or "libipopt.so")
IPOPT.CreateIpoptProblem.restype = ANY
TOLERANCE = 1e-6


class Action:
    """The discrete action of a path whose first node is given, as a function of the other nodes."""

    def __init__(self, model: Any, times: Array) -> None:
        self.model, self.steps = model, np.diff(times)[:, None]
        self.start = model.xi(model.x0)
        node = np.repeat(np.arange(len(self.steps)), model.n)
        self.rows, self.columns = np.nonzero(np.tril(node[:, None] - node[None, :] <= 1))

    def move_to(self, unknowns: Array) -> None:
        m = self.model
        path = np.vstack([self.start, unknowns.reshape(-1, m.n)])
        self.sharpe, self.drift, _, _ = m.at((path[1:] + path[:-1]) / 2)
        self.velocity = np.diff(path, axis=0) / self.steps - self.drift[0]
        self.momentum = self.velocity @ m.rho_inv / m.k
        self.myopic = self.sharpe[0] @ m.rho_inv
        self.half_kick = self.steps / 2 * (self.momentum * self.drift[1] + m.kappa * self.sharpe[1] * self.myopic)

    def value(self) -> float:
        return float(np.sum(self.steps / 2 * (self.velocity * self.momentum - self.model.kappa * self.sharpe[0] * self.myopic)))

    def gradient(self) -> Array:
        jumps: Array = self.momentum - self.half_kick
        jumps[:-1] -= (self.momentum + self.half_kick)[1:]
        return jumps.ravel()

    def hessian(self) -> Array:
        """The entries of the block tridiagonal lower triangle."""
        m, n = self.model, self.model.n
        full = np.zeros(((len(self.steps) + 1) * n,) * 2)
        for j, step in enumerate(self.steps[:, 0]):
            # The slopes of step × velocity in the step's first node and in its last.
            slopes = np.concatenate([-1 - step / 2 * self.drift[1][j], 1 - step / 2 * self.drift[1][j]])
            kinetic = np.tile(m.rho_inv, (2, 2)) * np.outer(slopes, slopes) / (step * m.k)
            potential = np.tile(m.h_xx(self.sharpe[:, j], self.drift[:, j], self.momentum[j]), (2, 2)) * step / 4
            full[j * n:(j + 2) * n, j * n:(j + 2) * n] += kinetic - potential
        return full[n:, n:][self.rows, self.columns]


def minimise(action: Action, unknowns: Array) -> float:
    """Overwrites a guess with the minimum, and returns the seconds that IPOPT itself took."""
    in_python = 0.0

    def timed(write: Callable[..., None]) -> Callable[..., int]:
        def callback(size: int, at: Any, *rest: Any) -> int:
            nonlocal in_python
            began = time.thread_time()
            if at:
                action.move_to(np.ctypeslib.as_array(at, (size,)))
            write(*rest)
            in_python += time.thread_time() - began
            return 1
        return callback

    def fill(target: Any, values: Any) -> None:
        np.ctypeslib.as_array(target, (np.size(values),))[:] = values

    def write_hessian(_new: int, factor: float, *rest: Any) -> None:
        rows, columns, values, _ = rest[-4:]
        if values:
            fill(values, factor * action.hessian())
        else:
            fill(rows, action.rows)
            fill(columns, action.columns)

    callbacks = (
        Evaluation(timed(lambda _new, target, _: fill(target, action.value()))),
        Constraints(lambda *_: 1),
        Evaluation(timed(lambda _new, target, _: fill(target, action.gradient()))),
        Jacobian(lambda *_: 1),
        Hessian(timed(write_hessian)))
    lower, upper = (np.full(unknowns.size, bound) for bound in (-1e20, 1e20))
    problem = ANY(IPOPT.CreateIpoptProblem(unknowns.size, lower.ctypes, upper.ctypes, 0, None, None, 0, len(action.rows), 0, *callbacks))
    IPOPT.AddIpoptIntOption(problem, b"print_level", 0)
    IPOPT.AddIpoptStrOption(problem, b"sb", b"yes")
    IPOPT.AddIpoptNumOption(problem, b"tol", NUMBER(TOLERANCE))

    began = time.thread_time()
    status = IPOPT.IpoptSolve(problem, unknowns.ctypes, None, None, None, None, None, None)
    seconds = time.thread_time() - began - in_python
    IPOPT.FreeIpoptProblem(problem)
    if status != 0:
        raise ArithmeticError(f"IPOPT ended with status {status}")
    action.move_to(unknowns)
    return seconds


def holdings(problem: dict[str, Any], model: Any, counts: list[int]) -> tuple[Array, float]:
    """The order-0 holdings, extrapolated from meshes with these numbers of steps, and IPOPT's seconds."""
    start = model.xi(model.x0)
    sharpe, _, _, volatility = model.at(start)
    squared_rates = model.k * np.linalg.eigvals(model.rho @ (model.rho_inv * np.outer(sharpe[1], sharpe[1]))).real
    reach = np.log1p(model.tau * np.sqrt(squared_rates.max())) / 2

    times, path, momentum, seconds = np.array([0, model.tau]), np.tile(start, (2, 1)), np.zeros(model.n), 0.0
    for count in counts:
        finer = model.tau / 2 * (1 + np.tanh(reach * np.linspace(-1, 1, count + 1)) / np.tanh(reach))
        times, path = finer, np.column_stack([np.interp(finer, times, column) for column in path.T])
        action = Action(model, times)
        seconds += minimise(action, path[1:].reshape(-1))
        weight = np.prod([count**2 / (count**2 - other**2) for other in counts if other != count])
        momentum += weight * (action.momentum + action.half_kick)[0]
    return oracle.risk_tolerance(problem) * (model.rho_inv @ sharpe[0] + momentum) / volatility, seconds


def best_seconds(path: str) -> float:
    with open(path) as given, open(path.replace(".json", ".expected.json")) as wanted:
        problem, exact = json.load(given), np.array(json.load(wanted)["holdingsOrder0"])
    model = oracle.Separable(problem)
    for first in (2, 3, 4, 6, 8, 10, 12, 16, 24):
        counts = [first, 3 * first // 2, 2 * first]
        found, seconds = holdings(problem, model, counts)
        if np.abs(found - exact).max() < TOLERANCE * np.abs(exact).max():
            samples = [seconds]
            while len(samples) < 5 and sum(samples) < 0.5:
                samples.append(holdings(problem, model, counts)[1])
            return statistics.median_low(samples)
    raise ArithmeticError("no mesh reaches 1e-6")


if __name__ == "__main__":
    for case in sys.argv[1:]:
        print(case, f"{best_seconds(case):.4g} s", flush=True)
