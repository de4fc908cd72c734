"""The controller as a step listener in a user's own TraCI or libsumo loop."""

import tempfile
import warnings
from collections.abc import Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.views import Arrival, PlannedStage
from sumo_lookahead._scenario.configuration import read_configuration
from sumo_lookahead._scenario.options import read_options
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._scenario.tools import binary
from sumo_lookahead._sensing.writing import write_loops
from sumo_lookahead._simulation.driver import Driver
from sumo_lookahead._simulation.installation import install
from sumo_lookahead._simulation.listener import Listener, listen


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
        settings = read_options(Path(config) if config else None, {"signals": signals}).settings
        source = Path(next((word for word in words if not word.startswith("-")), words[0]))
        configuration = read_configuration(source, words)
        self._installation = install(read_scenario(configuration), settings)
        self._installation.scenario.require_junctions()
        self._folder = tempfile.TemporaryDirectory(prefix="sumo-lookahead-")
        loops, merged = (Path(self._folder.name) / name for name in ("loops.xml", "run.sumocfg"))
        write_loops(self._installation.loops, loops)
        files = [*configuration.files("additional-files"), loops]
        configuration.with_files("additional-files", *files).write(merged)
        is_bare = program in ("sumo", "sumo-gui")
        self._command = [binary(program) if is_bare else program, "-c", str(merged)]
        self._listener: Listener | None = None

    @property
    def command(self) -> list[str]:
        """Your command with the loops added. It is valid for as long as this object lives."""
        return list(self._command)

    @property
    def signals(self) -> tuple[str, ...]:
        """The signals that it controls."""
        return tuple(junction.signal for junction in self._installation.scenario.junctions)

    @property
    def left_alone(self) -> dict[str, str]:
        """The other signals, each with the reason."""
        return dict(self._installation.scenario.left_alone)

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
        self._listener = listen(sumo, Driver(sumo, self._installation), self.signals)

    def estimate(self, signal: str) -> dict[str, list[Arrival]]:
        """Who is expected at each of a signal's lanes and crossings, earliest first."""
        driver = self._driver(signal)
        queues = driver.control.signals[signal].junction.queues
        lines = zip(queues, driver.estimator.lines_of[signal], strict=True)
        return {queue.lane: driver.estimator.arrivals(line) for queue, line in lines}

    def plan(self, signal: str) -> list[PlannedStage]:
        """The stages that it now means to show. Empty while the signal runs its own program."""
        active = self._driver(signal).control.active
        return list(active[signal].planner.plan()) if signal in active else []

    def release(self, signal: str) -> None:
        """Hands a signal back to its program, as soon as that is safe."""
        self._driver(signal).release(signal)

    def _driver(self, signal: str) -> Driver:
        if signal in self.left_alone:
            raise InputError(f"'{signal}' is not controlled, because {self.left_alone[signal]}")
        if signal not in self.signals:
            raise InputError(unknown("signal", signal, self.signals))
        if self._listener is None:
            raise InputError("the controller is not attached: call `attach` first")
        return self._listener.driver
