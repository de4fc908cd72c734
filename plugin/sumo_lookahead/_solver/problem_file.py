"""Reads a problem from JSON."""

import json
import unicodedata
from collections.abc import Collection
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.problem import Customer, Problem, Road
from sumo_lookahead._solver.validation import validate
from sumo_lookahead._text import read_text

PROBLEM_FORMAT = 1
_LIMIT_BYTES = 2_000_000


def read_problem(path: str | Path) -> Problem:
    """Raises `InputError`, naming the file and the key, if the file cannot be used."""
    # An accent may be one character in one place of a file, and two in another.
    text = unicodedata.normalize("NFC", read_text(Path(path), limit_bytes=_LIMIT_BYTES))
    try:
        problem = _problem(json.loads(text, object_pairs_hook=_without_repeats))
        validate(problem)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from error
    return problem


def _problem(data: Any) -> Problem:
    if isinstance(data, dict) and data.get("format", PROBLEM_FORMAT) != PROBLEM_FORMAT:
        raise InputError(
            f"format is {data['format']!r}; this version reads the number {PROBLEM_FORMAT}"
        )
    required = ("queues", "stages", "headway", "intergreen")
    _check_keys("the problem", data, required, ("min_green", "signals", "roads", "format"))
    _check_type("queues", data["queues"], dict)
    _check_type("stages", data["stages"], list)
    for key in ("signals", "roads"):
        _check_type(key, data.get(key, []), list)
    return Problem(
        queues={name: _customers(name, queue) for name, queue in data["queues"].items()},
        stages=data["stages"],
        headway_s=data["headway"],
        intergreen_s=data["intergreen"],
        min_green_s=data.get("min_green", 0.0),
        signals=data.get("signals", ()),
        roads=[_road(f"roads[{n}]", road) for n, road in enumerate(data.get("roads", ()))],
    )


def _road(key: str, road: Any) -> Road:
    _check_keys(key, road, ("from", "to", "travel", "storage"), ())
    sources = [road["from"]] if isinstance(road["from"], str) else road["from"]
    return Road(
        sources=sources, target=road["to"], travel_s=road["travel"], storage=road["storage"]
    )


def _customers(name: str, queue: Any) -> list[Customer]:
    _check_type(f"queues.{name}", queue, list)
    for place, entry in enumerate(queue):
        _check_keys(f"queues.{name}[{place}]", entry, ("arrival",), ("weight", "headway"))
    return [Customer(c["arrival"], c.get("weight", 1.0), c.get("headway")) for c in queue]


def _check_keys(key: str, value: Any, required: Collection[str], optional: Collection[str]) -> None:
    _check_type(key, value, dict)
    known = [*required, *optional]
    faults = [unknown("key", name, known) for name in value if name not in known][:5]
    faults += [f"the key '{name}' is missing" for name in required if name not in value]
    if faults:
        raise InputError(f"in {key}, {'; '.join(faults)}")


def _check_type(key: str, value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        wanted = "an object" if kind is dict else "a list"
        raise InputError(f"{key} must be {wanted}, not {value!r:.40}")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key '{key}' stands twice in one object")
        table[key] = value
    return table
