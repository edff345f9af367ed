"""From a path to a grid of cells, whatever the format. The content decides, not the extension."""

import gzip
import importlib
import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import islice
from numbers import Real
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

from . import errors
from .cells import Cell, listed, to_grid
from .delimited import read_delimited
from .errors import ReadError, check_size
from .labels import is_date
from .numerals import is_number

Rows = Iterable[list[Cell]]


@dataclass
class Grid:
    """All the cells of a file or sheet."""

    cells: np.ndarray
    delimiter: str = ""
    first_row: int = 1  # 0 where the names stand apart from the numbered rows


def load(
    path: Path,
    sheet: str | int | None,
    encoding: str | None,
    delimiter: str | None,
    decimal: str | None,
    notes: list[str],
) -> Grid:
    """Read every cell of a file."""
    data = _read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other things that are not data
            if data.startswith(b"\x1f\x8b"):
                data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(errors.MAX_BYTES + 1)
                check_size(size=len(data))
            if data.startswith(b"PK\x03\x04") and not _is_workbook(data):
                data = _unzip(data, sheet, notes)
            if data.startswith(b"PK\x03\x04") and _is_workbook(data):
                return _from_sheets(_xlsx_sheets(data), sheet, notes)
            if data.startswith(b"\xd0\xcf\x11\xe0"):
                return _from_sheets(_xls_sheets(data), sheet, notes)
            if data.startswith(b"PAR1"):
                return _from_frame(_parquet(data))
            if data.startswith(b"<stata_dta>") or data[1:3] in (b"\x01\x01", b"\x02\x01"):
                return _from_frame(_stata(data))
    except ReadError:
        raise
    except Exception as error:  # each library fails on a damaged file in many ways of its own
        raise ReadError(
            f"the file is damaged, cut short or locked by a password ({error}). "
            "Download or save it again."
        ) from error
    return Grid(*read_delimited(data, encoding, delimiter, decimal, notes))


