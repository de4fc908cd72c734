"""Prints a comparison: the answer first."""

from collections.abc import Sequence
from pathlib import Path

from typer import echo

from sumo_lookahead._cli.terminal import print_table
from sumo_lookahead._comparison.caveats import caveats
from sumo_lookahead._comparison.movements import contrasts, worse_off
from sumo_lookahead._comparison.priority import about_priority
from sumo_lookahead._comparison.remarks import remarks
from sumo_lookahead._comparison.standings import Standing
from sumo_lookahead._comparison.verdicts import verdicts
from sumo_lookahead._report.blocks import Table
from sumo_lookahead._report.comparison_tables import all_controllers, outcomes, worse_movements
from sumo_lookahead._report.overview import OVERVIEW, overview

_MOVEMENTS_SHOWN = 5


def print_standing(standing: Standing) -> None:
    echo(f"\n{standing.scenario}\n")
    sentences = (verdict.sentence for verdict in verdicts(standing))
    echo("\n".join([*sentences, *about_priority(standing), *caveats(standing)]))
    _print(all_controllers(standing))
    if (ours := standing.ours) and (rival := standing.rival):
        _print(outcomes(ours, rival))
        if found := list(contrasts(ours, rival)):
            sentence, worse = worse_off(ours, rival, found)
            echo(f"\n{sentence}.")
            _print(worse_movements(ours, rival, worse[:_MOVEMENTS_SHOWN]))
            if len(worse) > _MOVEMENTS_SHOWN:
                echo(f"The report lists {len(worse) - _MOVEMENTS_SHOWN} more.")
    for remark in remarks(standing):
        echo(f"Note: {remark}")
    for run in standing.failures:
        echo(f"Failed: {run.contender.name}, seed {run.seed}: {run.error}", err=True)


def print_ending(standings: Sequence[Standing], folder: Path) -> None:
    """The answer again, as the top may have scrolled out of sight."""
    if len(standings) > 1:
        _print(overview(standings))
        echo(f"This table is in {folder / OVERVIEW}.csv, .md and .tex.")
    echo()
    for standing in standings:
        echo(
            " ".join([f"{standing.scenario}:", verdicts(standing)[0].sentence, *caveats(standing)])
        )


def _print(table: Table) -> None:
    if table.rows:
        echo()
        print_table(table.header, table.rows, text_columns=table.text_columns)
        echo(table.caption, nl=bool(table.caption))
