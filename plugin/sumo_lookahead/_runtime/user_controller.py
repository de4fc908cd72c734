"""Asks a controller other than the look-ahead which stage it wants."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from operator import index
from reprlib import repr as short_repr
from typing import Any

from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._model.interface import View, describe
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Connection, Network
from sumo_lookahead._own_controllers.loading import OwnController
from sumo_lookahead._runtime.record import OwnControllerRecord
from sumo_lookahead._sumo.session import seed_of

_SENSED = {
    True: "read the true traffic from SUMO",
    False: "was given the loops' estimate and did not ask for `view.sumo`",
    None: "imports traci or libsumo, so it may have read the true traffic",
}
_OPTED_OUT = "opted out of the longest wait"


class ControllerHost:
    """It makes one of the controller's objects for each signal and program."""

    def __init__(
        self,
        own: OwnController,
        sumo: Any,
        network: Network,
        control: NetworkControl,
        *,
        is_perfect: bool,
    ) -> None:
        self._is_perfect = is_perfect
        self.own, self._sumo, self._control = own, sumo, control
        self._objects: dict[tuple[str, str], Any] = {}
        self._ways: dict[str | None, list[Connection]] = defaultdict(list)
        for way in network.connections:
            self._ways[way.signal].append(way)
        self._has_read_traffic, self._nonsense, self._first_nonsense = False, 0, ""
        self._seed = seed_of(sumo)
        own.enclosure.seed(self._seed)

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
        chooser = self._object_for(sequencer.junction)
        with self.own.enclosure.calling(self.own.patience_s):
            answer = chooser.choose(view)
        try:
            if 0 <= index(answer) < len(sequencer.junction.stages):
                return int(index(answer))
        except TypeError:
            pass
        self._nonsense += 1
        self._first_nonsense = self._first_nonsense or f"{short_repr(answer)} for {name}"
        return sequencer.stage

    def record(self) -> OwnControllerRecord:
        own, has_read = self.own, self._has_read_traffic or self._is_perfect
        is_known = has_read or not own.imports_sumo
        return OwnControllerRecord(
            own.name, has_read if is_known else None, own.keeps_longest_wait, self._nonsense
        )

    def notes(self) -> Iterator[str]:
        name, sensing = self.own.name, _SENSED[self.record().read_true_traffic]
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
            signal = describe(junction, self._ways[junction.signal], self._seed)
            with self.own.enclosure.calling():
                self._objects[key] = self.own.new(signal)
        return self._objects[key]

    def _lend_sumo(self) -> Any:
        self._has_read_traffic = True
        return self._sumo
