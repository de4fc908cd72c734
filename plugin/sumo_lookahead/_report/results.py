"""Writes results.csv: a row for each scenario, controller and seed."""

from collections.abc import Sequence
from pathlib import Path

from sumo_lookahead._comparison.standings import Result, Standing
from sumo_lookahead._comparison.store import COMPARISON_FORMAT
from sumo_lookahead._files import write_csv
from sumo_lookahead._report.figures import COMMON, LAST_COLUMNS, Figure, by_class, described

Row = dict[str, str | float | None]


def result_rows(standings: Sequence[Standing]) -> list[Row]:
    figures = [*COMMON, *by_class([entry for standing in standings for entry in standing.entries])]
    return [
        {
            "scenario": standing.scenario,
            "controller": entry.name,
            "seed": seed,
            **_cells(figures, result),
            "vehicles": result["vehicles"],
            "unsafe": result["unsafe"],
            "parameters": described(entry.parameters),
            "format": COMPARISON_FORMAT,
            "dropped": result["dropped"],
            **{key: result[key] for key in ("warm_up_s", "demand", "settings")},
            **_cells(LAST_COLUMNS, result),
        }
        for standing in standings
        for entry in standing.entries
        for seed, result in entry.results.items()
    ]


def _cells(figures: Sequence[Figure], result: Result) -> Row:
    return {f.column: None if (v := f.read(result)) is None else round(v, 3) for f in figures}


def movement_rows(standings: Sequence[Standing]) -> list[Row]:
    return [
        {"scenario": standing.scenario, "controller": entry.name, "seed": seed, "signal": signal}
        | movement
        | {"format": COMPARISON_FORMAT}
        for standing in standings
        for entry in standing.entries
        for seed, result in entry.results.items()
        for signal, figures in result["signals"].items()
        for movement in figures["movements"]
    ]


def write_rows(rows: Sequence[Row], path: Path) -> None:
    write_csv(path, list(rows[0]) if rows else [], (list(row.values()) for row in rows))
