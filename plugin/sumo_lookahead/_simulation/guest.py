"""Asks a controller other than the look-ahead which stage it wants."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from operator import index
from reprlib import repr as short_repr
from typing import TYPE_CHECKING, Any

from sumo_lookahead._model.interface import Signal, View, describe
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Connection
from sumo_lookahead._scenario.user_code import blaming

if TYPE_CHECKING:
    from sumo_lookahead._simulation.driver import Driver

_OPTED_OUT = "opted out of the longest wait"


@dataclass(frozen=True)
class Guest:
    name: str
    new: Callable[[Signal], Any]
    keeps_longest_wait: bool

    @classmethod
    def of(cls, name: str, kind: type) -> "Guest":
        return cls(name, kind, bool(getattr(kind, "longest_wait", True)))


class Host:
    """It makes one of the guest's objects for each signal and program."""

    def __init__(self, guest: Guest, sumo: Any, driver: "Driver") -> None:
        self.guest, self._sumo, self._driver = guest, sumo, driver
        self._objects: dict[tuple[str, str], Any] = {}
        self._ways: dict[str | None, list[Connection]] = defaultdict(list)
        for way in driver.installation.scenario.network.connections:
            self._ways[way.signal].append(way)
        self._has_read_traffic, self._nonsense, self._first_nonsense = False, 0, ""

    def choose(self, name: str, now_s: float) -> int:
        """An answer that is no stage keeps the present one."""
        sequencer = self._driver.control.active[name].sequencer
        view = View(
            time_s=now_s,
            stage=sequencer.stage,
            green_s=now_s - sequencer.start_s,
            may_change=sequencer.is_free(now_s),
            _estimate=partial(self._driver.estimate, name),
            _queued=partial(self._driver.queued, name),
            _sumo=self._lend_sumo,
        )
        with blaming(self.guest.name):
            answer = self._object_for(sequencer.junction).choose(view)
        try:
            if 0 <= index(answer) < len(sequencer.junction.stages):
                return int(index(answer))
        except TypeError:
            pass
        self._nonsense += 1
        self._first_nonsense = self._first_nonsense or f"{short_repr(answer)} for {name}"
        return sequencer.stage

    def facts(self) -> dict[str, Any]:
        return {
            "name": self.guest.name,
            "read_true_traffic": self._has_read_traffic,
            "longest_wait": self.guest.keeps_longest_wait,
            "bad_answers": self._nonsense,
            "notes": list(self._notes()),
        }

    def _notes(self) -> Iterator[str]:
        name = self.guest.name
        sensing = "read the true traffic from SUMO" if self._has_read_traffic else "used loops only"
        wait = "the longest wait applied to it"
        yield f"{name} {sensing}, and {wait if self.guest.keeps_longest_wait else _OPTED_OUT}."
        if self._nonsense:
            yield (
                f"{name} gave {self._nonsense} answers that were no stage's number, first "
                f"{self._first_nonsense}. The signal then kept its stage."
            )

    def _object_for(self, junction: Junction) -> Any:
        key = junction.signal, junction.program
        if key not in self._objects:
            self._objects[key] = self.guest.new(describe(junction, self._ways[junction.signal]))
        return self._objects[key]

    def _lend_sumo(self) -> Any:
        self._has_read_traffic = True
        return self._sumo
