"""Asks SUMO about all loops at once, through private parts of traci and libsumo.

The TraCI client waits for the reply to each command and decodes it, which takes longer than the
step itself. Most loops reply the same as in the last step, and need no decoding. Wherever a private
part is missing or behaves otherwise, the loops are asked one by one, in the public way.
"""

import re
import struct
from collections.abc import Callable, Sequence
from itertools import compress, count
from operator import ne
from typing import Any

from sumo_lookahead._sumo.backends import is_libsumo

Visit = tuple[str, float, float, float, str]  # vehicle, length, on, off and type
Visits = list[tuple[Visit, ...]]  # by loop
_GET_LOOP, _VEHICLE_DATA = 0xA0, 0x17
_INT, _TIMES = struct.Struct("!i"), struct.Struct("!xdxdxd")
_LOOP_OK = bytes([7, _GET_LOOP, 0, 0, 0, 0, 0])
# A length or a time can end in the same bytes, but is followed by the type of the next value.
_BEFORE_EACH_ANSWER = re.compile(re.escape(_LOOP_OK) + rb"(?![\x0b\x0c])")
_BATCH = 300  # loops in one message
_CHANGED = (AttributeError, TypeError, ValueError, LookupError, struct.error)


class LoopQuery:
    """Gives what `inductionloop.getVehicleData` does for each loop, and fails as that does."""

    def __init__(self, sumo: Any, ids: Sequence[str]) -> None:
        self._sumo, self._is_proven = sumo, False
        self._ids = [name.encode().decode() for name in ids]  # copies lie together in memory
        self._quick: Callable[[], Visits] | None = _InOneMessage(sumo, ids)
        if is_libsumo(sumo):
            self._quick = self._past_the_wrapper

    def __call__(self) -> Visits:
        if self._quick and getattr(self._sumo, "_traceFile", None) is None:  # a trace lists all
            try:
                visits = self._quick()
                if self._is_proven or not any(visits):
                    return visits
                self._is_proven = visits == self._one_by_one()
            except _CHANGED:
                self._is_proven = False
            self._quick = self._quick if self._is_proven else None
        return self._one_by_one()

    def _one_by_one(self) -> Visits:
        return [tuple(self._sumo.inductionloop.getVehicleData(name)) for name in self._ids]

    def _past_the_wrapper(self) -> Visits:
        """The wrapper only passes the call on, and takes a fifth longer."""
        return list(map(self._sumo._libsumo.inductionloop_getVehicleData, self._ids))


class _InOneMessage:
    def __init__(self, connection: Any, ids: Sequence[str]) -> None:
        commands = list(map(_command, ids))
        self._connection = connection
        self._requests = [b"".join(commands[n : n + _BATCH]) for n in range(0, len(ids), _BATCH)]
        self._answers = [b""] * len(ids)
        self._visits: Visits = [()] * len(ids)

    def __call__(self) -> Visits:
        for batch, request in enumerate(self._requests):
            own = slice(batch * _BATCH, (batch + 1) * _BATCH)
            answers, known = _BEFORE_EACH_ANSWER.split(self._send(request))[1:], self._answers[own]
            if len(answers) != len(known):
                raise LookupError  # SUMO has refused a command, and says why if asked again
            self._answers[own] = answers
            for number in compress(count(own.start), map(ne, answers, known)):
                self._visits[number] = _decode(self._answers[number])
        return self._visits.copy()

    def _send(self, request: bytes) -> bytes:
        """Under traci's own lock, and with its handling of a lost connection."""
        connection = self._connection
        send = connection._sendExact
        with connection._lock:
            if connection._string != b"" or connection._queue != []:
                raise LookupError
            connection._string = request
            try:
                return bytes(send()._content)
            finally:
                connection._string = b""


def _command(loop: str) -> bytes:
    name = loop.encode()
    body = bytes([_GET_LOOP, _VEHICLE_DATA]) + _INT.pack(len(name)) + name
    return b"\0" + _INT.pack(len(body) + 1 + _INT.size) + body  # the form for any length


def _decode(answer: bytes) -> tuple[Visit, ...]:
    """Each value follows a byte for its type."""
    at = 1 if answer[0] else 1 + _INT.size  # past the answer's length
    _, at = _text(answer, at + 1)  # its subject
    at += 1 + _INT.size  # and the number of values
    [vehicles], at, visits = _INT.unpack_from(answer, at + 1), at + 1 + _INT.size, []
    for _ in range(vehicles):
        vehicle, at = _text(answer, at)
        length_m, on_s, off_s = _TIMES.unpack_from(answer, at)
        kind, at = _text(answer, at + _TIMES.size)
        visits.append((vehicle, length_m, on_s, off_s, kind))
    return tuple(visits)


def _text(answer: bytes, at: int) -> tuple[str, int]:
    start = at + 1 + _INT.size
    end = start + _INT.unpack_from(answer, at + 1)[0]
    return answer[start:end].decode(errors="replace"), end
