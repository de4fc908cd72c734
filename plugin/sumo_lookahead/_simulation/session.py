"""Runs one simulation from its beginning to its end."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._scenario.configuration import Configuration
from sumo_lookahead._simulation.backends import running_sumo
from sumo_lookahead._simulation.outputs import Outputs

Progress = Callable[[float, float | None], None]  # simulated seconds so far, and in all
_REPORT_EVERY_S = 10.0


class Stepper(Protocol):
    def step(self, now_s: float) -> None: ...


AnyStepper = TypeVar("AnyStepper", bound=Stepper)


@dataclass(frozen=True)
class Session(Generic[AnyStepper]):
    stepper: AnyStepper
    seed: int
    begin_s: float
    end_s: float
    step_s: float
    sumo_version: str
    vehicle_classes: dict[str, str]  # by vehicle type


def check_launch(configuration: Configuration, launch: Launch) -> None:
    begin_s = configuration.time_s("begin", 0.0)
    if launch.end_s is not None and launch.end_s <= begin_s:
        raise InputError(
            f"the end, {launch.end_s:g} s, is not after the begin of {configuration.source}, "
            f"{begin_s:g} s: give it as a time of the simulation's clock"
        )


def simulate(
    configuration: Configuration,
    launch: Launch,
    additional: Sequence[Path],
    folder: Path,
    new_stepper: Callable[[Any], AnyStepper],
    progress: Progress | None = None,
) -> Session[AnyStepper]:
    """Leaves SUMO's log, trips, statistics and signal states in `folder`."""
    check_launch(configuration, launch)
    with tempfile.TemporaryDirectory() as scratch:
        outputs = Outputs(configuration, Path(scratch))
        with running_sumo(
            outputs.configure(launch, additional), folder / "sumo.log", launch
        ) as sumo:
            stepper, begin_s = new_stepper(sumo), sumo.simulation.getTime()
            _step_to_the_end(sumo, stepper, progress)
            types = sumo.vehicletype
            session = Session(
                stepper,
                int(sumo.simulation.getOption("seed")),
                begin_s,
                sumo.simulation.getTime(),
                sumo.simulation.getDeltaT(),
                sumo.getVersion()[1].removeprefix("SUMO "),
                {kind: types.getVehicleClass(kind) for kind in types.getIDList()},
            )
        outputs.collect(folder)
    return session


def _step_to_the_end(sumo: Any, stepper: Stepper, progress: Progress | None) -> None:
    """Under TraCI, SUMO does not stop by itself."""
    simulation = sumo.simulation
    begin_s = now_s = report_s = simulation.getTime()
    end_s = simulation.getEndTime()
    while now_s < end_s if end_s >= 0 else simulation.getMinExpectedNumber() > 0:
        stepper.step(now_s)
        sumo.simulationStep()
        now_s = simulation.getTime()
        if progress and now_s >= report_s:
            progress(now_s - begin_s, end_s - begin_s if end_s >= 0 else None)
            report_s = now_s + _REPORT_EVERY_S
