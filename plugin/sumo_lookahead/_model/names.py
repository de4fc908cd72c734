"""What a scenario is called."""

from pathlib import PurePath


def scenario_name(source: PurePath) -> str:
    """The file's name, or its folder's where the file's says nothing."""
    stem = source.name.partition(".")[0]
    return (source.parent.name or stem) if stem in ("", "scenario", "run", "osm") else stem
