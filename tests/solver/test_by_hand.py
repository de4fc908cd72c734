"""Cases that can be worked out on paper, and the limits of the paper's rules."""

import pytest
from sumo_lookahead import Customer, Green, InputError, Problem, solve
from sumo_lookahead._model.settings import Objective, Strategy
from sumo_lookahead._solver.packing import never_breaking_is_optimal, pack
from sumo_lookahead._solver.solve import answer
from support.brute_force import best_cost


def problem(stages="A B", headway=2, intergreen=4, min_green=0, **queues):
    return Problem(
        queues={
            name: [c if isinstance(c, Customer) else Customer(c) for c in customers]
            for name, customers in queues.items()
        },
        stages=[list(stage) for stage in stages.split()],
        headway_s=headway,
        intergreen_s=intergreen,
        min_green_s=min_green,
    )


def test_it_holds_the_green_for_a_customer_who_is_about_to_arrive():
    plan = solve(problem(A=[0, Customer(3, weight=20)], B=[1]))
    assert plan.cost == 8
    assert plan.greens == (Green(0, 0, 5), Green(1, 9, 11))
    assert plan.departures_s == {"A": (0, 3), "B": (9,)}


def test_the_objectives_can_disagree():
    both = problem(A=[0, 9], B=[0, 0])
    assert solve(both, objective="throughput").cost == 12  # B, B, then A at 8 and 10
    assert solve(both).cost == 11
    late = problem(A=[0, 9], B=[3])
    assert [green.stage for green in solve(late, objective="throughput").greens] == [1, 0]
    assert [green.stage for green in solve(late).greens] == [0, 1, 0]


def test_a_queue_in_both_stages_flows_through_the_intergreen():
    plan = solve(problem("AC BC", A=[0], B=[6], C=[0, 2, 4, 6]))
    assert plan.cost == 0


def test_fixed_order_passes_through_a_stage_that_nobody_wants():
    three = problem("A B C", min_green=1, A=[0, 0], B=[], C=[8])
    assert solve(three).cost == 2
    ordered = solve(three, fixed_order=True)
    assert [green.stage for green in ordered.greens] == [0, 1, 2]
    assert ordered.cost == 2 + 5


def test_customers_may_be_listed_in_any_order():
    assert solve(problem(A=[5, 0], B=[])).departures_s == {"A": (5, 0), "B": ()}


def test_nobody_costs_nothing():
    plan = solve(problem(A=[], B=[]))
    assert (plan.cost, plan.greens, plan.optimal) == (0, (), True)


def test_a_heavy_customer_may_break_a_queue():
    plan = solve(problem(intergreen=1, A=[0, 0, 0], B=[Customer(3, weight=20)]))
    assert plan.departures_s == {"A": (0, 6, 8), "B": (3,)}


def test_counter_example_never_breaking_a_queue_loses_once_headways_differ():
    uneven = problem(intergreen=0, headway=1, A=[0, Customer(0, headway_s=5)], B=[1])
    assert solve(uneven, strategy="exhaustive").cost == 2
    assert solve(uneven, strategy="queue").cost == 5


@pytest.mark.parametrize("stages", ["A AC BC", "AC A BC"])
def test_counter_example_time_is_a_vector(stages):
    """By way of A or of AC, stage BC begins at 6 with one customer served at no cost.

    With one number for time the two would tie, and either could be dropped. But only by way of
    AC is C green when its customer comes.
    """
    queues = {"A": [0], "B": [6], "C": [3]}
    assert solve(problem(stages, **queues)).cost == 0
    assert best_cost(problem("A BC", **queues)) == 3


def test_counter_example_a_trial_bend_is_unsound_where_never_breaking_is_not_optimal():
    """The bent path breaks C's slow queue and is better, but the strategy may not follow it."""
    uneven = problem("A B C", {"A": 1, "B": 2, "C": 5}, 1, A=[0], B=[6, 6], C=[0, 6, 7])
    assert not never_breaking_is_optimal(uneven)
    task = pack(uneven, Objective.WAITING, Strategy.QUEUE)
    assert answer(uneven, task).cost == best_cost(uneven, strategy="queue") == 30
    task.setup.trial_bends = True
    assert answer(uneven, task).cost == 31


@pytest.mark.parametrize("options", [{"objective": "x"}, {"strategy": "x"}, {"budget": -1}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        solve(problem(A=[0], B=[0]), **options)
