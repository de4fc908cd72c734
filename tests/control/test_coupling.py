from dataclasses import replace

from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._simulation.installation import install
from sumo_lookahead._simulation.run import run
from support.scenarios import control, model, trips


def test_sharing_plans_saves_time_along_a_corridor(out, tmp_path):
    coupled = control("arterial", out, seed=1, end=1800)
    alone = control("arterial", tmp_path / "alone", seed=1, end=1800, coupling=False)
    assert coupled["mean_delay_s"] < alone["mean_delay_s"]


def test_the_order_of_the_signals_makes_no_difference(out, tmp_path):
    control("arterial", tmp_path / "forwards", end=600)
    scenario = model("arterial")
    out.mkdir()
    backwards = replace(scenario, junctions=scenario.junctions[::-1])
    run(install(backwards, Settings()), Launch(end_s=600), out)
    assert trips(out) == trips(tmp_path / "forwards")
