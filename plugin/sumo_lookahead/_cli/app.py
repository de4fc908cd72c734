"""The program's entry point, and the one place where errors become messages."""

import sys
import warnings
from io import TextIOWrapper
from typing import Annotated

import typer

from sumo_lookahead._cli import compare, counts, detectors, import_osm, inspect, report, run, solve
from sumo_lookahead._files import NO_ROOM
from sumo_lookahead._garbage import collect_seldom
from sumo_lookahead._machine import stop_as_on_ctrl_c
from sumo_lookahead._model.errors import InputError, LookaheadError

_BAD_INPUT, _FAILED = 2, 1

app = typer.Typer(
    add_completion=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("run")(run.command)
app.command("compare")(compare.command)
app.command("report")(report.command)
app.command("solve")(solve.command)
app.command("import-osm")(import_osm.command)
app.command("count-sheet")(counts.count_sheet)
app.command("import-counts")(counts.import_counts)
app.command("detectors")(detectors.command)
app.command("inspect")(inspect.command)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        typer.echo(f"sumo-lookahead {version('sumo-lookahead')}")
        raise typer.Exit


@app.callback()
def _program(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Look-ahead traffic signal control for SUMO, from induction loops alone."""


def main() -> None:
    collect_seldom()
    words = sys.argv[1:]
    cut = words.index("--") if "--" in words else len(words)
    stop_as_on_ctrl_c()
    if isinstance(sys.stdout, TextIOWrapper):  # a name must not fail on a plain ASCII terminal
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    try:
        app(words[:cut], prog_name="sumo-lookahead", obj=words[cut + 1 :])
    except (LookaheadError, OSError) as error:
        has_no_room = isinstance(error, OSError) and error.errno in NO_ROOM
        typer.echo(f"Error: {'cannot write a file: ' * has_no_room}{error}", err=True)
        sys.exit(_BAD_INPUT if isinstance(error, InputError) else _FAILED)
