"""Matches what the caller gives to the assets, by name, and puts their names on results. pandas is optional."""
from __future__ import annotations

import collections
import functools
import importlib
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import bad_input

if TYPE_CHECKING:
    from pandas import DataFrame, Series

Array: TypeAlias = NDArray[np.float64]

#: One number for each asset: a Series or mapping by name, or an array in the assets' order.
ByAsset: TypeAlias = Union["Series", Mapping[str, float], ArrayLike]

#: A column for each asset: a DataFrame or mapping by name, or a matrix in the assets' order.
Table: TypeAlias = Union["DataFrame", Mapping[str, ArrayLike], ArrayLike]

_MOST_NAMES_SHOWN = 5


@functools.cache
def optional_pandas() -> Any:
    """The pandas module, or None where it is not installed."""
    try:
        return importlib.import_module("pandas")
    except ImportError:
        return None


def is_series(values: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(values, pandas.Series)


def is_frame(values: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(values, pandas.DataFrame)


def labels_of(values: Any) -> list[str] | None:
    """The keys, index or columns, as text. None for a plain array."""
    if type(values) is np.ndarray:
        return None
    if is_series(values):
        return [str(label) for label in values.index]
    if isinstance(values, Mapping):
        return [str(label) for label in values]
    if hasattr(values, "columns"):
        return [str(label) for label in values.columns]
    return None


def numbers(values: Any, argument: str) -> Array:
    """The values as contiguous doubles, NaN where missing. An array that is so already is not copied."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        return np.ascontiguousarray(values)
    try:
        plain = _without_labels(values)
        if plain.dtype.kind in "cmMV":
            raise TypeError(f"they are of type {plain.dtype}")
        return np.ascontiguousarray(plain, dtype=np.float64)
    except (TypeError, ValueError) as fault:
        raise bad_input(f"{argument} must hold real numbers: {fault}") from None


def _without_labels(values: Any) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray):
        return np.where(values.mask, np.nan, values.data)
    if isinstance(values, Mapping):
        return np.asarray(list(values.values())).T
    plain = np.asarray(values)
    if plain.dtype == object and (is_series(values) or is_frame(values)):
        return np.where(values.isna(), np.nan, plain)
    return plain


def check_unique(labels: Iterable[str], argument: str) -> None:
    repeated = [label for label, count in collections.Counter(labels).items() if count > 1]
    if repeated:
        raise bad_input(f"{argument} names {quote(repeated)} more than once")


def quote(names: Sequence[str]) -> str:
    shown = ", ".join(f"'{name}'" for name in names[:_MOST_NAMES_SHOWN])
    hidden = len(names) - _MOST_NAMES_SHOWN
    return f"{shown} and {hidden} more" if hidden > 0 else shown


class Assets:
    """A model's names, in its order."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self.places = {name: place for place, name in enumerate(self.names)}

    def __len__(self) -> int:
        return len(self.names)

    def vector(self, values: Any, argument: str, zero_if_absent: Collection[str] = ()) -> Array:
        """One number for each asset, in order. A frame of one row counts as that row."""
        labels = labels_of(values)
        given = numbers(values, argument)
        expected = len(self.names if labels is None else labels)
        if given.size != expected:
            raise bad_input(f"{argument} must have one number for each of {expected} assets, but has the shape {given.shape}")
        if labels is None:
            return self._from_rows(values, given, argument)

        absent = [name for name in zero_if_absent if name not in labels]
        padded = np.append(given, np.zeros(len(absent))) if absent else given.ravel()
        return self._in_order(padded, labels + absent, argument)

    def columns(self, values: Any, argument: str) -> Array:
        """A matrix with a column for each asset, in order."""
        if _is_list_of_labelled(values):
            return np.array([self.vector(row, argument).ravel() for row in values])

        labels = labels_of(values)
        given = numbers(values, argument)
        if given.ndim != 2 or (labels is None and given.shape[1] != len(self)):
            raise bad_input(f"{argument} must be a table with a column for each of {len(self)} assets, but has the shape {given.shape}")
        return given if labels is None else self._in_order(given, labels, argument)

    def square(self, values: Any, argument: str) -> Array:
        """A matrix with a row and a column for each asset. A frame is matched both ways."""
        matrix = self.columns(values, argument)
        if is_frame(values):
            return self._in_order(matrix.T, [str(label) for label in values.index], f"the index of {argument}").T
        if len(matrix) != len(self):
            raise bad_input(f"{argument} must have {len(self)} rows, but has {len(matrix)}")
        return matrix

    def place_of(self, name: str) -> int:
        if name not in self.places:
            raise bad_input(f"'{name}' is not an asset of the model, which has {quote(self.names)}")
        return self.places[name]

    def series(self, values: Array, name: str) -> Series:
        """The values by name. They stay an array where pandas is not installed."""
        pandas = optional_pandas()
        return values if pandas is None else pandas.Series(values, index=self.index(), name=name, copy=False)

    def frame(self, values: Array, rows: Any) -> DataFrame:
        pandas = optional_pandas()
        return values if pandas is None else pandas.DataFrame(values, index=rows, columns=self.index(), copy=False)

    def index(self) -> Any:
        # Each result gets its own view, since an index can be renamed in place.
        return self._index.view()

    @functools.cached_property
    def _index(self) -> Any:
        return optional_pandas().Index(self.names, name="asset")

    def _from_rows(self, values: Any, given: Array, argument: str) -> Array:
        """A list that holds one labelled row must not lose its labels."""
        return self.vector(values[0], argument) if _is_list_of_labelled(values) else given

    def _in_order(self, values: Array, labels: list[str], argument: str) -> Array:
        """Reorders the last axis, whose labels these are."""
        if labels == self.names:
            return values

        check_unique(labels, argument)
        found = {label: place for place, label in enumerate(labels)}
        unknown = [label for label in labels if label not in self.places]
        missing = [name for name in self.names if name not in found]
        faults = []
        if unknown:
            faults.append(f"names {quote(unknown)}, which the model does not have")
        if missing:
            faults.append(f"has no value for {quote(missing)}")
        if faults:
            raise bad_input(f"{argument} {', and '.join(faults)}")
        return np.take(values, [found[name] for name in self.names], axis=-1)


def _is_list_of_labelled(values: object) -> bool:
    if not isinstance(values, (list, tuple)):
        return False
    return any(not isinstance(row, float) and labels_of(row) is not None for row in values)
