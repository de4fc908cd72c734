"""Writes loops as a SUMO additional file."""

import xml.etree.ElementTree as ET
from collections.abc import Sequence
from pathlib import Path

from sumo_lookahead._files import write_xml
from sumo_lookahead._model.detectors import AREA_KEY, BACK_KEY, INSIDE_KEY
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Loop


def write_loops(loops: Sequence[Loop], path: Path) -> None:
    root = _new_root()
    for loop in loops:
        _add(root, loop)
        for section in loop.sections[1:]:
            _add(root, section)
    write_xml(path, root)


def write_for_netedit(loops: Sequence[Loop], junctions: Sequence[Junction], path: Path) -> None:
    """Netedit knows no lanes inside junctions, so a loop there becomes a mark on the one before."""
    last_on = {loop.lane: loop for loop in sorted(loops, key=lambda loop: loop.position_m)}
    traps = {(q.lane, q.trap.lane) for j in junctions for q in j.queues if q.trap}
    before = {inside: lane for lane, inside in traps if {lane, inside} <= last_on.keys()}
    root, marked = _new_root(), {last_on[lane] for lane in before.values()}
    for loop in loops:
        if loop.lane not in before:
            _add(root, loop, asks_for_inside=loop in marked)
    write_xml(path, root)


def _new_root() -> ET.Element:
    root = ET.Element("additional")
    root.append(ET.Comment(" Loops placed by sumo-lookahead, format 1 "))
    return root


def _add(root: ET.Element, loop: Loop, *, asks_for_inside: bool = False) -> None:
    """Only the section on its own lane."""
    own = loop.sections[0]
    # A loop remembers every vehicle of its period, and reading it takes longer with each.
    element = ET.SubElement(
        root,
        "inductionLoop",
        id=own.id,
        lane=own.lane,
        pos=f"{own.position_m:.2f}",
        length=f"{own.length_m:.2f}",
        friendlyPos="true",
        period="10",
        file="NUL",
    )
    marks = {INSIDE_KEY: asks_for_inside, AREA_KEY: loop.is_area, BACK_KEY: bool(loop.starts_m)}
    for key in filter(marks.get, marks):
        ET.SubElement(element, "param", key=key, value="true")
