"""The estimator against SUMO's truth."""

from sumo_lookahead._measure.watching.accuracy import Accuracy
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._report.signal_tables import over_seeds
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install
from support.scenarios import crossroads, model, simulate_with_loops


def measured(path, folder, seed=1, **options):
    class Measuring(Accuracy):
        def __init__(self, sumo, installation):
            self.driver = Driver(sumo, installation)
            super().__init__(sumo, installation.scenario, self.driver.estimator)

        def step(self, now_s):
            self.driver.step(now_s)
            super().step(now_s)

    installation = install(model(path), read_options(None, options).settings)
    folder.mkdir()
    return simulate_with_loops(
        installation, Launch(seed=seed), folder, Measuring
    ).stepper.by_approach()


def test_sound_loops_give_a_close_estimate_on_each_approach(home, tmp_path):
    runs = [measured(crossroads(home), tmp_path / str(seed), seed) for seed in range(1, 6)]
    assert sorted(row["approach"] for row in runs[0]) == ["EC", "NC", "SC", "WC"]
    for rows in zip(*runs, strict=True):
        row = over_seeds(rows)
        assert row["vehicles"] > 0.5 and row["queue_error"] < 0.5 and row["time_error_s"] < 1.5
        assert row["phantoms"] < 0.2 and row["misses"] < 0.15


def test_each_kind_of_fault_shows_in_its_own_figure(home, tmp_path):
    path = crossroads(home)
    blind = measured(path, tmp_path / "miss", faults="miss=0.6")
    haunted = measured(path, tmp_path / "false", faults="false=1")
    assert all(row["misses"] > max(0.25, row["phantoms"]) for row in blind)
    assert all(row["phantoms"] > max(0.25, row["misses"]) for row in haunted)
