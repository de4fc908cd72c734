"""The user's own SUMO and computer: full disks, closed terminals and few cores."""

import os
import resource
import signal
import subprocess
import time
from functools import partial

import distributed
import psutil
import pytest
from sumo_lookahead import Controller
from sumo_lookahead._machine import as_typed, usable_cores
from sumo_lookahead._scenario.files.tools import binary
from support.scenarios import PROGRAM, cli, control, copy_of, started, states, summary_in

SHORT = ["cross", "--controllers", "fixed", "--seeds", "1"]


def with_room_for(size, *words):
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))
    command = [*PROGRAM, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=limit)


def test_a_run_that_cannot_be_written_is_called_that(out, backend, tmp_path):
    control("cross", tmp_path / "compiles", end=20)
    done = with_room_for(20_000, "run", "cross", "--end", 900, "--out", out, "--backend", backend)
    assert done.returncode == 1 and "cannot write" in done.stderr and not out.exists()


def test_a_failed_write_leaves_the_earlier_report_whole(out):
    words = ["compare", *SHORT, "--end", 60, "--out", out]
    cli(*words)
    before = (out / "report.html").read_bytes()
    done = with_room_for(len(before) // 2, *words)
    assert done.returncode == 1 and "cannot write" in done.stderr
    assert (out / "report.html").read_bytes() == before and not list(out.glob(".*"))


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL])
def test_no_worker_outlives_its_command(out, number):
    process = started("compare", *SHORT, "--end", "1e9", "--out", out)
    workers = []
    while not workers and process.poll() is None:
        time.sleep(0.5)
        children = psutil.Process(process.pid).children()
        workers = [child for child in children if "worker" in " ".join(child.cmdline())]
    process.send_signal(number)
    process.communicate()
    psutil.wait_procs(workers, timeout=60)
    assert workers and all(not w.is_running() or w.status() == "zombie" for w in workers)


def test_a_cluster_without_workers_says_so(out):
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as empty:
        process = started("compare", *SHORT, "--out", out, "--scheduler", empty.scheduler_address)
        assert "has no workers" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        process.communicate()


@pytest.fixture
def own_sumo(tmp_path):
    """Another installation, which leaves a mark when it runs."""
    program = tmp_path / "my sumo" / "bin" / "sumo"
    program.parent.mkdir(parents=True)
    program.write_text(f'#!/bin/sh\necho "$@" >> "$0.log"\nexec "{binary("sumo")}" "$@"\n')
    program.chmod(0o755)
    return program


def test_the_users_own_sumo_runs_and_is_named(own_sumo, out, tmp_path):
    done = cli("run", "cross", "--end", 60, "--out", out, "--sumo", own_sumo.parents[1])
    assert str(own_sumo) in done.stdout and summary_in(out)["settings"]["backend"] == "traci"
    assert "--remote-port" in own_sumo.with_suffix(".log").read_text()
    control("cross", tmp_path / "usual", end=60)
    assert states(out) == states(tmp_path / "usual")
    assert "is no program" in cli("run", "cross", "--sumo", "nowhere").stderr


def test_the_plugin_reads_a_command_with_the_sumo_that_it_names(own_sumo, home):
    controller = Controller([own_sumo, "-c", copy_of("cross", home)])
    assert controller.command[0] == str(own_sumo)
    assert "--save-configuration" in own_sumo.with_suffix(".log").read_text()


def test_traci_is_the_socket_whatever_the_environment_says(out):
    words = ["run", "cross", "--end", 20, "--backend", "traci", "--out", out]
    assert cli(*words, env={**os.environ, "LIBSUMO_AS_TRACI": "1"}).returncode == 0


def test_only_the_cores_that_the_process_may_use(tmp_path):
    allowed = os.sched_getaffinity(0)
    assert usable_cores(tmp_path) == len(allowed)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert usable_cores(tmp_path) == 1
    finally:
        os.sched_setaffinity(0, allowed)
    (tmp_path / "cpu.max").write_text("50000 100000")
    assert usable_cores(tmp_path) == 1


def test_a_printed_command_suits_the_shell():
    assert as_typed(["run", "my town"], "nt") == 'run "my town"'
    assert as_typed(["run", "my town"], "posix") == "run 'my town'"
