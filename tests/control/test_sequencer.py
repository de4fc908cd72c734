import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sumo_lookahead._comparison.audit import Shown, faults
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._scenario.program import Phase, Program
from sumo_lookahead._scenario.stages import find_link_times, find_stages
from support.scenarios import spells


def written(*phases):
    return Program("C", "0", "static", tuple(Phase(state, *times) for state, *times in phases))


def play(program, wishes, step_s=1.0):
    """Each wish is a stage, how many steps it is kept up, and how many steps pass at a time.

    Wishes from 4 ask for more all-red at once, and those from 6 also prolong it later.
    """
    stages = find_stages(program)
    junction = Junction("C", "0", stages, find_link_times(program, stages), ())
    sequencer, shown, step = Sequencer(junction, step_s), [], 0
    sequencer.take_over(0, 0.0)
    for stage, steps, stride in wishes:
        for _ in range(steps):
            if stage > 5 and step % 7:
                sequencer.prolong_red(step * step_s, 1.0)
            sequencer.request(stage % len(stages), step * step_s, extra_red_s=2 * (stage > 3))
            if state := sequencer.advance(step * step_s):
                shown.append((step * step_s, state))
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
        kept = [
            a if a == b or (a in "Gg" and b in "Gg") else "r" for a, b in zip(old, new, strict=True)
        ]
        ending = [a in "Gg" and k == "r" for a, k in zip(old, kept, strict=True)]
        amber = ["y" if ending[n] and n not in crossings else k for n, k in enumerate(kept)]
        red_amber = ["u" if k == "r" and b in "Gg" else k for k, b in zip(kept, new, strict=True)]
        between = [amber, *(extra for extra in (kept, red_amber) if draw(st.booleans()))]
        phases += [("".join(letters), draw(seconds)) for letters in between]
    return written(*phases)


WISHES = st.tuples(st.integers(0, 8), st.integers(1, 40), st.sampled_from([1, 1, 1, 4]))


@settings(max_examples=600)
@given(programs(), st.lists(WISHES, min_size=8, max_size=30), st.sampled_from([1, 0.7, 0.5, 0.2]))
def test_it_is_safe_under_any_sequence_of_wishes(program, wishes, step_s):
    assert faults(program, [Shown(*shown) for shown in play(program, wishes, step_s)]) == []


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
    assert (shown[13], shown[20], shown[21], shown[22]) == ("rrr", "rrr", "rru", "rrG")


def test_a_link_in_both_stages_stays_green_and_one_that_loses_priority_gets_amber():
    turn = written(("GgG", 30), ("ygy", 3), ("GGr", 6), ("yyr", 3))
    assert [state for _, state in play(turn, [(1, 10, 1), (0, 10, 1)])] == [
        *("GgG", "Ggy", "GGr", "Gyr", "GgG")
    ]


def test_a_crossing_closes_early_and_gets_its_whole_clearance():
    walk = written(("GrG", 30), ("Grr", 9), ("yrr", 3), ("rGr", 30), ("ryr", 3))
    assert play(walk, [(2, 30, 1)]) == [(0, "GrG"), (5, "Grr"), (14, "yrr"), (17, "rGr")]
    by_way_of_the_clearance = play(walk, [(1, 6, 1), (2, 30, 1)])
    assert by_way_of_the_clearance[-1] == (17, "rGr")


@pytest.mark.parametrize("step_s", [0.05, 0.3, 0.7])
def test_rounding_never_shortens_a_time(step_s):
    shown = play(THREE, [(stage, 400, 1) for stage in (1, 0, 2, 0, 1)], step_s)
    assert all(4 <= amber_s < 4 + step_s for amber_s in spells(shown, 0, "y"))
    assert len(spells(shown, 0, "y")) == 3
