"""Text files: their encoding, their delimiter and their cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterable

import numpy as np

from .cells import to_grid
from .errors import ReadError, check_size
from .labels import is_date
from .numerals import is_number

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Bytes that are not UTF-8, as "surrogateescape" leaves them, to their Western European letters.
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def read_delimited(
    data: bytes, encoding: str | None, delimiter: str | None, decimal: str | None, notes: list[str]
) -> tuple[np.ndarray, str]:
    """Return the cells of a text file, and its delimiter."""
    content = _decode(data, encoding, notes)
    if re.match(r"\s*<(!doctype|html|head|body|table|\?xml|!--|div|meta)", content, re.I):
        raise ReadError("this is a web page or XML, not a table. Download the data again as CSV.")
    if re.match(r'\s*(\[\s*)?(\{\s*"|\[)', content):
        raise ReadError("this is JSON, not a table. Download the data again as CSV.")
    lines = max(content.count("\n"), content.count("\r"), 1)
    check_size(rows=lines)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', content, re.I):
        delimiter, content = delimiter or declared[1], content[declared.end() :]
    delimiter = {"tab": "\t", r"\t": "\t", "space": " "}.get(delimiter or "", delimiter)
    if delimiter and (len(delimiter) > 1 or delimiter in '"\r\n'):
        raise ReadError('the option delimiter must be one character, "tab" or "space".')
    try:
        delimiter = delimiter or _find_delimiter(content, decimal)
        if delimiter != " ":
            check_size(rows=lines, columns=content.count(delimiter) // lines)
        grid = to_grid(_split(content, delimiter))
    except csv.Error as error:
        raise ReadError(
            f"a cell is too long, or a quotation mark is not closed ({error})."
        ) from None
    if content.count('"') % 2 and any(re.search(r"[\r\n]", cell or "") for cell in grid[-1]):
        raise ReadError(f"row {len(grid)} opens a quotation mark that is never closed. Remove it.")
    return grid, delimiter


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    found = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    for offset, name in enumerate(("utf-16-be", "utf-16-le")):
        if not found and data[offset:200:2].count(0) > 0.4 * len(data[:200]):
            found = name
    try:
        content = data.decode(found or "utf-8")
    except (LookupError, ValueError) as error:
        if found:
            raise ReadError(
                f"this is not text in the encoding {found!r} ({error}). Set the option encoding "
                'to the right one, such as "utf-8" or "cp1252".'
            ) from None
        content = data.decode("utf-8", "surrogateescape").translate(_WESTERN)
        notes.append(
            "The file is not UTF-8 and was read as Windows-1252; if names look wrong, "
            "set the option encoding."
        )
    if found and not encoding:
        notes.append(f"The file was read as {found.upper()}.")
    head = content[:4000]
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", head)) > 1 + len(head) / 50:
        raise ReadError("this is not a text, Excel, Stata or Parquet file. Save the data as CSV.")
    for invisible in "\ufeff\u200b\x00\x1a":
        content = content.replace(invisible, "")
    return content


def _split(content: str, delimiter: str) -> Iterable[list[str]]:
    lines: Iterable[str] = io.StringIO(content, newline=None)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    # A line of just "" is how programs write a missing value in a single column.
    lines = ("NA" if line == '""\n' else line for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _find_delimiter(content: str, decimal: str | None) -> str:
    """Choose the delimiter that yields most numbers and dates from the first lines."""
    lines = [line for line in content[:100_000].splitlines()[:300] if line.strip()]
    body = lines[1:-1]
    if body and all(is_number(line) and not is_date(line) for line in body):
        with_commas = any("," in line for line in body)
        if with_commas and (decimal or "," not in lines[0] or any("," not in x for x in body)):
            return "\t"  # one column, whose commas belong to the numbers
        firsts = [line.split(",")[0] for line in body]
        counted = all(map(str.isdecimal, firsts)) and set(np.diff(np.array(firsts, float))) == {1}
        if with_commas and is_number(lines[0]) and not counted:
            raise ReadError(
                f"the first row, {lines[0]!r}, may hold one number or two. Set the option "
                'decimal to "," for one, or the option delimiter to "," for two.'
            )
    count, share = {}, {}
    for delimiter in "\t;,| ":
        rows = _split("\n".join(lines), delimiter)
        cells = [cell for row in rows for cell in row[:50] if cell]
        count[delimiter] = sum(is_number(cell) or is_date(cell) for cell in cells)
        share[delimiter] = count[delimiter] / max(len(cells), 1)
    best = max("\t;,|", key=count.__getitem__)
    # Spaces also stand inside dates, names and numbers, so they must do clearly better.
    spaced = count[" "] > 1.4 * count[best] and share[" "] > share[best]
    return " " if spaced or (count[" "] and not count[best]) else best
