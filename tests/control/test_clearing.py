"""Vehicles that are still inside a wide junction when their green ends."""

from dataclasses import replace
from unittest.mock import patch

import pytest
from sumo_lookahead import run
from sumo_lookahead._control.safety import clearing
from sumo_lookahead._control.safety.locks import safe_stage
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._scenario.detectors import read_layout
from support.planners import drawn_crossroads, planner_of
from support.scenarios import (
    EW,
    EW_AMBER,
    GAME,
    NS,
    NS_AMBER,
    PAVEMENTS,
    assert_all_served,
    build,
    cli,
    control,
    crossroads,
    flow,
    model,
    program,
    simulate_with_loops,
    spells,
    states,
    trips,
    turning_lanes,
)

PHASES = [(30, NS), (3, NS_AMBER), (30, EW), (3, EW_AMBER)]


def traffic(straight_per_hour, left_per_hour):
    straight = (flow(a, b, straight_per_hour, until=600) for a, b in ("WE", "EW", "NS", "SN"))
    left = (flow(a, b, left_per_hour, until=600) for a, b in ("WN", "ES", "NE", "SW"))
    return "".join([*straight, *left])


def all_reds(folder):
    timeline = [(time_s, "r" if set(state) == {"r"} else "-") for time_s, state in states(folder)]
    return spells(timeline, 0, "r")


@pytest.fixture
def square(home):
    """One lane on each arm, and room for two cars before the place where turners wait."""
    wide = {"node": 'type="traffic_light" radius="10"', "edge": 'width="6"'}
    return crossroads(home, routes=traffic(330, 110), additional=program(*PHASES), **wide)


class Strandings:
    """Counts the greens that begin while a through vehicle of the other road stands inside."""

    def __init__(self, sumo, installation):
        self.sumo, self.driver = sumo, Driver(sumo, installation)
        self.queues, self.state, self.count = installation.scenario.junctions[0].queues, "", 0

    def step(self, now_s):
        self.driver.step(now_s)
        before, self.state = self.state, self.sumo.trafficlight.getRedYellowGreenState("C")
        if self.opens(before):
            self.count += self.is_anyone_inside()

    def opens(self, before):
        return self.state != before and "G" in self.state

    def is_anyone_inside(self):
        closed = (queue for queue in self.queues if self.state[queue.links[0]] == "r")
        return any(self.sumo.lane.getLastStepHaltingNumber(q.trap.lane) for q in closed)


def counted(installation, counter, folder, seed):
    folder.mkdir()
    return simulate_with_loops(installation, Launch(seed=seed), folder, counter).stepper.count


def held_and_not(scenario, counter, parent, layout="standard", seeds=(1, 2, 3)):
    """The counts of several seeds with the red held for those inside, and without."""
    own = install(scenario, Settings(detectors=read_layout(layout)))
    for most_s in (clearing.MOST_HELD_S, 0.0):
        with patch.object(clearing, "MOST_HELD_S", most_s):
            counts = [counted(own, counter, parent / f"{most_s}-{n}", n) for n in seeds]
        yield sum(counts)


def test_the_cross_traffic_waits_for_a_vehicle_caught_behind_a_turner(square, tmp_path):
    held, not_held = held_and_not(model(square, "--scale", "1.3"), Strandings, tmp_path)
    assert held == 0
    assert not_held > 6


def test_without_a_loop_inside_the_stop_line_tells_who_is_caught(square, tmp_path):
    scenario = model(square, "--scale", "1.3")
    held, not_held = held_and_not(scenario, Strandings, tmp_path, "minimal")
    assert held < not_held / 2


def test_the_all_red_for_it_has_a_limit(square, out):
    control(square, out, faults="stuck=0.3", seed=1)
    assert max(all_reds(out)) == 10


