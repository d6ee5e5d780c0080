"""Turns a history of prices into an sc_prices."""
from __future__ import annotations

import ctypes
import datetime
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._dates import Clock, nanoseconds
from ._errors import bad_input
from ._files import FilePath
from ._labels import Table, as_table, check_unique, is_frame, is_series, numbers, own_labels
from ._library import c_text

#: A DataFrame or Series by date, a pyarrow.Table, a matrix, or one or more price files.
History: TypeAlias = Union[Table, FilePath, Sequence[FilePath]]


@dataclass(frozen=True)
class Source:
    """Prices for the library, and what results need in order to line up with them. The struct keeps alive the arrays that it points to."""

    struct: _structs.Prices
    labels: Sequence[Hashable] = ()
    clock: Clock = Clock()


def describe(prices: History, dates: ArrayLike | None, names: Iterable[str] | None) -> Source:
    paths = _paths(prices)
    if paths is None:
        return _in_memory(prices, dates, names)
    if dates is not None or names is not None:
        raise bad_input("dates and names are for a matrix; a file has its own")
    for path in paths:
        os.stat(path)
    return Source(_structs.Prices(paths=_texts(paths, "a path"), path_count=len(paths)))


def describe_table(table: Any, argument: str) -> _structs.Prices:
    """The same for a DataFrame or Series of other numbers by date."""
    table = as_table(table, argument)
    if not (is_frame(table) or is_series(table)):
        raise bad_input(f"{argument} must be a DataFrame with a row for each date and a column for each asset, or a file's path")
    return _in_memory(table, dates=None, names=None, argument=argument).struct


def _paths(prices: object) -> list[str] | None:
    items = prices if isinstance(prices, (list, tuple)) else [prices]
    return [os.fspath(item) for item in items] if items and all(isinstance(item, (str, os.PathLike)) for item in items) else None


def _in_memory(prices: Any, dates: ArrayLike | None, names: Iterable[str] | None, argument: str = "prices") -> Source:
    prices = as_table(prices, argument)
    if isinstance(prices, Mapping) and dates is None:
        prices, dates = _split_columns(prices)
    if is_series(prices):
        prices = prices.to_frame("asset" if prices.name is None else prices.name)
    if is_frame(prices):
        prices, dates = _split_frame(prices, dates, argument)
        _check_columns(prices, argument)

    values = numbers(prices, argument)
    if values.ndim == 1:
        values = values.reshape(-1, 1)
    labels = _names(prices, names, values.shape[-1], argument)
    moments, clock = nanoseconds(dates)
    if values.shape != (len(moments), len(labels)):
        raise bad_input(f"{argument} has the shape {values.shape}, but there are {len(moments)} dates and {len(labels)} names")

    struct = _structs.Prices(
        names=_texts([str(label) for label in labels], "a name"),
        name_count=len(labels),
        dates=moments.ctypes.data,
        date_count=len(moments),
        values=values.ctypes.data,
    )
    struct.arrays = (moments, values)
    return Source(struct, labels, clock)


def _holds_dates(label: Hashable, column: Any) -> bool:
    kind = column.dtype.kind if is_series(column) else np.asarray(column).dtype.kind
    return kind == "M" or str(label).lower() == "date" or (kind == "O" and isinstance(next(iter(column), None), datetime.date))


def _split_columns(columns: Mapping[Any, Any]) -> tuple[Mapping[Any, Any], Any]:
    """The prices, and the one column that holds dates if there is one."""
    dated = [label for label, column in columns.items() if _holds_dates(label, column)]
    if len(dated) != 1:
        return columns, None
    return {label: column for label, column in columns.items() if label not in dated}, columns[dated[0]]


def _split_frame(frame: Any, dates: ArrayLike | None, argument: str) -> tuple[Any, Any]:
    """The prices, and their dates: those given, or the index, or else the one column that holds dates."""
    if frame.columns.nlevels > 1:
        raise bad_input(f"the columns of {argument} have several levels; select one field, as in {argument}['Close']")
    if dates is not None:
        return frame, dates

    date_columns = [label for label, column in frame.items() if _holds_dates(label, column)]
    if frame.index.dtype.kind in "iu" and len(date_columns) == 1:
        frame = frame.set_index(date_columns[0])
    return frame, frame.index


def _check_columns(frame: Any, argument: str) -> None:
    """Names a column that holds something other than numbers."""
    for place, kind in enumerate(frame.dtypes):
        if kind.kind not in "fiu":
            numbers(frame.iloc[:, place], f"the column '{frame.columns[place]}' of {argument}")


def _names(prices: Any, names: Iterable[str] | None, count: int, argument: str) -> Sequence[Hashable]:
    labels: Sequence[Hashable] | None = own_labels(prices)
    if labels is not None and names is not None:
        raise bad_input("names are for a matrix; to choose among labelled columns, give assets")
    if labels is None:
        labels = [f"x{place + 1}" for place in range(count)] if names is None else list(names)
    if not labels:
        raise bad_input(f"{argument} has no column of an asset")
    check_unique(map(str, labels), argument)
    return labels


def _texts(texts: Sequence[str], argument: str) -> ctypes.Array[ctypes.c_char_p]:
    return (ctypes.c_char_p * len(texts))(*(c_text(text, argument) for text in texts))
