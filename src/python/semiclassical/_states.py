"""Fresh prices and holdings: read from files as the command reads them, and checked against the model."""
from __future__ import annotations

import ctypes
import json
import os
from collections.abc import Mapping
from typing import Any

from . import _calls, _options, _structs, _table
from ._documents import Document
from ._errors import bad_input
from ._labels import Array
from ._library import c_text
from ._reports import warn_of_some
from ._session import Session

#: The key of each argument that may be a file's path, in a problem's state and in the options of sc_read_state.
_KEYS = {"prices": "prices", "held": "holdings"}


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def split_files(changes: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The changes that name a file or say how to read one, and the others."""
    files = {name: value for name, value in changes.items() if name in _table.STATE_FILES or (name in _KEYS and is_path(value))}
    if files and not files.keys() & _KEYS.keys():
        raise bad_input(f"{next(iter(files))} says how to read a file, but neither prices nor held is a path")
    return files, {name: value for name, value in changes.items() if name not in files}


def read_files(document: Document, files: Mapping[str, Any], freezes_missing: bool) -> Document:
    """The problem, with the state that the files give."""
    paths = {key: os.fspath(files[name]) for name, key in _KEYS.items() if name in files}
    for path in paths.values():
        os.stat(path)

    reading = _options.keyed({name: value for name, value in files.items() if name not in _KEYS}, _table.STATE_FILES, "replace")
    options = {**reading, **paths, "freezeMissing": freezes_missing}
    report_json, *_ = _calls.run("sc_read_state", [c_text(_options.to_json(document), "the problem")], options, _structs.Report())
    state = json.loads(report_json)
    warn_of_some(state["warnings"], "the files")
    return _options.place(document, {f"state.{key}": state[key] or None for key in (*paths, "frozen")})


def check_prices(session: Session, time: float, prices: Array) -> None:
    """Warns of each that the model makes all but impossible, given the prices of the session's problem."""
    result = _structs.Report()
    library = session.library
    library.check(library.sc_solver_check_prices(session.handle, time, prices.ctypes.data, prices.size, ctypes.byref(result)))
    warn_of_some(json.loads(_calls.take_texts(result)[0])["warnings"], "these prices")
