from dataclasses import replace

import pytest
from sumo_lookahead._measure.safety.audit import audit, faults
from sumo_lookahead._measure.safety.times import Shown
from sumo_lookahead._model.junction import Geometry
from sumo_lookahead._scenario.programs.program import Phase, Program
from support.scenarios import model

PHASES = [("Gr", 30), ("yr", 3), ("rr", 1), ("ru", 1), ("rG", 30, 8), ("ry", 3), ("rr", 2)]
PROGRAM = Program("C", "0", "static", tuple(Phase(*phase) for phase in PHASES))


def timeline(text):
    return [Shown(float(time), state) for time, state in (e.split(":") for e in text.split())]


def test_the_shortest_safe_cycle_passes():
    assert faults(PROGRAM, timeline("0:Gr 5:yr 8:rr 9:ru 10:rG 18:ry 21:rr 23:Gr 28:yr")) == []


@pytest.mark.parametrize(
    ("log", "fault"),
    [
        ("0:GG", "within no phase"),
        ("0:Gg", "within no phase"),
        ("0:GR", "within no phase"),
        ("0:Gr 5:yr 7:rr 9:ru 10:rG", "2 s of amber, not 3 s"),
        ("0:Gr 5:rr 9:ru 10:rG", "0 s of amber"),
        ("0:Gr 5:yr 8:ru 9:rG", "4 s of clearance, not 5 s"),
        ("0:rG 8:ry 11:rr 13:Gr 18:yr 21:rr 23:rG", "0 s of red-amber, not 1 s"),
        ("0:Gr 5:yr 8:rr 9:ru 10:rG 17:ry", "7 s of green, not 8 s"),
    ],
)
def test_each_kind_of_breach_is_found(log, fault):
    assert fault in faults(PROGRAM, timeline(log))[0]


# Link 0 goes straight on, link 1 turns across it from the other side, link 2 is the side road.
TURN = [("Ggr", 30), ("ygr", 3), ("rGr", 6), ("ryr", 3), ("rrr", 2), ("rrG", 30), ("rry", 3)]
WITH_TURN = Program("C", "0", "static", tuple(Phase(*phase) for phase in [*TURN, ("rrr", 2)]))
ACROSS = Geometry(opposed=frozenset({(1, 0)}))


def test_a_dropped_all_red_is_found():
    assert faults(WITH_TURN, timeline("0:Ggr 9:yyr 12:rrr 14:rrG"), ACROSS) == []
    [found] = faults(WITH_TURN, timeline("0:Ggr 9:yyr 14:rrG"), ACROSS)
    assert found == "at 14 s link 2 had 0 s of all-red before it, not 2 s"


def test_a_new_yellow_trap_is_found():
    [found] = faults(WITH_TURN, timeline("0:Ggr 7:Gyr 9:yyr 10:yrr 12:rrr 14:rrG"), ACROSS)
    assert "at 7 s link 1 was in a yellow trap" in found


def test_a_green_shorter_than_its_links_declared_minimum_is_found():
    declared = replace(PROGRAM, kind="actuated", link_min_green_s={1: 12})
    log = timeline("0:Gr 5:yr 8:rr 9:ru 10:rG 21:ry")
    assert faults(PROGRAM, log) == []
    assert faults(declared, log) == ["at 21 s link 1 had 11 s of green, not 12 s"]


def test_a_crossings_clearance_keeps_its_length_and_does_not_lower_the_minimum_green():
    phases = [("GrG", 30, 15), ("Grr", 9), ("yrr", 3), ("rGr", 30), ("ryr", 3)]
    walk = Program("C", "0", "actuated", tuple(Phase(*phase) for phase in phases))
    geometry = Geometry(crossings=frozenset({2}))
    [found] = faults(walk, timeline("0:GrG 20:Grr 25:yrr 28:rGr"), geometry)
    assert "8 s of clearance, not 12 s" in found
    [found] = faults(walk, timeline("0:rGr 20:ryr 23:Grr 33:yrr"), geometry)
    assert "10 s of green, not 15 s" in found


def test_a_signal_that_is_missing_from_the_log_fails():
    assert audit(model("cross"), {}) == ["C: it is not in the log"]
