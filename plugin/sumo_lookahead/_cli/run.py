"""`sumo-lookahead run`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Context, Option

from sumo_lookahead._cli import arguments
from sumo_lookahead._model.settings import Backend, Objective, Sensing, Strategy


def command(
    context: Context,
    scenario: arguments.Scenario,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="A new or empty folder. Default: runs/NAME-N.")
    ] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Default: the scenario's own.")] = None,
    end: arguments.End = None,
    warm_up: arguments.WarmUp = None,
    report: Annotated[
        bool | None, Option("--report", help="Add report.html, movements.csv and event logs.")
    ] = None,
    signals: arguments.Signals = None,
    routes: arguments.Routes = None,
    gui: Annotated[bool | None, Option("--gui", help="Watch the run in sumo-gui.")] = None,
    backend: Annotated[Backend | None, Option(help="Default: libsumo, if installed.")] = None,
    objective: Annotated[Objective | None, Option(help="Default: waiting.")] = None,
    strategy: Annotated[
        Strategy | None, Option(help="Default: queue, which never breaks a queue.")
    ] = None,
    sensing: Annotated[
        Sensing | None, Option(help="Default: loops. Perfect reads the true vehicles.")
    ] = None,
    max_wait: Annotated[
        str | None, Option(metavar="S", help="The longest wait for green. Default: 120.")
    ] = None,
    max_walk_wait: Annotated[
        str | None, Option(metavar="S", help="The same for people on foot. Default: 60.")
    ] = None,
    budget: Annotated[
        int | None, Option(metavar="NODES", help="For one decision. Default: 3000.")
    ] = None,
    fixed_order: Annotated[
        bool | None, Option("--fixed-order", help="Keep each program's order of stages.")
    ] = None,
    detectors: arguments.Detectors = None,
    faults: arguments.Faults = None,
    no_coupling: arguments.NoCoupling = False,
    no_priority: arguments.NoPriority = False,
    config: arguments.Config = None,
    sumo: arguments.Sumo = None,
) -> None:
    """Run a scenario under the look-ahead controller. Options after -- go to SUMO."""
    from sumo_lookahead._cli.folders import fresh_folder
    from sumo_lookahead._cli.terminal import progress_bar
    from sumo_lookahead._scenario.locate import locate
    from sumo_lookahead._scenario.options import read_options
    from sumo_lookahead._scenario.reader import read_scenario
    from sumo_lookahead._simulation.installation import install
    from sumo_lookahead._simulation.run import run

    given = {
        "out": out,
        "seed": seed,
        "end": end,
        "warm-up": warm_up,
        "report": report,
        "signals": signals,
        "detectors": detectors,
        "faults": faults,
        "gui": gui,
        "sumo": sumo,
        "backend": backend,
        "objective": objective,
        "strategy": strategy,
        "sensing": sensing,
        "max-wait": max_wait,
        "max-walk-wait": max_walk_wait,
        "budget": budget,
        "fixed-order": fixed_order,
        "coupling": False if no_coupling else None,
        "priority": False if no_priority else None,
    }
    options = read_options(config, given)
    configuration = locate(scenario, routes or (), context.obj, options.sumo)
    installation = install(read_scenario(configuration), options.settings)
    with fresh_folder(options.out, configuration.name) as folder, progress_bar("Simulating") as bar:
        summary = run(installation, options.launch, folder, bar, is_surveyed=options.report)
    _print(summary, folder)
    if options.report:
        from sumo_lookahead._report.page import write_report

        print(f"Report: {write_report(folder)}")


def _print(summary: dict[str, Any], folder: Path) -> None:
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
        ("Decisions within budget", f"{solver['within_budget']} of {solver['decisions']}"),
    ]
    if walkers["walks"]:
        rows.append(("Mean delay on foot", figure(walkers["mean_delay_s"], "s")))
    print_table(("", ""), rows)
    screen = console()
    for signal, reason in signals["left_alone"].items():
        screen.print(f"Left alone: {signal}, because {reason}.")
    for note in summary["notes"]:
        screen.print(f"Note: {note}")
    screen.print(f"Run by SUMO {summary['versions']['sumo']} ({summary['settings']['sumo']}).")
    screen.print(f"Written to {folder}")