def test_a_users_controller_gets_the_all_red_too(square, out):
    class Timer:
        def __init__(self, signal):
            pass

        def choose(self, view):
            return int(view.time_s // 30) % 2

    run(square, controller=Timer, out=out, seed=1, sumo_options=["--scale", "1.3"])
    assert len(all_reds(out)) > 3  # the program has none


def test_the_loops_inside_can_be_written_and_given_back(square, tmp_path):
    file = tmp_path / "loops.xml"
    assert cli("detectors", square, "--out", file).returncode == 0
    assert 'lane=":' not in file.read_text()  # netedit would refuse such a loop
    assert_all_served(control(square, tmp_path / "named"))
    for name, own in {"given": file, "as run": tmp_path / "named" / "detectors.add.xml"}.items():
        summary = control(square, tmp_path / name, detectors=str(own))
        assert (summary["loops"], summary["unused_loops"]) == (24, 0)
        assert trips(tmp_path / name) == trips(tmp_path / "named")


def test_a_run_without_internal_lanes_does_without_them(square, out):
    assert control(square, out, "--no-internal-links", end=60)["loops"] == 20


class CutOffCyclists(Strandings):
    """Counts the greens that begin while a cyclist of the other road has 10 m or more to cross."""

    def is_anyone_inside(self):
        return any(self._to_cross_m(cyclist) >= 10 for cyclist in self.sumo.vehicle.getIDList())

    def _to_cross_m(self, cyclist):
        lane = self.sumo.vehicle.getLaneID(cyclist)
        along_m = self.sumo.vehicle.getLanePosition(cyclist)
        return self.sumo.lane.getLength(lane) - along_m if lane.startswith(":C") else 0.0


def test_the_cross_traffic_waits_for_a_cyclist_on_a_long_way_across(home, tmp_path):
    cyclists = (flow(a, b, 400, 'type="DEFAULT_BIKETYPE"', until=600) for a, b in ("WE", "NS"))
    wide = {"node": 'type="traffic_light" radius="18"', "additional": program(*PHASES)}
    scenario = model(crossroads(home, routes="".join(cyclists), **wide))
    held, not_held = held_and_not(scenario, CutOffCyclists, tmp_path)
    assert held < not_held / 10  # a few are slower than any loop can tell


def test_cyclists_who_turn_in_two_stages_are_not_waited_for():
    queues = {q.lane: q for j in model(GAME / "fkk_in.sumocfg").junctions for q in j.queues}
    cycle_lane, car_lane = queues["737320747#4.146_1"], queues["737320747#4.146_2"]
    assert (cycle_lane.waiting_m, cycle_lane.trap) == (0, None)
    assert (car_lane.waiting_m, car_lane.trap.lane) == (17, ":gneJ21_24_0")


@pytest.mark.parametrize(("options", "places"), [(PAVEMENTS, {(3.0, 7.0)}), ((), set())])
def test_a_loop_watches_for_through_traffic_behind_a_turner_at_a_crossing(home, options, places):
    loops = install(model(crossroads(home, *options, edge='numLanes="2"')), Settings()).loops
    assert {(o.position_m, o.length_m) for o in loops if o.lane.startswith(":C")} == places


def wide(home, place=""):
    """Two lanes on each arm. The inner one is for turners, who wait 14 m inside."""
    roads = {"node": 'type="traffic_light" radius="12"', "edge": 'numLanes="2"'}
    routes, signal, ways = traffic(450, 170), program(*PHASES), turning_lanes(place)
    return crossroads(home, routes=routes, additional=signal, connections=ways, **roads)


class Meetings(Strandings):
    """Counts the greens for turners that begin while another road's are at their waiting place."""

    def opens(self, before):
        turns = (own.links[0] for own in self.queues if own.can_interlock)
        return bool(before) and any(before[link] + self.state[link] == "rg" for link in turns)

    def is_anyone_inside(self):
        closed = (q for q in self.queues if q.can_interlock and self.state[q.links[0]] == "r")
        return any(self.sumo.lane.getLastStepVehicleNumber(q.trap.lane) for q in closed)


@pytest.mark.parametrize("layout", ["standard", "minimal"])
def test_turners_are_not_let_in_while_another_roads_are_inside(home, tmp_path, layout):
    held, not_held = held_and_not(model(wide(home)), Meetings, tmp_path, layout, range(1, 9))
    assert held < not_held / 4


def test_the_through_traffic_does_not_wait_for_turners_inside(home, out):
    assert_all_served(control(wide(home), out, seed=1, lead_lag=False))  # so, no red revert
    assert not all_reds(out)
    late = [(time_s, "r" if state[1:3] == "Gr" else "-") for time_s, state in states(out)]
    assert 2 < max(spells(late, 0, "r")) <= clearing.MOST_HELD_S


def test_it_does_for_turners_who_wait_short_of_its_lanes(home, out):
    assert_all_served(control(wide(home, 'contPos="12"'), out, seed=1, lead_lag=False))
    assert all_reds(out)


class HeldInside(Strandings):
    """Halts the car `held` well inside the junction until 40 s, as a turner in its way would."""

    def step(self, now_s):
        cars = self.sumo.vehicle
        if "held" in cars.getIDList():
            is_inside = cars.getLaneID("held").startswith(":C") and cars.getLanePosition("held") > 6
            cars.setSpeed("held", 0 if is_inside and now_s < 40 else 6)
        super().step(now_s)

    def is_anyone_inside(self):
        cars = self.sumo.vehicle
        return self.state[1] == "G" and "held" in cars.getIDList() and cars.getSpeed("held") == 0


def test_the_cross_traffic_waits_for_a_car_that_is_held_on_a_through_lane(home, tmp_path):
    routes = '<trip id="held" from="WC" to="CE" depart="0" departPos="60"/>'
    routes += '<trip id="other" from="NC" to="CS" depart="28" departSpeed="max"/>'
    roads = {"node": 'type="traffic_light" radius="12"', "edge": 'numLanes="2"'}
    signal, ways = program(*PHASES), turning_lanes()
    path = crossroads(home, routes=routes, additional=signal, connections=ways, **roads)
    assert list(held_and_not(model(path), HeldInside, tmp_path, seeds=[1])) == [0, 1]


@pytest.mark.parametrize(
    ("greens", "loops"),
    [
        ([EW, NS], 4),
        (["rrrGGrrrrGGr", "rrrrrGrrrrrG", NS], 0),
        (["GGgrrrrrrrrr", "rrrGGgrrrrrr", "rrrrrrGGgrrr", "rrrrrrrrrGGg"], 0),
    ],
    ids=["both roads yield", "one road has only an arrow", "no oncoming traffic"],
)
def test_a_waiting_place_has_a_loop_only_if_turners_of_two_roads_wait_inside(greens, loops):
    _, junction = drawn_crossroads(greens, has_turning_lanes=True)
    assert sum(bool(queue.trap) for queue in junction.queues) == loops


@pytest.mark.parametrize(("place_m", "has_loop"), [(6, False), (9, True)])
def test_a_waiting_place_for_a_single_car_needs_no_loop(home, place_m, has_loop):
    junction = model(wide(home, f'contPos="{place_m}"')).junctions[0]
    assert any(queue.can_interlock for queue in junction.queues) == has_loop


def medians(home, apart_m=30, kind="traffic_light", lanes=1, connections=""):
    """A road from the south crosses a dual carriageway, at A and then at B."""
    places = {"S": (0, -100), "N": (0, 130), "W": (-99, 0), "E": (99, 0)}
    places |= {"V": (-99, apart_m), "F": (99, apart_m)}
    nodes = "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in places.items())
    nodes += '<node id="A" x="0" y="0" type="traffic_light"/>'
    nodes += f'<node id="B" x="0" y="{apart_m}" type="{kind}"/>'
    roads = dict.fromkeys(("SA", "AS", "BA", "BN", "NB", "WA", "AE", "FB", "BV"), 1) | {"AB": lanes}
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" numLanes="{n}"/>' for (a, b), n in roads.items()
    )
    trip = '<trip id="0" from="SA" to="BN" depart="0"/>'
    junctions = model(build(home, nodes, edges, trip, connections=connections)).junctions
    return {q.lane for own in junctions for q in own.queues if q.is_median}


