"""What a pandas index says about the order and spacing of a series."""

from typing import Any, TypeVar

import numpy as np
import pandas as pd

from urcore.errors import InputError

Data = TypeVar("Data", pd.Series, pd.DataFrame)
DATE_NAMES = ("date", "time", "period", "year", "quarter", "month", "t")
_LONGEST_HOLIDAY = 14  # days


def date_text(date: Any) -> str:
    """A date as a reader would write it."""
    if isinstance(date, pd.Timestamp) and date == date.normalize():
        return str(date.date())
    return str(date)


def in_time_order(data: Data, notes: list[str]) -> Data:
    """Sort dated values oldest first, with a note; refuse a missing or repeated date."""
    index = data.index
    if isinstance(index, pd.MultiIndex):
        raise InputError(
            "the index has several levels, as in a panel; pass one unit's series, indexed by its "
            "dates alone"
        )
    if (times := _times(index)) is None:
        return data
    if index.inferred_type in ("date", "datetime", "datetime64", "period"):
        data = data.set_axis(index := times)
    if times.hasnans:
        undated = times.isna() & pd.DataFrame(data).notna().any(axis=1).to_numpy()
        if undated.any():
            raise InputError(f"the date at position {undated.argmax()} is missing")
        notes.append("Rows with neither a date nor a value were skipped.")
        return in_time_order(data.iloc[times.notna()], notes)
    if times.has_duplicates:
        raise InputError(f"the date {date_text(index[times.duplicated()][0])} is repeated")
    if times.is_monotonic_increasing:
        return data
    notes.append("The values were put in time order, oldest first.")
    return data.iloc[times.argsort()]


def check_spacing(index: pd.Index, notes: list[str]) -> None:
    """Refuse a skipped period. Days and shorter periods are exempt, since markets close."""
    if len(index) < 3:
        return
    if (times := _times(index)) is None:
        if _is_uneven(index):
            notes.append("The index is not evenly increasing; the values were taken as given.")
        return
    if isinstance(times, pd.PeriodIndex):
        ticks = times.asfreq("D", "start").asi8
    elif isinstance(times, pd.DatetimeIndex):
        ticks = times.tz_localize(None).to_numpy().astype("datetime64[D]").astype(np.int64)
    else:
        ticks = 365 * times.to_numpy(dtype=np.int64)
    steps = np.diff(ticks)
    usual = np.quantile(steps, 0.25, method="lower")
    skipped = steps > (1.6 * usual if usual >= 7 else _LONGEST_HOLIDAY)
    if not skipped.any():
        return
    before, after = (date_text(index[skipped.argmax() + i]) for i in (0, 1))
    if usual >= 7:
        raise InputError(
            f"the dates skip from {before} to {after}; closing the gap would change the series' "
            "dynamics, so test the part before or after it, or fill it yourself"
        )
    notes.append(f"The dates skip from {before} to {after}; that was taken as a holiday.")


def dated_by_column(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame without an index of its own takes its first column of dates for one."""
    if frame.index.name is not None or frame.index.dtype.kind != "i":
        return frame
    for j, (name, column) in enumerate(frame.items()):
        if column.dtype.kind in "iuf":
            # Hours worked may be called time.
            counts = str(name).lower() in DATE_NAMES and column.diff().abs().nunique() == 1
            if not (counts or str(name).lower() == "year"):
                continue
        if _times(dates := pd.Index(column)) is not None:
            return frame.iloc[:, np.arange(frame.shape[1]) != j].set_axis(dates)
    return frame


def _times(index: pd.Index) -> pd.Index | None:
    """Dates, periods or years that sort in time order; None unless the index plainly holds them."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return index
    if index.dtype.kind in "iuf":
        name, numbers = str(index.name).lower(), index.dropna().to_numpy(dtype=float)
        # Numbers such as 197312 and 197401 are neighbours, so their steps tell nothing.
        counted = name == "year" or (name in DATE_NAMES and (np.abs(numbers) < 10_000).all())
        return index if counted and (np.round(numbers) == numbers).all() else None
    labels = index.astype(object)
    kind = labels.inferred_type
    try:
        if kind == "period":
            return pd.PeriodIndex(labels)
        if kind in ("date", "datetime"):
            zones = {getattr(label, "tzinfo", None) for label in labels.dropna()}
            return pd.to_datetime(labels, utc=len(zones) > 1)
        if kind == "string" and labels.str.fullmatch(r"\d{4}-?Q[1-4]").all():
            return pd.PeriodIndex(labels, freq="Q")
        if kind == "string" and labels.str.fullmatch(r"[12]\d{3}(-\d\d.*)?").all():
            return pd.to_datetime(labels, format="ISO8601", utc=True)
    except ValueError:  # labels that only resemble dates
        pass
    return None


def _is_uneven(index: pd.Index) -> bool:
    if isinstance(index, pd.RangeIndex) or index.dtype.kind not in "iufm":
        return False
    if not (index.is_monotonic_increasing and index.is_unique):
        return True
    return index.dtype.kind in "iu" and bool(np.ptp(np.diff(index.to_numpy(dtype=np.int64))))
