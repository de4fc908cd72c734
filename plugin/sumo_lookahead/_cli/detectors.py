"""`sumo-lookahead detectors`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Context, Option, echo

from sumo_lookahead._cli import arguments
from sumo_lookahead._files import cannot_write
from sumo_lookahead._model.errors import InputError


@arguments.with_options(["signals", "detectors", "sumo"])
def command(
    context: Context,
    scenario: arguments.Scenario,
    out: Annotated[Path, Option(metavar="FILE", help="A new SUMO additional file.")],
    config: arguments.Config = None,
    routes: arguments.Routes = None,
    **given: Any,
) -> None:
    """Write the loops as a SUMO additional file, to edit and to give back with --detectors."""
    from sumo_lookahead._options.reading import read_options
    from sumo_lookahead._runtime.installation import install
    from sumo_lookahead._scenario.locate import locate
    from sumo_lookahead._scenario.reader import read_scenario
    from sumo_lookahead._sensing.layout.writing import write_for_netedit

    if out.exists():
        raise InputError(f"{out} exists, and may hold your edits: remove it, or choose another")
    options = read_options(config, given)
    configuration = locate(scenario, routes or (), context.obj, options.sumo)
    installation = install(read_scenario(configuration), options.settings)
    installation.scenario.require_junctions()
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(out, error) from error
    write_for_netedit(installation.loops, installation.scenario.junctions, out)
    echo(f"{len(installation.loops)} loops written to {out}")
