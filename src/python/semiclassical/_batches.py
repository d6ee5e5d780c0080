"""Solves a table of states."""
from __future__ import annotations

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._errors import CANCELLED, TIMED_OUT, bad_input, warn
from ._labels import Array, Table, as_table, is_frame, is_series, labels_of, numbers
from ._session import Session, output

Errors: TypeAlias = Literal["raise", "nan"]


def solve_batch(session: Session, times: ArrayLike, prices: Table, wealths: ArrayLike, errors: Errors, out: Array | None) -> Any:
    if errors not in ("raise", "nan"):
        raise bad_input(f"errors must be 'raise' or 'nan', not {errors!r}")

    prices = as_table(prices, "prices")
    matrix = session.assets.price_rows(prices)
    rows = getattr(prices, "index") if is_frame(prices) else None
    holdings = output(out, matrix.shape)
    if np.may_share_memory(holdings, matrix):
        raise bad_input("out must not overlap the prices")

    states = len(matrix)
    codes, failure = session.batch(_by_row(times, rows, states, "time"), matrix, _by_row(wealths, rows, states, "wealth"), holdings)
    if failure is not None:
        failed = np.flatnonzero(codes)
        message = str(failure) if rows is None else f"{failure} (the row labelled {rows[failed[0]]})"
        if errors == "raise" or np.isin(codes, (CANCELLED, TIMED_OUT)).any():
            failure.args = (message,)
            raise failure
        holdings[failed] = np.nan
        warn(f"{len(failed)} of {states} states have no holdings; the first is {message}")

    return holdings if labels_of(prices) is None else session.assets.like(prices).frame(holdings, rows)


def _by_row(values: Any, rows: Any, states: int, argument: str) -> Array:
    """One number for all the states, or one for each. A Series is matched to a frame's rows by label."""
    if is_series(values) and rows is not None and not values.index.equals(rows):
        is_reordering = values.index.is_unique and len(values) == states and rows.isin(values.index).all()
        if not is_reordering:
            raise bad_input(f"the index of {argument} must have the same labels as that of the prices")
        values = values.loc[rows]

    given = numbers(values, argument)
    if np.ndim(values) == 0:
        return np.full(states, given[0])
    if given.shape != (states,):
        raise bad_input(f"{argument} must be one number, or one for each of {states} states, but has the shape {given.shape}")
    return given
