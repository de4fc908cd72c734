"""Rule 1: the controller knows the network, its own signals, and what field equipment gives."""

import sys
from collections import defaultdict

import pytest
from sumo_lookahead._runtime import driver, loop_control
from sumo_lookahead._sensing.arrays import PULSE
from support.scenarios import PAVEMENTS, control, crossroads, flow

FIELD_EQUIPMENT = {
    "sumo_lookahead._sumo.loops": {
        "vehicletype.getIDList",
        "vehicletype.getVehicleClass",  # the transponder
    },
    # test_loop_query.py shows that its message over the socket asks for the same.
    "sumo_lookahead._sumo.loop_query": {
        "inductionloop.getVehicleData",
        "_libsumo.inductionloop_getVehicleData",
    },
    "sumo_lookahead._sumo.backends": {"isLibsumo"},  # which only libsumo has
    "sumo_lookahead._sumo.buttons": {
        "edge.getLastStepPersonIDs",
        "person.getIDCount",
        "person.getNextEdge",
    },
    "sumo_lookahead._runtime.hand_back": {
        "trafficlight.getProgram",
        "trafficlight.getRedYellowGreenState",
    },
    "sumo_lookahead._runtime.take_overs": {"trafficlight.getProgram"},
    "sumo_lookahead._runtime.driver": {
        "simulation.getDeltaT",
        "trafficlight.setRedYellowGreenState",
    },
}


class Tap:
    """Passes everything on to the real SUMO, and notes which module called what."""

    def __init__(self, target, calls, path=""):
        self._target, self._calls, self._path = target, calls, path

    def __getattr__(self, name):
        return Tap(getattr(self._target, name), self._calls, f"{self._path}.{name}".lstrip("."))

    def __call__(self, *arguments):
        self._calls[sys._getframe(1).f_globals["__name__"]].add(self._path)
        return self._target(*arguments)


@pytest.fixture
def forbidden_calls(home, out, monkeypatch):
    def find(**options):
        calls = defaultdict(set)
        monkeypatch.setattr(
            loop_control, "Driver", lambda sumo, own: driver.Driver(Tap(sumo, calls), own)
        )
        walkers = '<personFlow id="p" end="100" period="20"><walk from="WC" to="CE"/></personFlow>'
        routes = walkers + flow("W", "E", 500) + flow("N", "S", 500)
        path = crossroads(home, *PAVEMENTS, routes=routes)
        control(path, out, end=250, **options)
        assert calls.keys() | {"sumo_lookahead._sumo.backends"} >= FIELD_EQUIPMENT.keys()
        return {c for name, own in calls.items() for c in own - FIELD_EQUIPMENT.get(name, set())}

    return find


def test_the_controller_reads_only_field_equipment(forbidden_calls, backend):
    assert forbidden_calls(backend=backend) == set()


def test_the_check_catches_perfect_sensing(forbidden_calls):
    assert "vehicle.getSpeed" in forbidden_calls(sensing="perfect")


def test_a_pulse_has_no_room_for_an_identity():
    assert PULSE.names == ("loop", "on_s", "off_s", "length_m", "transponder")
