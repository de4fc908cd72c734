"""The model as the judge of the search's plans, under perfect sensing."""

import gzip
import json
from dataclasses import replace

from sumo_lookahead import run
from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._model.settings import Launch, Sensing, Settings
from sumo_lookahead._model.views import Reason
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._runtime.loop_control import LoopControl
from sumo_lookahead._runtime.run import make_run
from support.recordings import every_turn
from support.scenarios import control, crossroads, model, states


def test_it_saves_time_where_turners_block_single_lanes(home, tmp_path):
    installation = install(
        model(crossroads(home, routes=every_turn(130))), Settings(sensing=Sensing.PERFECT)
    )

    def delay_s(rules):
        own, total_s = replace(installation, tuning=Tuning(rules=frozenset(rules))), 0.0
        for seed in (1, 2, 3):
            (folder := tmp_path / f"{len(rules)}-{seed}").mkdir()
            total_s += make_run(LoopControl(own), Launch(seed=seed), folder).figures.mean_delay_s
        return total_s

    assert delay_s(RULES) < 0.95 * delay_s(set(RULES) - {Reason.PLAY_OUTS})


def test_a_run_is_safe_and_the_same_on_both_back_ends(tmp_path):
    for backend in ("libsumo", "traci"):
        summary = control("pair", tmp_path / backend, sensing="perfect", end=300, backend=backend)
        assert summary["solver"]["overrules"][Reason.PLAY_OUTS] > 0
    for signal in summary["signals"]["controlled"]:
        assert states(tmp_path / "libsumo", signal) == states(tmp_path / "traci", signal)


def test_each_change_says_what_the_other_moves_would_have_cost(out):
    run("cross", sensing="perfect", end=400, report=True, out=out)
    [trace] = json.loads(gzip.decompress((out / "details.json.gz").read_bytes()))["traces"].values()
    own = [change for change in trace["changes"] if change[1] == Reason.PLAY_OUTS]
    assert own
    for _, _, stage, _, _, (held, costs_s, lane) in own:
        assert costs_s[stage] < costs_s[held] and 0 <= lane < len(trace["lanes"])
