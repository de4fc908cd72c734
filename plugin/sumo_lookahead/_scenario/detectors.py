"""Reads a layout, or SUMO's files of induction loops and area detectors."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf, isfinite
from pathlib import Path
from xml.etree.ElementTree import Element

from sumo_lookahead._model.detectors import AREA_KEY, BACK_KEY, INSIDE_KEY, Layout, LoopFile
from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.network import SECTION_MARK, Loop
from sumo_lookahead._paths import data_folder
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.spelling import is_true
from sumo_lookahead._scenario.files.xml import elements, is_xml, reading
from sumo_lookahead._text import read_toml

LAYOUT_FORMAT = 1
LAYOUTS, OWN = ("minimal", "standard", "redundant", "advance"), "own"
LOOP_TAGS, _AREA_TAGS = ("inductionLoop", "e1Detector"), ("laneAreaDetector", "e2Detector")
_SWITCHES = {"inside": False, "exits": False, "stop_lines": True}
_MOST_ROWS = 12
_NEAREST_M, _FARTHEST_M = 16, 400
_NONE_FOUND = "has no inductionLoop or laneAreaDetector"


def read_detectors(sources: Sequence[str | Path]) -> Layout | LoopFile:
    """Each source is the name of one of our layouts, the word for the scenario's own, or a file."""
    found = [_read(source) for source in dict.fromkeys(sources)]
    for own in found:
        if isinstance(own, Layout) and len(found) > 1:
            raise InputError(f"the layout {own.name} cannot be combined with other detectors")
    files = [own for own in found if isinstance(own, LoopFile)]
    return _joined(files, ",".join(own.name for own in files)) if files else found[0]


def with_those_of(configuration: Configuration, file: LoopFile) -> LoopFile:
    """With the scenario's own detectors, if they were asked for."""
    if not file.has_own:
        return file
    own = [_read_loops(path) for path in configuration.files("additional-files")]
    if not any(other.loops for other in own):
        raise InputError(f"--detectors {OWN}: {configuration.source} {_NONE_FOUND}")
    return replace(_joined([file, *own], file.name), has_own=False)


def read_layout(name: str) -> Layout:
    return _read_layout(data_folder("detectors") / f"{name}.toml", name)


def _read(source: str | Path) -> Layout | LoopFile:
    if isinstance(source, str):
        return LoopFile(OWN, (), has_own=True) if source == OWN else read_layout(source)
    if not source.exists():
        raise InputError(f"{source} is no file; {unknown('layout', source.name, [*LAYOUTS, OWN])}")
    if source.is_dir():
        raise InputError(f"{source} is a folder: name a layout, or a file of loops")
    if not is_xml(source):
        return _read_layout(source, str(source))
    if not (file := _read_loops(source)).loops:
        raise InputError(f"{source} {_NONE_FOUND}")
    return file


def _read_layout(path: Path, name: str) -> Layout:
    if not (table := read_toml(path, LAYOUT_FORMAT)):
        raise InputError(f"{path} is empty: it lists no loops, and no rows_m for a layout")
    rows_m, extras = table.pop("rows_m", None), {k: table.pop(k, v) for k, v in _SWITCHES.items()}
    if table:
        raise InputError(f"{path}: {unknown('key', next(iter(table)), ['rows_m', *_SWITCHES])}")
    for key, value in extras.items():
        if not isinstance(value, bool):
            raise InputError(f"{path}: {key} must be true or false, not {value!r:.60}")
    is_valid = isinstance(rows_m, list) and all(
        type(row) in (int, float) and _NEAREST_M <= row <= _FARTHEST_M for row in rows_m
    )
    if not is_valid or len(rows_m) > _MOST_ROWS:
        raise InputError(
            f"{path}: rows_m must list up to {_MOST_ROWS} distances from {_NEAREST_M} to "
            f"{_FARTHEST_M} m, not {rows_m!r:.60}"
        )
    if not (rows_m or extras["stop_lines"]):
        raise InputError(f"{path} has neither rows_m nor stop_lines, and so no loops")
    return Layout(name, tuple(sorted(set(map(float, rows_m)))), **extras)


def _joined(files: Sequence[LoopFile], name: str) -> LoopFile:
    """A detector may stand in several files, if it is the same in each."""
    found: dict[str, tuple[Loop, str]] = {}
    for file in files:
        for loop in file.loops:
            if (first := found.setdefault(loop.id, (loop, file.name)))[0] != loop:
                raise InputError(f"{first[1]} and {file.name} have different loops '{loop.id}'")
    return LoopFile(
        name,
        tuple(loop for loop, _ in found.values()),
        tuple(own for file in files for own in file.friendly),
        tuple(dict.fromkeys(own for file in files for own in file.inside)),
        tuple(own for file in files for own in file.back),
        {own: end_m for file in files for own, end_m in file.ends_m.items()},
        any(file.has_own for file in files),
    )


def _read_loops(path: Path) -> LoopFile:
    loops, friendly, inside, back, ends_m = {}, [], [], list[str](), dict[str, float]()
    with reading(path):
        for element in elements(path, LOOP_TAGS + _AREA_TAGS):
            loop, end_m = _area(element) if element.tag in _AREA_TAGS else (_loop(element), None)
            if loop.id.rpartition(SECTION_MARK)[0] in back:
                continue  # the mark on that loop stands for it
            if loop.id in loops:
                raise InputError(f"{path}: two loops have the id '{loop.id}'")
            if not isfinite(loop.position_m + loop.length_m) or loop.length_m < 0:
                raise InputError(f"{path}: the loop '{loop.id}' needs a pos, and a length from 0")
            loops[loop.id] = loop
            ends_m |= {} if end_m is None else {loop.id: end_m}
            friendly += [loop.id] * is_true(element.get("friendlyPos", ""))
            inside += [loop.lane] * _is_marked(element, INSIDE_KEY)
            back += [loop.id] * _is_marked(element, BACK_KEY)
    found = tuple(loops.values())
    return LoopFile(str(path), found, tuple(friendly), tuple(inside), tuple(back), ends_m)


def _loop(element: Element) -> Loop:
    place = float(element.attrib["pos"]), float(element.get("length", 0))
    return Loop(element.attrib["id"], element.attrib["lane"], *place, _is_marked(element, AREA_KEY))


def _area(element: Element) -> tuple[Loop, float | None]:
    """With its end, if that is given. Of one over several lanes, the part on the last is kept.

    SUMO numbers areas and loops apart, so its id gets a mark.
    """
    *before, lane = element.get("lanes", "").split() or [element.attrib["lane"]]
    position_m = 0.0 if before else float(element.get("pos", 0))
    length_m = 0.0 if before else float(element.get("length", 0))
    has_end = "endPos" in element.attrib or not length_m or "pos" not in element.attrib
    end_m = float(element.get("endPos", inf)) if has_end else None
    return Loop(f"{element.attrib['id']}#area", lane, position_m, length_m, is_area=True), end_m


def _is_marked(element: Element, key: str) -> bool:
    return any(is_true(mark.get("value", "")) for mark in element.iterfind(f"param[@key='{key}']"))
