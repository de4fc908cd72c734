"""Writes loops as a SUMO additional file."""

import xml.etree.ElementTree as ET
from collections.abc import Collection, Sequence
from pathlib import Path

from sumo_lookahead._files import write_xml
from sumo_lookahead._model.detectors import AREA_KEY, INSIDE_KEY
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Loop


def write_loops(loops: Sequence[Loop], path: Path, marked: Collection[Loop] = ()) -> None:
    """Each of the `marked` ones also stands for a loop inside the junction ahead."""
    root = ET.Element("additional")
    root.append(ET.Comment(" Loops placed by sumo-lookahead, format 1 "))
    for loop in loops:
        # A loop remembers every vehicle of its period, and reading it takes longer with each.
        element = ET.SubElement(
            root,
            "inductionLoop",
            id=loop.id,
            lane=loop.lane,
            pos=f"{loop.position_m:.2f}",
            length=f"{loop.length_m:.2f}",
            friendlyPos="true",
            period="10",
            file="NUL",
        )
        if loop in marked:
            ET.SubElement(element, "param", key=INSIDE_KEY, value="true")
        if loop.is_area:
            ET.SubElement(element, "param", key=AREA_KEY, value="true")
    write_xml(path, root)


def write_for_netedit(loops: Sequence[Loop], junctions: Sequence[Junction], path: Path) -> None:
    """Netedit knows no lanes inside junctions, so a loop there becomes a mark on the one before."""
    last_on = {loop.lane: loop for loop in sorted(loops, key=lambda loop: loop.position_m)}
    traps = {(q.lane, q.trap.lane) for j in junctions for q in j.queues if q.trap}
    before = {inside: lane for lane, inside in traps if {lane, inside} <= last_on.keys()}
    outside = [loop for loop in loops if loop.lane not in before]
    write_loops(outside, path, {last_on[lane] for lane in before.values()})
