"""The count of cells printed, recomputed, agreeing and differing, table by table."""

from pathlib import Path

import pandas as pd

from urcore.archive.comparison import AGREES, CHANCE, DIFFERS, NEW, NO_DATA, OTHER_DATA
from urcore.archive.published import printed_index


def read_result(results: Path, name: str) -> pd.DataFrame:
    """A stored table, such as ``rodrigues/table_3_1``; empty if it has not been computed."""
    path = results / f"{name}.csv"
    if not path.is_file():
        return pd.DataFrame(columns=["value", "published", "z", "verdict"])
    return pd.read_csv(path, dtype={"published": str})


def scorecard(results: Path) -> pd.DataFrame:
    """One row for each printed table, from the result files in this folder."""
    rows = []
    for name, entry in printed_index().iterrows():
        cells = read_result(results, name)
        count = cells["verdict"].value_counts()
        rows.append(
            {
                "source": entry["source"],
                "table": entry["table"],
                "printed": entry["cells"],
                "recomputed": ((cells["verdict"] != NEW) & (cells["value"] != NO_DATA)).sum(),
                "agrees": count.get(AGREES, 0),
                "differs": count.get(DIFFERS, 0),
                "other_data": count.get(OTHER_DATA, 0),
                "new": count.get(NEW, 0),
                "differs_by_chance": round(CHANCE * cells["z"].count(), 2),
            }
        )
    return pd.DataFrame(rows, index=printed_index().index)


def write_scorecard(output: Path) -> None:
    """Write ``results/scorecard.csv`` in a build's output folder."""
    results = Path(output) / "results"
    results.mkdir(parents=True, exist_ok=True)
    scorecard(results).to_csv(results / "scorecard.csv", index=False, lineterminator="\n")
