import pytest
from sumo_lookahead._comparison.audit import Shown, audit, faults
from sumo_lookahead._scenario.program import Phase, Program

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
    [found] = faults(PROGRAM, timeline(log))
    assert fault in found


def test_a_signal_that_is_missing_from_the_log_fails():
    assert audit({"C": PROGRAM}, {}) == ["C: it is not in the log"]
