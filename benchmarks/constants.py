"""Counts the constants in estimating and deciding.

python -m benchmarks.constants

A constant is each number in the source other than 0, 1, 2 and a half, and each of those that has a
name. The safety times' arithmetic, the mixing of lots and the counters are left out.
"""

import ast
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import sumo_lookahead

from benchmarks.tables import print_table

_PACKAGE = Path(sumo_lookahead.__file__).parent
_SOURCES = ["_model/classes.py", "_model/vehicles.py", "_sensing/**/*.py", "_traffic/*.py"]
_SOURCES += ["_control/**/*.py"]
_LEFT_OUT = ("lots.py", "effort.py", "sequencer.py", "changes.py")
_PLAIN = (0, 0.5, 1, 2)


def constants(node: ast.AST, *, is_named: bool = False) -> Iterator[float]:
    """One with a name of its own counts whatever its value."""
    is_enumeration = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "range"
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        is_tunable = is_named and isinstance(node.value, float)
        if is_tunable or node.value not in _PLAIN:
            yield node.value
    elif not (is_enumeration or isinstance(node, ast.Slice)):
        in_function = isinstance(node, ast.FunctionDef)
        for child in ast.iter_child_nodes(node):
            yield from constants(child, is_named=is_named and not in_function)


def main() -> None:
    counts = Counter[str]()
    for path in (own for pattern in _SOURCES for own in sorted(_PACKAGE.glob(pattern))):
        if path.name not in _LEFT_OUT:
            tree, part = ast.parse(path.read_text(encoding="utf-8")), path.parent
            counts[part.relative_to(_PACKAGE).as_posix()] += len([*constants(tree, is_named=True)])
    print_table(
        f"{counts.total()} constants", ("Part", "Count"), [(k, str(n)) for k, n in counts.items()]
    )


if __name__ == "__main__":
    main()
