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


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def clock(time_s: float) -> str:
    """The simulation's time 0 is midnight. Seconds are given only if there are any."""
    minutes, seconds = divmod(round(time_s), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
