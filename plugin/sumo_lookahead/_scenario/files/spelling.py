"""How SUMO spells values and paths."""

import os
import re
import tempfile
from pathlib import Path
from urllib.parse import unquote

from sumo_lookahead._model.errors import InputError

HOUR_S = 3600
_VARIABLE = re.compile(r"\$\{(.+?)\}")
_OF_EACH_START = ("LOCALTIME", "UTC", "PID")
_STREAMS = ("stdout", "STDOUT", "-", "stderr", "STDERR", "nul", "NUL", "/dev/null")
_SOCKET = re.compile(r"([^/\\]{2,}|\[.*\]):\d+")
_SEPARATORS = ",:"  # of the files in a list, and of a host and its port


def is_true(text: str) -> bool:
    return text.lower() in ("true", "1", "yes", "on", "x", "t")


def seconds(text: str) -> float:
    """A time as SUMO spells it: seconds, H:M:S or D:H:M:S."""
    parts = [abs(float(part)) for part in text.split(":")]
    if len(parts) not in (1, 3, 4):
        raise ValueError(f"'{text}' is not a time: write seconds, H:M:S or D:H:M:S")
    units_s = zip(parts[::-1], (1, 60, HOUR_S, 24 * HOUR_S), strict=False)
    return (-1 if text.lstrip().startswith("-") else 1) * sum(n * unit_s for n, unit_s in units_s)


def expanded(text: str) -> str:
    """With `~` and `${NAME}` replaced, but for the names that SUMO fills in at each start."""

    def value(match: re.Match[str]) -> str:
        default = str(Path.home()) if match[1] == "HOME" else ""
        return match[0] if match[1] in _OF_EACH_START else os.environ.get(match[1], default)

    return _VARIABLE.sub(value, re.sub("(^|,)~", r"\1${HOME}", text))


def is_file_name(name: str) -> bool:
    """An output may also go to a stream, to a socket or to nowhere."""
    return name not in _STREAMS and not _SOCKET.fullmatch(name)


def listed_paths(text: str, folder: Path, *, is_escaped: bool) -> tuple[Path, ...]:
    """The files in a list, seen from `folder`. Only a configuration file has %-escapes."""
    names = (name.strip() for name in expanded(text).split(","))
    plain = (unquote(name) if is_escaped else name for name in names if name)
    return tuple(folder / name if is_file_name(name) else Path(name) for name in plain)


def for_command_line(path: Path, links: Path, *, also_avoid: str = "") -> str:
    """A name that SUMO takes for this path. It may lead through a link made in `links`."""
    if path.is_relative_to(Path.cwd()):
        nearby = str(path.relative_to(Path.cwd()))
        if nearby[0] not in "~ " and is_file_name(nearby) and not _has(nearby, also_avoid):
            return nearby
    return _without_separators(path, links, also_avoid)


def for_configuration(path: Path, links: Path) -> str:
    return _without_separators(path, links, "").replace("%", "%25").replace(" ", "%20")


def _has(name: str, also: str) -> bool:
    return any(character in name for character in _SEPARATORS + also)


def _without_separators(path: Path, links: Path, also: str) -> str:
    awkward = next((part for part in (path, *path.parents) if _has(part.name, also)), None)
    if awkward is None or not path.is_absolute():
        return str(path)
    link = Path(tempfile.mkdtemp(prefix="link", dir=links)) / re.sub(r"[^\w.]", "_", awkward.name)
    try:
        link.symlink_to(awkward, target_is_directory=awkward.is_dir())
    except OSError as error:
        raise InputError(
            f"SUMO cannot take the name '{awkward.name}' in {path}, and no link to it can be made "
            f"({error.strerror}): start from inside that folder, or rename it"
        ) from error
    return str(link / path.relative_to(awkward))
