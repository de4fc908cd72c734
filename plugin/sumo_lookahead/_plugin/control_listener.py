"""Sets the signals in a user's simulation, whatever their script does to them meanwhile."""

from typing import Any
from weakref import WeakSet

from sumo_lookahead._plugin.estimate_listener import EstimateListener, warn
from sumo_lookahead._plugin.standstills import Standstills
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import NO_LOOPS, Installation
from sumo_lookahead._scenario.programs.program import ONLINE

# libsumo keeps its listeners past `close`, and both back ends keep them past `load`.
_in_charge: "WeakSet[ControlListener]" = WeakSet()
_REPLACED = "another simulation was started or loaded"


class ControlListener(EstimateListener):
    """It takes its signals from any earlier one of its kind."""

    def __init__(self, sumo: Any, installation: Installation) -> None:
        self.names = {junction.signal for junction in installation.scenario.junctions}
        self._let_go: dict[str, str] = {}  # the reason, by signal
        self._warned: set[str] = set()
        self._standstills, self._is_lost = Standstills(sumo, installation), False
        for earlier in _in_charge:
            if earlier.sumo is sumo and earlier.is_running:
                earlier._give_up(self.names)
        super().__init__(sumo, installation)
        _in_charge.add(self)

    def left_alone(self) -> dict[str, str]:
        """Those of its signals that it does not set now, nor is about to. All are its own again
        once the simulation has been closed, as they were before it began.
        """
        driver, reasons, is_live = self.driver, {}, self.is_up_to_date()
        if not (is_live or self._is_lost):
            return {}
        for name in sorted(self.names - driver.control.active.keys()):
            if name in self._let_go:
                reasons[name] = self._let_go[name]
            elif name in driver.fallbacks.current:
                reasons[name] = "its loops are silent"
            elif name not in driver.take_overs.awaited:
                reasons[name] = NO_LOOPS
            elif program := self._unknown_program(name):
                reasons[name] = f"it runs the program '{program}'"
        return reasons

    def release(self, name: str) -> None:
        self._let_go.setdefault(name, "it was released")
        self.driver.release(name)

    def _drop(self, name: str, reason: str) -> None:
        self._let_go.setdefault(name, reason)
        self.driver.drop(name)

    def _give_up(self, names: set[str]) -> None:
        for name in self.names & names:
            self._drop(name, "another controller was attached to it")
            self._standstills.note_as_set(name)
        if self.names <= names:
            self.is_running, self._is_lost = False, True

    def _begin(self) -> None:
        """A loaded state may put a signal `online` that had been handed back."""
        self.driver = Driver(self.sumo, self._installation)
        for name in self._let_go:
            self.driver.release(name)
            is_online = self.sumo.trafficlight.getProgram(name) == ONLINE
            if is_online and not self._standstills.is_set_by_script(name):
                self.driver.take_overs.adopt(name, self._last_s)
        self._drive()
        for name in self.driver.take_overs.awaited:
            is_timed = name in self._installation.scenario.timetables
            if not is_timed and (program := self._unknown_program(name)):
                warn(f"'{name}' is left alone while it runs the program '{program}'")

    def _go_on(self) -> None:
        lights = self.sumo.trafficlight
        for name, planner in list(self.driver.control.active.items()):
            if (program := lights.getProgram(name)) != ONLINE:
                self._see_program(name, program)
            elif lights.getRedYellowGreenState(name) != planner.sequencer.shown:
                self._see_state(name)
        self._drive()

    def _drive(self) -> None:
        self.driver.step(self._last_s)
        unset = self._let_go.keys() - self.driver.control.active.keys()
        for name in self._standstills.review(unset, self._last_s):
            warn(
                f"'{name}' stands on one state while traffic waits: the controller has "
                "let go of it, and the script does not switch it"
            )

    def _see_program(self, name: str, program: str) -> None:
        was_wanted = name not in self._let_go
        self._drop(name, f"the script switched it to the program '{program}'")
        if was_wanted:
            warn(f"the controller has let go of '{name}', as {self._let_go[name]}")

    def _see_state(self, name: str) -> None:
        if name in self._let_go:
            self.driver.drop(name)
            return
        self.driver.take_overs.adopt(name, self._last_s)
        if name not in self._warned:
            self._warned.add(name)
            warn(
                f"the script has set the state of '{name}', and the controller carries on "
                "from it: call `release` first to keep the signal"
            )

    def _lose_simulation(self) -> None:
        had_signals, self._is_lost = self.names - self._let_go.keys(), True
        for name in self.names:
            self._drop(name, _REPLACED)
        if had_signals:
            warn(f"{_REPLACED}, so the controller has let go: call `attach` again")

    def _unknown_program(self, name: str) -> str | None:
        program: str = self.sumo.trafficlight.getProgram(name)
        return None if program in (ONLINE, *self._installation.scenario.models[name]) else program
