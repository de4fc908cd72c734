// The data of one signal's timeline and coordination diagram.

const MARKERS = {
  "the plan": INK, "the longest wait": RED, "rationing": AMBER, "priority": BLUE, "a blocked exit": "#d9730d",
  "waiting turners": "#1b8a8f", "turners inside the junction": GREEN, "the play-outs": "#b5338a",
  "an emergency vehicle": "#00a3e0",
};

const shadeOf = (letter) => ("GgoO".includes(letter) ? GREEN : "yYu".includes(letter) ? AMBER : RED);

// Many segments as one line with gaps, which a browser draws far faster than many lines.
function segments(list, color, width) {
  const x = list.flatMap(([x0, , x1]) => [x0, x1, null]), y = list.flatMap(([, y0, , y1]) => [y0, y1, null]);
  return { x, y, mode: "lines", line: { color, width }, hoverinfo: "skip", showlegend: false };
}

// Start, end and colour of each spell, for the colour that `shade` gives a state.
function spells(states, end, shade) {
  const found = [];
  for (const [time, state] of states) {
    if (shade(state) === found.at(-1)?.[2]) continue;
    if (found.length) found.at(-1)[1] = time;
    found.push([time, end, shade(state)]);
  }
  return found;
}

function priced([held, costs, spared, blocked = null], lanes) {
  const moves = costs.flatMap((cost, n) => (cost === null ? [] : [`${n === held ? "holding" : `stage ${n}`} ${cost} s`]));
  return [
    `Weighted delay in the play-outs: ${moves.join(", ")}.`,
    ...(spared === null ? [] : [`It spares ${lanes[spared].label} most.`]),
    ...(blocked === null ? [] : [`The exit of ${lanes[blocked].label} was blocked.`]),
  ];
}

function headline([time, reason, stage]) {
  return `${clock(time)} to ${stage === null ? "its own program" : `stage ${stage}`}, because of ${reason}`;
}

function explain({ changes, lanes, stages, leads_to }, number) {
  const [, , , queued, plan, prices] = changes[number], stage = stages[leads_to[number]];
  const queues = lanes.flatMap((lane, n) => (queued[n] >= 0.5 ? [`${queued[n]} on ${lane.label}`] : []));
  return [
    `At ${headline(changes[number])}.`,
    ...(stage ? [`Green for ${stage}.`] : []),
    `Believed to be queued: ${queues.join("; ") || "nobody"}.`,
    ...(plan.length ? [`Plan: ${plan.map(([n, from, to]) => `stage ${n} from ${clock(from)} to ${clock(to)}`).join(", ")}.`] : []),
    ...(prices ? priced(prices, lanes) : []),
  ].join("\n");
}

function timelineData({ states, lanes, changes, calls }, end) {
  const bands = { [GREEN]: [], [AMBER]: [], [RED]: [] };
  lanes.forEach(({ link }, row) => spells(states, end, (state) => shadeOf(state[link]))
    .forEach(([from, to, color]) => bands[color].push([from, row, to, row])));
  const markers = [...new Set(changes.map((change) => change[1]))].map((reason) => {
    const own = changes.filter((change) => change[1] === reason);
    return {
      name: reason, x: own.map(([time]) => time), y: own.map(() => -1), mode: "markers", showlegend: true,
      marker: { symbol: "triangle-down", size: 12, color: MARKERS[reason] ?? "#7b4fb0" },
      hovertext: own.map(headline), hoverinfo: "text", customdata: own.map((change) => changes.indexOf(change)),
    };
  });
  return [
    ...Object.entries(bands).map(([color, own]) => segments(own, color, 8)),
    segments(lanes.flatMap((lane, row) => lane.upstream_s.map((t) => [t, row - 0.42, t, row - 0.18])), INK, 1),
    segments(lanes.flatMap((lane, row) => lane.occupied_s.map(([on, off]) => [on, row + 0.24, off, row + 0.24])), "#616e7c", 5),
    { ...segments(calls.map(([from, to]) => [from, -1, to, -1]), "#a5e3fa", 18), name: "pre-empted", showlegend: calls.length > 0 },
    ...markers,
  ];
}

function purdueData({ states }, { links, arrivals_s }, begin, end) {
  const greens = spells(states, end, (state) => links.some((link) => "Gg".includes(state[link])))
    .filter(([, , isGreen]) => isGreen);
  const cycles = greens.map(([opens, closes], n) => [n ? greens[n - 1][1] : begin, opens, closes]);
  if ((cycles.at(-1)?.[2] ?? begin) < end) cycles.push([cycles.at(-1)?.[2] ?? begin, Infinity, end]);
  const arrivals = arrivals_s.filter((time) => time >= begin && time <= end);
  let cycle = 0;
  const sinceRed = arrivals.map((time) => {
    while (time >= cycles[cycle][2] && cycle < cycles.length - 1) cycle += 1;
    return time - cycles[cycle][0];
  });
  const steps = (name, color, height) => ({
    name, mode: "lines", line: { color, width: 1.5 }, hoverinfo: "skip",
    x: cycles.flatMap(([from, , to]) => [from, to]), y: cycles.flatMap((own) => [height(own), height(own)]),
  });
  return [
    steps("green begins", GREEN, ([from, opens]) => (opens < Infinity ? opens - from : null)),
    steps("green ends", RED, ([from, opens, to]) => (opens < Infinity ? to - from : null)),
    { name: "arrival", x: arrivals, y: sinceRed, mode: "markers", marker: { color: INK, size: 4 }, hovertext: arrivals.map((time) => clock(time)), hoverinfo: "text" },
  ];
}
