import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from functools import partial

import numba
import pytest
from sumo_lookahead._jit import compiled, compiling_beside
from sumo_lookahead._machine import usable_cores
from support.scenarios import ROOT, cli


def test_the_wheel_carries_its_data_and_runs_from_any_folder(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "sumo_lookahead/_report/report.html" in archive.namelist()
        archive.extractall(tmp_path / "site")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    assert "Signal C" in cli("inspect", "tram", env=environment).stdout
    where = "from sumo_lookahead._paths import data_folder; print(data_folder('networks'))"
    found = subprocess.check_output([sys.executable, "-c", where], env=environment, text=True)
    assert found.startswith(str(tmp_path / "site"))


def test_kernels_run_without_a_folder_to_keep_them_in(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "file" / "cache"))
    with pytest.warns(UserWarning, match="cannot keep the compiled kernels"):
        assert compiled(lambda number: number + 1)(2) == 3


@pytest.mark.skipif(usable_cores() < 2, reason="there is no core for a helper")
def test_only_a_first_start_has_a_second_process_compile(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    calls = tmp_path / "calls"
    for expected in (2, 1):
        calls.mkdir()
        with compiling_beside(partial(tempfile.mkdtemp, dir=calls)):
            assert compiled(lambda number: number + 1)(2) == 3
        assert len(list(calls.iterdir())) == expected
        shutil.rmtree(calls)
