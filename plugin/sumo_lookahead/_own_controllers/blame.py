"""Errors in a user's code, with the user's own line."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sumo_lookahead._model.errors import ControllerError
from sumo_lookahead._own_controllers.imports import is_users


@contextmanager
def blaming(name: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if is_users(f.filename)]
        where = ""
        if isinstance(error, SyntaxError):
            where = _line(error.filename or "", error.lineno, error.text)
        elif frames:
            where = _line(frames[-1].filename, frames[-1].lineno, frames[-1].line)
        reason = " ".join(f"{type(error).__name__}: {error}".split())
        raise ControllerError(f"{name} failed{where} with {reason}") from error


def _line(file: str, number: int | None, text: str | None) -> str:
    return f" in {Path(file).name}, line {number} (`{(text or '').strip()}`),"
