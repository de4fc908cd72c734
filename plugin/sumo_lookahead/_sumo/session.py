"""Runs one simulation from its beginning to its end."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.settings import Backend, Launch
from sumo_lookahead._scenario.files.bundle import pack
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.spelling import expanded
from sumo_lookahead._sumo.backends import is_libsumo, running_sumo
from sumo_lookahead._sumo.census import Census
from sumo_lookahead._sumo.outputs import Outputs, as_launched, can_share_a_run

Progress = Callable[[float, float | None], None]  # simulated seconds so far, and in all
LOG = "sumo.log"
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
    backend: Backend
    sumo_version: str
    vehicle_classes: dict[str, str]  # by vehicle type
    driven: int  # vehicles that were on the road at some time
    dropped: int  # after SUMO had loaded them
    has_end: bool  # or else it ran until everybody had arrived
    counted_from_s: float  # the end of the warm-up
    warm_up_events: dict[str, int]  # teleports and collisions


def check_launch(configuration: Configuration, launch: Launch) -> None:
    begin_s = configuration.time_s("begin", 0.0)
    if launch.end_s is not None and launch.end_s <= begin_s:
        raise InputError(
            f"the end, {launch.end_s:g} s, is not after the begin of {configuration.source}, "
            f"{begin_s:g} s: give it as a time of the simulation's clock"
        )
    end_s = launch.end_s or configuration.time_s("end", -1.0)
    if launch.warm_up_s and 0 <= end_s <= begin_s + launch.warm_up_s:
        raise InputError(
            f"the warm-up of {launch.warm_up_s:g} s leaves nothing of the {end_s - begin_s:g} s "
            f"that {configuration.source} runs for"
        )


def simulate(
    configuration: Configuration,
    launch: Launch,
    additional: Sequence[Path],
    folder: Path,
    new_stepper: Callable[[Any], AnyStepper],
    progress: Progress | None = None,
) -> Session[AnyStepper]:
    """Leaves SUMO's log, trips, statistics and signal states in `folder`.

    Where the scenario's own outputs cannot be had together with those, it runs once for each.
    """
    check_launch(configuration, launch)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch, log = Path(name), folder / LOG
        if not can_share_a_run(configuration):
            own = as_launched(configuration, replace(launch, gui=False), additional, scratch)
            with running_sumo(own, scratch, log, replace(launch, gui=False)) as sumo:
                _step_to_the_end(sumo, new_stepper, launch, progress)
            configuration = pack(configuration.name, configuration).unpack(scratch)
        outputs = Outputs(configuration, scratch)
        with running_sumo(outputs.configure(launch, additional), scratch, log, launch) as sumo:
            session = _step_to_the_end(sumo, new_stepper, launch, progress)
        outputs.collect(folder)
    return session


def _step_to_the_end(
    sumo: Any, new_stepper: Callable[[Any], AnyStepper], launch: Launch, progress: Progress | None
) -> Session[AnyStepper]:
    """Under TraCI, SUMO does not stop by itself."""
    simulation, stepper, census = sumo.simulation, new_stepper(sumo), Census(sumo)
    begin_s = now_s = report_s = simulation.getTime()
    end_s = simulation.getEndTime()
    while now_s < end_s if end_s >= 0 else simulation.getMinExpectedNumber() > 0:
        stepper.step(now_s)
        sumo.simulationStep()
        census.step(is_warming_up=now_s < begin_s + launch.warm_up_s)
        now_s = simulation.getTime()
        if progress and now_s >= report_s:
            progress(now_s - begin_s, end_s - begin_s if end_s >= 0 else None)
            report_s = now_s + _REPORT_EVERY_S
    if finish := getattr(stepper, "finish", None):
        finish(now_s)
    types = sumo.vehicletype
    return Session(
        stepper,
        seed_of(sumo),
        begin_s,
        now_s,
        simulation.getDeltaT(),
        Backend.LIBSUMO if is_libsumo(sumo) else Backend.TRACI,
        sumo.getVersion()[1].removeprefix("SUMO "),
        {kind: types.getVehicleClass(kind) for kind in types.getIDList()},
        driven=census.driven(),
        dropped=census.dropped(),
        has_end=end_s >= 0,
        counted_from_s=min(now_s, begin_s + launch.warm_up_s),
        warm_up_events=census.warm_up_events,
    )


def seed_of(sumo: Any) -> int:
    """SUMO gives an option as it was written."""
    return int(expanded(sumo.simulation.getOption("seed")))
