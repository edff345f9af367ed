"""Read time series from a file."""

from collections.abc import Sequence
from os import PathLike

import pandas as pd

__all__ = ["ReadError", "read_series"]


class ReadError(ValueError):
    """A file cannot be read as time series."""


def read_series(
    path: str | PathLike[str], *, columns: str | Sequence[str] | None = None
) -> pd.DataFrame:
    """Read a CSV file whose first column holds years, quarters or months."""
    try:
        frame = pd.read_csv(path, index_col=0).astype(float)
        labels = frame.index.astype(str)
        code = "Q" if "Q" in labels[0] else "M" if "-" in labels[0] else "Y"
        frame.index = pd.PeriodIndex(labels, freq=code)
        if columns is not None:
            frame = frame[[columns] if isinstance(columns, str) else list(columns)]
    except (OSError, ValueError, LookupError) as error:
        raise ReadError(f"{path}: {error}") from error
    frequency = {"Y": "annual", "Q": "quarterly", "M": "monthly"}[code]
    frame.attrs = {"frequency": frequency, "notes": [], "skipped": {}}
    return frame
