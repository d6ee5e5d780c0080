"""Matches what the caller gives to the assets, by name, and puts their names on results. pandas is optional."""
from __future__ import annotations

import collections
import copy
import functools
import importlib
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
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


def own_labels(values: Any) -> list[Hashable] | None:
    """The keys, index or columns, as they are. None for a plain array."""
    if type(values) is np.ndarray:
        return None
    if is_series(values):
        return list(values.index)
    if isinstance(values, Mapping):
        return list(values)
    if _is_arrow(values):
        return list(values.column_names)
    return list(values.columns) if hasattr(values, "columns") else None


def labels_of(values: Any) -> list[str] | None:
    """The same, as the text by which they are matched to the assets."""
    labels = own_labels(values)
    return None if labels is None else [str(label) for label in labels]


def as_table(values: Any, argument: str) -> Any:
    """A DataFrame for a dict of labelled columns, whose rows are matched by label, or for a pyarrow.Table. All else is left as it is."""
    if _is_arrow(values):
        if optional_pandas() is not None and hasattr(values, "to_pandas"):
            return values.to_pandas()
        check_unique(values.column_names, argument)
        return {name: np.asarray(values.column(name)) for name in values.column_names}
    if isinstance(values, Mapping) and any(is_series(column) or isinstance(column, Mapping) for column in values.values()):
        return _joined(values, argument)
    return values


def _is_arrow(values: object) -> bool:
    # The type is asked, since a Series or DataFrame has an attribute for each label.
    return hasattr(values, "column_names") and hasattr(type(values), "column")


def _joined(columns: Mapping[Any, Any], argument: str) -> Any:
    """The rows come in the order in which they first appear. A column is NaN in those that it lacks."""
    pandas = optional_pandas()
    if pandas is None:
        raise bad_input(f"{argument} needs pandas to match the rows of its columns")

    given = {name: pandas.Series(column) if isinstance(column, Mapping) else column for name, column in columns.items()}
    first, *others = (column.index for column in given.values() if is_series(column))
    if all(index.equals(first) for index in others):
        rows = first
    elif all(column.index.is_unique if is_series(column) else np.ndim(column) == 0 for column in given.values()):
        rows = first.append(others).unique()
    else:
        raise bad_input(f"the columns of {argument} have different rows, so each must be a Series with no label repeated")

    try:
        return pandas.DataFrame(given, index=rows)
    except (TypeError, ValueError) as fault:
        raise bad_input(f"the columns of {argument} do not fit together: {fault}") from None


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
    """A model's names, in its order, and the labels that results give them: the caller's own, such as integers, where those are known."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self.places = {name: place for place, name in enumerate(self.names)}
        self.labels: list[Hashable] = list(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def labelled(self, labels: Iterable[Hashable] | None) -> Assets:
        """The same assets, under those of these labels that name one. If all are integers, so are any others that can be."""
        given = {str(label): label for label in labels or () if str(label) in self.places}
        is_numbered = bool(given) and all(isinstance(label, (int, np.integer)) for label in given.values())
        others = (_number_or_name(name) for name in self.names) if is_numbered else self.labels
        chosen = [given.get(name, other) for name, other in zip(self.names, others)]
        if chosen == self.labels:
            return self
        assets = copy.copy(self)
        assets.labels = chosen
        vars(assets).pop("_index", None)
        return assets

    def like(self, values: Any) -> Assets:
        """The same assets, under the labels of a call's argument, so that its result lines up with that."""
        return self.labelled(own_labels(values))

    def prices(self, values: Any) -> Array:
        """As `vector`, but prices of other assets are passed over, and of a table by date the last row counts."""
        if type(values) is not np.ndarray:
            values = self.without_others(as_table(values, "prices"))
            if is_frame(values) and len(values) > 1 and values.index.dtype.kind == "M":
                values = values.iloc[values.index.argmax()]
        return self.vector(values, "prices")

    def price_rows(self, values: Any) -> Array:
        """As `columns`, but prices of other assets are passed over."""
        if _is_list_of_labelled(values):
            return np.array([self.prices(row).ravel() for row in values])
        return self.columns(self.without_others(values), "prices")

    def held(self, values: Any) -> Array:
        """As `vector`, but an asset that is not named is not held. Another asset may be named only with 0."""
        labels = labels_of(values)
        if labels is None or labels == self.names:
            return self.vector(values, "held")

        check_unique(labels, "held")
        units = dict(zip(labels, self._one_each(as_table(values, "held"), "held", len(labels)).ravel()))
        unknown = [label for label, held in units.items() if label not in self.places and held != 0]
        if unknown:
            raise bad_input(f"held names {quote(unknown)}, which the model does not have")
        return np.array([units.get(name, 0) for name in self.names], dtype=np.float64)

    def vector(self, values: Any, argument: str) -> Array:
        """One number for each asset, in order. A frame of one row counts as that row."""
        labels = labels_of(values)
        given = self._one_each(values, argument, len(self.names if labels is None else labels))
        return self._from_rows(values, given, argument) if labels is None else self._in_order(given.ravel(), labels, argument)

    def columns(self, values: Any, argument: str) -> Array:
        """A matrix with a column for each asset, in order."""
        if _is_list_of_labelled(values):
            return np.array([self.vector(row, argument).ravel() for row in values])

        values = as_table(values, argument)
        labels = labels_of(values)
        given = numbers(values, argument)
        if given.ndim != 2 or (labels is None and given.shape[1] != len(self)):
            raise bad_input(f"{argument} must be a table with a column for each of {len(self)} assets, but has the shape {given.shape}")
        return given if labels is None else self._in_order(given, labels, argument)

    def square(self, values: Any, argument: str) -> Array:
        """A matrix with a row and a column for each asset. A frame, or a dict of labelled columns, is matched both ways."""
        values = as_table(values, argument)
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
        return optional_pandas().Index(self.labels, name="asset", tupleize_cols=False)

    def without_others(self, values: Any) -> Any:
        """Where an asset is missing the others are kept, for the error to name, since one may be a misspelling of it."""
        labels = labels_of(values)
        if labels is None or len(labels) == len(self) or not self.places.keys() <= set(labels):
            return values
        is_asset = [label in self.places for label in labels]
        if isinstance(values, Mapping):
            return {key: values[key] for key, is_kept in zip(values, is_asset) if is_kept}
        if is_series(values):
            return values[is_asset]
        return values.loc[:, is_asset] if is_frame(values) else values

    @staticmethod
    def _one_each(values: Any, argument: str, count: int) -> Array:
        given = numbers(values, argument)
        if given.size != count:
            raise bad_input(f"{argument} must have one number for each of {count} assets, but has the shape {given.shape}")
        return given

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


def _number_or_name(name: str) -> Hashable:
    return int(name) if name.isdecimal() and str(int(name)) == name else name


def _is_list_of_labelled(values: object) -> bool:
    if not isinstance(values, (list, tuple)):
        return False
    return any(not isinstance(row, float) and labels_of(row) is not None for row in values)
