"""`sumo-lookahead report`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from sumo_lookahead._cli import arguments


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder of a run or a comparison.")],
    signals: Annotated[
        str, Option(metavar="ID,ID", help="Keep every detail of these, however large the page.")
    ] = "",
    against: arguments.Against = None,
) -> None:
    """Make report.html again from a stored run or comparison."""
    from sumo_lookahead._report.page import write_report

    in_full = [name.strip() for name in signals.split(",") if name.strip()]
    echo(f"Report: {write_report(folder, in_full, against)}")
