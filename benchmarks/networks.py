"""Makes small, ordinary networks from a number, so that there are more than anyone can tune to.

python -m benchmarks.networks DIR FIRST LAST     writes DIR/net-FIRST/run.sumocfg and so on
"""

import sys
from pathlib import Path
from random import Random

from sumo_lookahead._scenario.files.configuration import write_options
from sumo_lookahead._scenario.files.tools import run_tool

_DEMAND_S, _END_S = 900, 1200
_ACROSS, _UP = (("left", "right"), ("right", "left")), (("bottom", "top"), ("top", "bottom"))
_PEOPLE_PER_H = (0, 0, 0, 60, 400)  # at each signal
_MAIN_PER_H = (150, 300, 400, 500)  # on each lane of a main road


def write_network(number: int, folder: Path) -> None:
    dice = Random(number)
    columns, rows = dice.choice([(1, 1), (1, 1), (2, 1), (4, 1), (2, 2)])
    lanes, people_per_h = dice.choice([1, 2, 2, 3]), dice.choice(_PEOPLE_PER_H)
    signals = [f"{chr(ord('A') + x)}{y}" for x in range(columns) for y in range(rows)]
    options = {
        "grid.x-number": columns,
        "grid.y-number": rows,
        "grid.length": dice.choice([70, 140, 280]),
        "grid.attach-length": 220,
        "default.lanenumber": lanes,
        "default.speed": dice.choice([30, 50, 50, 60]) / 3.6,
        "turn-lanes": dice.choice([0, 1]),
        "turn-lanes.length": 25,
        "tls.set": ",".join(signals),
        "tls.layout": dice.choice(["opposites"] * 4 + ["incoming"]),
        "tls.allred.time": dice.choice([0, 1, 2]),
        "sidewalks.guess": people_per_h > 0,
        "crossings.guess": people_per_h > 0,
        "sidewalks.guess.max-speed": 20,
        "no-turnarounds": True,
    }
    folder.mkdir(parents=True, exist_ok=True)
    words = [f"--{key}={value}" for key, value in options.items()]
    run_tool("netgenerate", ["--grid", *words, "-o", "net.xml"], about=folder, folder=folder)
    main_per_h, turning = float(lanes * dice.choice(_MAIN_PER_H)), dice.choice([0.1, 0.25, 0.4])
    side_per_h = main_per_h * dice.choice([0.15, 0.3, 0.5])
    ends = {f"{s}{n}": (f"{o}{n}", main_per_h) for s, o in _ACROSS for n in range(rows)}
    ends |= {f"{s}{n}": (f"{o}{n}", side_per_h) for s, o in _UP for n in range(columns)}
    streams = ['<vTypeDistribution id="mix"><vType id="car" probability="9"/>']
    streams.append(f'<vType id="lorry" vClass="truck" probability="{dice.choice([0, 0.5, 1.5])}"/>')
    streams.append("</vTypeDistribution>")
    for start, (opposite, per_h) in ends.items():
        for goal in (end for end in ends if end != start):
            share = 1 - turning if goal == opposite else turning / (len(ends) - 2)
            way = f'fromJunction="{start}" toJunction="{goal}" departLane="best" departSpeed="max"'
            streams.append(f'<flow id="{start}-{goal}" type="mix" {way} {_random(per_h * share)}/>')
    for start, (opposite, _) in ends.items() if people_per_h else ():
        walk = f'<walk fromJunction="{start}" toJunction="{opposite}"/>'
        streams.append(f'<personFlow id="{start}" {_random(people_per_h / 4)}>{walk}</personFlow>')
    (folder / "routes.xml").write_text(f"<routes>{''.join(streams)}</routes>", encoding="utf-8")
    files = {"net-file": "net.xml", "route-files": "routes.xml"}
    write_options({**files, "junction-taz": "true", "end": str(_END_S)}, folder / "run.sumocfg")


def _random(per_h: float) -> str:
    return f'begin="0" end="{_DEMAND_S}" period="exp({per_h / 3600:.6f})"'


if __name__ == "__main__":
    for own in range(int(sys.argv[2]), int(sys.argv[3]) + 1):
        write_network(own, Path(sys.argv[1]) / f"net-{own}")
