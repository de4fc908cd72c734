from collections import Counter

import pandas as pd
import pytest
from atspm import SignalDataProcessor
from sumo_lookahead._measure.details import read_details
from support.scenarios import PAVEMENTS, control, crossroads, flow, table, with_two_rings

ROUTES = "".join(flow(a, b, 500, 'departSpeed="max"', 800) for a, b in ("WE", "NS"))


def test_atspm_finds_our_arrivals_on_green(home, out):
    control(crossroads(home, routes=ROUTES), out, report=True, end=899)
    sheet = pd.read_csv(out / "event-detectors.csv")
    advance = sheet[sheet.Function == "Advance"]
    latency_s = round(-150 / 13.89, 1)  # from the advance loop to the line
    processor = SignalDataProcessor(
        raw_data=str(out / "events.csv"),
        detector_config=str(out / "event-detectors.csv"),
        bin_size=15,
        verbose=0,
        aggregations=[
            {"name": "arrival_on_green", "params": {"latency_offset_seconds": latency_s}}
        ],
    )
    processor.load()
    processor.aggregate()
    found = processor.conn.query("SELECT * FROM arrival_on_green").df().set_index("Phase")
    used = [row for row in table(out / "movements.csv") if row["vehicles"] != "0"]
    assert len(used) == len(found) == 2
    for row in used:
        [phase] = advance[advance.Loop.str.contains(f":{row['edge']}_")].Phase
        assert found.Total_Actuations[phase] == int(row["vehicles"])
        assert found.Percent_AOG[phase] == pytest.approx(float(row["arrivals_on_green"]), abs=0.05)


@pytest.mark.parametrize("options", [["--tls.default-type", "NEMA"], ["--crossings.guess"]])
def test_every_green_has_each_code_once_and_every_loop_a_channel(options, home, out):
    people = '<personFlow id="p" end="200" number="4"><walk from="WC" to="CE"/></personFlow>'
    is_nema = "NEMA" in options
    routes = ROUTES + flow("W", "N", 200) + people * (not is_nema)
    path = crossroads(home, "--sidewalks.guess", *options, routes=routes, edge='numLanes="2"')
    summary = control(path, out, report=True, end=400)
    events, sheet = table(out / "events.csv"), table(out / "event-detectors.csv")
    assert len({row["Loop"] for row in sheet}) == len(sheet) == summary["loops"]
    assert [e["TimeStamp"] for e in events] == sorted(e["TimeStamp"] for e in events)
    for phase in {e["Parameter"] for e in events if e["EventId"] == "1"}:
        codes = [int(e["EventId"]) for e in events if e["Parameter"] == phase]
        codes = [4 if code in (5, 6) else code for code in codes if code <= 11]
        assert codes == ([1, 4, 7, 8, 9, 10, 11] * len(codes))[: len(codes)]
    counts = Counter(event["EventId"] for event in events)
    assert 0 <= counts["82"] - counts["81"] <= summary["loops"] < counts["81"]
    assert counts["21"] >= counts["90"] == 4 * (not is_nema)
    if is_nema:
        assert {row["Phase"] for row in sheet} >= {"2", "4", "6", "8"}


def timeline_in_atspm(folder):
    times = {"min_duration": 0, "cushion_time": 1, "max_event_gap_seconds": None}
    steps = {"has_data": {"no_data_min": 5, "min_data_points": 1}, "timeline": times}
    steps |= {name: {} for name in ("terminations", "ped_delay", "phase_wait")}
    processor = SignalDataProcessor(
        raw_data=str(folder / "events.csv"),
        detector_config=str(folder / "event-detectors.csv"),
        bin_size=15,
        verbose=0,
        aggregations=[{"name": name, "params": params} for name, params in steps.items()],
    )
    processor.load()
    processor.aggregate()
    return {name: processor.conn.query(f"FROM {name}").df() for name in steps}


@pytest.mark.parametrize("all_red_s", [0, 2])
def test_atspm_gets_clearances_terminations_and_waits(home, out, all_red_s):
    people = '<personFlow id="p" end="700" number="9" departPos="-9">'
    people += '<walk from="WC" to="CE" arrivalPos="9"/></personFlow>'
    options = [*PAVEMENTS, "--tls.allred.time", str(all_red_s)]
    control(crossroads(home, *options, routes=ROUTES + people), out, report=True, end=899)
    found, [own] = timeline_in_atspm(out), read_details(out)["signals"].values()
    spells = dict(list(found["timeline"].groupby("EventClass")))
    assert all(spells[kind].IsValid.all() for kind in ("Green", "Yellow", "Red", "Phase Wait"))
    assert {round(time_s) for time_s in spells["Red"].Duration} == {all_red_s}
    ends = found["terminations"].groupby("PerformanceMeasure").Total.sum()
    assert ends.sum() == len(spells["Green"]) and ends["GapOut"] > ends.sum() / 2
    [crossing], [walks] = (
        (c for c in own["crossings"] if c["people"]),
        found["ped_delay"].itertuples(),
    )
    assert walks.Samples >= 7 and walks.AvgPedDelay == pytest.approx(crossing["wait_s"], abs=5)
    longest_s = max(movement["longest_wait_s"] for movement in own["movements"])
    assert found["phase_wait"].MaxPhaseWait.max() == pytest.approx(longest_s, abs=4)


def test_two_phases_of_one_ring_are_never_green_together(home, out):
    routes = "".join(flow(a, b, 150) for a, b in ("WN", "WE", "ES", "EW", "NE", "NS", "SW", "SN"))
    control(with_two_rings(home, routes), out, report=True)
    green, seen = set(), set()
    for event in table(out / "events.csv"):
        phase = int(event["Parameter"])
        green = {"1": green | {phase}, "7": green - {phase}}.get(event["EventId"], green)
        seen |= green
        assert len(green & {1, 2, 3, 4}) <= 1 >= len(green & {5, 6, 7, 8})
        assert green.isdisjoint({1, 2, 5, 6}) or green.isdisjoint({3, 4, 7, 8})
    assert seen >= {2, 4, 6, 8} and seen & {1, 3, 5, 7}


def test_each_change_has_its_reason(home, out):
    bus = '<vType id="bus" vClass="bus"/><trip id="b" type="bus" from="SC" to="CN" depart="100"/>'
    routes = flow("W", "E", 2500) + '<trip id="car" from="NC" to="CS" depart="9"/>' + bus
    control(crossroads(home, routes=routes), out, report=True, end=200, **{"max-wait": 15})
    changes = read_details(out)["traces"]["C"]["changes"]
    assert {change[1] for change in changes} >= {"the plan", "the longest wait"}
    control(home / "test.sumocfg", out / "bus", report=True, end=300, faults="dead=1,from=150")
    changes = read_details(out / "bus")["traces"]["C"]["changes"]
    assert "priority" in {change[1] for change in changes} and changes[-1][1] == "a fallback"
    assert all(plan[0][0] == stage for _, _, stage, _, plan, *_ in changes[:-1])
