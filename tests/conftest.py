import compileall
import os
from importlib import import_module

import pytest
from hypothesis import settings

os.environ["SUMO_LOOKAHEAD_CHECK_TYPES"] = "1"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
pytest.register_assert_rewrite("support")


def pytest_sessionstart(session):
    """Before there are several workers, each of which would compile the same kernels.

    Where Python keeps no bytecode by itself, each of the many runs would also parse the package.
    """
    if getattr(session.config.option, "numprocesses", None):
        compileall.compile_dir(import_module("sumo_lookahead").__path__[0], quiet=2)
        import_module("support.scenarios").compile_kernels()


@pytest.fixture(autouse=True)
def _away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def home(tmp_path):
    """A folder for the scenario."""
    return tmp_path / "scenario"


@pytest.fixture(params=["libsumo", "traci"])
def backend(request):
    return request.param


@pytest.fixture
def sumo(backend):
    module = import_module(backend)
    yield module
    if module.isLoaded():
        module.close()
