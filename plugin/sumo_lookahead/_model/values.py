"""Arguments as plain Python values."""

from collections.abc import Mapping
from typing import Any


def plain(value: Any) -> Any:
    """Turns the numbers and arrays of numpy and pandas into Python's, at any depth."""
    if hasattr(type(value), "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {plain(key): plain(own) for key, own in value.items()}
    return type(value)(map(plain, value)) if type(value) in (list, tuple, set) else value
