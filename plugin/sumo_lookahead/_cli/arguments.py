"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Scenario = Annotated[
    str,
    Argument(
        help="A .sumocfg, a network file (with --routes), or a bundled scenario: "
        "arterial, berlin, cross, pair or tram."
    ),
]
Routes = Annotated[
    list[Path] | None, Option(metavar="FILE", help="A route file. May be given several times.")
]
Signals = Annotated[
    str | None, Option(metavar="ID,ID", help="Control only these; the others keep their programs.")
]
End = Annotated[
    str | None, Option(metavar="T", help="Stop at this simulation time (seconds or H:M:S).")
]
WarmUp = Annotated[
    str | None, Option(metavar="S", help="Leave the first seconds out of all figures.")
]
NoPriority = Annotated[bool, Option("--no-priority", help="Treat buses and trams like cars.")]
NoCoupling = Annotated[
    bool, Option("--no-coupling", help="Keep each signal's plan from its neighbours.")
]
Detectors = Annotated[
    str | None,
    Option(
        metavar="LAYOUT_OR_FILE",
        help="minimal, standard (the default), redundant, a layout file, or a SUMO file of loops.",
    ),
]
Faults = Annotated[
    str | None,
    Option(
        metavar="miss=P,false=P,dead=P,stuck=P",
        help="Spoil the loops, by the run's seed. from=T and until=T count from the begin.",
    ),
]
Config = Annotated[
    Path | None, Option(metavar="FILE", help="A TOML file of options, for all signals or for one.")
]
Sumo = Annotated[
    Path | None,
    Option(
        metavar="PROGRAM",
        help="Your own `sumo`, or the folder that it is installed in. Default: the package's.",
    ),
]
