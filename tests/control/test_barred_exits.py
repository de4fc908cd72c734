"""A stop line so close behind another junction that whoever waits stands across a way out."""

import pytest
from sumo_lookahead._control.safety.locks import safe_stage
from support.planners import planner_of
from support.scenarios import build, model


@pytest.fixture
def staggered(home):
    """The side road from the south joins 8 m east of the signal, and has none."""
    places = {"W": (-200, 0), "N": (0, 200), "J": (8, 0), "E": (200, 0), "S": (8, -200)}
    nodes = "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in places.items())
    nodes += '<node id="C" x="0" y="0" type="traffic_light"/>'
    roads = {"WC": 2, "NC": 1, "CJ": 2, "JE": 2, "SJ": 1}
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" priority="{rank}"/>'
        for road, rank in roads.items()
        for a, b in (road, road[::-1])
    )
    return model(build(home, nodes, edges, ""))


def test_the_links_into_the_barred_way_out_are_known(staggered):
    ways = [way for way in staggered.network.connections if way.signal]
    barred = {queue.lane: queue.barred_links for queue in staggered.junctions[0].queues}
    eastward = {way.link for way in ways if way.target == "CJ_0"}
    assert len(eastward) >= 2 and barred == {"JC_0": eastward, "NC_0": set(), "WC_0": set()}


@pytest.mark.parametrize(
    ("share", "due_s", "is_opened"), [(1.0, 0.0, False), (1.0, 10.0, True), (0.1, 0.0, True)]
)
def test_the_side_road_stays_red_while_somebody_bars_its_way(staggered, share, due_s, is_opened):
    junction = staggered.junctions[0]
    planner, lanes = planner_of(staggered.network, junction), [q.lane for q in junction.queues]
    scene, stub = planner.scene, lanes.index("JC_0")
    side = int(scene.access.kind[:, lanes.index("NC_0")].argmax())
    scene.outlooks.arrivals[stub] = 1
    scene.arrivals.share[stub, 0], scene.arrivals.time_s[stub, 0] = share, due_s
    assert side != 0 and safe_stage(scene, planner._task, side, 0.0) == (side if is_opened else 0)
