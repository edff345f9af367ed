"""Tables whose time runs across the columns."""

import numpy as np

from .cells import Table, fill_down, listed, sample, text
from .errors import check_size
from .labels import date_fields, is_date, is_season, is_time_name
from .numerals import is_missing, is_number
from .panels import find_units


def dates_across(table: Table, header: int | None, notes: list[str]) -> Table | None:
    """Transpose a grid that has a row of dates above one row for each series."""
    found = _date_row(table, header)
    if found is None:
        return None
    head, dated = found
    below = table.cells[head + 1 :]
    check_size(rows=len(dated), columns=len(below))
    data = np.array(
        [
            any(is_number(cell) or (cell and is_missing(cell)) for cell in row)
            for row in below[:, dated]
        ]
    )
    # The World Bank lists countries without data too; a footnote fills one cell.
    data = data | (below[:, : dated[0]].astype(bool).sum(axis=1) > 1) & (below[:, dated[0]] == "")
    if not data.any():
        return None
    names = [text(cell) for cell in table.cells[head, : dated[0]]]
    keys = below[data, : dated[0]]
    if len(names) == 1 and "\\" in names[0]:  # Eurostat's "freq,unit,geo\TIME_PERIOD"
        names = names[0].split("\\")[0].split(",")
        parts = [[*text(key).split(","), *[""] * len(names)][: len(names)] for key in keys[:, 0]]
        keys = np.array(parts, dtype=object)
    units = find_units(dict(enumerate(keys.T)), names, np.zeros(len(keys), dtype=int), every=True)
    rows = table.rows[head + 1 :][data]
    notes.append(f"Dates run across row {table.rows[head]}, so each row below is a series.")
    if skipped := [*table.rows[:head], *table.rows[head + 1 :][~data]]:
        notes.append(f"Rows without data were skipped: {listed(skipped)}.")
    return Table(
        [
            "date",
            *(
                units.labels[code] or f"row {row}"
                for code, row in zip(units.codes, rows, strict=True)
            ),
        ],
        np.vstack([table.cells[head, dated], below[data][:, dated]]).T,
        np.array(dated) + 1,
        source_rows=np.array([table.rows[head], *rows]),
        aliases={j: [text(key) for key in row] for j, row in enumerate(keys, start=1)},
    )


def _date_row(table: Table, header: int | None) -> tuple[int, list[int]] | None:
    """Find a row that is mostly a run of dates, and their columns."""
    for i, cells in enumerate(table.cells[:-1][:50]):
        if header is not None and table.rows[i] != header:
            continue
        row = [text(cell) for cell in cells]
        dated = [j for j, label in enumerate(row) if is_date(label)]
        if len(dated) < 2 or 1.5 * len(dated) < sum(map(bool, row[dated[0] :])):
            continue
        years = [int((date_fields(row[j]) or {})["year"]) for j in dated]
        steps = np.abs(np.diff(years))
        if all(is_number(row[j]) for j in dated):  # or are they values that look like years?
            named = any(above[dated].astype(bool).all() for above in table.cells[:i])
            regular = np.mean(steps <= 1) > 0.5 or (len(steps) > 2 and np.ptp(steps) == 0)
            if named or not regular or len({row[j] for j in dated}) < len(dated):
                continue
        # Dates down a column settle it: then this is a row of data, or of names like years.
        for j in {0, dated[0]}:
            under = sample(table.cells[i + 1 :, j], 20)
            if under and np.mean([*map(is_date, under)]) > 0.8:
                clear = j < dated[0] or not any(map(is_number, under))
                if clear or (len(under) > len(dated) and _counts_on(table.cells[i : i + 4, j])):
                    return None
        return i, dated
    return None


def _counts_on(cells: np.ndarray) -> bool:
    years = [int((date_fields(text(cell)) or {}).get("year", 0)) for cell in cells]
    return bool((np.abs(np.diff(years)) <= 1).all())


def seasons_across(table: Table, notes: list[str]) -> Table | None:
    """Unfold a table with a row for each year and a column for each month or quarter."""
    seasons = [j for j, name in enumerate(table.names) if is_season(name)]
    named = [j for j in seasons if not any(map(str.isdigit, table.names[j]))]
    quarters = [j for j in seasons if table.names[j][0] in "qQ"]
    seasons = next((each for each in (named, quarters) if len(each) in (4, 12)), seasons)
    # M1 to M4 are measures of money, not months.
    if len(seasons) != 12 and (len(seasons) != 4 or table.names[seasons[0]][0] in "mM"):
        return None
    keys = list(range(seasons[0]))
    years = [j for j in keys if is_time_name(table.names[j])] or keys[:1]
    if not years or not all(len(text(cell)) == 4 for cell in sample(table.cells[:, years[0]])):
        return None
    keys.remove(years[0])
    dates = [
        f"{text(year)} {table.names[j]}"
        for year in fill_down(table.cells[:, years[0]])
        for j in seasons
    ]
    notes.append(
        f"The columns {listed(table.names[j] for j in seasons)} were joined as one series."
    )
    cells = np.column_stack(
        [
            np.array(dates, dtype=object),
            np.repeat(table.cells[:, keys], len(seasons), axis=0),
            table.cells[:, seasons].ravel(),
        ]
    )
    names = ["date", *(table.names[j] for j in keys), "value"]
    return Table(names, cells, np.repeat(table.rows, len(seasons)))
