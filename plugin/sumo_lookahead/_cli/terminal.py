"""Progress and tables. Names from a user's files are never read as markup."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from numba.core import event
from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table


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
    def __init__(self, screen: Console) -> None:
        self._screen, self._has_spoken = screen, False

    def on_start(self, _: Any) -> None:
        if not self._has_spoken:
            self._screen.print(
                "Compiling the kernels. This happens once, and takes under a minute."
            )
            self._has_spoken = True

    def on_end(self, _: Any) -> None:
        pass
