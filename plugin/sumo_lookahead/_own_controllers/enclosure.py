"""Keeps a user's code from upsetting the run, and makes its random numbers repeat."""

import os
import random
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from math import inf
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np

from sumo_lookahead._own_controllers.blame import blaming

SET_UP_S = 600.0  # for importing the class and for making an object


class Enclosure:
    """The code has a working folder of its own, and can end nothing but its run."""

    def __init__(self, name: str, folder: Path) -> None:
        self.name, self._folder = name, folder
        self._entropy = random.Random(0)  # for generators that are made without a seed
        self._process = os.getpid()
        self.is_inside = False
        self.deadline_s, self.patience_s = inf, inf  # of the present call, for a watchdog

    @contextmanager
    def installed(self) -> Iterator[None]:
        """Afterwards the caller's own random numbers go on where they were."""
        real_exit, real_seed = os._exit, random.Random.seed

        def leave(status: int) -> None:
            if self.is_inside and os.getpid() == self._process:
                raise SystemExit(status)
            real_exit(status)

        def seed(generator: random.Random, a: Any = None, version: int = 2) -> None:
            is_unseeded = self.is_inside and a is None
            real_seed(generator, self._entropy.getrandbits(128) if is_unseeded else a, version)

        def bits(count: int) -> Any:
            return (self._entropy if self.is_inside else random.SystemRandom()).getrandbits(count)

        with ExitStack() as undo:
            undo.callback(random.setstate, random.getstate())
            undo.callback(np.random.set_state, np.random.get_state())
            if torch := sys.modules.get("torch"):
                undo.callback(torch.set_rng_state, torch.get_rng_state())
            changes = (os, "_exit", leave), (random.Random, "seed", seed)
            for owner, name, value in (*changes, (np.random.bit_generator, "randbits", bits)):
                if hasattr(owner, name):
                    undo.callback(setattr, owner, name, getattr(owner, name))
                    setattr(owner, name, value)
            yield

    def seed(self, seed: int) -> None:
        self._entropy.seed(f"unseeded {seed}")
        random.seed(seed)
        np.random.seed(seed % 2**32)
        if torch := sys.modules.get("torch"):
            torch.manual_seed(seed)

    @contextmanager
    def calling(self, patience_s: float = SET_UP_S) -> Iterator[None]:
        outside = Path.cwd()
        with suppress(OSError):  # another machine may not have it
            os.chdir(self._folder)
        self.is_inside, self.patience_s = True, patience_s
        self.deadline_s = monotonic() + patience_s
        try:
            with blaming(self.name):
                yield
        finally:
            self.is_inside, self.deadline_s = False, inf
            with suppress(OSError):
                self._folder = Path.cwd()
            os.chdir(outside)
