"""Reads a layout, or a SUMO file of induction loops."""

from math import isfinite
from pathlib import Path

from sumo_lookahead._model.detectors import INSIDE_KEY, Layout, LoopFile
from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.network import Loop
from sumo_lookahead._paths import data_folder
from sumo_lookahead._scenario.files.spelling import is_true
from sumo_lookahead._scenario.files.xml import elements, is_xml, reading
from sumo_lookahead._text import read_toml

LAYOUT_FORMAT = 1
LAYOUTS = ("minimal", "standard", "redundant")
LOOP_TAGS = ("inductionLoop", "e1Detector")
_LAYOUT_KEYS = ("format", "rows_m", "inside", "exits")
_MOST_ROWS = 12
_NEAREST_M, _FARTHEST_M = 16, 400


def read_detectors(source: str | Path) -> Layout | LoopFile:
    """`source` is the name of one of our layouts, or a file."""
    if isinstance(source, str):
        return read_layout(source)
    if not source.exists():
        raise InputError(f"{source} is no file; {unknown('layout', source.name, LAYOUTS)}")
    if source.is_dir():
        raise InputError(f"{source} is a folder: name a layout, or a file of loops")
    return _read_loops(source) if is_xml(source) else _read_layout(source, str(source))


def read_layout(name: str) -> Layout:
    return _read_layout(data_folder("detectors") / f"{name}.toml", name)


def _read_layout(path: Path, name: str) -> Layout:
    if not (table := read_toml(path, LAYOUT_FORMAT)):
        raise InputError(f"{path} is empty: it lists no loops, and no rows_m for a layout")
    rows_m, extras = table.pop("rows_m", None), {k: table.pop(k, False) for k in _LAYOUT_KEYS[2:]}
    if table:
        raise InputError(f"{path}: {unknown('key', next(iter(table)), _LAYOUT_KEYS)}")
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
    return Layout(name, tuple(sorted(set(map(float, rows_m)))), **extras)


def _read_loops(path: Path) -> LoopFile:
    loops, friendly, inside = {}, [], []
    with reading(path):
        for element in elements(path, LOOP_TAGS):
            name, lane = element.attrib["id"], element.attrib["lane"]
            position_m, length_m = float(element.attrib["pos"]), float(element.get("length", 0))
            if name in loops:
                raise InputError(f"{path}: two loops have the id '{name}'")
            if not isfinite(position_m + length_m) or length_m < 0:
                raise InputError(f"{path}: the loop '{name}' needs a pos, and a length from 0")
            loops[name] = Loop(name, lane, position_m, length_m)
            friendly += [name] * is_true(element.get("friendlyPos", ""))
            marks = element.iterfind(f"param[@key='{INSIDE_KEY}']")
            inside += [lane for mark in marks if is_true(mark.get("value", ""))]
    if not loops:
        raise InputError(f"{path} has no inductionLoop or e1Detector")
    return LoopFile(str(path), tuple(loops.values()), tuple(friendly), tuple(inside))
