"""The scenarios that can be run by name."""

import tempfile
from contextlib import suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from shutil import copyfile

from sumo_lookahead._paths import cache_folder, data_folder
from sumo_lookahead._scenario.files.configuration import write_options
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.files.tools import sumo_home
from sumo_lookahead._scenario.importing.demand import random_cars

# Berlin-Adlershof, from OpenStreetMap (ODbL), as the eclipse-sumo wheel carries it.
_BERLIN = "berlin"
_BERLIN_NETWORK = "tools/game/DRT/osm.net.xml"
_BERLIN_CARS_PER_HOUR = 1800


def bundled_names() -> list[str]:
    own = [path.stem for path in data_folder("networks").glob("*/*.sumocfg")]
    return sorted([*own, _BERLIN])


def bundled_scenario(name: str) -> Path:
    return _berlin() if name == _BERLIN else data_folder("networks") / name / f"{name}.sumocfg"


def _berlin() -> Path:
    network = sumo_home() / _BERLIN_NETWORK
    recipe = (
        f"{version('sumo-lookahead')} {network} {network.stat().st_size} {_BERLIN_CARS_PER_HOUR}"
    )
    folder = cache_folder() / "scenarios" / sha256(recipe.encode()).hexdigest()[:16]
    path = folder / f"{_BERLIN}.sumocfg"
    if not path.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft = Path(scratch) / _BERLIN
            draft.mkdir()
            random_cars(network, draft / "cars.rou.xml", _BERLIN_CARS_PER_HOUR, seed=1)
            options = {"route-files": "cars.rou.xml", "end": str(HOUR_S)}
            copyfile(network, draft / "berlin.net.xml")
            write_options({"net-file": "berlin.net.xml", **options}, draft / path.name)
            with suppress(OSError):  # another process was quicker
                draft.rename(folder)
    return path
