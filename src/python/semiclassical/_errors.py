"""The exceptions and warnings of the package, and the codes of semiclassical.h behind them."""
from __future__ import annotations

import inspect
import warnings
from typing import Any

from . import _keywords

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

    #: The keyword at fault, or the key if it is in a problem file. None where no one is, or the library does not say.
    field: str | None = None

    #: The name of the asset at fault, likewise.
    asset: str | None = None

    #: The message and the field as a problem file spells them.
    _in_file: tuple[str, str | None] | None = None

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code

    def __reduce__(self) -> tuple[type[SolverError], tuple[int, str], dict[str, Any]]:
        # Process pools pickle a worker's exception.
        return type(self), (self.code, str(self)), vars(self)

    def _spell_as_file(self) -> None:
        if self._in_file is not None:
            message, self.field = self._in_file
            self.args = (message,)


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


def library_error(code: int, message: str, field: str = "", asset: str = "") -> SolverError:
    """The library's failure, in Python's keywords."""
    error = error_for(code, _keywords.spell_fault(message, field, asset))
    error.field = _keywords.keyword_for(field) or None
    error.asset = asset or None
    error._in_file = (message, field or None)
    return error


def bad_input(message: str) -> InputError:
    return InputError(ARGUMENT, message)


def warn(message: str) -> None:
    """Warns at the line that called the package, in Python's keywords."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(_keywords.spell(message), SemiclassicalWarning, stacklevel=level)
