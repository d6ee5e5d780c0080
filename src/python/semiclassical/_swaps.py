"""New parameters for a running solver, as the C library's structs of arrays."""
from __future__ import annotations

from typing import Any

import numpy as np

from . import _factors, _structs
from ._errors import bad_input
from ._labels import Array, Assets, labels_of

_BY_ASSET = ("drift", "speed", "level", "volatility", "elasticity", "intercept")
_SQUARE = ("correlation", "reversion", "covariance")


class Parameters:
    """A struct, with the arrays that it points to, and the names that the factors will have."""

    def __init__(self, kind: type[Any], arrays: dict[str, Array], factors: list[str] | None = None, **counts: int) -> None:
        self._arrays = {name: np.ascontiguousarray(array) for name, array in arrays.items()}
        self.struct = kind(**{name: array.ctypes.data for name, array in self._arrays.items()}, **counts)
        self.factors = factors


def linear(assets: Assets, **given: Any) -> Parameters:
    return Parameters(_structs.LinearParameters, _match(assets, given))


def separable(
    assets: Assets, factors: list[str] | None, exposures: Any, covariance: Any, specific_variance: Any, **given: Any
) -> Parameters:
    """`factors` names the model's factors so far, if they have names."""
    arrays = _match(assets, given)
    if specific_variance is not None:
        arrays["specific_variance"] = _factors.specific_variances(specific_variance, assets)

    count = None
    order = factors
    if exposures is not None:
        count = np.shape(exposures)[-1] if np.ndim(exposures) == 2 else None
        if count == 0:
            raise bad_input("exposures must have a column for each factor, but has none")
        # The library keeps the factors' names for as long as their number stays.
        factors = factors if factors is not None and len(factors) == count else None
        order = factors or labels_of(exposures)
        arrays["exposures"] = _factors.exposure_rows(exposures, assets, order)
    if covariance is not None:
        arrays["covariance"] = _factors.covariance_matrix(covariance, order, count)
        count = len(arrays["covariance"])
        if count == 0:
            raise bad_input("covariance must have a row for each factor, but has none")
    return Parameters(_structs.SeparableParameters, arrays, None if "correlation" in arrays else factors, factor_count=count or 0)


def _match(assets: Assets, given: dict[str, Any]) -> dict[str, Array]:
    arrays = {name: assets.vector(given[name], name) for name in _BY_ASSET if given.get(name) is not None}
    return arrays | {name: assets.square(given[name], name) for name in _SQUARE if given.get(name) is not None}
