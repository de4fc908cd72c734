"""`sumo-lookahead import-osm`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from sumo_lookahead._machine import as_typed
from sumo_lookahead._model.errors import InputError

_MOST_CARS = 200_000


def command(
    file: Annotated[Path, Argument(help="An extract as .osm, .osm.xml or either with .gz.")],
    out: Annotated[Path, Option(metavar="DIR", help="A new or empty folder.")],
    rate: Annotated[
        float | None,
        Option(metavar="N", help="Cars an hour. Default: a good load that flows in a trial run."),
    ] = None,
    seed: Annotated[int, Option(metavar="N", min=0, max=2**31 - 1, help="For the traffic.")] = 1,
    left_hand: Annotated[bool, Option("--left-hand", help="Traffic keeps to the left.")] = False,
    pedestrians: Annotated[
        bool, Option("--pedestrians", help="Add pavements, crossings and walkers.")
    ] = False,
    vary: Annotated[
        bool, Option("--vary", help="Let each seed of a run draw its own demand.")
    ] = False,
    public_transport: Annotated[
        bool, Option("--public-transport", help="Add the map's bus and tram lines.")
    ] = False,
) -> None:
    """Turn an OpenStreetMap extract into a scenario with an hour of traffic."""
    from sumo_lookahead._api.folders import fresh_folder
    from sumo_lookahead._scenario.importing.osm import ImportOptions, import_osm

    if rate is not None and not 1 <= rate <= _MOST_CARS:
        raise InputError(f"--rate must be from 1 to {_MOST_CARS:,} cars an hour, not {rate:g}")
    options = ImportOptions(
        cars_per_hour=rate,
        seed=seed,
        left_hand=left_hand,
        pedestrians=pedestrians,
        varies=vary,
        transit=public_transport,
    )
    with fresh_folder(out, file.stem) as folder:
        imported = import_osm(file, folder, options)
    signals = len(imported.scenario.junctions)
    echo(f"Signals that can be controlled: {signals}. Cars an hour: {imported.cars_per_hour:g}.")
    if rate is None:
        echo(_about_the_trial(imported.cars_per_hour, imported.jammed_at))
    if public_transport:
        echo(f"Public transport lines in the map: {imported.transit_lines}.")
    if signals:
        echo(f"Next: {as_typed(['sumo-lookahead', 'run', str(imported.path)])}")
    else:
        echo("Warning: there is nothing to control. Try a larger extract.", err=True)


def _about_the_trial(rate: float, jammed_at: tuple[float, ...]) -> str:
    from sumo_lookahead._scenario.importing.trial import HEADROOM

    if rate in jammed_at:
        return "Warning: even this rate jammed in a trial run. Check the network in netedit."
    higher = ", ".join(f"{other:g}" for other in jammed_at)
    return (
        f"This rate was chosen because it flowed in a trial run with {HEADROOM - 1:.0%} more "
        f"traffic.{f' These rates jammed: {higher}.' if higher else ''} Set another with --rate."
    )
