"""`sumo-lookahead solve`"""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, echo

from sumo_lookahead._model.problem import Plan, Problem
from sumo_lookahead._model.settings import Objective, Strategy

_PLAN_FORMAT = 1


def command(
    problem_file: Annotated[Path, Argument(metavar="PROBLEM.json")],
    strategy: Annotated[
        Strategy, Option(help="Never break a queue, or change after any customer.")
    ] = Strategy.QUEUE,
    objective: Objective = Objective.WAITING,
    fixed_order: Annotated[bool, Option("--fixed-order", help="Keep the order of stages.")] = False,
    budget: Annotated[int, Option(metavar="NODES")] = 1_000_000,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the plan, as .png, .svg or .pdf.")
    ] = None,
) -> None:
    """Find the best switching plan for queues of known arrivals. Needs no SUMO."""
    from sumo_lookahead._solver.problem_file import read_problem

    problem = read_problem(problem_file)  # a bad file is refused before any kernel is loaded

    from sumo_lookahead._cli.terminal import compile_notice
    from sumo_lookahead._solver.solve import solve

    with compile_notice():
        plan = solve(
            problem,
            objective=objective.value,
            strategy=strategy.value,
            fixed_order=fixed_order,
            budget=budget,
        )
    if as_json:
        fields = asdict(plan)
        greens = [{**g, "queues": problem.stages[g["stage"]]} for g in fields.pop("greens")]
        asked = {"format": _PLAN_FORMAT, "objective": objective, "strategy": strategy}
        echo(json.dumps({**asked, "plan": greens, **fields}, indent=2))
    else:
        _print(problem, plan, strategy)
    if plot:
        from sumo_lookahead._drawing.plan import draw_plan

        draw_plan(problem, plan, plot)


def _print(problem: Problem, plan: Plan, strategy: Strategy) -> None:
    from sumo_lookahead._cli.terminal import print_table

    rows = (
        (", ".join(problem.stages[green.stage]), f"{green.start_s:g}", f"{green.end_s:g}")
        for green in plan.greens
    )
    print_table(("Green for", "from (s)", "to (s)"), rows)
    if plan.optimal:
        verdict = f"optimal for the strategy '{strategy}'"
    else:
        verdict = f"stopped at the budget; the optimum is at least {plan.lower_bound:g}"
    pruned = ", ".join(f"{rule} {count}" for rule, count in plan.pruned.items())
    echo(f"Cost {plan.cost:g}: {verdict}.\n{plan.nodes} nodes. Pruned by: {pruned}.")
