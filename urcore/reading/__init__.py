"""Read time series from the files that economists have. docs/input-files.md describes them."""

from .errors import ReadError
from .reader import read_series

__all__ = ["ReadError", "read_series"]
