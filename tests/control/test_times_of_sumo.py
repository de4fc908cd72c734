"""No time of ours is shorter than the shortest that plain SUMO shows for the same program.

Nothing here reads a program: the times come from the two signal logs alone.
"""

import xml.etree.ElementTree as ET
from collections import defaultdict
from itertools import groupby, pairwise
from math import inf
from random import Random

import pytest
from support.scenarios import ARMS, build, control, model, plain_sumo

SIGNALS, END_S = 12, 600
ONE_BY_ONE = [("rrr" * arm + "GGG").ljust(12, "r") for arm in range(4)]
STAGES = (
    ["GGgrrrGGgrrr", "rrrGGgrrrGGg"],
    ["GGgrrrGGgrrr", ONE_BY_ONE[1], ONE_BY_ONE[3]],
    ONE_BY_ONE,
)
# SUMO has its own order of operators, and rounds what is in brackets.
SUMS = ["12 / 2 * 0.5", "4 - 2 + -10", "(2 / 3) * 18", "30 % 10 + 2 * x", "x * 2 ^ 2"]


def listed_program(dice, name):
    kind, phases, conditions = dice.choice(["actuated", "actuated", "delay_based"]), [], {"x": 3}
    is_actuated, stages = kind == "actuated", dice.choice(STAGES)

    def limits(least_s, most_s):
        duration_s, own_s = dice.randint(least_s, most_s), dice.randint(least_s, most_s)
        return dice.choice(
            [
                {"duration": duration_s},
                {"duration": duration_s, "minDur": own_s},
                {"duration": duration_s, "minDur": own_s, "maxDur": own_s + dice.choice([0, 4])},
                {"duration": duration_s + 0.5, "maxDur": most_s + 4},
            ]
        )

    for state in stages:
        green = {"state": state, "duration": dice.randint(6, 15), "maxDur": 18}
        amber = {"state": state.replace("G", "y").replace("g", "y"), **limits(2, 6)}
        red = {"state": "r" * 12, **limits(1, 3)}
        for phase in (green, amber, red):
            if is_actuated and dice.random() < 0.25:
                is_green = phase is green
                value = dice.choice(SUMS) if is_green else dice.choice(["6 / 2 * 0.75", "x"])
                conditions[f"minDur:{len(phases)}"] = value
                phase |= {"minDur": -1, "maxDur": 18 if is_green else 4}
            elif phase is green and dice.random() < 0.7:
                phase["minDur"] = dice.randint(3, 16)
            if is_actuated and phases and "maxDur" in phases[-1] and dice.random() < 0.25:
                phase |= dice.choice([{"finalTarget": "1"}, {"earlyTarget": "x > 5"}])
            phases.append(phase)
    logic = ET.Element("tlLogic", id=name, programID="own", type=kind)
    if is_actuated and dice.random() < 0.4:
        ET.SubElement(logic, "param", key="linkMinDur:1", value=str(dice.randint(8, 17)))
    for key, value in conditions.items() if is_actuated else ():
        ET.SubElement(logic, "condition", id=key, value=str(value))
    for phase in phases:
        ET.SubElement(logic, "phase", {key: str(value) for key, value in phase.items()})
    return logic


def ring_program(dice, name):
    logic = ET.Element("tlLogic", id=name, programID="own", type="NEMA")
    rings = {"ring1": "0,2,0,4", "ring2": "0,6,0,8", "barrierPhases": "4,8"}
    for key, value in (rings | {"barrier2Phases": "2,6"}).items():
        ET.SubElement(logic, "param", key=key, value=value)
    for number, state in zip("2468", ONE_BY_ONE, strict=True):
        times = {"duration": 12, "maxDur": 25, "vehext": 2}
        times |= {"yellow": dice.randint(3, 5), "red": dice.randint(1, 3)}
        times |= {"minDur": dice.randint(4, 14)} if dice.random() < 0.8 else {}
        phase = {"state": state.replace("GGG", "GGg"), "name": f"{number} lanes 1-3", **times}
        ET.SubElement(logic, "phase", {key: str(value) for key, value in phase.items()})
    return logic


def town(folder, seed):
    """Separate crossroads, each with a program of its own."""
    dice, nodes, edges, routes, programs = Random(seed), "", "", "", ""
    for number in range(SIGNALS):
        name = f"C{number}"
        nodes += f'<node id="{name}" x="{500 * number}" y="0" type="traffic_light"/>'
        for (arm, (x, y)), opposite in zip(ARMS.items(), "SWNE", strict=True):
            end = f"{arm}{number}"
            nodes += f'<node id="{end}" x="{500 * number + x / 2}" y="{y / 2}"/>'
            edges += f'<edge id="in{end}" from="{end}" to="{name}"/>'
            edges += f'<edge id="out{end}" from="{name}" to="{end}"/>'
            routes += f'<flow id="{end}" from="in{end}" to="out{opposite}{number}" end="{END_S}" '
            routes += 'period="exp(0.03)"/>'
        logic = (ring_program if number % 4 == 0 else listed_program)(dice, name)
        programs += ET.tostring(logic, encoding="unicode")
    log = '<timedEvent type="SaveTLSSwitchStates" dest="plain.xml"/>'
    path = build(folder, nodes, edges, routes, additional=programs)
    (folder / "log.xml").write_text(f"<additional>{log}</additional>")
    return path


def shortest_times(*logs):
    """By signal, link and kind. A link's all-red lasts until any other link turns green."""
    found = defaultdict(lambda: inf)
    for log in logs:
        by_signal = defaultdict(dict)
        for row in ET.parse(log).getroot():
            by_signal[row.get("id")][float(row.get("time"))] = row.get("state").upper()
        for signal, shown in by_signal.items():
            openings_s = [
                time_s
                for (_, before), (time_s, after) in pairwise(shown.items())
                if any(old != new == "G" for old, new in zip(before, after, strict=True))
            ]
            for link in range(12):
                runs = groupby(shown.items(), lambda row, link=link: row[1][link])
                starts = [(next(run)[0], letter) for letter, run in runs]
                for (start_s, letter), (end_s, _) in pairwise(starts[1:]):
                    if letter == "R":
                        end_s = min(time_s for time_s in openings_s if time_s >= start_s)
                    key = signal, link, {"G": "green", "Y": "amber", "R": "all-red"}[letter]
                    found[key] = min(found[key], round(end_s - start_s, 2))
    return dict(found)


@pytest.mark.parametrize(("seed", "step_s"), [(1, 1), (2, 1), (3, 0.5)])
def test_no_green_amber_or_all_red_is_shorter_than_under_sumo(home, tmp_path, seed, step_s):
    path, plain, ours = town(home, seed), [], []
    assert model(path).left_alone == {}
    for scale in ("0.3", "6"):
        options = ["--scale", scale, "--step-length", str(step_s), "--end", str(END_S)]
        plain_sumo(path, "+a", home / "log.xml", *options)
        plain.append((home / "plain.xml").rename(home / f"plain-{scale}.xml"))
        control(path, tmp_path / scale, *options)
        ours.append(tmp_path / scale / "signals.xml")
    least, shown = shortest_times(*plain), shortest_times(*ours)
    assert len(shown) == len(least) == SIGNALS * 12 * 3
    assert {key: (shown[key], least[key]) for key in least if shown[key] < least[key]} == {}
    exact = [key for key in least if shown[key] == least[key]]
    assert len(exact) > 0.6 * len(least)  # nor is it safe by making everything long
