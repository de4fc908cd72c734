"""How a user names a controller: FILE.py:CLASS(keywords), module:CLASS, a class, or a partial."""

import ast
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.values import plain

_LONGEST = 10_000  # characters of a name
# The place ends at the first colon that a class follows, as C:\\x.py:A(b="c:d") has three.
_SPELLING = re.compile(r"(.+?):\s*([^\W\d]\w*)\s*(\(.*\))?", re.DOTALL)
_PIECE = re.compile(r""" "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | . """, re.VERBOSE | re.DOTALL)


@dataclass(frozen=True)
class Named:
    name: str  # for tables and pages
    keywords: Mapping[str, Any]
    place: str  # a file or a module; empty if the class itself was given
    kind: str | type


def named(controller: Any) -> Named:
    if isinstance(controller, str):
        return _from_text(controller.strip())
    kind, keywords = controller, {}
    if isinstance(controller, partial):
        kind, keywords = controller.func, plain(controller.keywords)
    if not isinstance(kind, type) or (kind is not controller and controller.args):
        raise InputError(
            f"a controller is a class, or a `partial` of one with keywords, not {controller!r}"
        )
    written = ", ".join(f"{key}={value!r}" for key, value in keywords.items())
    name = f"{kind.__name__}({written})" if keywords else kind.__name__
    return Named(name, _literals(f"({written})", name), "", kind)


def split_names(text: str) -> Iterator[str]:
    """At the commas that are not inside a class's brackets."""
    name, depth = "", 0
    while text:
        piece = found[0] if depth and (found := _PIECE.match(text)) else text[0]
        text = text[len(piece) :]
        depth = max(0, depth + (piece == "(") - (piece == ")"))
        if piece == "," and not depth:
            yield name
        name = "" if piece == "," and not depth else name + piece
    yield name


def _from_text(text: str) -> Named:
    if len(text) > _LONGEST:
        raise InputError(f"a controller's name and keywords may have up to {_LONGEST} characters")
    if not (found := _SPELLING.fullmatch(text)):
        raise InputError(
            f"name a controller as FILE.py:CLASS, module:CLASS or FILE.py:CLASS(green_s=20), "
            f"not '{text}'"
        )
    return Named(text, _literals(found[3] or "()", text), found[1], found[2])


def _literals(brackets: str, name: str) -> dict[str, Any]:
    """Nothing is evaluated."""
    try:
        call = ast.parse(f"_{brackets}", mode="eval").body
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and not call.args:
            values = {own.arg: ast.literal_eval(own.value) for own in call.keywords if own.arg}
            if len(values) == len(call.keywords):
                return values
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        pass
    raise InputError(
        f"{name}: give each keyword once, as NAME=VALUE, with a value that is a number, a text in "
        "quotes, True, False, None, or a list or dictionary of those"
    )
