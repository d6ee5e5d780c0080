"""Calls the functions of semiclassical_research.h, which return texts and can be cancelled."""
from __future__ import annotations

import ctypes
from collections.abc import Mapping, Sequence
from typing import Any

from . import _library, _options
from ._interrupts import interruptible
from ._library import Handle, c_text


def run(
    function: str, inputs: Sequence[object], options: Mapping[str, Any], result: ctypes.Structure, *more_texts: ctypes.c_void_p
) -> list[str]:
    """The texts of the result, in the struct's order, and then any that the function writes beside it. The options are by key."""
    library = _library.load()
    options_json = c_text(_options.to_json(_options.place({}, options)), "an option")
    outputs = [ctypes.byref(output) for output in (result, *more_texts)]
    cancellations: list[Handle] = []

    def call() -> int:
        # A request to cancel lasts, so a call that is made again needs a new one.
        cancellations.append(Handle(library, "sc_cancellation"))
        return int(getattr(library, function)(*inputs, options_json, cancellations[-1], *outputs))

    def cancel() -> None:
        for cancellation in cancellations[-1:]:
            library.sc_cancellation_request(cancellation)

    try:
        library.check(interruptible(call, cancel))
    finally:
        texts = take_texts(result, *more_texts)
    return texts


def take_texts(result: ctypes.Structure, *more_texts: ctypes.c_void_p) -> list[str]:
    """Copies and frees them. One that was not written is empty."""
    pointers = [getattr(result, field[0]) for field in result._fields_] + [text.value for text in more_texts]
    try:
        return [ctypes.string_at(pointer).decode() if pointer else "" for pointer in pointers]
    finally:
        for pointer in pointers:
            _library.load().sc_text_free(pointer)
