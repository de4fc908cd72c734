"""Has SUMO write what a run folder needs, and leaves the scenario's own outputs as they are."""

import xml.etree.ElementTree as ET
from collections.abc import Sequence
from pathlib import Path
from shutil import copyfile

from sumo_lookahead._files import replacing, write_text
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.spelling import is_file_name
from sumo_lookahead._sumo import rewriting
from sumo_lookahead._sumo.demand_warnings import EVERY_WARNING

SIGNALS, TRIPS, STATISTICS = "signals.xml", "tripinfo.xml", "statistics.xml"
_TRIPS, _WALKS, _STATISTICS = SHARED = ("tripinfo-output", "personinfo-output", "statistic-output")
_SAMPLING = ("device.tripinfo.probability", "device.tripinfo.explicit")
_TABLES = (".csv", ".csv.gz", ".parquet")
_NOWHERE = ("nul", "null")
_GUI_DELAY_MS = "50"  # slow enough to watch
# Shows each marker's type as its caption. sumo-gui misplaces the box behind any other text.
_VIEW_SETTINGS = """<viewsettings><scheme name="lookahead"><pois poiType_show="1" poiType_size="50"
    poiType_color="black" poiType_bgColor="white"/>
</scheme></viewsettings>
"""


def can_share_a_run(scenario: Configuration) -> bool:
    """SUMO writes each output once, and in one format. Ours must be XML and list everybody."""
    names = [scenario.text(option) for option in SHARED if _is_wanted(scenario, option)]
    return (
        scenario.text("output.format", "xml") == "xml"
        and all(is_file_name(name) and not name.endswith(_TABLES) for name in names)
        and not (_is_wanted(scenario, _TRIPS) and scenario.options.keys() & set(_SAMPLING))
    )


def as_launched(
    scenario: Configuration, launch: Launch, additional: Sequence[Path], scratch: Path
) -> Configuration:
    """The scenario with our files and the user's choices, and with no output of ours."""
    options = {"random": "false", "no-step-log": "true", **EVERY_WARNING}
    if launch.seed is not None:
        options["seed"] = str(launch.seed)
    if launch.end_s is not None:
        options["end"] = str(launch.end_s)
    if launch.gui:
        delay = scenario.text("delay", _GUI_DELAY_MS)
        options |= {"start": "true", "quit-on-end": "true", "delay": delay}
    for option, default in (("remote-port", "0"), ("num-clients", "1")):
        if option in scenario.options:
            options[option] = default
    # The run folder may have a name that SUMO cannot take.
    copies = [copyfile(path, scratch / f"{n}-{path.name}") for n, path in enumerate(additional)]
    files = [*scenario.files("additional-files"), *copies]
    launched = scenario.updated(options)
    if launch.gui and "gui-settings-file" not in scenario.options:
        write_text(scratch / "view.xml", _VIEW_SETTINGS)
        launched = launched.with_files("gui-settings-file", scratch / "view.xml")
    return launched.with_files("additional-files", *files) if files else launched


class Outputs:
    """A scenario's output prefix and suffix rename our files too. So each goes to a folder of its
    own first, under the name that the scenario has for it, and SUMO's renaming shows there."""

    def __init__(self, scenario: Configuration, scratch: Path) -> None:
        self._scenario, self._scratch = scenario, scratch
        self._prefix = scenario.text("output-prefix")
        self._options = [o for o in SHARED if o != _WALKS or _WALKS in scenario.options]

    def configure(self, launch: Launch, additional: Sequence[Path]) -> Configuration:
        files = [*additional, self._signal_log()]
        options = {f"{_TRIPS}.write-unfinished": "true", f"{_TRIPS}.write-undeparted": "true"}
        if self._scenario.options.keys() & set(_SAMPLING):
            options["device.tripinfo.probability"] = "1"
        configuration = as_launched(self._scenario, launch, files, self._scratch).updated(options)
        for option in self._options:
            is_wanted = _is_wanted(self._scenario, option)
            name = self._scenario.files(option)[-1].name if is_wanted else f"{option}.xml"
            configuration = configuration.with_files(option, self._nest(option) / name)
        return configuration

    def collect(self, folder: Path) -> None:
        written = {option: self._written(option) for option in (SIGNALS, *self._options)}
        for option, path in written.items():
            rewriting.require_complete(path, SIGNALS if option == SIGNALS else option)
        trips = [written[option] for option in (_TRIPS, _WALKS) if option in written]
        sources = {SIGNALS: [written[SIGNALS]], TRIPS: trips, STATISTICS: [written[_STATISTICS]]}
        for name, paths in sources.items():
            with replacing(folder / name) as draft:
                rewriting.join_plainly(paths, draft, self._scenario.is_set("human-readable-time"))
        for option in self._options:
            if _is_wanted(self._scenario, option):
                self._deliver(option, written[option], folder)

    def _deliver(self, option: str, written: Path, run_folder: Path) -> None:
        scenario, folder = self._scenario, self._scenario.files(option)[0].parent
        if Path(self._prefix).is_absolute() and folder == Path.cwd():
            folder = Path()  # SUMO puts the prefix before a bare name
        prefixed = self._prefix if folder == Path() else f"{folder}/{self._prefix}"
        path = Path(f"{prefixed}x").with_name(written.name)
        if path.resolve() in [(run_folder / name).resolve() for name in (TRIPS, STATISTICS)]:
            return
        undeparted = scenario.is_set(f"{_TRIPS}.write-undeparted")
        unfinished = undeparted or scenario.is_set(f"{_TRIPS}.write-unfinished")
        with replacing(path) as draft:
            rewriting.copy_trips(written, draft, unfinished=unfinished, undeparted=undeparted)

    def _signal_log(self) -> Path:
        root, path = ET.Element("additional"), self._scratch / "signals.add.xml"
        destination = (self._nest(SIGNALS) / SIGNALS).relative_to(self._scratch)
        ET.SubElement(root, "timedEvent", type="SaveTLSSwitchStates", dest=str(destination))
        with replacing(path) as draft:
            ET.ElementTree(root).write(draft)
        return path

    def _nest(self, name: str) -> Path:
        folder = self._scratch.joinpath(name, *["deeper"] * self._prefix.count(".."))
        folder.mkdir(parents=True, exist_ok=True)
        Path(f"{folder}/{self._prefix}x").parent.mkdir(parents=True, exist_ok=True)
        return folder

    def _written(self, name: str) -> Path:
        files = (path for path in (self._scratch / name).rglob("*") if path.is_file())
        return next(files, self._scratch / name / "missing")


def _is_wanted(scenario: Configuration, option: str) -> bool:
    return any(path.name.lower() not in _NOWHERE for path in scenario.files(option))
