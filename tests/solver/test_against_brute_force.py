from collections import Counter
from random import Random

import numpy as np
import pytest
from sumo_lookahead import solve
from sumo_lookahead._model.settings import Objective, Strategy
from sumo_lookahead._solver.arrays import new_task, new_tree
from sumo_lookahead._solver.packing import RULES, pack
from sumo_lookahead._solver.search import compiled_search
from sumo_lookahead._solver.solve import answer
from support.brute_force import best_cost, checked_cost
from support.problems import random_problem

CHOICES_OF_RULES = [(), *((rule,) for rule in RULES), RULES]


@pytest.mark.parametrize("strategy", Strategy)
@pytest.mark.parametrize("objective", Objective)
def test_each_rule_alone_and_all_together_keep_the_optimum(objective, strategy):
    pruned = Counter()
    for seed in range(90):
        problem, fixed_order = random_problem(seed), seed % 4 == 1
        optimum = best_cost(problem, objective, strategy, fixed_order)
        for rules in CHOICES_OF_RULES:
            task = pack(problem, objective, strategy, fixed_order=fixed_order, rules=rules)
            plan = answer(problem, task)
            assert plan.optimal, (seed, rules)
            assert plan.cost == plan.lower_bound == optimum, (seed, rules)
            assert checked_cost(problem, plan, objective) == optimum, (seed, rules)
            assert {rule for rule, count in plan.pruned.items() if count} <= set(rules)
            pruned.update(plan.pruned)
    assert all(pruned[rule] > 0 for rule in RULES)


@pytest.mark.parametrize("strategy", Strategy)
@pytest.mark.parametrize("objective", Objective)
def test_the_rules_agree_on_problems_too_large_for_brute_force(objective, strategy):
    for seed in range(120):
        problem = random_problem(seed, customers=13)
        choices = [("bound", "shared"), ("bound", "shared", "crossing"), ("shared", "skew"), RULES]
        plans = [answer(problem, pack(problem, objective, strategy, rules=r)) for r in choices]
        assert len({plan.cost for plan in plans}) == 1, seed


@pytest.mark.parametrize("budget", [0, 1, 7, 60])
def test_a_stopped_search_gives_a_valid_plan_and_a_true_bound(budget):
    stopped = 0
    for seed in range(60):
        problem, options = random_problem(seed, customers=12), {"fixed_order": seed % 2 == 1}
        optimum = solve(problem, strategy="exhaustive", **options).cost
        plan = solve(problem, strategy="exhaustive", budget=budget, **options)
        assert plan.lower_bound <= optimum <= plan.cost == checked_cost(problem, plan)
        assert plan.nodes <= budget
        assert not plan.optimal or plan.cost == optimum
        stopped += not plan.optimal
    assert stopped > 10


def controller_task(seed, rules):
    """With what only the controller uses: paces, lags, stop costs, a time grid, a green root."""
    random = Random(seed)
    task = new_task(4, 2, [random.choice([1, 4]) for _ in range(3)], np.full((3, 3), 3.0))
    for queue in range(4):
        for stage in random.sample(range(3), random.randint(1, 2)):
            task.service[stage, queue] = (random.choice([1, 1, 1.7]), random.choice([1, 1, 4]), 0)
        task.queues[queue] = (random.randint(1, 2), random.uniform(0, 6), 0)
        for place, arrival_s in enumerate(sorted(random.uniform(-3, 15) for _ in range(2))):
            share = random.choice([1, 1, 0.3])
            customer = task.customers[queue, place]
            customer.arrival_s, customer.weight, customer.hold_s = arrival_s, share, 2 * share
            customer.clear_s, customer.binding = -0.5, share == 1
    task.setup.grid_s, task.setup.budget = 1, 300_000
    for rule in rules:
        task.setup[f"use_{rule}"] = True
    return task


def test_the_rules_keep_the_optimum_of_the_controllers_richer_problems():
    for seed in range(80):
        costs = []
        for rules in CHOICES_OF_RULES:
            task = controller_task(seed, rules)
            tree = new_tree(task, 8)
            assert compiled_search(task, tree)[-1]
            costs.append(tree.tally[0].cost)
        assert costs == pytest.approx([costs[0]] * len(costs)), seed
