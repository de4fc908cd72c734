"""Two signals as in the paper's figure 9: A feeds C, and B and D are their rivals."""

import json
from dataclasses import replace
from random import Random

import pytest
from sumo_lookahead import Customer, InputError, Problem, Road, read_problem, solve
from support.joint_brute_force import best_joint_cost, departs_on_green, fullest
from support.scenarios import cli


def pair(travel_s=2, storage=2, **arrivals):
    return Problem(
        queues={name: [Customer(time) for time in arrivals.get(name, [])] for name in "ABCD"},
        stages=[["A"], ["B"], ["C"], ["D"]],
        signals=[[0, 1], [2, 3]],
        roads=[Road(sources=["A"], target="C", travel_s=travel_s, storage=storage)],
        headway_s=2,
        intergreen_s=2,
    )


def random_pair(seed, customers=5):
    """Some have two sources, a road back, a queue that stays green, or heavy customers."""
    random = Random(seed)
    weights = [1, 1, 5] if seed % 4 == 0 else [1]
    queues = {name: [] for name in "ABCD"}
    for _ in range(customers):
        customer = Customer(random.randint(-1, 6), random.choice(weights))
        queues[random.choice("AAABBCDD")].append(customer)
    ways = random.choice([[("A", "C")], [("AB", "C")], [("A", "C"), ("D", "B")]])
    return replace(
        pair(),
        queues=queues,
        stages=random.choice([[["A"], ["B"], ["C"], ["D"]], [["A"], ["A", "B"], ["C"], ["D"]]]),
        roads=[
            Road(
                sources=list(a),
                target=c,
                travel_s=random.randint(1, 3),
                storage=random.randint(1, 2),
            )
            for a, c in ways
        ],
        headway_s=random.randint(1, 2),
        intergreen_s=random.randint(0, 3),
        min_green_s=random.choice([0, 3]),
    )


@pytest.mark.parametrize("strategy", ["queue", "exhaustive"])
@pytest.mark.parametrize("objective", ["waiting", "throughput"])
def test_the_joint_search_finds_what_brute_force_finds(objective, strategy):
    for seed in range(24):
        if strategy == "queue" and seed % 4 == 0:
            continue  # the oracle does not know that heavy customers may break queues
        problem = random_pair(seed)
        plan = solve(problem, objective=objective, strategy=strategy)
        assert plan.optimal, seed
        assert plan.cost == plan.lower_bound == best_joint_cost(problem, objective, strategy), seed
        assert departs_on_green(problem, plan), seed
        assert all(fullest(problem, plan, road) <= road.storage for road in problem.roads), seed


def test_blocking_ends_a_green_that_has_customers_left():
    plan = solve(pair(travel_s=10, A=[0, 0, 0], B=[1]))
    # The road is full from 2 s until the first leaves it at 10 s, and B is served meanwhile.
    assert plan.departures_s == {"A": (0, 2, 10), "B": (6,), "C": (10, 12, 20), "D": ()}
    assert plan.cost == 2 + 10 + 5


def test_polling_ends_the_green_of_the_rival_upstream():
    problem = replace(
        pair(storage=9, A=[1], B=[0, 0, 0, 0]), headway_s={"A": 1, "B": 6, "C": 1, "D": 1}
    )
    alone = replace(problem, roads=[])
    problem, alone = (replace(p, intergreen_s=[[0, 0, 0, 0]] * 4) for p in (problem, alone))
    # B's first goes at 0 s. Only C's call lets A in before B is empty.
    assert solve(problem).departures_s["B"] == (0, 7, 13, 19)
    assert solve(alone).departures_s["B"] == (2, 8, 14, 20)


def test_forcing_ends_the_green_of_the_rival_downstream():
    problem = pair(travel_s=1, storage=1, A=[7, 7, 7], D=[0, 0, 0, 0])
    problem = replace(problem, headway_s={"A": 1, "B": 1, "C": 1, "D": 8}, intergreen_s=0)
    plan = solve(problem)
    assert plan.departures_s["C"] == (8, 9, 10)
    assert plan.departures_s["D"] == (0, 11, 19, 27)


@pytest.mark.parametrize("budget", [0, 300])
def test_a_narrow_search_gives_a_valid_plan_and_a_true_bound(budget):
    stopped = 0
    for seed in range(20):
        problem = random_pair(seed, customers=12)
        optimum = solve(problem, strategy="exhaustive")
        plan = solve(problem, strategy="exhaustive", budget=budget)
        assert optimum.optimal and plan.lower_bound <= optimum.cost <= plan.cost
        assert departs_on_green(problem, plan)
        stopped += not plan.optimal
    assert stopped > 5


FILE = {
    "queues": {"A": [{"arrival": 0}] * 3, "B": [{"arrival": 1}], "C": [], "D": []},
    "stages": [["A"], ["B"], ["C"], ["D"]],
    "signals": [[0, 1], [2, 3]],
    "roads": [{"from": "A", "to": "C", "travel": 10, "storage": 2}],
    "headway": 2,
    "intergreen": 2,
}


def test_a_coupled_file_is_solved_and_drawn(tmp_path):
    path = tmp_path / "pair.json"
    path.write_text(json.dumps(FILE))
    done = cli("solve", path, "--json", "--plot", tmp_path / "plan.svg")
    assert json.loads(done.stdout)["cost"] == 17
    assert (tmp_path / "plan.svg").stat().st_size > 0


def road(source, target, **changes):
    return {"from": source, "to": target, "travel": 1, "storage": 1} | changes


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"signals": [[0, 1], [1, 2, 3]]}, "each once"),
        ({"signals": []}, "signals must not be empty"),
        ({"signals": [[0, 1], "23"]}, "each once"),
        ({"stages": [["A"], ["B"], ["C", "A"], ["D"]]}, "'A' gets green from more than one"),
        ({"roads": [road("A", "c")]}, "roads.0.*'c'"),
        ({"roads": [road("A", "C", storage=0)]}, "roads.0..storage"),
        ({"roads": [road(3, "C")]}, "names of queues"),
        ({"roads": [road("A", "C"), road("A", "D")]}, "may begin one road"),
        ({"roads": [road("A", "C"), road("C", "A")]}, "in a circle"),
        ({"roads": [road("A", "C", travel=4000)]}, "within 3600 s"),
    ],
)
def test_a_bad_coupling_is_named(tmp_path, changes, message):
    path = tmp_path / "pair.json"
    path.write_text(json.dumps(FILE | changes))
    with pytest.raises(InputError, match=message):
        solve(read_problem(path))
