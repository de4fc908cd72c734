"""The arguments that several commands share."""

from collections.abc import Callable, Iterable, Mapping
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from sumo_lookahead._model.settings import Takes
from sumo_lookahead._options.table import OPTIONS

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
Config = Annotated[
    Path | None, Option(metavar="FILE", help="A TOML file of options, for all signals or for one.")
]
Against = Annotated[
    str | None,
    Option(metavar="NAME", help="The detail is set against this one. Default: SUMO's best logic."),
]
Command = Callable[..., None]


def with_options(keys: Iterable[str]) -> Callable[[Command], Command]:
    """Has Typer fill the command's `**options` from those options of the table."""

    def declare(command: Command) -> Command:
        own = [p for p in signature(command).parameters.values() if p.kind is not p.VAR_KEYWORD]
        added = [_parameter(key) for key in keys]
        vars(command)["__signature__"] = Signature([*own, *added])
        command.__annotations__ |= {parameter.name: parameter.annotation for parameter in added}
        return command

    return declare


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """As keywords of the Python API, where `--no-coupling` is `coupling=False`."""
    return {
        name.removeprefix("no_"): not value if name.startswith("no_") else value
        for name, value in options.items()
        if value not in (None, [])
    }


def _parameter(key: str) -> Parameter:
    default, (_, takes, text, metavar) = OPTIONS[key].default, OPTIONS[key].declared
    if takes is bool and default:
        key = f"no-{key}"
    elif default:
        text += f" Default: {str(default).removesuffix('.0')}."
    kind: Any = takes
    if isinstance(takes, Takes | range):
        kind = int if isinstance(takes, range) else Path if takes is Takes.PATH else str
    if takes is Takes.DETECTORS:
        kind = list[str]
    annotation = Annotated[kind | None, Option(f"--{key}", metavar=metavar, help=text)]
    name = key.replace("-", "_")
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
