"""Reads the dates of a history of prices."""
from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import bad_input
from ._labels import is_series, optional_pandas

Dates = NDArray[np.datetime64]

# What nanoseconds can count.
_EARLIEST = np.datetime64("1678-01-01")
_LATEST = np.datetime64("2262-01-01")

_TIME_WITH_ZONE = re.compile(r"(?P<local>.*:[\d.]+)(Z|(?P<sign>[+-])(?P<hours>\d\d):?(?P<minutes>\d\d))")


@dataclass(frozen=True, eq=False)
class Clock:
    """The caller's DatetimeIndex, if there was one, and the day of each of its dates as the library was given them."""

    stamps: Any = None
    days: Dates | None = None

    def restore(self, dates: Any) -> Any:
        """Gives the library's DatetimeIndex its zone back. A row that stands for a whole day gets that day's last stamp."""
        if self.stamps is None:
            return dates
        if dates.unique().normalize().is_unique:
            last_of_day = optional_pandas().Series(self.stamps, index=self.days).sort_values().groupby(level=0).last()
            return optional_pandas().DatetimeIndex(last_of_day.loc[dates.normalize()], name=dates.name)
        return dates if self.stamps.tz is None else dates.tz_localize("UTC").tz_convert(self.stamps.tz)


def nanoseconds(dates: Any) -> tuple[NDArray[np.int64], Clock]:
    """Since the start of 1970. As in a price file, one price a day keeps its local date, and finer prices are taken in UTC."""
    if dates is None:
        raise bad_input("a matrix of prices needs its dates")

    dates = optional_pandas().Index(dates) if is_series(dates) else dates
    local, universal = _local_and_universal(dates)
    days = local.astype("datetime64[D]")
    unusable = np.flatnonzero(~((days >= _EARLIEST) & (days < _LATEST)))
    if unusable.size > 0:
        raise bad_input(f"the date of row {unusable[0]} is {local[unusable[0]]}; dates must be from {_EARLIEST} to {_LATEST}")

    moments = local if universal is None or len(np.unique(days)) == len(days) else universal
    clock = Clock(dates, moments.astype("datetime64[D]").astype("datetime64[ns]")) if hasattr(dates, "tz") else Clock()
    return np.ascontiguousarray(moments.astype("datetime64[ns]", copy=False)).view(np.int64), clock


def _local_and_universal(dates: Any) -> tuple[Dates, Dates | None]:
    """The second is None for dates with no zone."""
    if hasattr(dates, "to_timestamp"):
        dates = dates.to_timestamp()
    if getattr(dates, "tz", None) is not None:
        return np.asarray(dates.tz_localize(None)), np.asarray(dates.tz_convert(None))

    given = np.asarray(dates)
    if given.ndim != 1 or (given.size > 0 and given.dtype.kind not in "MOSU"):
        raise bad_input(f"the dates of the prices must be a list of dates, not of {given.dtype}; a DataFrame's are its index")
    return (given, None) if given.dtype.kind == "M" else _parse(given.astype(str).tolist())


def _parse(texts: list[str]) -> tuple[Dates, Dates | None]:
    """Only the ISO order is read, since 01/02/2024 has two meanings."""
    zones = [_TIME_WITH_ZONE.fullmatch(text) for text in texts]
    try:
        local = np.array([zone["local"] if zone else text for text, zone in zip(texts, zones)], dtype="datetime64")
    except ValueError as fault:
        raise bad_input(f"the dates of the prices must be dates, or text such as 2024-01-31: {fault}") from None

    if not any(zones):
        return local, None
    return local, local - np.array([_minutes_ahead(zone) for zone in zones], dtype="timedelta64[m]")


def _minutes_ahead(zone: re.Match[str] | None) -> int:
    if zone is None or zone["sign"] is None:
        return 0
    minutes = 60 * int(zone["hours"]) + int(zone["minutes"])
    return minutes if zone["sign"] == "+" else -minutes
