"""Asks a SUMO at the end of a socket about all loops in one message.

The TraCI client decodes each loop's reply in every step, which takes longer than the step itself.
Most replies are the same as the last, and need no decoding.
"""

from collections.abc import Sequence
from socket import socket
from struct import Struct
from typing import Any

Visit = tuple[str, float, float, float, str]  # vehicle, length, on, off and type
_GET_LOOP, _VEHICLE_DATA = 0xA0, 0x17
_INT, _TIMES = Struct("!i"), Struct("!xdxdxd")
_OK = bytes([7, _GET_LOOP, 0, 0, 0, 0, 0])  # the status that comes before each answer


class LoopQuery:
    def __init__(self, connection: Any, ids: Sequence[str]) -> None:
        self._connection, self._ids = connection, [name.encode() for name in ids]
        body = b"".join(map(_command, self._ids))
        self._request = _INT.pack(len(body) + _INT.size) + body
        self._replies = [b"\xff"] * len(ids)  # which no reply begins with
        self._visits: list[tuple[Visit, ...]] = [()] * len(ids)

    def __call__(self) -> list[tuple[Visit, ...]]:
        """As `inductionloop.getVehicleData` gives them."""
        wire = self._connection._socket
        if wire is None:
            raise ConnectionError("Connection already closed.")
        wire.sendall(self._request)
        message, at = _receive(wire, _INT.unpack(_receive(wire, _INT.size))[0] - _INT.size), 0
        for number, known in enumerate(self._replies):
            if not message.startswith(known, at):
                known, self._visits[number] = _decode(message, at, self._ids[number])
                self._replies[number] = known
            at += len(known)
        return self._visits.copy()


def _command(name: bytes) -> bytes:
    body = bytes([_GET_LOOP, _VEHICLE_DATA]) + _INT.pack(len(name)) + name
    return b"\0" + _INT.pack(len(body) + 1 + _INT.size) + body  # the form for any length


def _receive(wire: socket, size: int) -> bytes:
    parts = []
    while size:
        if not (part := wire.recv(size)):
            raise ConnectionError("Connection closed by SUMO.")
        parts.append(part)
        size -= len(part)
    return b"".join(parts)


def _decode(message: bytes, start: int, name: bytes) -> tuple[bytes, tuple[Visit, ...]]:
    """One loop's part of the message, and what it says. Each value follows a byte for its type."""
    if not message.startswith(_OK, start):
        raise ConnectionError(f"SUMO does not know the loop '{name.decode()}'.")
    at = start + len(_OK)
    at += 1 if message[at] else 1 + _INT.size  # the answer's length
    at += 2 + _INT.size + len(name) + 1 + _INT.size  # its subject, and the number of values
    [count], at, visits = _INT.unpack_from(message, at + 1), at + 1 + _INT.size, []
    for _ in range(count):
        vehicle, at = _text(message, at)
        length_m, on_s, off_s = _TIMES.unpack_from(message, at)
        kind, at = _text(message, at + _TIMES.size)
        visits.append((vehicle, length_m, on_s, off_s, kind))
    return message[start:at], tuple(visits)


def _text(message: bytes, at: int) -> tuple[str, int]:
    start = at + 1 + _INT.size
    end = start + _INT.unpack_from(message, at + 1)[0]
    return message[start:end].decode(errors="replace"), end
