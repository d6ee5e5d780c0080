"""NumPy arrays in, holdings out, over the C library."""
import ctypes
import pathlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

TOO_FAR = 3


class SolverError(Exception):
    """A call error (negative code) or a numerical outcome (positive), as in semiclassical.h."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


class Solver:
    """One problem file's solver. Close it when done."""

    def __init__(self, problem: str, library: str = "libsemiclassical.so") -> None:
        self._library = ctypes.CDLL(library)
        self._library.sc_last_error.restype = ctypes.c_char_p
        self._handle = ctypes.c_void_p()
        self._check(self._library.sc_solver_create(pathlib.Path(problem).read_bytes(), ctypes.byref(self._handle)))

    def solve(self, time: float, prices: ArrayLike, wealth: float) -> NDArray[np.float64]:
        """Holdings to the problem's tolerance."""
        return self._call("sc_solver_solve", time, prices, wealth)

    def tick(self, time: float, prices: ArrayLike, wealth: float) -> NDArray[np.float64]:
        """Holdings updated from the last solve; raises with the code TOO_FAR when it is time for another."""
        return self._call("sc_solver_tick", time, prices, wealth)

    def close(self) -> None:
        self._library.sc_solver_destroy(self._handle)
        self._handle = ctypes.c_void_p()

    def _call(self, function: str, time: float, prices: ArrayLike, wealth: float) -> NDArray[np.float64]:
        given = np.ascontiguousarray(prices, dtype=np.float64)
        holdings = np.empty_like(given)
        self._check(getattr(self._library, function)(
            self._handle, ctypes.c_double(time), given.ctypes, ctypes.c_size_t(given.size), ctypes.c_double(wealth), holdings.ctypes))
        return holdings

    def _check(self, code: int) -> None:
        if code:
            raise SolverError(code, self._library.sc_last_error().decode())
