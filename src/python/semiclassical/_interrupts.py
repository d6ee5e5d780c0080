"""Lets Ctrl-C stop a long call.

Python runs a signal's handler only between bytecodes of the main thread, which never come while that thread is in the library.
But it writes the signal's number to the wakeup file at once. One sleeping thread watches that file, and cancels the call.
"""
from __future__ import annotations

import contextlib
import os
import select
import signal
import threading
from collections.abc import Callable

from ._errors import CANCELLED

_NO_FILE = -1
_SECONDS_BETWEEN_CANCELS = 0.01


class _Call:
    """A call of the library on the main thread."""

    def __init__(self, cancel: Callable[[], object]) -> None:
        self.is_running = True
        self.was_interrupted = False

        #: The program's own wakeup file, once it has been replaced.
        self.program_files: list[int] = []
        self._cancel = cancel
        self._lock = threading.Lock()

    def cancel_until_done(self) -> None:
        """A cancel that comes just before the call begins is lost, so it is repeated."""
        pause = threading.Event()
        while self.is_running:
            with self._lock:
                if self.is_running:
                    self._cancel()
            pause.wait(_SECONDS_BETWEEN_CANCELS)

    def end(self) -> None:
        """Waits for a cancel that is under way, which might otherwise stop the next call."""
        with self._lock:
            self.is_running = False


class _Watcher:
    def __init__(self) -> None:
        self.reader, self.writer = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        self._lock = threading.RLock()
        self._call: _Call | None = None
        threading.Thread(target=self._watch, name="semiclassical interrupts", daemon=True).start()

    def run(self, function: Callable[[], int], call: _Call) -> int:
        # A handler may raise between any two bytecodes. Each of these changes the file, and notes that it did, inside one.
        replace = map(signal.set_wakeup_fd, [self.writer])
        restore = map(signal.set_wakeup_fd, call.program_files)
        outer_call = self._call
        try:
            try:
                self._call = call
                call.program_files.extend(replace)
                return function()
            finally:
                next(restore, None)
                self._end(call, outer_call)
        except BaseException:
            # The exception may have cut the lines above short, and they do no harm twice.
            next(restore, None)
            self._end(call, outer_call)
            raise

    def _end(self, call: _Call, outer_call: _Call | None) -> None:
        with self._lock:
            if self._forwards(call):
                self._take_signals(call)
            self._call = outer_call
        call.end()

    def _forwards(self, call: _Call) -> bool:
        return any(file not in (_NO_FILE, self.writer) for file in call.program_files)

    def _watch(self) -> None:
        poller = select.poll()
        poller.register(self.reader, select.POLLIN)
        while poller.poll():
            with self._lock:
                call = self._call
                numbers = self._take_signals(call)
            if signal.SIGINT in numbers and call is not None:
                call.was_interrupted = True

                # A living thread that has called the library would rule out a later fork, so this one leaves that to another.
                threading.Thread(target=call.cancel_until_done, daemon=True).start()

    def _take_signals(self, call: _Call | None) -> bytes:
        """Reads the signals' numbers, and passes them on to the program's own wakeup file, such as that of asyncio."""
        numbers = b""
        with contextlib.suppress(OSError):
            numbers = os.read(self.reader, select.PIPE_BUF)
            if call is not None and self._forwards(call):
                os.write(call.program_files[0], numbers)
        return numbers


_watcher: _Watcher | None = None


def interruptible(function: Callable[[], int], cancel: Callable[[], object]) -> int:
    """Returns the code of `function`, unless Ctrl-C comes first: then `cancel` stops it, and the signal's handler raises."""
    global _watcher
    if threading.current_thread() is not threading.main_thread():
        return function()

    _watcher = _watcher or _Watcher()
    while True:
        call = _Call(cancel)
        code = _watcher.run(function, call)

        # Still here after an interrupt, the program has a handler that chose to go on. The call is then made again.
        if not (code == CANCELLED and call.was_interrupted):
            return code


def _forget_watcher() -> None:
    """A forked child has the parent's pipe, but not its thread."""
    global _watcher
    if _watcher is not None:
        os.close(_watcher.reader)
        os.close(_watcher.writer)
        _watcher = None


os.register_at_fork(after_in_child=_forget_watcher)
