"""The socket back end reads loops and sets signals many at a time, with the same result."""

import pytest
from sumo_lookahead._simulation import wire
from support.scenarios import control, crossroads, flow, states, trips

pytest.importorskip("libsumo")


@pytest.mark.parametrize("batch", [5, 300])
def test_both_back_ends_give_the_same_signals(home, tmp_path, monkeypatch, batch):
    monkeypatch.setattr(wire, "_BATCH", batch)
    # On the wire, this length ends in the bytes that come before each loop's answer.
    routes = '<vType id="småbil" length="2.953125"/>' + flow("W", "E", 600, 'type="småbil"')
    path = crossroads(home, routes=routes + flow("N", "S", 400))
    for backend in ("libsumo", "traci"):
        control(path, tmp_path / backend, backend=backend, seed=1)
    assert states(tmp_path / "libsumo") == states(tmp_path / "traci")
    assert trips(tmp_path / "libsumo") == trips(tmp_path / "traci")
