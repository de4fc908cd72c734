"""`sumo-lookahead inspect`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Context, Option, echo

from sumo_lookahead._cli import arguments
from sumo_lookahead._model.junction import Junction, Queue, Stage, freedom

if TYPE_CHECKING:
    from sumo_lookahead._runtime.installation import Installation
    from sumo_lookahead._sensing.estimator import Estimator


@arguments.with_options(["signals", "detectors", "sumo"])
def command(
    context: Context,
    scenario: arguments.Scenario,
    config: arguments.Config = None,
    routes: arguments.Routes = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="For the map. Default: runs/NAME-map.png.")
    ] = None,
    **given: Any,
) -> None:
    """Show what the controller makes of each signal, and draw the map with the loops."""
    from sumo_lookahead._drawing.map import draw_map
    from sumo_lookahead._options.reading import read_options
    from sumo_lookahead._runtime.installation import install
    from sumo_lookahead._scenario.locate import locate
    from sumo_lookahead._scenario.reader import read_scenario

    options = read_options(config, given)
    configuration = locate(scenario, routes or (), context.obj, options.sumo)
    installation = install(read_scenario(configuration), options.settings)
    model, estimator = installation.scenario, installation.new_estimator()
    for number, junction in enumerate(model.junctions, 1):
        for own in model.models[junction.signal].values():
            echo(f"{number}. Signal {own.signal}, program {own.program}\n")
            _print_groups(own)
            _print_junction(own, estimator)
        _print_blind_spots(installation, junction, estimator)
    _print_couplings(installation, estimator)
    for signal, reason in model.left_alone.items():
        echo(f"Left alone: {signal}, because {reason}.")
    if plot is None:
        plot = Path("runs") / f"{model.configuration.name}-map.png"
        plot.parent.mkdir(exist_ok=True)
    draw_map(model.network, list(estimator.lines_of), installation.loops, plot)
    echo(
        f"Signals controlled: {len(model.junctions)}. Loops: {len(installation.loops)}. Map: {plot}"
    )


def _print_groups(junction: Junction) -> None:
    from sumo_lookahead._cli.terminal import print_table

    numbers = range(len(junction.groups))
    groups = [
        (
            *(str(number), " ".join(map(str, group.links))),
            "crossing" if group.is_crossing else "vehicles",
            *(f"{time_s:g} s" for time_s in (group.min_green_s, group.amber_s, group.red_amber_s)),
        )
        for number, group in enumerate(junction.groups)
    ]
    header = ("Group", "Links", "For", "Minimum green", "Amber", "Red-amber")
    print_table(header, groups, text_columns=3)
    echo("\nIntergreens, in seconds from the end of a row's green to the start of a column's\n")
    matrix = (
        [junction.intergreen_s(ending, starting) for starting in numbers] for ending in numbers
    )
    rows = [
        (str(ending), *("-" if time_s is None else f"{time_s:g}" for time_s in row))
        for ending, row in enumerate(matrix)
    ]
    print_table(("Group", *map(str, numbers)), rows)
    echo()


def _print_junction(junction: Junction, estimator: "Estimator") -> None:
    from sumo_lookahead._cli.terminal import print_table

    stages = [
        (_stage_name(n, s), s.state, f"{s.min_green_s:g} s")
        for n, s in enumerate(junction.with_lead_lags().stages)
    ]
    print_table(("Stage", "State", "Minimum green"), stages, text_columns=2)
    echo()
    rows = []
    for queue, line in zip(junction.queues, estimator.lines_of[junction.signal], strict=True):
        distances_m = estimator.sight_m(line)
        sight = f"{max(distances_m):.0f} m" if distances_m else "-"
        loops = "timer" if estimator.is_blind(line) else str(len(distances_m))
        loops = "button" if queue.is_crossing else loops
        links = " ".join(map(str, queue.links))
        inside = estimator.inside_lane(line) or "-"
        rows.append((queue.lane, links, _green_in(junction, queue), loops, sight, inside))
    print_table(("Queue", "Links", "Green in", "Loops", "Sees", "Inside"), rows, text_columns=3)
    echo()


def _print_blind_spots(
    installation: "Installation", junction: Junction, estimator: "Estimator"
) -> None:
    from sumo_lookahead._cli.terminal import print_table
    from sumo_lookahead._sensing.layout.blind_spots import blind_spots

    lines = estimator.lines_of[junction.signal]
    if spots := blind_spots(installation.scenario.network, junction, estimator.graph, lines):
        rows = [(spot.lane, spot.unseen, spot.remedy) for spot in spots]
        print_table(("Lane", "The loops leave unseen", "A loop would tell"), rows, text_columns=3)
        echo(f"\nOne more loop would help most on {spots[0].lane}, {spots[0].remedy}.\n")


def _print_couplings(installation: "Installation", estimator: "Estimator") -> None:
    from sumo_lookahead._cli.terminal import print_table
    from sumo_lookahead._sensing.layout.arrays import LIKELY_SHARE
    from sumo_lookahead._sensing.layout.couplings import find_couplings

    lanes = [
        queue.lane for junction in installation.scenario.junctions for queue in junction.queues
    ]
    rows = [
        (
            *(c.upstream, lanes[c.feeder], c.downstream, lanes[c.line]),
            *(f"{c.travel_s:.0f} s", f"{c.storage:.0f} cars"),
        )
        for c in sorted(
            find_couplings(estimator.graph, estimator.lines_of), key=lambda c: (c.feeder, c.line)
        )
        if c.share >= LIKELY_SHARE
    ]
    if rows:
        echo("Coupled signals\n")
        header = ("Signal", "Queue", "Feeds signal", "Queue", "Travel", "Road holds")
        print_table(header, rows, text_columns=4)
        echo()


def _stage_name(number: int, stage: Stage) -> str:
    return f"{number} (lead-lag of {stage.successors[0]})" if stage.unopposed else str(number)


def _green_in(junction: Junction, queue: Queue) -> str:
    """The stages that serve a queue; in brackets, those that serve only some of its links."""
    found = []
    for number, stage in enumerate(junction.stages):
        is_open = [freedom(stage.state[link]) > 0 for link in queue.links]
        if any(is_open):
            found.append(str(number) if all(is_open) else f"({number})")
    return " ".join(found)
