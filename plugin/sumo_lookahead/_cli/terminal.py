"""Progress and tables. Names from a user's files are never read as markup."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import Any

from numba.core import event
from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

_QUIET_S = 5.0


def console() -> Console:
    return Console(markup=False, emoji=False, highlight=False, soft_wrap=True)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], *, text_columns: int = 1
) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(header))
    for number, title in enumerate(header):
        table.add_column(
            title, justify="left" if number < text_columns else "right", overflow="fold"
        )
    for row in rows:
        table.add_row(*row)
    width = None if sys.stdout.isatty() else 200
    Console(markup=False, emoji=False, highlight=False, width=width).print(table)


def figure(value: float | None, unit: str = "", digits: int = 1) -> str:
    return "-" if value is None else f"{value:z.{digits}f} {unit}".strip()


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float, float | None], None]]:
    """Draws on a terminal only, through a descriptor that stays there while SUMO's are diverted."""
    with os.fdopen(os.dup(2), "w") as stream:
        screen = Console(file=stream)
        bar = Progress(
            console=screen,
            transient=True,
            disable=not stream.isatty(),
            redirect_stdout=False,
            redirect_stderr=False,
        )
        with bar, compile_notice(screen):
            task = bar.add_task(title, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def compile_notice(screen: Console | None = None) -> Iterator[None]:
    with event.install_listener("numba:compile", _CompileNotice(screen or Console(stderr=True))):
        yield


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Each kernel is an event, so it can tell every few seconds that the work goes on."""

    def __init__(self, screen: Console) -> None:
        self._screen, self._kernels, self._spoke_s = screen, 0, 0.0

    def on_start(self, _: Any) -> None:
        if not self._spoke_s:
            self._say("Compiling the kernels. This happens once, and takes under a minute.")

    def on_end(self, _: Any) -> None:
        self._kernels += 1
        if monotonic() > self._spoke_s + _QUIET_S:
            self._say(f"  {self._kernels} done so far")

    def _say(self, text: str) -> None:
        self._screen.print(text)
        self._spoke_s = monotonic()
