"""Reads lanes, connections and right of way from a network file."""

import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from sumo_lookahead._model.network import Connection, Lane, Network, TransitStop, Use
from sumo_lookahead._scenario.detectors import LOOP_TAGS

_Attributes = dict[str, str]
_RAIL = {"tram", "rail", "rail_urban", "rail_electric", "rail_fast", "subway", "cable_car"}
_ON_FOOT = {"pedestrian", "wheelchair"}
_BY_FUNCTION = {"internal": Use.INTERNAL, "crossing": Use.CROSSING, "walkingarea": Use.FOOTWAY}
_MINOR = {"m", "=", "s", "w"}  # SUMO's letters: give way, right before left, stop, all-way stop
_STOP_TAGS = ("busStop", "trainStop")
NETWORK_TAGS = ("edge", "connection", "junction", *LOOP_TAGS, *_STOP_TAGS)


@dataclass
class NetworkBuilder:
    """Collects the elements of network and additional files, in the order of loading."""

    lanes: dict[str, Lane] = field(default_factory=dict)
    connections: dict[str, list[_Attributes]] = field(default_factory=lambda: defaultdict(list))
    right_of_way: list[tuple[list[str], list[str], list[str]]] = field(default_factory=list)
    stops: list[TransitStop] = field(default_factory=list)
    loop_ids: set[str] = field(default_factory=set)
    streets: dict[str, str] = field(default_factory=dict)

    def add(self, element: ET.Element) -> None:
        if element.tag == "edge":
            self.lanes.update((lane.id, lane) for lane in _lanes(element))
            if street := element.get("name", "").strip():
                self.streets[element.attrib["id"]] = street
        elif element.tag == "connection" and "fromLane" in element.attrib:
            source = f"{element.attrib['from']}_{element.attrib['fromLane']}"
            self.connections[source].append(element.attrib)
        elif element.tag == "junction" and "traffic_light" in element.get("type", ""):
            responses = [request.attrib["response"] for request in element.iter("request")]
            lanes = (element.get(name, "").split() for name in ("incLanes", "intLanes"))
            self.right_of_way.append((next(lanes), next(lanes), responses))
        elif element.tag in LOOP_TAGS:
            self.loop_ids.add(element.attrib["id"])
        elif element.tag in _STOP_TAGS:
            lane = self.lanes[element.attrib["lane"]]
            end_m = float(element.get("endPos", lane.length_m))
            self.stops.append(TransitStop(lane.id, end_m + lane.length_m if end_m < 0 else end_m))

    def build(self, *, is_left_hand: bool) -> Network:
        priorities = dict(self._priorities())
        connections = tuple(
            self._connection(source, way, priorities)
            for source, ways in self.connections.items()
            if self.lanes[source].use is not Use.INTERNAL
            for way in ways
        )
        stops, loop_ids = tuple(self.stops), frozenset(self.loop_ids)
        return Network(self.lanes, connections, stops, loop_ids, is_left_hand, self.streets)

    def _connection(
        self, source: str, way: _Attributes, priorities: dict[tuple[str, str], frozenset[int]]
    ) -> Connection:
        inside = list(self._inside(way))
        onward = [next_way for lane in inside for next_way in self.connections.get(lane.id, [])]
        second = [int(w["linkIndex"]) for w in onward if "tl" in w]
        return Connection(
            source=source,
            target=self.lanes[_target(way)].id,
            direction=way.get("dir", "s"),
            length_m=sum(lane.length_m for lane in inside),
            travel_s=sum(lane.length_m / lane.speed_mps for lane in inside),
            signal=way.get("tl"),
            link=int(way.get("linkIndex", -1)),
            second_link=int(way.get("linkIndex2", second[0] if second else -1)),
            yields_to=priorities.get((source, _target(way)), frozenset()),
            inside=tuple(lane.id for lane in inside),
            waiting_m=inside[0].length_m if len(inside) > 1 else 0.0,
            gives_way="tl" not in way and way.get("state") in _MINOR,
        )

    def _inside(self, way: _Attributes) -> Iterator[Lane]:
        while "via" in way:
            yield self.lanes[way["via"]]
            way = next(iter(self.connections.get(way["via"], [])), {})

    def _priorities(self) -> Iterator[tuple[tuple[str, str], frozenset[int]]]:
        """For each way across a signalled junction, the links that it yields to."""
        onto = {_target(way): way for ways in self.connections.values() for way in ways}
        for incoming, inside, responses in self.right_of_way:
            # A junction numbers its ways lane by lane, and then its crossings.
            ways = [
                (lane, way)
                for lane in incoming
                for way in self.connections.get(lane, [])
                if not lane.startswith(":") and not way["to"].startswith(":")
            ]
            numbered = [way for _, way in ways] + [onto.get(c, {}) for c in inside[len(ways) :]]
            for (lane, way), response in zip(ways, responses, strict=False):
                bits = response[::-1]  # the first way is in the last bit
                foes = (foe for foe, bit in zip(numbered, bits, strict=False) if bit == "1")
                links = frozenset(int(foe["linkIndex"]) for foe in foes if "tl" in foe)
                yield (lane, _target(way)), links


def _target(way: _Attributes) -> str:
    return f"{way['to']}_{way['toLane']}"


def _lanes(edge: ET.Element) -> Iterable[Lane]:
    for lane in edge.findall("lane"):
        offsets = lane.findall("stopOffset") or edge.findall("stopOffset")
        offset_m = float(offsets[0].attrib["value"]) if offsets else 0.0
        is_for_some = bool(offsets) and (
            "exceptions" in offsets[0].attrib or offsets[0].get("vClasses", "all") != "all"
        )
        yield Lane(
            id=lane.attrib["id"],
            edge=edge.attrib["id"],
            index=int(lane.attrib["index"]),
            use=_BY_FUNCTION.get(edge.get("function", "")) or _use(lane),
            length_m=float(lane.attrib["length"]),
            speed_mps=max(float(lane.attrib["speed"]), 0.1),  # a closed lane may have speed 0
            stop_offset_m=offset_m,
            box_m=offset_m * is_for_some,
            admits_cars=_admits_cars(lane),
            shape=lane.get("shape", ""),
        )


def _admits_cars(lane: ET.Element) -> bool:
    allowed, barred = (
        set(lane.get(key, own).split()) for key, own in (("allow", "all"), ("disallow", ""))
    )
    return bool(allowed & {"all", "passenger"}) and not barred & {"all", "passenger"}


def _use(lane: ET.Element) -> Use:
    if lane.get("disallow") == "all":
        return Use.FOOTWAY
    if "allow" not in lane.attrib:
        return Use.ROAD
    vehicles = set(lane.attrib["allow"].split()) - _ON_FOOT
    if not vehicles:
        return Use.FOOTWAY
    if vehicles <= _RAIL:
        return Use.TRACK
    return Use.CYCLEWAY if vehicles <= {"bicycle", "scooter"} else Use.ROAD
