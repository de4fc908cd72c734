"""Writes results.csv: a row for each scenario, controller and seed."""

import csv
from collections.abc import Sequence
from pathlib import Path

from sumo_lookahead._comparison.standings import Standing
from sumo_lookahead._comparison.store import COMPARISON_FORMAT
from sumo_lookahead._files import replacing
from sumo_lookahead._report.figures import COMMON, by_class, described


def write_csv(standings: Sequence[Standing], path: Path) -> None:
    figures = [*COMMON, *by_class([entry for standing in standings for entry in standing.entries])]
    header = ["scenario", "controller", "seed", *(figure.column for figure in figures)]
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*header, "vehicles", "unsafe", "parameters", "format", "dropped"])
        for standing in standings:
            for entry in standing.entries:
                for seed, result in entry.results.items():
                    values = (figure.read(result) for figure in figures)
                    writer.writerow(
                        [
                            *(_as_text(standing.scenario), entry.name, seed),
                            *("" if value is None else round(value, 3) for value in values),
                            *(result["vehicles"], result["unsafe"]),
                            *(described(entry.parameters), COMPARISON_FORMAT, result["dropped"]),
                        ]
                    )


def _as_text(name: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name
