"""The planner of the signal C, as a real run leaves it."""

from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import install

from support.scenarios import model, simulate_with_loops


def planner_after(path, folder, end_s):
    folder.mkdir()
    installation = install(model(path), Settings())
    session = simulate_with_loops(installation, Launch(seed=1, end_s=end_s), folder, Driver)
    lanes = [queue.lane for queue in installation.scenario.junctions[0].queues]
    return session.stepper.control.planners["C"], lanes
