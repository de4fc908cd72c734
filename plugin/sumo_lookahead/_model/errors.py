"""The errors whose message alone tells a user what went wrong."""

from collections.abc import Iterable
from difflib import get_close_matches


class LookaheadError(Exception):
    """Base of the errors that this package raises on purpose."""


class InputError(LookaheadError, ValueError):
    """A file, option or argument cannot be used."""


class ControllerError(InputError):
    """A user's own controller cannot be loaded, or has raised an error."""


class SimulationError(LookaheadError):
    """SUMO could not be started, or stopped before the end."""


class WriteError(LookaheadError):
    """An output could not be written."""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """A message for a misspelt name, with the nearest valid one."""
    nearest = get_close_matches(name, list(known), n=1, cutoff=0)
    return f"unknown {kind} '{name}'" + (f"; the nearest is '{nearest[0]}'" if nearest else "")
