"""The estimator on hand-made pulses, and the reader against SUMO's own counts."""

import xml.etree.ElementTree as ET
from collections import Counter
from math import inf

import numpy as np
import pytest
from sumo_lookahead._model.settings import Backend, Launch, Settings
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._sensing.arrays import PULSE
from sumo_lookahead._sensing.layout.writing import write_loops
from sumo_lookahead._sumo.loops import LoopReader, as_pulses
from sumo_lookahead._sumo.session import simulate
from support.scenarios import crossroads, model, with_a_stub

SPEED = 13.89


class Street:
    """The west arm of a crossroads, with cars that pass its loops at the speed limit."""

    def __init__(self, home, lanes=1):
        installation = install(model(crossroads(home, edge=f'numLanes="{lanes}"')), Settings())
        self.estimator, self.now_s, self.reports = installation.new_estimator(), 0, []
        self.line = [q.lane for q in installation.scenario.junctions[0].queues].index("WC_0")
        length_m = installation.scenario.network.lanes["WC_0"].length_m
        own = [(n, loop) for n, loop in enumerate(self.estimator.loops) if loop.lane == "WC_0"]
        self.rows = [(n, length_m - loop.position_m, loop.length_m) for n, loop in own]

    def drive(self, at_line_s, rows, stays=False):
        for loop, distance_m, loop_m in self.rows[:rows]:
            on_s = at_line_s - distance_m / SPEED
            self.reports.append((on_s, (loop, on_s, inf, 5.0, False)))
            if not (stays and loop == self.rows[rows - 1][0]):
                off_s = on_s + (5 + loop_m) / SPEED
                self.reports.append((off_s, (loop, on_s, off_s, 5.0, False)))

    def at(self, time_s):
        while self.now_s < time_s:
            self.now_s += 1
            due = [p for at_s, p in sorted(self.reports) if self.now_s - 1 < at_s <= self.now_s]
            self.estimator.step(float(self.now_s), np.array(due, PULSE), [])
        return self.estimator.arrivals(self.line)


@pytest.mark.parametrize(("gap_s", "goes_on"), [(2, True), (5, False)])
def test_a_queue_out_of_sight_ends_only_with_a_gap(home, gap_s, goes_on):
    """A car stands on the farthest loop for 30 s. Those after it pass at full speed."""
    street = Street(home)
    loop, distance_m, _ = street.rows[0]
    street.reports += [(1, (loop, 1, inf, 5.0, False)), (31, (loop, 1, 31, 5.0, False))]
    for passes_s in range(31 + gap_s, 52, gap_s):
        street.drive(passes_s + distance_m / SPEED, rows=1)
    backlogs = street.estimator.forecast.lines.backlog
    street.at(30)
    standing = backlogs[street.line]
    street.at(50)
    assert standing > 0 and (backlogs[street.line] > standing) == goes_on
    street.at(56)
    assert backlogs[street.line] == 0


def test_a_car_is_expected_from_its_first_pulse_and_only_once(home):
    street = Street(home)
    street.drive(20.3, rows=len(street.rows))
    assert street.at(9) == []
    for time_s in range(11, 21):
        [arrival] = street.at(time_s)
        assert arrival.time_s == pytest.approx(20.3, abs=0.8) and arrival.probability > 0.9
    assert street.at(22) == []


@pytest.mark.parametrize(("dead", "period_s"), [(0, 10), (1, 120), (2, 10), (2, 30)])
def test_the_counts_name_the_farthest_loops_if_those_after_them_see_traffic(home, dead, period_s):
    street = Street(home)
    broken, street.rows = street.rows[:dead], street.rows[dead:]
    for at_line_s in range(20, 600, period_s):
        street.drive(at_line_s + 0.3, rows=len(street.rows))
    street.at(600)
    named = {suspect.loop for suspect in street.estimator.health.suspects}
    on_the_arm = {loop.id for loop in street.estimator.loops if loop.lane == "WC_0"}
    assert named & on_the_arm == {street.estimator.loops[number].id for number, *_ in broken}


def test_a_car_that_never_turns_up_is_forgotten(home):
    street = Street(home)
    street.drive(20.3, rows=1)
    assert len(street.at(14)) == 1 and street.at(26) == []


def test_a_car_behind_a_standing_one_is_not_forgotten(home):
    street = Street(home)
    street.drive(20.3, rows=len(street.rows), stays=True)
    street.drive(23.3, rows=len(street.rows) - 1)
    assert [arrival.probability > 0.9 for arrival in street.at(100)] == [True, True]


@pytest.mark.parametrize(("off_s", "cars"), [(10.4, 1), (10.9, 2)], ids=["one", "side by side"])
def test_a_change_of_lane_over_a_row_of_loops_is_one_car(home, off_s, cars):
    street = Street(home, lanes=2)
    street.drive(10 + street.rows[0][1] / SPEED, rows=1)
    beside = street.estimator.on_lane["WC_1"][0]
    street.reports.append((10.3, (beside, 10.3, inf, 5.0, False)))
    street.reports.append((off_s, (beside, 10.3, off_s, 5.0, False)))
    arrivals = street.at(12) + street.estimator.arrivals(street.line + 1)
    assert sum(arrival.probability for arrival in arrivals) == pytest.approx(cars, abs=0.1)


