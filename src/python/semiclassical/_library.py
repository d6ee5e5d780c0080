"""Finds the build of the C library for this processor, and declares its functions."""
from __future__ import annotations

import ctypes
import functools
import os
import platform
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

from ._errors import SolverError, bad_input, library_error

_FILE = "libsemiclassical.so"
_BUNDLED = Path(__file__).parent / "native"

# The flags of /proc/cpuinfo that x86-64-v4 adds to v3.
_V4_FLAGS = {"avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl"}

_POINTER = c_void_p
_STATE = [c_double, _POINTER, c_size_t, c_double]
_UPDATE = [c_double, c_size_t, c_double, c_double]

#: The result and the parameters of each function.
_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "sc_solver_create": (c_int, [c_char_p, _POINTER]),
    "sc_solver_destroy": (None, [_POINTER]),
    "sc_solver_solve": (c_int, [_POINTER, *_STATE, _POINTER]),
    "sc_solver_tick": (c_int, [_POINTER, *_STATE, _POINTER]),
    "sc_solver_trade_with_report": (c_int, [_POINTER, *_STATE, _POINTER, _POINTER, c_double, _POINTER]),
    "sc_solver_trade_with_inputs": (c_int, [_POINTER, *_STATE, _POINTER, _POINTER, _POINTER, _POINTER]),
    "sc_solver_explain_trade": (c_int, [_POINTER, *_STATE, _POINTER, _POINTER, _POINTER, _POINTER, _POINTER]),
    "sc_solver_batch": (c_int, [_POINTER, c_size_t, _POINTER, _POINTER, c_size_t, _POINTER, _POINTER, _POINTER]),
    "sc_solver_audit": (c_int, [_POINTER, *_STATE, _POINTER, _POINTER, _POINTER, _POINTER, _POINTER]),
    "sc_solver_swap": (c_int, [_POINTER, c_char_p]),
    "sc_solver_swap_separable": (c_int, [_POINTER, _POINTER, *_STATE, _POINTER]),
    "sc_solver_swap_linear": (c_int, [_POINTER, _POINTER, *_STATE, _POINTER]),
    "sc_solver_try_reset": (c_int, [_POINTER]),
    "sc_solver_cancel": (None, [_POINTER]),
    "sc_solver_cancel_thread": (None, [_POINTER, c_size_t]),
    "sc_solver_set_timeout": (c_int, [_POINTER, c_double]),
    "sc_solver_summary": (c_int, [_POINTER, _POINTER]),
    "sc_solver_result": (c_int, [_POINTER, c_int, _POINTER, c_size_t]),
    "sc_solver_accuracy": (c_int, [_POINTER, _POINTER]),
    "sc_solver_lost_to_limits": (c_int, [_POINTER, _POINTER]),
    "sc_solver_expansion_error": (c_double, [_POINTER]),
    "sc_solver_asset_count": (c_size_t, [_POINTER]),
    "sc_solver_asset_name": (c_char_p, [_POINTER, c_size_t]),
    "sc_solver_problem_warning": (c_char_p, [_POINTER, c_size_t]),
    "sc_solver_provider": (c_char_p, [_POINTER]),
    "sc_feed_create": (c_int, [_POINTER, _POINTER]),
    "sc_feed_update": (c_int, [_POINTER, *_UPDATE, _POINTER]),
    "sc_feed_trade": (c_int, [_POINTER, *_UPDATE, _POINTER, _POINTER, c_double, _POINTER]),
    "sc_feed_trade_with_inputs": (c_int, [_POINTER, *_UPDATE, _POINTER, _POINTER, _POINTER, _POINTER]),
    "sc_feed_destroy": (None, [_POINTER]),
    "sc_fit": (c_int, [_POINTER, c_char_p, _POINTER, _POINTER]),
    "sc_backtest_with_tables": (c_int, [_POINTER, _POINTER, _POINTER, c_size_t, c_char_p, _POINTER, _POINTER, _POINTER]),
    "sc_plot": (c_int, [c_char_p, c_char_p, _POINTER, _POINTER]),
    "sc_simulate": (c_int, [c_char_p, c_char_p, _POINTER, _POINTER]),
    "sc_bench": (c_int, [c_char_p, c_char_p, _POINTER, _POINTER]),
    "sc_read_state": (c_int, [c_char_p, c_char_p, _POINTER, _POINTER]),
    "sc_solver_check_prices": (c_int, [_POINTER, c_double, _POINTER, c_size_t, _POINTER]),
    "sc_info": (c_int, [_POINTER]),
    "sc_text_free": (None, [_POINTER]),
    "sc_cancellation_create": (c_int, [_POINTER]),
    "sc_cancellation_request": (None, [_POINTER]),
    "sc_cancellation_destroy": (None, [_POINTER]),
    "sc_last_error": (c_char_p, []),
    "sc_last_error_field": (c_char_p, []),
    "sc_last_error_asset": (c_char_p, []),
    "sc_collect": (c_size_t, []),
    "sc_instruction_set": (c_char_p, []),
}


