"""The green for a lane that no loop has asked for, in case somebody waits there unseen."""

from math import inf

import numpy as np
import pytest
from sumo_lookahead._control.planning.longest_wait import note_demand
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._scenario.detectors import read_layout
from sumo_lookahead._sensing.arrays import PULSE
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.layout.placing import place_loops
from support.planners import drawn_crossroads, drawn_planner
from support.scenarios import (
    EW,
    NS,
    control,
    crossroads,
    flow,
    model,
    simulate_with_loops,
    spells,
    states,
)


def reds_of_an_empty_road(home, out, rows_m):
    path, layout = crossroads(home, routes=flow("W", "E", 900, until=900)), home / "layout.toml"
    layout.write_text(f"rows_m = {rows_m}")
    control(path, out, max_wait=50, detectors=str(layout))
    return spells(states(out), 1, "ry")


def test_a_lane_that_its_only_loop_does_not_ask_for_gets_green_within_twice_the_limit(home, out):
    reds = reds_of_an_empty_road(home, out, [])
    assert len(reds) > 5 and 80 < max(reds) <= 100


def test_with_more_loops_it_does_so_once_and_then_seldom(home, out):
    first, *later = reds_of_an_empty_road(home, out, [30, 75])
    assert 80 < first <= 100
    assert 380 < min(later) <= max(later) <= 400


class CutCable:
    """No loop on the north arm reports anything."""

    def __init__(self, sumo, installation):
        self.step = (driver := Driver(sumo, installation)).step
        dead, sense = driver.estimator.on_lane["NC_0"], driver.estimator.step
        driver.estimator.step = lambda now_s, pulses, *more: sense(
            now_s, pulses[~np.isin(pulses["loop"], dead)], *more
        )


def test_a_road_whose_loops_have_all_failed_is_found_out_by_its_first_recall(home, out):
    routes = flow("W", "E", 900, until=1200) + flow("N", "S", 100, until=1200)
    installation = install(model(crossroads(home, routes=routes)), Settings())
    out.mkdir()
    simulate_with_loops(installation, Launch(seed=1), out, CutCable)
    assert 200 < max(spells(states(out), 1, "ry")) <= 240


@pytest.mark.parametrize(
    ("departures", "may_hide_at_s", "due_s"),
    [(99, inf, 1240), (7, inf, 1500), (0, inf, 1960), (0, 1001, 1240), (0, 1500, 1620)],
    ids=["busy", "one in 125 s", "never used", "a doubt that passed", "a late doubt"],
)
def test_the_recall_comes_the_sooner_the_odder_the_silence_is(departures, may_hide_at_s, due_s):
    """The west's last green was at 1,000 s."""
    planner, lanes = drawn_planner([NS, EW])
    scene, west = planner.scene, lanes.index("WC_0")
    scene.lines.departures[west] = departures
    for stage, now_s in ((1, 1000.0), (0, 1001.0), (0, 1500.0)):
        scene.outlooks.may_hide[west] = now_s == may_hide_at_s
        note_demand(scene, stage, now_s)
    assert scene.clocks.deadline_s[list(scene.needs.queue).index(west)] == due_s


def test_a_lane_may_hide_a_vehicle_that_was_lost_before_its_stop_line():
    network, junction = drawn_crossroads([NS, EW])
    loops = place_loops(network, [junction], read_layout("minimal"))
    estimator = Estimator(network, [junction], loops, is_coupled=False)
    estimator.aspects.open_since_s = 0.0
    pulses = np.zeros(2, PULSE)
    pulses["loop"], pulses["on_s"], pulses["off_s"] = estimator.on_lane["WC_0"][0], 0.2, (inf, 0.8)
    hiding = {}
    for now_s in range(1, 201):
        estimator.step(float(now_s), pulses[: 2 * (now_s == 1)], [])
        hiding[now_s] = list(np.flatnonzero(estimator.forecast.lines.may_hide))
    assert [hiding[now_s] for now_s in (2, 30, 200)] == [[], [estimator.line_at["WC_0"]], []]
