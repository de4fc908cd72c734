"""`sumo-lookahead count-sheet` and `import-counts`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Context, Option, echo

from sumo_lookahead._cli import arguments
from sumo_lookahead._files import make_way_for
from sumo_lookahead._machine import as_typed
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.names import counted

if TYPE_CHECKING:
    from sumo_lookahead._counts.importing import Imported
    from sumo_lookahead._scenario.reader import Scenario

_ROWS_SHOWN = 40


def count_sheet(
    context: Context,
    scenario: arguments.Scenario,
    out: Annotated[Path, Option(metavar="FILE", help="A new .csv or .xlsx file.")],
    periods: Annotated[
        str | None,
        Option(metavar="LIST", help="Such as 7:00-8:00,8:00-9:00. Default: one hour."),
    ] = None,
) -> None:
    """Write a sheet with a row for each movement, to fill in with turning counts."""
    from sumo_lookahead._counts.blank_sheet import write_blank_sheet
    from sumo_lookahead._counts.periods import listed_periods

    model, times = _with_signals(scenario, context), listed_periods(periods) if periods else []
    make_way_for(out)
    echo(f"{counted(write_blank_sheet(model, times, out), 'movement')} written to {out}")
    echo("Fill in `count`, in vehicles an hour. Leave blank what was not counted.")


def import_counts(
    context: Context,
    scenario: arguments.Scenario,
    sheet: Annotated[Path, Argument(help="The filled-in sheet, as CSV or .xlsx.")],
    out: Annotated[Path, Option(metavar="DIR", help="A new or empty folder.")],
    lorries: Annotated[
        str, Option(metavar="SHARE", help="Of the counted vehicles, such as 0.08 or 8%.")
    ] = "0",
    seed: Annotated[int, Option(metavar="N", min=0, max=2**31 - 1, help="For the routes.")] = 1,
) -> None:
    """Make a scenario from a sheet of turning counts, and check it against them."""
    from sumo_lookahead._api.folders import fresh_folder
    from sumo_lookahead._counts import importing

    model, share = _with_signals(scenario, context), _share(lorries)
    with fresh_folder(out, sheet.stem) as folder:
        imported = importing.import_counts(model, sheet, folder, lorries=share, seed=seed)
    _print(imported, folder / importing.FIT)
    echo(f"Next: {as_typed(['sumo-lookahead', 'compare', str(folder / importing.SCENARIO)])}")


def _with_signals(scenario: str, context: Context) -> "Scenario":
    from sumo_lookahead._measure.sites import find_sites
    from sumo_lookahead._scenario.locate import locate
    from sumo_lookahead._scenario.reader import read_scenario

    model = read_scenario(locate(scenario, (), context.obj))
    if not find_sites(model):
        raise InputError(
            f"{model.configuration.source} has no signals, and so no movements to count"
        )
    return model


def _share(text: str) -> float:
    try:
        share = float(text.strip(" %").replace(",", ".")) / (100 if "%" in text else 1)
    except ValueError:
        share = -1.0
    if not 0 <= share <= 1:
        raise InputError(f"--lorries must be a share from 0 to 1, such as 0.08 or 8%, not '{text}'")
    return share


def _print(imported: "Imported", path: Path) -> None:
    from sumo_lookahead._cli.terminal import console, print_table
    from sumo_lookahead._counts.fit import GOOD_GEH

    fits = sorted(imported.fits, key=lambda fit: -fit.geh)
    rows = [
        (
            *(imported.names[fit.movement.signal], fit.movement.approach, fit.movement.turn),
            *(str(fit.period), f"{fit.counted:g}", f"{fit.simulated:.0f}", f"{fit.geh:.1f}"),
        )
        for fit in fits[:_ROWS_SHOWN]
    ]
    header = ("Signal", "Approach", "Turn", "Period", "Counted", "Simulated", "GEH")
    print_table(header, rows, text_columns=4)
    for warning in imported.warnings:
        console().print(f"Warning: {warning}")
    good = sum(fit.geh < GOOD_GEH for fit in fits)
    echo(
        f"\nThe GEH is under {GOOD_GEH:g} for {good} of {counted(len(fits), 'count')}, and at most "
        f"{fits[0].geh:.1f}. All are in {path}."
    )
