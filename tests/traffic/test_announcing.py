"""The platoons from the signals before, and queues out of sight, in the samples of a play-out."""

import numpy as np
import pytest
from sumo_lookahead._control.judging import announcing
from sumo_lookahead._jit import compiled
from sumo_lookahead._traffic import sightings as drawing
from sumo_lookahead._traffic.arrays import COMING, GONE, VEHICLE
from sumo_lookahead._traffic.moving import move
from sumo_lookahead._traffic.sightings import SAMPLES, see
from support.planners import drawn_crossroads
from support.scenarios import EW, NS
from support.toy_roads import Toy

SIGHT_S = 10.0  # from where the west arm comes into sight
announce, draw = compiled(announcing.announce), compiled(drawing.draw)


@pytest.fixture
def toy():
    """Twenty have lately come from the west, and number 7 is still there."""
    toy = Toy(*drawn_crossroads([NS, EW]))
    toy.add("WC_0", 13.89 * SIGHT_S, "CE", serial=7)
    toy.sightings.tally.began_s = -34.0
    for _ in range(20):
        see(toy.sightings, np.array(toy.rows, VEHICLE), np.ones(1, bool), 0.0)
    return toy


def coming_s(toy, arrivals=(), *, announced=1.0, notice_s=60.0, backlog=0.0):
    """By sample, when vehicles come into sight. `arrivals` are a time, a share and a serial."""
    scene, (roads, _, sightings, drawn, *_) = toy.planner.scene, toy.judge.model
    west = [queue.lane for queue in toy.planner.sequencer.junction.queues].index("WC_0")
    outlook, found = scene.outlooks[west], []
    outlook.expected_per_s, outlook.announced_per_s, outlook.notice_s = 1.0, announced, notice_s
    outlook.arrivals, outlook.backlog = len(arrivals), backlog
    for own, facts in zip(scene.arrivals[west], arrivals, strict=False):
        own.time_s, own.share, own.serial = facts
    for sample in range(SAMPLES):
        draw(sightings, drawn, sample, 0.0)
        announce((roads, toy.table.links, sightings), scene, drawn, sample, 0.0)
        own = drawn.vehicles[: drawn.vehicles.status.tolist().index(GONE)]
        found.append(own.held_s[own.status == COMING].round(1).tolist())
    return found


def test_a_platoon_comes_when_it_is_due_and_nobody_comes_twice(toy):
    assert coming_s(toy, [(9, 1, 7), (25, 1, 8), (27, 1, 9)]) == [[15, 17]] * SAMPLES


def test_one_that_may_turn_off_comes_in_its_share_of_the_samples(toy):
    assert coming_s(toy, [(25, 0.5, 8)]).count([15]) == SAMPLES / 2


def test_others_come_only_after_the_notice_or_from_a_side_road(toy):
    assert 20 - SIGHT_S <= min(map(min, coming_s(toy, notice_s=20))) < 12
    assert sum(map(len, coming_s(toy, announced=0.5))) == pytest.approx(10 * SAMPLES, rel=0.2)
    assert [len(own) for own in coming_s(toy, announced=0, notice_s=0)] == [20] * SAMPLES


def test_a_queue_out_of_sight_is_ready_to_come_at_once(toy):
    assert sorted(coming_s(toy, backlog=2.5)) == [[0, 0]] * 3 + [[0, 0, 0]] * 3


def test_a_wait_out_of_sight_is_as_dear_as_one_in_sight():
    toy = Toy(*drawn_crossroads([NS, EW]))
    toy.queue("WC_0", "CE", 1)
    toy.table.links.urgency = 3
    assert toy.run(1) == 3
    vehicles = toy.traffic.vehicles
    vehicles[1] = vehicles[0]
    vehicles[1].status = COMING  # where the other stands at red
    assert move(*toy.judge.model[:2], toy.traffic, 2) == 6
