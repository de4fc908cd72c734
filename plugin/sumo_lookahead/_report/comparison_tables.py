"""The tables of a comparison, for the page and the terminal alike."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from sumo_lookahead._comparison.movements import Contrast, clear_sign
from sumo_lookahead._comparison.standings import Entry, Standing, outcome
from sumo_lookahead._report import figures
from sumo_lookahead._report.blocks import Table, number
from sumo_lookahead._report.figures import Figure, by_class, by_corridor, described


def all_controllers(standing: Standing) -> Table:
    others = figures.P99, figures.STOPS, figures.TELEPORTS
    rows = []
    for entry in sorted(standing.entries, key=lambda entry: entry.mean().mean):
        waits_s = (
            s for s in map(figures.LONGEST_WAIT.read, entry.results.values()) if s is not None
        )
        rows.append(
            (
                entry.name + " *" * entry.contender.sees_true_vehicles,
                *(f"{entry.mean():.1f}", number(max(waits_s, default=None), 0)),
                *(number(entry.average(figure.read), figure.digits) for figure in others),
                f"{len(entry.results) - entry.unsafe} of {len(entry.results)}",
            )
        )
    titles = "Delay (s)", "Longest wait (s)", "99th percentile (s)", "Stops", "Teleports"
    has_star = any(entry.contender.sees_true_vehicles for entry in standing.entries)
    header = "Controller", *titles, "Safe runs"
    return Table(
        "All controllers", header, rows, "A * marks those that see the true vehicles." * has_star
    )


def outcomes(own: Entry, rival: Entry) -> Table:
    """What decides a project."""
    classes, caption = list(by_class([own, rival])), ""
    wanted = [figures.PEOPLE, figures.STOPS, figures.FUEL, figures.CO2]
    wanted += [*classes * (len(classes) > 1), *by_corridor(own)]
    if hours := own.minus(rival, figures.PEOPLE.read):
        caption = (
            f"People {'save' if hours.mean <= 0 else 'lose a further'} {abs(hours.mean):.1f} hours "
            "in the period, with one person to a car and twenty to a bus, tram or train."
        )
    return _against(f"What changes against {rival.name}", own, rival, wanted, caption)


def other_figures(own: Entry, rival: Entry) -> Table:
    wanted = [figure for figure in figures.COMMON if figure not in (figures.STOPS, figures.CO2)]
    return _against(f"Delay and throughput against {rival.name}", own, rival, wanted, "")


def _against(title: str, own: Entry, rival: Entry, wanted: Sequence[Figure], caption: str) -> Table:
    rows = []
    for figure in wanted:
        if difference := own.minus(rival, figure.read):
            means = [entry.mean(figure.read).mean for entry in (own, rival)]
            change = f"{difference.per_cent_of(means[1]):+.0f} %" if means[1] > 0 else "-"
            word = outcome(difference, means[1], more_is_better=figure.more_is_better)
            cells = (number(mean, figure.digits) for mean in means)
            rows.append((figure.title, *cells, f"{difference:+.{figure.digits}f}", change, word))
    header = "Figure", own.name, rival.name, "Difference", "Change", "Outcome"
    return Table(title, header, rows, caption, controller=own.name, against=rival.name)


def worse_movements(own: Entry, rival: Entry, worse: Sequence[Contrast]) -> Table:
    rows = [(c.name, c.approach, c.turn, number(c.vehicles, 0), *_delays(c)) for c in worse]
    return Table(
        f"For whom it is worse than under {rival.name}",
        ("Signal", "Approach", "Turn", "Vehicles", *_titles(own, rival)),
        *(rows, "The movement that loses the most time in all comes first.", 3),
        *([contrast.signal for contrast in worse], own.name, rival.name),
    )


def contrasted(own: Entry, rival: Entry, found: Sequence[Contrast]) -> Table:
    words = {1: "worse", -1: "better", 0: ""}
    rows = [
        (c.approach, c.turn, *_delays(c), words[clear_sign(c.difference) * bool(c.difference.sign)])
        for c in found
    ]
    header = "Approach", "Turn", *_titles(own, rival), "Outcome"
    return Table(
        f"Delay by movement against {rival.name}", header, rows, "", 2, (), own.name, rival.name
    )


def _titles(*entries: Entry) -> list[str]:
    return [*(title for e in entries for title in (f"{e.name} (s)", "LOS")), "Difference"]


def _delays(contrast: Contrast) -> list[str]:
    pairs = zip((contrast.own_s, contrast.rival_s), contrast.levels, strict=True)
    cells = (cell for delay_s, level in pairs for cell in (number(delay_s), number(level)))
    return [*cells, f"{contrast.difference:+.1f}"]


def parameters(standing: Standing) -> Table:
    rows = [(e.name, described(e.parameters) or e.first["settings"]) for e in standing.entries]
    caption = "Of each baseline, those that gave the least delay."
    return Table("Parameters", ("Controller", "Parameters"), [r for r in rows if r[1]], caption, 2)


def estimator_errors(entry: Entry) -> Iterator[Table]:
    names = {
        (signal, approach["edge"]): (own["name"], approach["approach"])
        for signal, own in entry.first["signals"].items()
        for approach in own["approaches"]
    }
    for approaches in filter(None, map(itemgetter("estimator"), entry.results.values())):
        rows = [
            (
                *names.get((row["signal"], row["approach"]), (row["signal"], row["approach"])),
                number(row["vehicles"]),
                *(number(row["queue_error"], 2), number(row["time_error_s"])),
                *(number(row[key] and 100 * row[key], 0) for key in ("phantoms", "misses")),
            )
            for row in approaches
        ]
        yield Table(
            "The estimator against SUMO's truth",
            (
                *("Signal", "Approach", "Vehicles", "Queue length error (vehicles)"),
                *("Arrival time error (s)", "Phantoms (%)", "Misses (%)"),
            ),
            rows,
            "With the first seed, every 5 s, over the vehicles that could reach the stop line "
            "within 10 s. Errors are mean absolute ones. Phantoms and misses are the estimate's "
            "surplus and shortfall, as a share of the true vehicles.",
            text_columns=2,
            controller=entry.name,
        )
