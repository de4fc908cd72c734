"""The controller as a step listener in a user's own TraCI or libsumo loop."""

import shutil
import tempfile
import warnings
import weakref
from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral, Real
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError, LookaheadError, unknown
from sumo_lookahead._model.network import Loop
from sumo_lookahead._model.settings import Launch, Options
from sumo_lookahead._model.views import Arrival, PlannedStage
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._options.table import OPTIONS
from sumo_lookahead._plugin.control_listener import ControlListener
from sumo_lookahead._plugin.estimate_listener import EstimateListener
from sumo_lookahead._runtime.installation import install, install_beside
from sumo_lookahead._scenario.files.bundle import DEVICE_OUTPUTS
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.tools import binary, find_sumo, sumo_version
from sumo_lookahead._scenario.files.xml import mentions
from sumo_lookahead._scenario.locate import read_command
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sensing.layout.writing import write_loops

_FOR_RUN = [key for key, own in OPTIONS.items() if own.holder in (Launch, Options)]
_BARE = ("sumo", "sumo-gui")  # they mean the package's
_MOST_WATCHED_UNASKED = 25  # signals that were not selected: reading their loops takes time


class Controller:
    """Controls the signals of a simulation that you start and step yourself.

    >>> controller = Controller(["sumo", "-c", "city.sumocfg"])
    >>> traci.start(controller.command)
    >>> controller.attach(traci)
    """

    def __init__(
        self,
        command: Sequence[str | PathLike[str]],
        *,
        signals: Sequence[str] | None = None,
        config: str | PathLike[str] | None = None,
    ) -> None:
        """`command` is the one that you would start SUMO with. `signals` and `config` are as on
        the command line. Raises `InputError` if any of them cannot be used."""
        if isinstance(command, str | PathLike) or len(command) < 2:
            raise InputError('the command must be a list, such as ["sumo", "-c", "city.sumocfg"]')
        program, *words = (fspath(word) for word in command)
        options = read_options(Path(config) if config else None, {"signals": signals}, _FOR_RUN)
        for key in options.unused:
            reason = (
                "you start SUMO, and `Controller` runs the look-ahead in it and writes no files"
            )
            warnings.warn(f"`{key}` in {config} is ignored: {reason}", stacklevel=2)
        configuration = read_command(words, _own_sumo(program))
        scenario = read_scenario(configuration)
        self._installation = install(scenario, options.settings)
        self._installation.scenario.require_junctions()
        self._installation.rehearse()
        self._others = install_beside(scenario, self._installation)
        folder = Path(tempfile.mkdtemp(prefix="sumo-lookahead-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        loops = [*self._installation.loops, *self._others.loops]
        arguments = _with_loops(configuration, loops, folder)
        self._command = [binary(program) if program in _BARE else program, *arguments]
        self._listener: ControlListener | None = None
        self._estimating: EstimateListener | None = None

    @property
    def command(self) -> list[str]:
        """Your command with the loops added. It is valid for as long as this object lives."""
        return list(self._command)

    @property
    def signals(self) -> tuple[str, ...]:
        """The signals that it controls now; while it is not attached, those that it would."""
        left_alone, junctions = self.left_alone, self._installation.scenario.junctions
        return tuple(j.signal for j in junctions if j.signal not in left_alone)

    @property
    def left_alone(self) -> dict[str, str]:
        """The other signals, each with the reason."""
        let_go = self._listener.left_alone() if self._listener else {}
        return {**self._installation.scenario.left_alone, **let_go}

    def attach(self, sumo: Any) -> None:
        """Takes over the signals of `sumo`: the traci or libsumo module, or a traci connection.

        Call it again after starting or loading another simulation.
        """
        if hasattr(sumo, "getConnection") and not sumo.isLibsumo():
            sumo = sumo.getConnection(sumo.getLabel())  # stays put when the user switches
        loaded = set(sumo.inductionloop.getIDList())
        if not all(loop.id in loaded for loop in self._installation.loops):
            raise InputError("the loops are missing: start SUMO with `controller.command`")
        if self._listener and self._listener.is_running and self._listener.sumo is not sumo:
            warnings.warn("it now shows only the latest of its simulations", stacklevel=2)
        if self._estimating:
            self._estimating.is_running = False
        self._listener, self._estimating = ControlListener(sumo, self._installation), None
        if 0 < len(self._others.scenario.junctions) <= _MOST_WATCHED_UNASKED:
            self._estimating = EstimateListener(sumo, self._others)

    def estimate(self, signal: str) -> dict[str, list[Arrival]]:
        """Who is expected at each of a signal's lanes and crossings, earliest first.

        The controller need not be the one that sets the signal.
        """
        if self._listener and any(j.signal == signal for j in self._others.scenario.junctions):
            self._estimating = self._estimating or EstimateListener(
                self._listener.sumo, self._others
            )
            driver = self._estimating.driver
        else:
            driver = self._listener_of(signal).driver
        return driver.control.estimate(signal)

    def plan(self, signal: str) -> list[PlannedStage]:
        """The stages that it now means to show. Empty while it does not set the signal."""
        listener = self._listener_of(signal)
        planner = listener.driver.control.active.get(signal)
        return list(planner.plan()) if planner and listener.is_up_to_date() else []

    def stages(self, signal: str) -> list[str]:
        """The state of each stage of the signal's present program, as `inspect` numbers them."""
        planner = self._listener_of(signal).driver.control.planners[signal]
        return [stage.state for stage in planner.sequencer.junction.own_stages]

    def request(self, signal: str, stage: int, *, hold_s: float = 0.0) -> None:
        """Shows a stage as soon as is safe, and then for its minimum green or for `hold_s`.

        It replaces an earlier request. The longest waits and emergency vehicles come first.
        """
        listener, count = self._listener_of(signal), len(self.stages(signal))
        if not isinstance(stage, Integral) or not 0 <= stage < count:
            raise InputError(f"'{signal}' has the stages 0 to {count - 1}, and no {stage!r}")
        if not isinstance(hold_s, Real) or not hold_s >= 0:
            raise InputError(f"hold_s must be a number of seconds from 0, not {hold_s!r}")
        if not (planner := listener.driver.control.active.get(signal)):
            reason = self.left_alone.get(signal, "its program has not yet come to a stage")
            raise InputError(f"the controller does not set '{signal}' now, because {reason}")
        simulation = listener.sumo.simulation  # the coming step has already been decided
        planner.ask(int(stage), float(hold_s), simulation.getTime() + simulation.getDeltaT())

    def release(self, signal: str) -> None:
        """Hands a signal back to its program, as soon as that is safe."""
        self._listener_of(signal).release(signal)

    def _listener_of(self, signal: str) -> ControlListener:
        scenario = self._installation.scenario
        if signal in scenario.left_alone:
            raise InputError(f"'{signal}' is not controlled, because {scenario.left_alone[signal]}")
        if signal not in scenario.models:
            raise InputError(unknown("signal", signal, scenario.models))
        if self._listener is None:
            raise InputError("the controller is not attached: call `attach` first")
        return self._listener


def _own_sumo(program: str) -> Path | None:
    """libsumo takes any name for the program, and a script may name a wrapper."""
    if program not in _BARE:
        with suppress(LookaheadError):
            own = find_sumo(Path(program))
            sumo_version(own)
            return own
    return None


def _with_loops(configuration: Configuration, loops: Sequence[Loop], folder: Path) -> list[str]:
    """One file holds all the options, unless a vehicle's output has to stay beside the user's."""
    write_loops(loops, folder / "loops.xml")
    inputs = configuration.files("route-files") + configuration.files("additional-files")
    files = [*configuration.files("additional-files"), folder / "loops.xml"]
    configuration = configuration.with_files("additional-files", *files)
    if configuration.file and any(mentions(path, *DEVICE_OUTPUTS) for path in inputs):
        return configuration.arguments(folder)
    configuration.write(folder / "run.sumocfg")
    return ["-c", str(folder / "run.sumocfg")]
