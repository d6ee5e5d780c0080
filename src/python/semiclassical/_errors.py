"""The exceptions and warnings of the package, and the codes of semiclassical.h behind them."""
from __future__ import annotations

import inspect
import warnings

ARGUMENT = -1
PROBLEM = -2
NOT_CONVERGED = 1
UNBOUNDED = 2
TOO_FAR = 3
NO_SOLUTION = 4
CANCELLED = 5
TIMED_OUT = 6
LIMITS_NOT_MET = 7
UNRELIABLE = 8


class SolverError(Exception):
    """Any failure of the library. `code` is that of semiclassical.h: negative for a bad call, positive for a numerical outcome."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code

    def __reduce__(self) -> tuple[type[SolverError], tuple[int, str]]:
        # Process pools pickle a worker's exception.
        return type(self), (self.code, str(self))


class InputError(SolverError, ValueError):
    """A label, number, option or file cannot be used. The message names it."""


class NotConvergedError(SolverError):
    """There is no trustworthy answer: a solve missed its tolerance, an audit is unreliable, or no fit of a backtest worked."""


class UnboundedError(SolverError):
    """Expected utility has no finite maximum."""


class TooFarError(SolverError):
    """The state has moved too far from the last solve for a tick. Solve again."""


class StoppedError(SolverError):
    """`Solver.cancel` or a timeout stopped the call."""


class LimitsNotMetError(SolverError):
    """No trade meets the limits."""


class SemiclassicalWarning(UserWarning):
    """There is an answer, and a reason to doubt it."""


_KINDS: dict[int, type[SolverError]] = {
    ARGUMENT: InputError,
    PROBLEM: InputError,
    NOT_CONVERGED: NotConvergedError,
    UNRELIABLE: NotConvergedError,
    UNBOUNDED: UnboundedError,
    TOO_FAR: TooFarError,
    CANCELLED: StoppedError,
    TIMED_OUT: StoppedError,
    LIMITS_NOT_MET: LimitsNotMetError,
}


def error_for(code: int, message: str) -> SolverError:
    return _KINDS.get(code, SolverError)(code, message)


def bad_input(message: str) -> InputError:
    return InputError(ARGUMENT, message)


def warn(message: str) -> None:
    """Warns at the line that called the package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, SemiclassicalWarning, stacklevel=level)
