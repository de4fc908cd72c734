"""The arguments that several commands share."""

from collections.abc import Callable, Mapping, Sequence
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from sumo_lookahead._model.settings import Backend, Objective, Sensing, Strategy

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
NoPriority = Annotated[
    bool | None, Option("--no-priority", help="Treat buses and trams like cars.")
]
NoCoupling = Annotated[
    bool | None, Option("--no-coupling", help="Keep each signal's plan from its neighbours.")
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
_SWITCHES = ("no_coupling", "no_priority")
# The options of both `run` and `compare`, under the names of their keywords.
_SHARED = {
    "end": End,
    "warm_up": WarmUp,
    "signals": Signals,
    "routes": Routes,
    "detectors": Detectors,
    "faults": Faults,
    "sensing": Annotated[
        Sensing | None, Option(help="Default: loops. Perfect reads the true vehicles.")
    ],
    "objective": Annotated[Objective | None, Option(help="Default: waiting.")],
    "strategy": Annotated[
        Strategy | None, Option(help="Default: queue, which never breaks a queue.")
    ],
    "max_wait": Annotated[
        str | None, Option(metavar="S", help="The longest wait for green. Default: 120.")
    ],
    "max_walk_wait": Annotated[
        str | None, Option(metavar="S", help="The same for people on foot. Default: 60.")
    ],
    "budget": Annotated[
        int | None, Option(metavar="NODES", help="For one decision. Default: 3000.")
    ],
    "fixed_order": Annotated[
        bool | None, Option("--fixed-order", help="Keep each program's order of stages.")
    ],
    "no_coupling": NoCoupling,
    "no_priority": NoPriority,
    "config": Config,
    "backend": Annotated[Backend | None, Option(help="Default: libsumo, if installed.")],
    "sumo": Sumo,
}


def with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """Has Typer fill the command's `**shared` from those options."""
    own = [p for p in signature(command).parameters.values() if p.kind is not p.VAR_KEYWORD]
    shared = [
        Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in _SHARED.items()
    ]
    vars(command)["__signature__"] = Signature([*own, *shared])
    command.__annotations__ |= _SHARED
    return command


def keywords(shared: Mapping[str, Any], sumo_options: Sequence[str]) -> dict[str, Any]:
    switched_off = {key.removeprefix("no_"): False for key in _SWITCHES if shared[key]}
    others = {key: value for key, value in shared.items() if key not in _SWITCHES}
    return {**others, **switched_off, "sumo_options": sumo_options}