@pytest.mark.parametrize(
    ("apart_m", "kind", "lanes"),
    [
        (30, "traffic_light", {"AB_0", "BA_0"}),
        (60, "traffic_light", set()),
        (30, "priority", set()),
    ],
    ids=["dual carriageway", "a block apart", "one signal"],
)
def test_a_short_road_between_two_signals_is_a_median(home, apart_m, kind, lanes):
    assert medians(home, apart_m, kind) == lanes


@pytest.mark.parametrize(("from_south", "counts"), [((0, 1), False), ((0,), True)])
def test_the_through_lane_of_a_median_counts_only_if_some_must_change_lanes(
    home, from_south, counts
):
    ways = [("AB", 0, "BN", 0), ("AB", 1, "BV", 0), ("WA", 0, "AB", 0), ("WA", 0, "AB", 1)]
    ways += [("SA", 0, "AB", lane) for lane in from_south]
    connections = "".join(
        f'<connection from="{a}" fromLane="{m}" to="{b}" toLane="{n}"/>' for a, m, b, n in ways
    )
    found = medians(home, lanes=2, connections=connections)
    assert ("AB_0" in found, "AB_1" in found) == (counts, True)


def with_waiting_areas(home, routes):
    """Left turners drive in beside the through traffic, and leave on their road's arrow."""
    ways = [
        (f'from="{arm}C" to="C{end}" fromLane="{lane}" toLane="{lane}"', number, lane)
        for number, (arm, left, ahead) in enumerate(("NES", "ESW", "SWN", "WNE"))
        for lane, end in enumerate((ahead, left))
    ]
    signalled = "".join(
        f'<connection {way} tl="C" linkIndex="{2 * arm + turns}" '
        + (f'linkIndex2="{8 + arm % 2}"/>' if turns else "/>")
        for way, arm, turns in ways
    )
    north = [(20, "GgrrGgrrrr"), (3, "ygrrygrrrr"), (8, "rGrrrGrrGr"), (3, "ryrrryrrGr")]
    north += [(2, "rrrrrrrrGr"), (3, "rrrrrrrryr")]
    east = [(time_s, s[2:8] + s[:2] + s[:7:-1]) for time_s, s in north]
    home.mkdir(exist_ok=True)
    (home / "t.xml").write_text(f"<tlLogics>{program(*north, *east, name=0)}{signalled}</tlLogics>")
    inside = "".join(f'<connection {way} contPos="{12 * turns}"/>' for way, _, turns in ways)
    wide = {"node": 'type="traffic_light" radius="15"', "edge": 'numLanes="2"'}
    return crossroads(home, "-i", "t.xml", routes=routes, connections=inside, **wide)