class Library:
    """The functions of one build, as attributes. ctypes releases the GIL for each call."""

    def __init__(self, path: str) -> None:
        self._functions = ctypes.CDLL(path)

    def __getattr__(self, name: str) -> Any:
        # Declaring each at its first use lets an older build serve the calls that it has.
        function = getattr(self._functions, name)
        function.restype, function.argtypes = _SIGNATURES[name]
        setattr(self, name, function)
        return function

    def check(self, code: int) -> None:
        if code:
            raise self.error(code)

    def error(self, code: int) -> SolverError:
        """This thread's last failure. An older build does not say what it is about."""
        has_subject = code < 0 and hasattr(self._functions, "sc_last_error_field")
        subject = (self.sc_last_error_field(), self.sc_last_error_asset()) if has_subject else ()
        return library_error(code, *(text.decode(errors="replace") for text in (self.sc_last_error(), *subject)))


class Handle:
    """A pointer that the library made. It is destroyed with its last reference, and so never under a call on another thread."""

    def __init__(self, library: Library, kind: str, *arguments: object) -> None:
        self._as_parameter_ = c_void_p()
        self._destroy = getattr(library, f"{kind}_destroy")
        library.check(getattr(library, f"{kind}_create")(*arguments, ctypes.byref(self._as_parameter_)))

    def __del__(self) -> None:
        if self._as_parameter_:
            self._destroy(self._as_parameter_)


def c_text(text: str, argument: str) -> bytes:
    if "\0" in text:
        raise bad_input(f"{argument} holds a null character")
    return text.encode(errors="replace")


@functools.cache
def load(path: str | None = None) -> Library:
    """The library at a path. By default that of SEMICLASSICAL_LIBRARY, or the wheel's own, or one that the system's loader finds."""
    if path is not None:
        return Library(path)
    if named := os.environ.get("SEMICLASSICAL_LIBRARY"):
        return load(named)
    return load(str(_BUNDLED / _build_name() / _FILE) if _BUNDLED.is_dir() else _FILE)


def instruction_set() -> str:
    """What the build in use computes with: "avx512", "avx2" or "neon"."""
    return str(load().sc_instruction_set().decode())


def collect() -> int:
    """Collects the library's garbage now, so that the pause falls where the caller chooses. Returns the bytes made since the last call."""
    return int(load().sc_collect())


def _build_name() -> str:
    """A processor older than v3 gets that build too, whose every call then says what is lacking."""
    if platform.machine() == "aarch64":
        return "arm64"
    return "v4" if _processor_flags() >= _V4_FLAGS else "v3"


def _processor_flags() -> set[str]:
    try:
        with open("/proc/cpuinfo", encoding="ascii", errors="replace") as lines:
            return next((set(line.split()) for line in lines if line.startswith("flags")), set())
    except OSError:
        return set()
