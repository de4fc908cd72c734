import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._measure.safety.audit import faults
from sumo_lookahead._measure.safety.times import Shown
from sumo_lookahead._model.junction import Geometry
from sumo_lookahead._scenario.programs.junctions import as_junction
from sumo_lookahead._scenario.programs.program import Phase, Program
from sumo_lookahead._scenario.programs.stages import find_stages
from support.scenarios import spells

NO_ROADS = Geometry()


def written(*phases):
    return Program("C", "0", "static", tuple(Phase(state, *times) for state, *times in phases))


def play(program, wishes, step_s=1.0, geometry=NO_ROADS, start=None):
    """Each wish is a stage, how many steps it is kept up, and how many steps pass at a time.

    Wishes from 4 ask for more all-red at once, and those from 6 also prolong it later, or hold
    some links back. A wish that is kept up for an even number of steps calls all crossings, and any
    other closes them.
    """
    junction = as_junction(program, geometry)
    sequencer, shown, step = Sequencer(junction, step_s), [], 0
    sequencer.take_over(start or junction.stages[0].state, 0.0)
    for stage, steps, stride in wishes:
        for _ in range(steps):
            now_s = step * step_s
            if 5 < stage < 11 and step % 7:
                sequencer.prolong_red(now_s, 1.0)
            if stage > 8 and step % 11:
                sequencer.hold_back(range(stage % 3, 6, 2), now_s, 1.0)
            sequencer.request(stage % len(junction.stages), now_s)
            for group in range(len(junction.groups)):
                (sequencer.close_crossing if steps % 2 else sequencer.open_crossing)(group, now_s)
            if state := sequencer.advance(now_s):
                shown.append((now_s, state))
            step += stride
    return shown


@st.composite
def programs(draw):
    """Stages with yielding links, crossings without amber, all-red and red-amber."""
    links = draw(st.integers(2, 6))
    state = st.text("GGgrrrs", min_size=links, max_size=links).filter(lambda s: "G" in s)
    stages = draw(st.lists(state, min_size=2, max_size=4, unique=True))
    crossings = draw(st.sets(st.integers(0, links - 1), max_size=2))
    seconds, phases = st.sampled_from([1, 2, 2.5, 3, 6]), []
    for old, new in zip(stages, [*stages[1:], stages[0]], strict=True):
        phases.append((old, 20, draw(st.sampled_from([None, 1, 7.5]))))
        if draw(st.booleans()) and any(old[k] == "G" for k in crossings):  # they clear
            old = "".join("r" if k in crossings else letter for k, letter in enumerate(old))
            phases.append((old, draw(seconds)))
        kept = [
            a if a == b or (a in "Gg" and b in "Gg") else "r" for a, b in zip(old, new, strict=True)
        ]
        ending = [a in "Gg" and k == "r" for a, k in zip(old, kept, strict=True)]
        amber = ["y" if ending[n] and n not in crossings else k for n, k in enumerate(kept)]
        red_amber = ["u" if k == "r" and b in "Gg" else k for k, b in zip(kept, new, strict=True)]
        between = [amber, *(extra for extra in (kept, red_amber) if draw(st.booleans()))]
        phases += [("".join(letters), draw(seconds)) for letters in between]
    link = st.sampled_from(range(links)).filter(lambda k: k not in crossings)
    opposed = draw(st.sets(st.tuples(link, link), max_size=2)) if links > len(crossings) else ()
    on_foot = {k for k in crossings if {state[k] for state in stages} <= set("Gr")}
    program = written(*phases)
    assume(len({stage.state for stage in find_stages(program, on_foot)}) > 1)
    return program, Geometry(frozenset(on_foot), frozenset(opposed))


WISHES = st.tuples(st.integers(0, 13), st.integers(1, 40), st.sampled_from([1, 1, 1, 4]))


@settings(max_examples=600)
@given(programs(), st.lists(WISHES, min_size=8, max_size=30), st.sampled_from([1, 0.7, 0.5, 0.2]))
def test_it_is_safe_under_any_sequence_of_wishes(drawn, wishes, step_s):
    program, geometry = drawn
    timeline = [Shown(*shown) for shown in play(program, wishes, step_s, geometry)]
    assert faults(program, timeline, geometry) == []


def ring_phase(name, state, least_s, amber_s, red_s):
    return Phase(state, 99, least_s, name=name, amber_s=amber_s, red_s=red_s)


# Links 0 to 3 are straight and turn from the west, and from the east; link 4 is the side road.
RINGS = Program(
    *("C", "0", "NEMA"),
    (
        ring_phase("1", "rrrGr", 4, 3, 1),
        ring_phase("2", "Ggrrr", 12, 4, 2),
        ring_phase("5", "rGrrr", 7, 3, 1),
        ring_phase("6", "rrGgr", 10, 5, 2),
        ring_phase("4", "rrrrG", 6, 3, 3),
    ),
    parameters={"ring1": "1,2,0,4", "ring2": "5,6,0,4"},
)
ACROSS = Geometry(opposed=frozenset({(1, 2), (3, 0)}))


@given(st.lists(WISHES, min_size=8, max_size=30), st.sampled_from([1, 0.5]))
def test_two_rings_are_safe_under_any_sequence_of_wishes(wishes, step_s):
    timeline = [Shown(*shown) for shown in play(RINGS, wishes, step_s, ACROSS)]
    assert faults(RINGS, timeline, ACROSS) == []


