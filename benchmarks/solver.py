"""The solver's figures: `python -m benchmarks.solver`. Each is over seeded random problems."""

from collections.abc import Collection, Iterable, Sequence
from random import Random
from statistics import fmean, median
from time import perf_counter

from sumo_lookahead import Customer, Plan, Problem, solve
from sumo_lookahead._model.settings import Objective, Strategy
from sumo_lookahead._solver.packing import RULES, pack
from sumo_lookahead._solver.solve import answer

from benchmarks.tables import print_table

_BUDGET = 200_000


def random_problem(
    seed: int,
    queues: int,
    customers: int,
    span_s: float,
    *,
    stages: int = 4,
    min_green_s: float = 5,
) -> Problem:
    """Arrivals are spread evenly at random over the queues and over the span."""
    random, stages = Random(seed), min(stages, queues)
    names = [f"q{number}" for number in range(queues)]
    arrivals: dict[str, list[Customer]] = {name: [] for name in names}
    for _ in range(customers):
        arrivals[random.choice(names)].append(Customer(round(random.uniform(0, span_s), 1)))
    return Problem(
        queues=arrivals,
        stages=[names[stage::stages] for stage in range(stages)],
        headway_s=2,
        intergreen_s=4,
        min_green_s=min_green_s,
    )


def timed(
    problem: Problem, strategy: Strategy, rules: Collection[str] = RULES
) -> tuple[Plan, float]:
    began_s = perf_counter()
    plan = answer(problem, pack(problem, Objective.WAITING, strategy, budget=_BUDGET, rules=rules))
    return plan, (perf_counter() - began_s) * 1000


def cell(runs: Iterable[tuple[Plan, float]]) -> str:
    plans, times_ms = zip(*runs, strict=True)
    stopped = sum(not plan.optimal for plan in plans)
    text = f"{median(plan.nodes for plan in plans):,.0f} / {median(times_ms):.1f}"
    return text + (f" ({stopped} stopped)" if stopped else "")


def sizes() -> None:
    counts = (2, 4, 8, 12)
    rows = []
    for customers in (10, 25, 50, 100, 200):
        # Each queue has 450 customers an hour, whatever their number.
        sets = (
            [random_problem(seed, queues, customers, 8 * customers / queues) for seed in range(20)]
            for queues in counts
        )
        rows.append([str(customers), *(cell(timed(p, Strategy.QUEUE) for p in s) for s in sets)])
    print_table("Median nodes / ms, of 20", ["Customers", *(f"{n} queues" for n in counts)], rows)


def savings(cases: dict[str, tuple[Sequence[Problem], Strategy]]) -> None:
    choices = {"all rules": RULES} | {f"without {r}": tuple(set(RULES) - {r}) for r in RULES}
    choices |= {f"only {rule}": (rule,) for rule in RULES} | {"none": ()}
    rows = [
        [name, *(cell(timed(p, how, rules) for p in problems) for problems, how in cases.values())]
        for name, rules in choices.items()
    ]
    print_table("Median nodes / ms, of 20", ["Rules", *cases], rows)


def gap(cases: dict[str, Sequence[Problem]]) -> None:
    rows = []
    for name, problems in cases.items():
        pairs = [(solve(problem), solve(problem, strategy="exhaustive")) for problem in problems]
        excess = [100 * (own.cost / best.cost - 1) for own, best in pairs if best.optimal]
        equal = f"{sum(value < 1e-6 for value in excess)} of {len(excess)}"
        nodes = f"{median(best.nodes / own.nodes for own, best in pairs):.1f}"
        rows.append([name, equal, f"{fmean(excess):.2f} %", f"{max(excess):.1f} %", nodes])
    header = ["Problems", "Same cost", "Mean excess", "Largest", "Nodes, exhaustive over queue"]
    print_table("The strategy `queue` against `exhaustive`", header, rows)


def main() -> None:
    junction = [random_problem(seed, 8, 60, 60) for seed in range(100)]
    light = [random_problem(seed, 8, 24, 60) for seed in range(100)]
    plain = [random_problem(seed, 3, 24, 60, min_green_s=0) for seed in range(100)]
    solve(junction[0])  # loads the kernels
    sizes()
    savings(
        {
            "junction, queue": (junction[:20], Strategy.QUEUE),
            "light, exhaustive": (light[:20], Strategy.EXHAUSTIVE),
            "plain, queue": (plain[:20], Strategy.QUEUE),
        }
    )
    gap({"light": light, "plain": plain})
    times_ms = []
    for problem in junction:
        began_s = perf_counter()
        is_optimal = solve(problem).optimal
        times_ms.append((perf_counter() - began_s) * 1000 if is_optimal else float("inf"))
    print(
        f"`solve` on 100 junctions: median {median(times_ms):.1f} ms, most {max(times_ms):.1f} ms"
    )


if __name__ == "__main__":
    main()
