"""A comparison's folder. Each finished run is kept whole or not at all, under its job's key."""

import json
import re
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.jobs import RESULT, Job
from sumo_lookahead._files import cannot_write, checksum, write_text
from sumo_lookahead._model.errors import InputError

COMPARISON_FORMAT = 1
MARKER = "comparison.json"
_CHECKSUMS = "checksums.json"


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder, marker = folder, folder / MARKER
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if not any(folder.iterdir()) or _has_lost_its_list(folder):
                write_text(marker, json.dumps({"format": COMPARISON_FORMAT}) + "\n")
            found = json.loads(marker.read_bytes())["format"]
        except InputError:
            raise
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            raise InputError(
                f"{folder} holds something other than a comparison: choose another with --out"
            ) from None
        except OSError as error:
            raise InputError(f"cannot use the folder {folder}: {error.strerror}") from error
        if found != COMPARISON_FORMAT:
            raise InputError(
                f"{marker} has format {found!r}; this version reads {COMPARISON_FORMAT}"
            )

    def load(self, job: Job, key: str) -> dict[str, Any] | None:
        """None if the run is missing or damaged, so that it is made again."""
        try:
            result = read_result(self.place(job, key))
        except (OSError, ValueError):
            return None
        return None if result.get("unlisted_files") else result  # they may have changed

    def save(self, job: Job, key: str, files: Mapping[str, bytes]) -> None:
        place = self.place(job, key)
        try:
            place.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=place.parent) as scratch:
                draft = Path(scratch) / "run"
                draft.mkdir()
                for name, content in files.items():
                    (draft / Path(name).name).write_bytes(content)
                (draft / _CHECKSUMS).write_text(json.dumps(_checksums(files)), encoding="utf-8")
                shutil.rmtree(place, ignore_errors=True)  # one that could not be read
                draft.rename(place)
        except OSError as error:
            raise cannot_write(place, error) from error

    def place(self, job: Job, key: str) -> Path:
        name = f"{safe_name(job.contender.name)}-{job.launch.seed}-{key}"
        return self.folder / "runs" / safe_name(job.scenario) / name


def _has_lost_its_list(folder: Path) -> bool:
    try:
        json.loads((folder / MARKER).read_bytes())["format"]
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return any(folder.glob(f"runs/*/*/{_CHECKSUMS}"))
    return False


def read_result(place: Path) -> dict[str, Any]:
    """Raises `ValueError` or `OSError` if any file of the run is not as it was written."""
    if (place / _CHECKSUMS).exists():  # earlier releases kept none
        written = json.loads((place / _CHECKSUMS).read_bytes())
        names = written if isinstance(written, dict) else ()
        if written != _checksums({name: (place / name).read_bytes() for name in {RESULT, *names}}):
            raise ValueError(f"a file in {place} is damaged")
    result = json.loads((place / RESULT).read_bytes())
    if not isinstance(result, dict) or "mean_delay_s" not in result:
        raise ValueError(f"{place / RESULT} holds no figures")
    return result


def _checksums(files: Mapping[str, bytes]) -> dict[str, str]:
    return {Path(name).name: checksum([content]) for name, content in files.items()}


def safe_name(text: str) -> str:
    return re.sub(r"[^\w-]", "_", text)[:60]
