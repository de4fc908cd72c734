"""Has SUMO write what a run folder needs, beside the scenario's own outputs."""

import gzip
import shutil
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from pathlib import Path

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._scenario.configuration import Configuration

SIGNALS, TRIPS, STATISTICS = "signals.xml", "tripinfo.xml", "statistics.xml"
_OPTIONS = {"tripinfo-output": TRIPS, "statistic-output": STATISTICS}
_GUI_DELAY_MS = "50"  # slow enough to watch


class Outputs:
    """A scenario's output prefix and suffix rename our files too, so they go to a folder of their
    own first, and are found there whatever they are called."""

    def __init__(self, scenario: Configuration, scratch: Path) -> None:
        self._scenario, self._scratch = scenario, scratch
        self._prefix = scenario.options.get("output-prefix", "")

    def configure(self, launch: Launch, additional: Sequence[Path]) -> Path:
        """Writes the configuration that SUMO is to run."""
        configuration = self._scenario.updated(
            {
                "random": "false",
                "tripinfo-output.write-unfinished": "true",
                "tripinfo-output.write-undeparted": "true",
                "no-step-log": "true",
                **dict.fromkeys(
                    ["human-readable-time", "output.format", "remote-port", "num-clients"]
                ),
            }
        )
        if launch.seed is not None:
            configuration = configuration.updated({"seed": str(launch.seed)})
        if launch.end_s is not None:
            configuration = configuration.updated({"end": str(launch.end_s)})
        if launch.gui:
            delay = configuration.options.get("delay", _GUI_DELAY_MS)
            configuration = configuration.updated(
                {"start": "true", "quit-on-end": "true", "delay": delay}
            )
        for option, name in _OPTIONS.items():
            configuration = configuration.with_files(option, self._target(name))
        # SUMO would split the run folder's name at a comma.
        copies = [shutil.copyfile(path, self._scratch / path.name) for path in additional]
        files = [*configuration.files("additional-files"), *copies, self._signal_log()]
        path = self._scratch / "run.sumocfg"
        configuration.with_files("additional-files", *files).write(path)
        return path

    def collect(self, folder: Path) -> None:
        for name in (SIGNALS, TRIPS, STATISTICS):
            written = next(path for path in self._nest(name).rglob("*") if path.is_file())
            shutil.move(written, folder / name)
            for option in (option for option, ours in _OPTIONS.items() if ours == name):
                for wanted in self._scenario.files(option):
                    self._deliver(folder / name, wanted)

    def _deliver(self, ours: Path, wanted: Path) -> None:
        """SUMO writes each output once, so a scenario that asks for one of ours gets a copy."""
        if wanted.name.lower() in ("nul", "null", "stdout", "stderr", "-"):
            return
        stem, dot, extensions = wanted.name.partition(".")
        suffix = self._scenario.options.get("output-suffix", "")
        path = wanted.parent / f"{self._prefix}{stem}{suffix}{dot}{extensions}"
        if path.resolve() == ours.resolve():
            return
        try:
            with (
                ours.open("rb") as source,
                (gzip.open if path.suffix == ".gz" else open)(path, "wb") as copy,
            ):
                shutil.copyfileobj(source, copy)
        except OSError as error:
            raise InputError(f"cannot write the scenario's own {path}: {error.strerror}") from error

    def _signal_log(self) -> Path:
        root = ET.Element("additional")
        destination = self._target(SIGNALS).relative_to(self._scratch)
        ET.SubElement(root, "timedEvent", type="SaveTLSSwitchStates", dest=str(destination))
        path = self._scratch / "signals.add.xml"
        ET.ElementTree(root).write(path)
        return path

    def _nest(self, name: str) -> Path:
        return self._scratch / Path(name).stem

    def _target(self, name: str) -> Path:
        folder = self._nest(name).joinpath(*["deeper"] * self._prefix.count(".."))
        folder.mkdir(parents=True, exist_ok=True)
        Path(f"{folder}/{self._prefix}{name}").parent.mkdir(parents=True, exist_ok=True)
        return folder / name
