"""Talks to a SUMO at the end of a socket about many loops or signals in one message.

The TraCI client waits for the reply to each command and decodes it, which takes longer than the
step itself. Most loops reply the same as in the last step, and need no decoding.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count
from operator import ne
from socket import socket
from struct import Struct
from typing import Any

Visit = tuple[str, float, float, float, str]  # vehicle, length, on, off and type
_GET_LOOP, _VEHICLE_DATA, _SET_SIGNAL, _STATE, _STRING = 0xA0, 0x17, 0xC2, 0x20, 0x0C
_INT, _TIMES = Struct("!i"), Struct("!xdxdxd")
_LOOP_OK, _SIGNAL_OK = (bytes([7, command, 0, 0, 0, 0, 0]) for command in (_GET_LOOP, _SET_SIGNAL))
# A length or a time can end in the same bytes, but is followed by the type of the next value.
_BEFORE_EACH_ANSWER = re.compile(re.escape(_LOOP_OK) + rb"(?![\x0b\x0c])")
_BATCH = 300  # loops in one message


class LoopQuery:
    def __init__(self, connection: Any, ids: Sequence[str]) -> None:
        commands = [_command(_GET_LOOP, _VEHICLE_DATA, name) for name in ids]
        self._connection = connection
        self._requests = [b"".join(commands[n : n + _BATCH]) for n in range(0, len(ids), _BATCH)]
        self._answers = [b""] * len(ids)
        self._visits: list[tuple[Visit, ...]] = [()] * len(ids)

    def __call__(self) -> list[tuple[Visit, ...]]:
        """As `inductionloop.getVehicleData` gives them."""
        for batch, reply in enumerate(_replies(self._connection, self._requests)):
            own = slice(batch * _BATCH, (batch + 1) * _BATCH)
            answers, known = _BEFORE_EACH_ANSWER.split(reply)[1:], self._answers[own]
            if len(answers) != len(known):
                raise ConnectionError("SUMO does not know all of the controller's loops.")
            self._answers[own] = answers
            for number in compress(count(own.start), map(ne, answers, known)):
                self._visits[number] = _decode(self._answers[number])
        return self._visits.copy()


def set_states(connection: Any, states: Iterable[tuple[str, str]]) -> None:
    """As `trafficlight.setRedYellowGreenState` does, for each signal and its state."""
    commands = [
        _command(_SET_SIGNAL, _STATE, name, bytes([_STRING]) + _sized(state))
        for name, state in states
    ]
    if commands and next(_replies(connection, [b"".join(commands)])) != _SIGNAL_OK * len(commands):
        raise ConnectionError("SUMO refused the state of a signal.")


def _command(command: int, variable: int, subject: str, value: bytes = b"") -> bytes:
    body = bytes([command, variable]) + _sized(subject) + value
    return b"\0" + _INT.pack(len(body) + 1 + _INT.size) + body  # the form for any length


def _sized(text: str) -> bytes:
    encoded = text.encode()
    return _INT.pack(len(encoded)) + encoded


def _replies(connection: Any, requests: Sequence[bytes]) -> Iterator[bytes]:
    """SUMO works on each request while the caller reads the reply to the one before."""
    wire, reply = connection._socket, None
    if wire is None:
        raise ConnectionError("Connection already closed.")
    for request in requests:
        wire.sendall(_INT.pack(len(request) + _INT.size) + request)
        if reply is not None:
            yield reply
        reply = _receive(wire, _INT.unpack(_receive(wire, _INT.size))[0] - _INT.size)
    if reply is not None:
        yield reply


def _receive(wire: socket, size: int) -> bytes:
    parts = []
    while size:
        if not (part := wire.recv(size)):
            raise ConnectionError("Connection closed by SUMO.")
        parts.append(part)
        size -= len(part)
    return b"".join(parts)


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


def is_on_a_wire(sumo: Any) -> bool:
    return not getattr(sumo, "isLibsumo", bool)()
