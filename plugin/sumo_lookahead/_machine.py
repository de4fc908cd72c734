"""What differs between the computers that the package runs on."""

import os
import shlex
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from math import ceil
from pathlib import Path

_STOP_SIGNALS = ("SIGTERM", "SIGHUP", "SIGBREAK")  # each system lacks one of them
_CGROUP = Path("/sys/fs/cgroup")
_QUOTA_FILES = (("cpu.max",), ("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"))  # v2, then v1


def usable_cores(cgroup: Path = _CGROUP) -> int:
    """A batch system or a container may grant fewer than the machine has."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    for names in _QUOTA_FILES:
        with suppress(OSError, ValueError):  # there is no such file, or the quota is "max"
            quota, period = (int(n) for name in names for n in (cgroup / name).read_text().split())
            cores = min(cores, ceil(quota / period)) if quota > 0 else cores
    return cores


def as_typed(words: Sequence[str], system: str = os.name) -> str:
    """A command as the user's shell needs it. Windows knows no single quotes."""
    return subprocess.list2cmdline(words) if system == "nt" else shlex.join(words)


def stop_as_on_ctrl_c() -> None:
    """So that a closed terminal or a batch system's request leaves nothing behind."""
    numbers = [getattr(signal, name) for name in _STOP_SIGNALS if hasattr(signal, name)]

    def interrupt(*_: object) -> None:
        for number in numbers:  # a second one would cut the clean-up short
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    for number in numbers:
        if signal.getsignal(number) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(number, interrupt)


def kill_with_children(leader: int) -> None:
    """Of a process that was started in a session of its own. Windows kills only the process."""
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(leader, signal.SIGKILL)
        else:
            os.kill(leader, signal.SIGTERM)
