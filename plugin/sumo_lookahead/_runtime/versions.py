"""The software that a result came from."""

import platform
from importlib.metadata import version


def versions(sumo: str) -> dict[str, str]:
    packages = {name: version(name) for name in ("sumo-lookahead", "numba", "numpy")}
    return {"sumo": sumo, "python": platform.python_version(), **packages}
