"""`sumo-lookahead detectors`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Context, Option, echo

from sumo_lookahead._cli import arguments
from sumo_lookahead._files import make_way_for
from sumo_lookahead._model.names import counted


@arguments.with_options(["signals", "detectors", "sumo"])
def command(
    context: Context,
    scenario: arguments.Scenario,
    out: Annotated[
        Path, Option(metavar="FILE", help="A new SUMO additional file, or a .csv schedule.")
    ],
    config: arguments.Config = None,
    routes: arguments.Routes = None,
    **given: Any,
) -> None:
    """Write the loops, to edit and give back with --detectors, or as a contractor's schedule."""
    from sumo_lookahead._options.reading import read_options
    from sumo_lookahead._runtime.installation import install
    from sumo_lookahead._runtime.schedule import write_schedule
    from sumo_lookahead._scenario.locate import locate
    from sumo_lookahead._scenario.reader import read_scenario
    from sumo_lookahead._sensing.layout.writing import write_for_netedit

    options = read_options(config, given)
    configuration = locate(scenario, routes or (), context.obj, options.sumo)
    installation = install(read_scenario(configuration), options.settings)
    installation.scenario.require_junctions()
    make_way_for(out)
    if out.suffix.lower() == ".csv":
        write_schedule(installation, out)
    else:
        write_for_netedit(installation.loops, installation.scenario.junctions, out)
    echo(f"{counted(len(installation.loops), 'loop')} written to {out}")
