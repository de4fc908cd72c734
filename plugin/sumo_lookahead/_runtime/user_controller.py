"""Asks a controller other than the look-ahead which stage it wants."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from operator import index
from reprlib import repr as short_repr
from typing import Any

from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._model.interface import Signal, View, describe
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Connection, Network
from sumo_lookahead._own_controllers.user_code import blaming
from sumo_lookahead._runtime.record import OwnControllerRecord

_OPTED_OUT = "opted out of the longest wait"


@dataclass(frozen=True)
class OwnController:
    name: str
    new: Callable[[Signal], Any]
    keeps_longest_wait: bool

    @classmethod
    def of(cls, name: str, kind: type) -> "OwnController":
        return cls(name, kind, bool(getattr(kind, "longest_wait", True)))


class ControllerHost:
    """It makes one of the controller's objects for each signal and program."""

    def __init__(
        self, own: OwnController, sumo: Any, network: Network, control: NetworkControl
    ) -> None:
        self.own, self._sumo, self._control = own, sumo, control
        self._objects: dict[tuple[str, str], Any] = {}
        self._ways: dict[str | None, list[Connection]] = defaultdict(list)
        for way in network.connections:
            self._ways[way.signal].append(way)
        self._has_read_traffic, self._nonsense, self._first_nonsense = False, 0, ""

    def choose(self, name: str, now_s: float) -> int:
        """An answer that is no stage keeps the present one."""
        sequencer = self._control.active[name].sequencer
        view = View(
            time_s=now_s,
            stage=sequencer.stage,
            green_s=now_s - sequencer.start_s,
            may_change=sequencer.is_free(now_s),
            _estimate=partial(self._control.estimate, name),
            _queued=partial(self._control.queued, name),
            _sumo=self._lend_sumo,
        )
        with blaming(self.own.name):
            answer = self._object_for(sequencer.junction).choose(view)
        try:
            if 0 <= index(answer) < len(sequencer.junction.stages):
                return int(index(answer))
        except TypeError:
            pass
        self._nonsense += 1
        self._first_nonsense = self._first_nonsense or f"{short_repr(answer)} for {name}"
        return sequencer.stage

    def record(self) -> OwnControllerRecord:
        own = self.own
        return OwnControllerRecord(
            own.name, self._has_read_traffic, own.keeps_longest_wait, self._nonsense
        )

    def notes(self) -> Iterator[str]:
        name = self.own.name
        sensing = "read the true traffic from SUMO" if self._has_read_traffic else "used loops only"
        wait = "the longest wait applied to it"
        yield f"{name} {sensing}, and {wait if self.own.keeps_longest_wait else _OPTED_OUT}."
        if self._nonsense:
            yield (
                f"{name} gave {self._nonsense} answers that were no stage's number, first "
                f"{self._first_nonsense}. The signal then kept its stage."
            )

    def _object_for(self, junction: Junction) -> Any:
        key = junction.signal, junction.program
        if key not in self._objects:
            self._objects[key] = self.own.new(describe(junction, self._ways[junction.signal]))
        return self._objects[key]

    def _lend_sumo(self) -> Any:
        self._has_read_traffic = True
        return self._sumo