class ShutInTurners(Strandings):
    """Counts the greens for through traffic that begin while the other road's turners wait."""

    def is_anyone_inside(self):
        cars = self.sumo.vehicle
        others = "EW" * (self.state[0] == "G") + "NS" * (self.state[2] == "G")
        inside = (car for car in cars.getIDList() if cars.getLaneID(car).startswith(":C"))
        return any(car[0] in others and cars.getSpeed(car) == 0 for car in inside)


class UnguardedTurners(ShutInTurners):
    def __init__(self, sumo, installation):
        super().__init__(sumo, installation)
        self.driver.control.planners["C"].scene.needs.is_second_line = False


def test_a_turner_at_a_second_stop_line_gets_its_arrow_before_the_cross_road(home, tmp_path):
    installation = install(model(with_waiting_areas(home, traffic(400, 60))), Settings())
    guarded, unguarded = (
        sum(counted(installation, own, tmp_path / f"{own.__name__}{n}", n) for n in (1, 2, 3))
        for own in (ShutInTurners, UnguardedTurners)
    )
    assert guarded == 0 < unguarded


@pytest.mark.parametrize(
    ("departures", "open_s", "due_s", "stage"),
    [(0, 0, 20, 2), (1, 0, 20, 1), (0, 0, 2, 1), (None, 0, 20, 1), (None, -30, 20, 2)],
    ids=["nobody", "one inside", "one at the line", "no count", "no count and no green since"],
)
def test_the_arrow_is_skipped_only_if_no_turner_has_driven_in_or_is_about_to(
    departures, open_s, due_s, stage
):
    """The west's turners leave on the east's arrow, and the north's have a waiting area too."""
    greens = ["rrrGGrrrrGGg", "rrrrrGrrrrrG", NS]
    network, junction = drawn_crossroads(greens, has_turning_lanes=True)
    seconds = {"WC_2": (5,), "NC_2": (8,)}
    queues = [replace(own, second_links=seconds.get(own.lane, ())) for own in junction.queues]
    planner = planner_of(network, replace(junction, queues=tuple(queues)))
    scene, west = planner.scene, [own.lane for own in queues].index("WC_2")
    scene.clocks.departures, scene.clocks.met_s, scene.lines.open_s[west] = 0, -30, open_s
    scene.lines.departures[west] = departures or 0
    scene.lines.is_counted[west] = departures is not None
    scene.outlooks.arrivals[west], scene.arrivals.time_s[west, 0] = 1, due_s
    assert safe_stage(scene, planner._task, 2, 0.0) == stage
