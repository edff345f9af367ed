"""What a pandas index says about the order and spacing of a series."""

from typing import Any, TypeVar

import numpy as np
import pandas as pd

from urcore.errors import InputError

Data = TypeVar("Data", pd.Series, pd.DataFrame)


def date_text(date: Any) -> str:
    """A date as a reader would write it."""
    if isinstance(date, pd.Timestamp) and date == date.normalize():
        return str(date.date())
    return str(date)


def in_time_order(data: Data, notes: list[str]) -> Data:
    """Sort dated values oldest first, with a note; refuse a missing or repeated date."""
    index = data.index
    if isinstance(index, pd.MultiIndex):
        raise InputError("the index has several levels, as in a panel; pass one unit's series")
    if index.dtype == object and index.inferred_type in ("date", "datetime"):
        data = data.set_axis(index := pd.DatetimeIndex(index))
    if not _is_dated(index):
        return data
    if index.hasnans:
        raise InputError(f"the date at position {index.isna().argmax()} is missing")
    if index.has_duplicates:
        raise InputError(f"the date {date_text(index[index.duplicated()][0])} is repeated")
    if index.is_monotonic_increasing:
        return data
    notes.append("The values were put in time order, oldest first.")
    return data.sort_index()


def check_spacing(index: pd.Index, notes: list[str]) -> None:
    """Refuse a skipped period. Days and shorter periods are exempt, since markets close."""
    if len(index) < 3:
        return
    if not _is_dated(index):
        if index.dtype.kind in "iu" and not isinstance(index, pd.RangeIndex):
            steps = np.diff(index.to_numpy(dtype=np.int64))
            if steps.min() < 1 or np.ptp(steps):
                notes.append("The index is not evenly increasing; the values were taken as given.")
        return
    if isinstance(index, pd.PeriodIndex):
        ticks = index.asfreq("D", "start").asi8
    elif isinstance(index, pd.DatetimeIndex):
        ticks = index.tz_localize(None).to_numpy().astype("datetime64[D]").astype(np.int64)
    else:
        ticks = 365 * index.to_numpy(dtype=np.int64)
    steps = np.diff(ticks)
    usual = np.quantile(steps, 0.25, method="lower")
    skipped = steps > 1.6 * usual
    if usual >= 7 and skipped.any():
        before, after = (date_text(index[skipped.argmax() + i]) for i in (0, 1))
        raise InputError(
            f"the dates skip from {before} to {after}; closing the gap would change the series' "
            "dynamics, so test the part before or after it, or fill it yourself"
        )


def _is_dated(index: pd.Index) -> bool:
    named_year = index.dtype.kind in "iu" and str(index.name).lower() == "year"
    return named_year or isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
