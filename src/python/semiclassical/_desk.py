"""Turns a desk's own tables into what the library reads: risk models by name, and forecasts and volumes by date."""
from __future__ import annotations

import ctypes
import os
from collections.abc import Mapping
from typing import Any

from . import _prices, _structs
from ._errors import bad_input
from ._labels import check_unique, is_frame, is_series
from ._library import c_text
from ._options import Options


class Tables:
    """Takes the DataFrames out of some options. A table by date stays in memory, and its name takes its place."""

    def __init__(self) -> None:
        self._structs: dict[str, _structs.Prices] = {}

    def take_from(self, given: Mapping[str, Any], options: Options) -> dict[str, Any]:
        """The options, with each table in JSON's own types."""
        return {
            keyword: self._in_form(value, options[keyword].kind, keyword) if keyword in options and value is not None else value
            for keyword, value in given.items()
        }

    def arguments(self) -> tuple[Any, Any, int]:
        """The names, tables and count of sc_backtest_with_tables. They last as long as this object does."""
        count = len(self._structs)
        names = (ctypes.c_char_p * count)(*(c_text(name, "a forecast's name") for name in self._structs))
        return names, (ctypes.c_void_p * count)(*map(ctypes.addressof, self._structs.values())), count

    def _in_form(self, value: Any, kind: str, keyword: str) -> Any:
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if kind == "table":
            return _by_name(value, keyword)
        if kind == "dated table":
            return self._source(value, keyword)
        if kind == "dated tables":
            return self._sources(value, keyword)
        return value

    def _sources(self, value: Any, keyword: str) -> Any:
        """A path is named after its file, and a table after the keyword unless a mapping names it."""
        if isinstance(value, Mapping):
            return {str(name): self._source(table, f"{keyword}['{name}']") for name, table in value.items()}
        if isinstance(value, (list, tuple)):
            return [self._sources(table, f"{keyword} {place + 1}") for place, table in enumerate(value)]
        return os.fspath(value) if isinstance(value, (str, os.PathLike)) else {keyword: self._source(value, keyword)}

    def _source(self, table: Any, argument: str) -> str:
        if isinstance(table, (str, os.PathLike)):
            return str(os.fspath(table))
        self._structs[argument] = _prices.describe_table(table, argument)
        return argument


def _by_name(table: Any, argument: str) -> Any:
    """A DataFrame becomes an object of its rows. A Series is one already."""
    if not is_frame(table):
        return table.dropna() if is_series(table) else table
    if table.shape[1] > 1 and table.dtypes.iloc[0].kind not in "fiub":
        table = table.set_index(table.columns[0])
    if any(kind.kind not in "fiub" for kind in table.dtypes):
        raise bad_input(f"{argument} must have names in its index and its columns, and numbers in its cells")
    check_unique(map(str, table.index), argument)
    check_unique(map(str, table.columns), argument)
    return table.astype(float).to_dict(orient="index")
