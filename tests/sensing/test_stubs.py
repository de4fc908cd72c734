"""A stop line on a lane so short that the first vehicle waits in the junction before it."""

import xml.etree.ElementTree as ET
from math import inf

import pytest
from sumo_lookahead._model.settings import Backend, Launch, Settings
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._sumo.loops import LoopReader, as_pulses
from support.scenarios import (
    ARMS,
    assert_all_served,
    build,
    cli,
    control,
    flow,
    model,
    program,
    simulate_with_loops,
    trips,
)

TRAFFIC = flow("N", "S", 300) + flow("E", "S", 100) + flow("W", "S", 400)


def behind_a_merge(home, routes=TRAFFIC, **more):
    """The roads from the north and the east join 20 cm before the signal, on `stub_0`."""
    nodes = '<node id="C" x="0" y="0" type="traffic_light"/><node id="M" x="0" y="12"/>'
    nodes += "".join(f'<node id="{arm}" x="{x}" y="{y}"/>' for arm, (x, y) in ARMS.items())
    edges = '<edge id="NC" from="N" to="M" priority="2"/><edge id="EC" from="E" to="M"/>'
    edges += '<edge id="stub" from="M" to="C" length="0.2" priority="2"/>'
    edges += '<edge id="WC" from="W" to="C"/><edge id="CS" from="C" to="S"/>'
    return build(home, nodes, edges, routes, **more)


def stub_loop(installation):
    [loop] = [loop for loop in installation.loops if loop.lane == "stub_0"]
    return loop


def test_the_loop_begins_4_m_before_the_line_on_each_way_in(home):
    installation = install(model(behind_a_merge(home)), Settings())
    lanes, (own, *others) = installation.scenario.network.lanes, stub_loop(installation).sections
    assert (own.lane, own.position_m) == ("stub_0", 0)
    assert [lanes[o.lane].length_m - o.position_m for o in others] == pytest.approx([3.8, 3.8])
    assert not installation.new_estimator().graph.lines.is_stub.any()


@pytest.mark.parametrize("step", ["1", "0.2"])
def test_each_vehicle_gives_one_pulse_that_lasts_while_it_waits(home, out, backend, step):
    plan = program((40, "rG"), (3, "ry"), (37, "Gr"), (3, "yr"))
    cars = '<trip id="waits" depart="0" from="NC" to="CS"/>'
    cars += '<trip id="joins" depart="35" from="EC" to="CS"/>'
    cars += '<trip id="drives-through" depart="50" from="NC" to="CS"/>'
    path = behind_a_merge(home, cars, additional=plan)
    installation, pulses = install(model(path, "--step-length", step), Settings()), []

    class Listing(LoopReader):
        def step(self, now_s):
            self.read_step(now_s)
            pulses.extend(as_pulses(self.take_reports()).tolist())

    out.mkdir()
    launch, loops = Launch(backend=Backend(backend)), [stub_loop(installation)]
    simulate_with_loops(installation, launch, out, lambda sumo, _: Listing(sumo, loops))
    began = [on_s for _, on_s, off_s, *_ in pulses if off_s == inf]
    ended = [(on_s, off_s) for _, on_s, off_s, *_ in pulses if off_s < inf]
    assert len(began) == 3 and began == [on_s for on_s, _ in ended]
    assert ended[0][0] < 20 and 43 < ended[0][1] < 47
    assert ended[2][1] - ended[2][0] < 2


@pytest.mark.parametrize("is_from_a_run", [False, True])
def test_written_loops_still_reach_back_when_they_are_given_back(home, tmp_path, is_from_a_run):
    path, file = behind_a_merge(home), tmp_path / "loops.add.xml"
    named = control(path, tmp_path / "named")
    if is_from_a_run:
        file = tmp_path / "named" / "detectors.add.xml"
    else:
        assert cli("detectors", path, "--out", file).returncode == 0
    inside = [own for own in ET.parse(file).getroot() if own.get("lane").startswith(":")]
    assert len(inside) == 2 * is_from_a_run  # netedit cannot show them
    given = control(path, tmp_path / "given", "-a", str(file), detectors=str(file))
    assert trips(tmp_path / "given") == trips(tmp_path / "named")
    assert given["unused_loops"] == named["unused_loops"]


def test_a_towns_loop_stays_on_the_stub_and_those_who_wait_short_of_it_are_presumed(home, out):
    routes = flow("N", "S", 200, until=1200) + flow("W", "S", 400, until=1200)
    path, file = behind_a_merge(home, routes), home / "own.xml"
    loop = '<inductionLoop id="own" lane="stub_0" pos="0" file="NUL"/>'
    file.write_text(f"<additional>{loop}</additional>")
    assert_all_served(control(path, out, detectors=str(file)))
    after_the_recall = [trip for trip in trips(out) if float(trip["depart"]) > 500]
    assert max(float(trip["waitingTime"]) for trip in after_the_recall) < 60
    assert "who waits short" in " ".join(cli("inspect", path, "--detectors", file).stdout.split())
    assert len(ET.parse(out / "detectors.add.xml").findall("inductionLoop")) == 1


def test_it_runs_without_lanes_inside_junctions(home, out):
    assert_all_served(control(behind_a_merge(home), out, "--no-internal-links", "true"))