def test_a_car_at_full_speed_shows_that_the_queue_is_gone(home):
    """Three tracks are left of a queue whose first car stood at the line until 40 s."""
    street = Street(home)
    street.estimator.aspects.open_since_s[street.line] = 39
    street.drive(20.3, rows=len(street.rows), stays=True)
    at_line, on_s = street.rows[-1][0], street.reports[-1][0]
    street.reports.append((40, (at_line, on_s, 40, 5.0, False)))
    for number in range(3):
        street.drive(23.3 + 2 * number, rows=len(street.rows) - 1)
    street.drive(42.3, rows=len(street.rows))
    assert len(street.at(41)) == 4 and street.at(48) == []


@pytest.mark.parametrize("road", ["CS_0", "CE_0", "CN_0"])
def test_a_car_that_stands_at_the_line_is_not_taken_for_one_that_leaves_the_junction(home, road):
    street = Street(home)
    street.drive(20.3, rows=len(street.rows), stays=True)
    [beyond] = street.estimator.on_lane[road]
    street.reports += [(30, (beyond, 30, inf, 5.0, False)), (31, (beyond, 30, 31, 5.0, False))]
    assert [arrival.probability for arrival in street.at(40)] == [1.0]


@pytest.mark.parametrize(("green_s", "queued", "later_s"), [(inf, 1, 0), (57, 1, 0), (50, 0, 20)])
def test_a_car_that_leaves_its_green_unused_is_held_up_elsewhere(home, green_s, queued, later_s):
    """It stands on the last row but one, 5 s from the line, where it was due 40 s ago."""
    street = Street(home)
    street.estimator.aspects.open_since_s[street.line] = green_s
    street.drive(20, rows=len(street.rows) - 1, stays=True)
    [arrival] = street.at(60)
    assert street.estimator.queued(street.line) == pytest.approx(queued, abs=0.1)
    assert arrival.time_s == pytest.approx(65 + later_s, abs=0.5)


def test_a_clear_loop_on_a_stub_does_not_show_that_its_green_is_unused(home):
    installation = install(model(with_a_stub(home)), Settings())
    estimator = installation.new_estimator()
    estimator.aspects.open_since_s[:] = 0
    for now_s in range(1, 11):
        estimator.step(float(now_s), np.array([], PULSE), [])
    lanes = [queue.lane for queue in installation.scenario.junctions[0].queues]
    unused_s = dict(zip(lanes, estimator.traffic.lines.unused_s, strict=True))
    assert unused_s == {"WC_0": 10, "stub_0": -inf}


@pytest.mark.parametrize("passed", [0, 7])
def test_a_standing_queue_is_as_long_as_its_road_whatever_was_counted(home, passed):
    street = Street(home)
    street.drive(20.3, rows=len(street.rows), stays=True)
    for number in range(passed + 1):
        street.drive(23.3 + 2 * number, rows=len(street.rows) - 1, stays=number == passed)
    (_, tail_m, _), (_, head_m, _) = street.rows[-2:]
    fits = 1 + (tail_m - head_m) / 7.5
    assert fits - 1 <= len(street.at(100)) <= fits + 2


def test_a_queue_whose_front_stopped_last_is_not_taken_to_fill_its_road(home):
    street = Street(home)
    street.drive(20.3, rows=len(street.rows), stays=True)
    street.drive(21.3, rows=len(street.rows) - 1, stays=True)
    assert len(street.at(100)) == 2


def test_a_phantom_in_a_queue_is_dropped_while_that_still_discharges(home):
    """26 m hold 3.5 cars, which need 7 s to leave. One more track there was never a car."""
    street = Street(home)
    street.estimator.aspects.open_since_s[street.line] = 0
    street.drive(20.3, rows=len(street.rows) - 1)
    (row, *_), (at_line, *_) = street.rows[-2:]
    street.reports += [(19, (at_line, 19, inf, 12, False)), (40, (at_line, 19, 40, 12, False))]
    for on_s in np.arange(41, 60, 2.0):  # lorries crawl over the line, and none is our car
        street.reports += [(on_s, (at_line, on_s, off_s, 12, True)) for off_s in (inf,)]
        street.reports += [(on_s + 1.9, (at_line, on_s, on_s + 1.9, 5, True))]
    counts = street.estimator.traffic.readings.tracks
    street.at(46)
    assert counts[row] == 1
    street.at(54)
    assert counts[row] == 0


def test_the_share_that_reaches_the_line_is_learnt(home):
    street = Street(home)
    for number in range(61):
        street.drive(20.3 + 30 * number, rows=1 if number % 2 else len(street.rows))
    [arrival] = street.at(12 + 30 * 60)
    assert arrival.probability == pytest.approx(0.5, abs=0.06)


@pytest.mark.parametrize("step", ["1", "0.2"])
def test_the_reader_counts_each_visit_once(home, out, backend, step):
    scenario = model(crossroads(home, edge='numLanes="2"'), "--step-length", step)
    loops, file = install(scenario, Settings()).loops, home / "loops.xml"
    write_loops(loops, file)
    file.write_text(file.read_text().replace("NUL", str(home / "counts.xml")))
    began, ended = Counter(), Counter()

    class Counting(LoopReader):
        def step(self, now_s):
            self.read_step(now_s)
            for pulse in as_pulses(self.take_reports()):
                (began if pulse["off_s"] == inf else ended)[loops[pulse["loop"]].id] += 1

    out.mkdir()
    launch = Launch(backend=Backend(backend))
    simulate(scenario.configuration, launch, [file], out, lambda sumo: Counting(sumo, loops))
    counted = Counter()
    for interval in ET.parse(home / "counts.xml").getroot():
        counted[interval.get("id")] += int(interval.get("nVehEntered"))
    assert began == ended == counted and counted.total() > 200
