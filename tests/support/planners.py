"""The planner of the signal C, as a real run leaves it, or on a crossroads drawn by hand."""

import numpy as np
from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._model.network import Connection, Lane, Network, Use
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._scenario.detectors import read_layout
from sumo_lookahead._scenario.programs.junctions import build_junctions
from sumo_lookahead._scenario.programs.program import Phase, Program
from sumo_lookahead._sensing.arrays import PULSE
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.layout.placing import place_loops

from support.scenarios import model, simulate_with_loops


def planner_after(path, folder, end_s, seed=1):
    folder.mkdir()
    installation = install(model(path), Settings())
    session = simulate_with_loops(installation, Launch(seed=seed, end_s=end_s), folder, Driver)
    lanes = [queue.lane for queue in installation.scenario.junctions[0].queues]
    return session.stepper.control.planners["C"], lanes


def drawn_crossroads(greens, *, has_turning_lanes=False):
    """The network and junction of a crossroads that is drawn by hand, with no SUMO.

    Each arm has a right, a straight and a left link, in the order N, E, S, W. Each green lasts
    30 s and ends with 3 s of amber. With a 13th letter, people cross the north arm.
    """
    lanes, ways = [], []
    for number, arm in enumerate("NESW"):
        for index in range(3 if has_turning_lanes else 1):
            edges = (f"{arm}C", f"C{arm}")
            lanes += [Lane(f"{e}_{index}", e, index, Use.ROAD, 192.8, 13.89) for e in edges]
        for turn, direction in enumerate("rsl"):
            index, goal = turn * has_turning_lanes, "NESW"[(number + 3 - turn) % 4]
            foes = {(3 * number + 6 + n) % 12 for n in (0, 1) if direction == "l"}
            foes |= {12} if goal == "N" and direction != "s" and len(greens[0]) > 12 else set()
            ends, link = (f"{arm}C_{index}", f"C{goal}_{index}"), 3 * number + turn
            waiting_m = (12.0 if has_turning_lanes else 4.0) * bool(foes)
            facts = {"yields_to": frozenset(foes), "waiting_m": waiting_m, "inside": (f":{link}",)}
            lanes.append(Lane(f":{link}", f":{link}", 0, Use.INTERNAL, 14.4, 9.6))
            ways.append(Connection(*ends, direction, 14.4, 1.5, "C", link, **facts))
    if len(greens[0]) > 12:
        uses = {"c": Use.CROSSING, "w0": Use.FOOTWAY, "w1": Use.FOOTWAY}
        lanes += [Lane(name, name, 0, use, 19.2, 2.8) for name, use in uses.items()]
        ways += [Connection("w0", "c", "s", 0, 0, "C", 12), Connection("c", "w1", "s", 0, 0)]
    network, phases = Network({lane.id: lane for lane in lanes}, tuple(ways)), []
    for state, following in zip(greens, [*greens[1:], greens[0]], strict=True):
        ending = [a != "r" and b == "r" for a, b in zip(state, following, strict=True)]
        amber = "".join("yr"[k > 11] if ends else state[k] for k, ends in enumerate(ending))
        phases += [Phase(state, 30), Phase(amber, 3)]
    signalled = [way for way in ways if way.signal]
    junctions = build_junctions([Program("C", "0", "static", tuple(phases))], signalled, network)
    return network, junctions[0]


def drawn_planner(greens, *, has_turning_lanes=False):
    """With the names of its queues."""
    network, junction = drawn_crossroads(greens, has_turning_lanes=has_turning_lanes)
    return planner_of(network, junction), [queue.lane for queue in junction.queues]


def planner_of(network, junction, around=None):
    """In the first second of its first stage."""
    junctions = [junction]
    estimator = Estimator(
        network,
        junctions,
        place_loops(network, junctions, read_layout("standard")),
        is_coupled=True,
    )
    control = NetworkControl(junctions, estimator, Settings(), Tuning(), 1.0, {"C": around}, {})
    control.take_over(junction, junction.stages[0].state, 0.0)
    buttons = [False for queue in junction.queues if queue.is_crossing]
    estimator.step(0.0, np.zeros(0, PULSE), buttons, None)
    control.planners["C"].decide(0.0, control.effort)
    return control.planners["C"]
