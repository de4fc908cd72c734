"""Edits the demand of a packed scenario by the class of its vehicles."""

import xml.etree.ElementTree as ET
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from sumo_lookahead._model.classes import WITH_TRANSPONDER
from sumo_lookahead._scenario.files.bundle import Bundle
from sumo_lookahead._scenario.files.xml import is_xml, tree

_DEMAND = ("vehicle", "trip", "flow")
_NOT_COUNTED = (*WITH_TRANSPONDER, "bicycle", "ship", "cable_car")
_BUILT_IN = {"DEFAULT_BIKETYPE": "bicycle", "DEFAULT_RAILTYPE": "rail"}


def with_timetables_unscaled(bundle: Bundle, factor: float) -> Bundle:
    """SUMO multiplies a type's own scale by that of the run, which `factor` has raised."""
    roots = _parsed(bundle)
    for kind in _types(roots.values()):
        if kind.get("vClass") in WITH_TRANSPONDER:
            kind.set("scale", repr(float(kind.get("scale", 1)) / factor))
    return _with(bundle, roots)


def without_cars(bundle: Bundle) -> tuple[Bundle, set[str]]:
    """People, cyclists, public transport and emergency vehicles stay. Also returns the files that
    had cars, and now have nothing.
    """
    roots = _parsed(bundle)
    classes = _BUILT_IN | {k.attrib["id"]: k.get("vClass", "") for k in _types(roots.values())}
    kept = {name for name, own in classes.items() if own in _NOT_COUNTED}
    for mixture in (m for root in roots.values() for m in root.iter("vTypeDistribution")):
        members = {
            *mixture.get("vTypes", "").split(),
            *(k.get("id", "") for k in _types([mixture])),
        }
        kept |= {mixture.attrib["id"]} if members <= kept else set()
    changed = {}
    for name, root in roots.items():
        for parent in list(root.iter()):
            rest = [
                e for e in parent if e.tag not in _DEMAND or e.get("type") in kept or _is_ridden(e)
            ]
            if len(rest) < len(parent) and parent.tag != "calibrator":
                parent[:], changed[name] = rest, root
    return _with(bundle, changed), {name for name, root in changed.items() if not len(root)}


def _is_ridden(vehicle: ET.Element) -> bool:
    return "line" in vehicle.attrib or vehicle.get("depart") == "triggered"


def _types(roots: Iterable[ET.Element]) -> Iterator[ET.Element]:
    return (kind for root in roots for kind in root.iter("vType") if "id" in kind.attrib)


def _parsed(bundle: Bundle) -> dict[str, ET.Element]:
    """The route and additional files, with those that they include."""
    lists = (
        own for key, own in bundle.inputs.items() if key not in ("route-files", "additional-files")
    )
    others, roots = {name for own in lists for name in own}, dict[str, ET.Element]()
    with TemporaryDirectory() as folder:
        for name in (own for own in bundle.files if own not in others):
            (path := Path(folder) / name).write_bytes(bundle.files[name])
            roots |= {name: tree(path)} if is_xml(path) else {}
    return roots


def _with(bundle: Bundle, roots: dict[str, ET.Element]) -> Bundle:
    edited = {name: ET.tostring(root, encoding="utf-8") for name, root in roots.items()}
    return replace(bundle, files={**bundle.files, **edited})
