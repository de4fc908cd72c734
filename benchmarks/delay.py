"""Delay against SUMO's own logics: the mean gain, the worst case and the share lost.

python -m benchmarks.delay OUT.csv SEEDS SCENARIO.sumocfg... [--all] [--no-lead-lag]
python -m benchmarks.delay OUT.csv            summarises a file that is already there

`--all` adds max-pressure and Webster's plan, and `--no-lead-lag` the look-ahead with that option.
The runs that the file already has are kept, so delete a controller's rows to measure it again.
"""

import csv
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

from sumo_lookahead._api.comparing import listed_seeds
from sumo_lookahead._comparison.batch import plan_jobs
from sumo_lookahead._comparison.controllers import LOOKAHEAD, choose_contenders
from sumo_lookahead._comparison.jobs import Job
from sumo_lookahead._comparison.scenarios import gather_scenarios
from sumo_lookahead._comparison.worker import control_for, scenario_for
from sumo_lookahead._files import write_csv
from sumo_lookahead._machine import usable_cores
from sumo_lookahead._measure.safety.audit import audit, read_signal_log
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._runtime.run import make_run
from sumo_lookahead._scenario.files.bundle import Bundle
from sumo_lookahead._sumo.outputs import SIGNALS

from benchmarks.tables import print_table

_SUMOS = ("as-shipped", "actuated", "actuated-tuned", "actuated-skipping", "delay-based")
_OWN_STAGES = "no-lead-lag"
_EXTRAS = {"--all": ("max-pressure", "webster"), "--no-lead-lag": (_OWN_STAGES,)}
_KEY = ("scenario", "controller", "variant", "seed")
_COLUMNS = (*_KEY, "delay_s", "p99_delay_s", "teleports", "unsafe")
_Row = dict[str, Any]


def everybodys_delay_s(figures: Mapping[str, Any]) -> float:
    """The mean over vehicles and walks alike, so that nobody wins at the cost of those on foot."""
    walks, vehicles = figures["pedestrians"]["walks"], figures["vehicles"]
    on_foot_s = walks * (figures["pedestrians"]["mean_delay_s"] or 0.0)
    return float((vehicles * figures["mean_delay_s"] + on_foot_s) / (vehicles + walks))


def _key(job: Job) -> tuple[str, ...]:
    return job.scenario, job.contender.name, str(job.variant), str(job.launch.seed)


def _run(job: Job, bundle: Bundle) -> list[Any]:
    """As `compare` makes it, but without the figures by movement, which take as long again."""
    with tempfile.TemporaryDirectory() as name:
        scenario, out = scenario_for(job, bundle.unpack(Path(name))), Path(name) / "out"
        out.mkdir()
        figures = make_run(control_for(job, scenario, None), job.launch, out).figures
        log = read_signal_log(out / SIGNALS)
    breaches = audit(scenario, log, is_run_by_sumo=not job.contender.has_loops)
    delay_s = round(everybodys_delay_s(asdict(figures)), 2)
    return [*_key(job), delay_s, figures.p99_delay_s, figures.teleports, len(breaches)]


def _read(path: Path) -> list[_Row]:
    return (
        list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []
    )


def measure(path: Path, seeds: str, scenarios: Sequence[str], names: Sequence[str]) -> None:
    options, rows = read_options(None, {}), [list(row.values()) for row in _read(path)]
    gathered = gather_scenarios(scenarios, (), (), options)
    gathered.warm_up()
    varied = {_OWN_STAGES: read_options(None, {"lead_lag": False}).settings}
    contenders = choose_contenders(names, varied if _OWN_STAGES in names else {})
    done = {tuple(row[:4]) for row in rows}
    jobs = plan_jobs(
        gathered.scenarios, contenders, listed_seeds(seeds), options.launch, options.settings
    )
    jobs = [job for job in jobs if _key(job) not in done]
    with ProcessPoolExecutor(usable_cores()) as pool:
        for row in pool.map(_run, jobs, (gathered.bundles[job.scenario] for job in jobs)):
            rows.append(row)
            write_csv(path, _COLUMNS, sorted(rows, key=lambda own: own[:4]))


def _mean(runs: Sequence[_Row], key: str = "delay_s") -> float:
    return fmean(float(run[key]) for run in runs)


def _best(variants: Mapping[tuple[str, str], list[_Row]], names: Sequence[str]) -> list[_Row]:
    return min(
        (runs for (name, _), runs in variants.items() if name in names), key=_mean, default=[]
    )


def _with_range(runs: Sequence[_Row]) -> str:
    delays_s = [float(run["delay_s"]) for run in runs]
    return f"{_mean(runs):.1f}" + f" ({min(delays_s):.1f} to {max(delays_s):.1f})" * (len(runs) > 1)


def _by_seed(pairs: Sequence[tuple[list[_Row], list[_Row]]]) -> Iterator[float]:
    for place in range(min(len(runs) for pair in pairs for runs in pair)):
        yield geometric_mean(_mean([own[place]]) / _mean([best[place]]) for own, best in pairs)


def summarise(path: Path) -> None:
    found: dict[str, dict[tuple[str, str], list[_Row]]] = defaultdict(lambda: defaultdict(list))
    for row in _read(path):
        found[row["scenario"]][row["controller"], row["variant"]].append(row)
    pairs = [(_best(own, [LOOKAHEAD]), _best(own, _SUMOS)) for own in found.values()]
    extras = chain(*_EXTRAS.values())
    others = [name for name in extras if all(_best(own, [name]) for own in found.values())]
    ratios, rows = [_mean(own) / _mean(best) for own, best in pairs], []
    for (scenario, variants), (own, best), ratio in zip(found.items(), pairs, ratios, strict=True):
        delays = map(_with_range, (own, best, *(_best(variants, [name]) for name in others)))
        both = (f"{_mean(own, key):.0f} ({_mean(best, key):.0f})" for key in _COLUMNS[-3:-1])
        rows.append((scenario, f"{100 * (ratio - 1):+z.0f} %", *delays, *both))
    header = (
        "Scenario",
        "Change",
        "Look-ahead",
        "SUMO's best",
        *others,
        "99th percentile",
        "Teleports",
    )
    scores, unsafe = list(_by_seed(pairs)), sum(r["unsafe"] != "0" for own, _ in pairs for r in own)
    lost = f"{sum(ratio > 1 for ratio in ratios)} of {len(rows)} lost"
    title = (
        f"Ratio {geometric_mean(ratios):.2f} ({min(scores):.2f} to {max(scores):.2f} by seed), "
        f"worst {max(ratios):.2f}, {lost}, {unsafe} unsafe"
    )
    for name in others:
        cases = zip(found.values(), pairs, strict=True)
        each = (_mean(_best(own, [name])) / _mean(best) for own, (_, best) in cases)
        title += f"; {name} {geometric_mean(each):.2f}"
    print_table(title, header, rows)


if __name__ == "__main__":
    file, *words = (word for word in sys.argv[1:] if word not in _EXTRAS)
    if words:
        asked = (name for flag, names in _EXTRAS.items() if flag in sys.argv for name in names)
        measure(Path(file), words[0], words[1:], [LOOKAHEAD, *_SUMOS, *asked])
    summarise(Path(file))