def _read_bytes(path: Path) -> bytes:
    try:
        if not path.is_file():
            kind = "a folder, not a file" if path.is_dir() else "not an ordinary file"
            raise ReadError(f"this is {kind}." if path.exists() else "there is no such file.")
        check_size(size=path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise ReadError(f"the file cannot be opened ({error.strerror}).") from error


def _require(package: str) -> ModuleType:
    try:
        return importlib.import_module(package)
    except ImportError:
        raise ReadError(
            f"this format needs the package {package.split('.')[0]}. "
            'Install it with: pip install "urcore[files]"'
        ) from None


def _is_workbook(data: bytes) -> bool:
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_size(size=sum(member.file_size for member in archive.infolist()))
    return "xl/workbook.xml" in archive.namelist()


def _choose(names: list[str], wanted: str | int) -> str:
    for name in names:
        if name.strip().casefold() == str(wanted).strip().casefold():
            return name
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise ReadError(
        f"there is no sheet {wanted!r}. Set the option sheet to a number from 1 or to one of: "
        f"{listed(names, 40)}."
    )


def _unzip(data: bytes, sheet: str | int | None, notes: list[str]) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = [
        name
        for name in archive.namelist()
        if name.lower().endswith((".csv", ".tsv", ".txt", ".xlsx", ".xls", ".dta", ".parquet"))
        and not any(word in name.lower() for word in ("metadata", "readme", "__macosx"))
    ]
    if len(names) != 1 and (sheet is None or not names):
        raise ReadError(
            f"this archive holds several tables. Set the option sheet to one of: {listed(names)}."
            if names
            else "this is not an Excel workbook or a zipped table. Save the data as CSV or xlsx."
        )
    name = names[0] if len(names) == 1 else _choose(names, sheet or 0)
    notes.append(f"The archive's file {name!r} was read.")
    with archive.open(name) as member:
        return member.read(errors.MAX_BYTES)


def _cell(value: Any) -> Cell:
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        return "" if value != value else float(value)
    return value.isoformat() if isinstance(value, date) else str(value).strip()


def _xlsx_sheets(data: bytes) -> dict[str, Callable[[], Rows]]:
    book = _require("openpyxl").load_workbook(io.BytesIO(data), read_only=True, data_only=True)

    def rows(sheet: Any) -> Iterator[list[Cell]]:
        sheet.reset_dimensions()  # the stated ones are often wrong
        for row in sheet.iter_rows(values_only=True):
            cells = [_cell(value) for value in row]
            while cells and cells[-1] == "":  # formatting can reach far beyond the data
                cells.pop()
            yield cells

    hidden_last = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
    return {sheet.title: partial(rows, sheet) for sheet in hidden_last}


def _xls_sheets(data: bytes) -> dict[str, Callable[[], Rows]]:
    xlrd = _require("xlrd")
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(sheet: Any) -> Rows:
        return ([_cell(value(cell)) for cell in row] for row in sheet.get_rows())

    return {sheet.name: partial(rows, sheet) for sheet in book.sheets()}


def _from_sheets(
    sheets: dict[str, Callable[[], Rows]], wanted: str | int | None, notes: list[str]
) -> Grid:
    """Read the sheet that was asked for, or else the first that is not just notes."""

    def numbers(name: str) -> int:
        cells = (cell for row in islice(sheets[name](), 100) for cell in row if cell)
        return len(list(islice((cell for cell in cells if is_number(cell) or is_date(cell)), 20)))

    name = max(sheets, key=numbers) if wanted is None else _choose(list(sheets), wanted)
    if wanted is None and len(sheets) > 1:
        others = listed(repr(other) for other in sheets if other != name)
        notes.append(f"The sheet {name!r} was read; the option sheet chooses another ({others}).")
    cells = to_grid(sheets[name]())
    return Grid(np.where(pd.isna(cells), "", cells))


def _parquet(data: bytes) -> pd.DataFrame:
    parquet = _require("pyarrow.parquet")
    about = parquet.read_metadata(io.BytesIO(data))
    size = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
    check_size(size=size, rows=about.num_rows, columns=about.num_columns)
    # Dictionaries keep a long text that is repeated on every row from filling the memory.
    file = parquet.ParquetFile(io.BytesIO(data), read_dictionary=range(about.num_columns))
    frame = file.read(use_threads=False).to_pandas(use_threads=False)
    numbered = frame.index.names == [None] and isinstance(frame.index, pd.RangeIndex)
    if numbered and frame.index[:1].tolist() == [0]:
        return frame
    names = [name or "" for name in frame.index.names]
    return frame.rename_axis(names).reset_index(allow_duplicates=True)


def _stata(data: bytes) -> pd.DataFrame:
    # pandas gives Stata's %ty, %th, %tq and %tm dates as the first day of each period.
    try:
        return pd.read_stata(io.BytesIO(data))
    except ValueError:  # value labels that repeat
        return pd.read_stata(io.BytesIO(data), convert_categoricals=False)


def _from_frame(frame: pd.DataFrame) -> Grid:
    check_size(rows=len(frame), columns=frame.shape[1])
    cells = np.empty((len(frame) + 1, frame.shape[1]), dtype=object)
    for j, (name, column) in enumerate(frame.items()):
        cells[0, j] = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        if column.dtype.kind in "fiu":
            values = column.to_numpy(float, na_value=np.nan)
            cells[1:, j] = np.where(np.isnan(values), np.array("", dtype=object), values)
            continue
        if isinstance(column.dtype, pd.PeriodDtype) and column.dt.freq.name.startswith("W"):
            column = column.dt.end_time.dt.normalize()
        try:
            codes, distinct = pd.factorize(column)
        except TypeError:  # lists and other nested values
            codes, distinct = pd.factorize(column.map(str))
        labels = distinct.astype(str) if distinct.dtype.kind == "M" else map(_cell, distinct)
        cells[1:, j] = np.array([*labels, ""], dtype=object)[codes]
    return Grid(cells, first_row=0)
