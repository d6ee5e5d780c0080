"""Matches the parts of a factor risk model to the assets and to each other. A vendor's tables may cover more assets than a book has."""
from __future__ import annotations

import json
from typing import Any

from ._errors import bad_input
from ._labels import Array, Assets, check_unique, is_frame, labels_of, numbers, quote


def names_in(problem_json: str) -> list[str] | None:
    """The names of a problem file's factors, if it has any."""
    if '"factors"' not in problem_json or '"names"' not in problem_json:
        return None
    names: list[str] | None = json.loads(problem_json.lstrip("\ufeff"))["model"].get("factors", {}).get("names")
    return names or None


def exposure_rows(exposures: Any, assets: Assets, factors: list[str] | None) -> Array:
    """A row for each asset, and a column for each factor. A frame is matched by its index, and by its columns if the factors have names."""
    matrix = numbers(exposures, "exposures")
    if is_frame(exposures):
        matrix = matrix[_places([str(label) for label in exposures.index], assets.names, "the index of exposures")]
        return matrix if factors is None else Assets(factors).columns(dict(zip(labels_of(exposures) or (), matrix.T)), "exposures")
    if labels_of(exposures) is not None:
        raise bad_input("exposures must be a DataFrame or a matrix, with a row for each asset")
    if matrix.ndim != 2 or len(matrix) != len(assets):
        raise bad_input(f"exposures must have a row for each of {len(assets)} assets, but has the shape {matrix.shape}")
    return matrix


def covariance_matrix(covariance: Any, factors: list[str] | None, count: int | None) -> Array:
    """A frame is matched both ways to the factors' names, if they have any. The count is that of the exposures, if they are known."""
    order = factors or labels_of(covariance)
    matrix = numbers(covariance, "covariance") if order is None else Assets(order).square(covariance, "covariance")
    size = len(matrix) if count is None else count
    if matrix.shape != (size, size):
        raise bad_input(f"covariance must have a row and a column for each of {size} factors, but has the shape {matrix.shape}")
    return matrix


def specific_variances(variances: Any, assets: Assets) -> Array:
    labels = labels_of(variances)
    if labels is None or is_frame(variances):
        return assets.vector(variances, "specific_variance").ravel()
    return numbers(variances, "specific_variance")[_places(labels, assets.names, "specific_variance")]


def _places(labels: list[str], names: list[str], argument: str) -> list[int]:
    check_unique(labels, argument)
    places = {label: place for place, label in enumerate(labels)}
    missing = [name for name in names if name not in places]
    if missing:
        raise bad_input(f"{argument} has no value for {quote(missing)}")
    return [places[name] for name in names]
