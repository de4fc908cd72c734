"""`sumo-lookahead run`"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from typer import Context, echo

from sumo_lookahead._cli import arguments
from sumo_lookahead._options.table import OPTIONS


@arguments.with_options(OPTIONS)
def command(
    context: Context,
    scenario: arguments.Scenario,
    routes: arguments.Routes = None,
    config: arguments.Config = None,
    **options: Any,
) -> None:
    """Run a scenario under the look-ahead controller. Options after -- go to SUMO."""
    from sumo_lookahead._api.running import run_with
    from sumo_lookahead._cli.terminal import progress_bar

    own = {"routes": routes, "config": config, "sumo_options": context.obj}
    with progress_bar("Simulating") as bar:
        result = run_with(scenario, arguments.given(options) | own, bar)
    _print(result.summary, result.folder)
    if result.report:
        echo(f"Report: {result.report}")


def _print(summary: Mapping[str, Any], folder: Path) -> None:
    from sumo_lookahead._cli.terminal import console, figure, print_table

    signals, solver, walkers = summary["signals"], summary["solver"], summary["pedestrians"]
    rows = [
        ("Signals controlled", str(len(signals["controlled"]))),
        ("Vehicles", str(summary["vehicles"])),
        ("Mean delay", figure(summary["mean_delay_s"], "s")),
    ]
    if len(summary["by_class"]) > 1:
        rows += [(f"  {k}", figure(v["mean_delay_s"], "s")) for k, v in summary["by_class"].items()]
    rows += [
        ("95th percentile", figure(summary["p95_delay_s"], "s")),
        ("99th percentile", figure(summary["p99_delay_s"], "s")),
        ("Stops per vehicle", figure(summary["mean_stops"], digits=2)),
        ("Teleports", str(summary["teleports"])),
        ("Collisions", str(summary["collisions"])),
    ]
    if "controller" not in summary:
        rows.append(
            ("Decisions within budget", f"{solver['within_budget']} of {solver['decisions']}")
        )
    if walkers["walks"]:
        rows.append(("Mean delay on foot", figure(walkers["mean_delay_s"], "s")))
    print_table(("", ""), [*rows, *_about_priority(summary["priority"])])
    screen = console()
    for signal, reason in signals["left_alone"].items():
        screen.print(f"Left alone: {signal}, because {reason}.")
    for note in summary["notes"]:
        screen.print(f"Note: {note}")
    screen.print(f"Run by SUMO {summary['versions']['sumo']} ({summary['settings']['sumo']}).")
    screen.print(f"Written to {folder}")


def _about_priority(own: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    from sumo_lookahead._cli.terminal import figure

    if own["delay_s"]:
        yield "Mean delay of all without priority", figure(own["others_delay_s"], "s")
        for name, saved_s in (own["saved_s"] or {}).items():
            yield f"Priority saved each {name}", figure(saved_s, "s")
        cost = figure(own["others_cost_s"], "s") if own["saved_s"] else "see --priority-cost"
        yield "Priority cost each of the others", cost
