"""The socket back end reads many loops at a time, and behaves as traci's own commands do."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event

import pytest
import traci
from sumo_lookahead import Controller
from sumo_lookahead._sumo import loop_query
from support.scenarios import control, crossroads, flow, states, trips

pytest.importorskip("libsumo")


@pytest.mark.parametrize("batch", [5, 300])
def test_both_back_ends_give_the_same_signals(home, tmp_path, monkeypatch, batch):
    monkeypatch.setattr(loop_query, "_BATCH", batch)
    # On the wire, this length ends in the bytes that come before each loop's answer.
    routes = '<vType id="småbil" length="2.953125"/>' + flow("W", "E", 600, 'type="småbil"')
    path = crossroads(home, routes=routes + flow("N", "S", 400))
    for backend in ("libsumo", "traci"):
        control(path, tmp_path / backend, backend=backend, seed=1)
    assert states(tmp_path / "libsumo") == states(tmp_path / "traci")
    assert trips(tmp_path / "libsumo") == trips(tmp_path / "traci")


def scripted(path, sumo, steps=150, **start):
    """The states of a script's own loop. `sumo` is started, and left for the caller to close."""
    controller = Controller(["sumo", "-c", path])
    sumo.start(controller.command, **start)
    controller.attach(sumo)
    for _ in range(steps):
        sumo.simulationStep()
        yield sumo.trafficlight.getRedYellowGreenState("C")


@pytest.mark.parametrize("backend", ["traci"])
def test_a_second_thread_may_use_the_connection(home, sumo):
    steps, times, is_done = scripted(crossroads(home), sumo, 400), [], Event()
    next(steps)

    def read_the_clock():
        while not is_done.is_set():
            times.append(sumo.simulation.getTime())

    with ThreadPoolExecutor(1) as pool:
        reader = pool.submit(read_the_clock)
        try:
            assert len(set(steps)) > 3
        finally:
            is_done.set()
        reader.result()
    assert times == sorted(times) and len(set(times)) > 100


def test_a_trace_lists_every_state_that_was_set(home):
    """In a process of its own, as traci goes on tracing for good."""
    script = f"""import traci
from sumo_lookahead import Controller
controller = Controller(["sumo", "-c", {str(crossroads(home))!r}])
traci.start(controller.command, traceFile="trace.txt")
controller.attach(traci)
for _ in range(90):
    traci.simulationStep()
traci.close()"""
    subprocess.run([sys.executable, "-c", script], check=True)
    trace = Path("trace.txt").read_text()
    assert trace.count("setRedYellowGreenState") > 5 and trace.count("getVehicleData") > 90 * 12


@pytest.mark.parametrize("backend", ["traci"])
def test_errors_are_those_of_traci(home, sumo):
    list(scripted(crossroads(home), sumo, 1))
    connection = sumo.getConnection()
    with pytest.raises(traci.connection.TraCIException, match="'nowhere' is not known"):
        loop_query.LoopQuery(connection, ["nowhere"])()
    query = loop_query.LoopQuery(connection, connection.inductionloop.getIDList())
    connection.close()
    with pytest.raises(traci.connection.FatalTraCIError, match="already closed"):
        query()


@pytest.mark.parametrize("change", ["missing", "misread"])
def test_a_changed_private_part_gives_way_to_the_public_one(home, sumo, monkeypatch, change):
    path = crossroads(home)
    usual = list(scripted(path, sumo))
    sumo.close()

    def changed(query):
        loops = query._ids if sumo.isLibsumo() else query._answers
        return query._gone if change == "missing" else [(("x", 5, 1, -1, "x"),)] * len(loops)

    monkeypatch.setattr(loop_query.LoopQuery, "_past_the_wrapper", changed)
    monkeypatch.setattr(loop_query._InOneMessage, "__call__", changed)
    assert list(scripted(path, sumo)) == usual and len(set(usual)) > 3
