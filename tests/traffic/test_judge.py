"""The model as the judge of the search's plans."""

import gzip
import json
from dataclasses import replace

import pytest
from sumo_lookahead import run
from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._model.settings import Launch, Sensing, Settings
from sumo_lookahead._model.views import Reason
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._runtime.loop_control import LoopControl
from sumo_lookahead._runtime.run import make_run
from support.planners import planner_after
from support.recordings import every_turn
from support.scenarios import control, crossroads, flow, model, states

MAIN_ROAD_TURNERS = "".join(
    flow(*way, per_hour, until=600)
    for way, per_hour in {"WE": 500, "EW": 600, "WN": 120, "NS": 200}.items()
)


@pytest.mark.parametrize(
    ("sensing", "routes"),
    [(Sensing.LOOPS, MAIN_ROAD_TURNERS), (Sensing.PERFECT, every_turn(130))],
    ids=["loops", "perfect"],
)
def test_it_saves_time_where_turners_block_single_lanes(home, tmp_path, sensing, routes):
    installation = install(model(crossroads(home, routes=routes)), Settings(sensing=sensing))

    def delay_s(rules):
        own, total_s = replace(installation, tuning=Tuning(rules=frozenset(rules))), 0.0
        for seed in range(1, 17):  # one seed moves the delay by a tenth
            (folder := tmp_path / f"{len(rules)}-{seed}").mkdir()
            total_s += make_run(LoopControl(own), Launch(seed=seed), folder).figures.mean_delay_s
        return total_s

    assert delay_s(RULES) < 0.95 * delay_s(set(RULES) - {Reason.PLAY_OUTS})


@pytest.mark.parametrize("sensing", ["loops", "perfect"])
def test_a_run_is_safe_and_the_same_on_both_back_ends(tmp_path, sensing):
    for backend in ("libsumo", "traci"):
        summary = control("pair", tmp_path / backend, sensing=sensing, end=300, backend=backend)
        assert summary["solver"]["overrules"][Reason.PLAY_OUTS] > 0
    for signal in summary["signals"]["controlled"]:
        assert states(tmp_path / "libsumo", signal) == states(tmp_path / "traci", signal)


@pytest.mark.parametrize(("presumed", "has_say"), [(2.5, True), (3.0, False)])
def test_it_has_no_say_while_a_queue_is_only_presumed(home, out, presumed, has_say):
    planner, _ = planner_after(crossroads(home), out, 20)
    planner.scene.outlooks.presumed[0] = presumed
    planner.judge.watch(21.0)
    assert planner.judge.has_say == has_say


def priced_changes(path, out):
    run(path, seed=1, end=400, report=True, out=out)
    [trace] = json.loads(gzip.decompress((out / "details.json.gz").read_bytes()))["traces"].values()
    return [(change[1], change[2], *change[5]) for change in trace["changes"] if change[5:]], trace


def test_each_change_says_what_the_other_moves_would_have_cost(out):
    changes, trace = priced_changes("cross", out)
    assert len(changes) > 0.9 * len(trace["changes"])
    own = [change for change in changes if change[0] == Reason.PLAY_OUTS]
    assert own
    for _, stage, held, costs_s, spared, _ in own:
        assert costs_s[stage] < costs_s[held] and 0 <= spared < len(trace["lanes"])


def test_a_change_names_the_lane_whose_exit_is_blocked(home, out):
    routes = '<trip id="broken" from="WC" to="CE" depart="0">'
    routes += '<stop lane="CE_0" endPos="20" duration="270"/></trip>'
    routes += flow("W", "E", 600, until=280) + flow("N", "S", 500, until=280)
    changes, trace = priced_changes(crossroads(home, routes=routes), out)
    blocked = [trace["lanes"][own[-1]]["link"] for own in changes if own[-1] is not None]
    assert len(blocked) > 3 and set(blocked) <= {9, 10, 11}  # the links from the west


def test_turners_who_block_each_other_are_not_called_a_blocked_exit(home, out):
    changes, trace = priced_changes(crossroads(home, routes=every_turn(150)), out)
    assert Reason.BLOCKED_EXIT not in {change[1] for change in trace["changes"]}
    assert len(changes) > 10 and all(own[-1] is None for own in changes)