def test_a_link_that_is_held_back_opens_later_and_still_gets_its_minimum_green():
    program = written(("Grr", 20), ("yrr", 3), ("rGg", 20), ("ryy", 3))
    sequencer, shown = Sequencer(as_junction(program, NO_ROADS), 1.0), []
    sequencer.take_over("Grr", 0.0)
    for now_s in range(24):
        sequencer.request(int(now_s < 8), now_s)
        if now_s < 12:
            sequencer.hold_back({2}, now_s, 1.0)
        if state := sequencer.advance(now_s):
            shown.append((now_s, state))
    assert shown[1:] == [(5, "yrr"), (8, "rGr"), (12, "rGg"), (17, "ryy"), (20, "Grr")]


def test_the_phase_in_which_a_crossing_clears_does_not_shorten_a_minimum_green():
    program = written(("Grrr", 20), ("yrrr", 3), ("rGgG", 20, 8), ("rGgr", 5), ("ryyr", 3))
    groups = as_junction(program, Geometry(crossings=frozenset({3}))).groups
    assert {own.links: own.min_green_s for own in groups} == {(0,): 5, (1,): 8, (2,): 8, (3,): 8}


def test_each_ring_keeps_its_own_times():
    stages = [stage.state for stage in as_junction(RINGS, ACROSS).stages]
    assert stages == ["rGrGr", "rrGGr", "GGrrr", "GgGgr", "rrrrG"]
    one_ring = play(RINGS, [(2, 20, 1)], geometry=ACROSS)
    # The turn also runs in phase 6, and so takes that one's longer amber and red.
    assert one_ring == [(0, "rGrGr"), (4, "rGryr"), (9, "rGrrr"), (11, "GGrrr")]
    barrier = play(RINGS, [(4, 30, 1)], geometry=ACROSS, start="GgGgr")
    assert barrier[-1] == (12 + 7, "rrrrG")  # the longest minimum and clearance


def test_the_oncoming_traffic_stops_with_a_turn_that_yields_to_it():
    lagging = play(RINGS, [(1, 40, 1)], geometry=ACROSS, start="GgGgr")
    assert next(state for _, state in lagging if state[1] == "y")[2] == "y"
    assert lagging[-1][1] == "rrGGr"


def test_skipping_a_protected_turn_keeps_its_all_red():
    turn = written(
        *[("Ggr", 30), ("ygr", 3), ("rGr", 6), ("ryr", 3), ("rrr", 2)],
        *[("rrG", 30), ("rry", 3), ("rrr", 2)],
    )
    shown = play(turn, [(2, 20, 1)], geometry=Geometry(opposed=frozenset({(1, 0)})))
    assert shown == [(0, "Ggr"), (5, "yyr"), (8, "rrr"), (10, "rrG")]


THREE = written(
    *[("Grr", 30, 8), ("yrr", 4), ("rrr", 2), ("rur", 1)],
    *[("rGr", 30), ("ryr", 3), ("rru", 1)],
    *[("rrG", 30), ("rry", 3), ("urr", 1)],
)


def test_a_change_that_the_program_lacks_gets_the_same_times():
    shown = play(THREE, [(2, 20, 1)])
    assert shown == [(0, "Grr"), (8, "yrr"), (12, "rrr"), (14, "rru"), (15, "rrG")]


def test_the_red_is_prolonged_only_before_the_red_amber():
    shown = dict(play(THREE, [(2, 15, 1), (8, 15, 1)]))
    assert (shown[14], shown[15]) == ("rru", "rrG")
    shown = dict(play(THREE, [(0, 9, 1), (2, 5, 1), (8, 15, 1)]))
    assert list(shown.items())[2:] == [(13, "rrr"), (21, "rru"), (22, "rrG")]


def test_a_link_in_both_stages_stays_green_and_one_that_loses_priority_gets_amber():
    turn = written(("GgG", 30), ("ygy", 3), ("GGr", 6), ("yyr", 3))
    assert [state for _, state in play(turn, [(1, 10, 1), (0, 10, 1)])] == [
        *("GgG", "Ggy", "GGr", "Gyr", "GgG")
    ]


WALK = written(("GrG", 30), ("Grr", 9), ("yrr", 3), ("rGr", 30), ("ryr", 3))
CROSSING = Geometry(crossings=frozenset({2}))


def test_a_crossing_closes_early_and_gets_its_whole_clearance():
    shown = play(WALK, [(1, 30, 1)], geometry=CROSSING)
    assert shown == [(0, "GrG"), (5, "Grr"), (14, "yrr"), (17, "rGr")]


FLASHES = written(
    *[("GrrG", 30), ("Grro", 4.5), ("Grrr", 2.5), ("yrrr", 3)],
    *[("rGrr", 30), ("ryrr", 3), ("rrGr", 30), ("rryr", 3)],
)


@given(st.lists(WISHES, min_size=8, max_size=30), st.sampled_from(["GrrG", "Grro"]))
def test_a_walk_that_flashes_is_safe_under_any_sequence_of_wishes(wishes, start):
    geometry = Geometry(crossings=frozenset({3}))
    shown = play(FLASHES, wishes, 1, geometry, start)
    assert faults(FLASHES, [Shown(*own) for own in shown], geometry) == []
    assert all(time_s <= 5 + 3 for time_s in spells(shown, 3, "o"))  # 3 steps may be skipped


def test_a_crossing_that_nobody_calls_stays_red_and_delays_nothing():
    shown = play(WALK, [(1, 25, 1), (0, 7, 1), (1, 11, 1)], geometry=CROSSING)
    assert shown[4:] == [(25, "ryr"), (28, "Grr"), (33, "yrr"), (36, "rGr")]


@pytest.mark.parametrize("step_s", [0.05, 0.3, 0.7])
def test_rounding_never_shortens_a_time(step_s):
    shown = play(THREE, [(stage, 400, 1) for stage in (1, 0, 2, 0, 1)], step_s)
    assert all(4 <= amber_s < 4 + step_s for amber_s in spells(shown, 0, "y"))
    assert len(spells(shown, 0, "y")) == 3
