"""Names, as a reader is given them."""

from collections.abc import Collection
from pathlib import PurePath


def scenario_name(source: PurePath) -> str:
    """The file's name, or its folder's where the file's says nothing."""
    stem = source.name.partition(".")[0]
    return (source.parent.name or stem) if stem in ("", "scenario", "run", "osm") else stem


def first_few(names: Collection[str], most: int) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(list(names)[:most]) + more
