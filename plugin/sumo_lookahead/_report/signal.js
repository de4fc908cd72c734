// The map, and the tables and diagrams of the signal that is chosen on it.

const FIRST_VIEW_S = 240, MANY_SIGNALS = 30, MAP_MARGIN_M = 150, LETTER_PX = 7, LINE_PX = 20;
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
  const moves = costs.flatMap((cost, n) => (cost === null ? [] : [`  ${n === held ? "holding" : `stage ${n}`}: ${cost} s`]));
  return [
    "Weighted delay in the play-outs:", ...moves,
    ...(spared === null ? [] : [`It spares ${lanes[spared].label} most.`]),
    ...(blocked === null ? [] : [`The exit of ${lanes[blocked].label} was blocked.`]),
  ];
}

function explain([time, reason, stage, queued, plan, prices], lanes) {
  const queues = lanes.flatMap((lane, n) => (queued[n] >= 0.5 ? [`  ${lane.label}: ${queued[n]}`] : []));
  return [
    `At ${time} s: to ${stage === null ? "its own program" : `stage ${stage}`}, because of ${reason}.`,
    `Believed to be queued:${queues.length ? "" : " nobody"}`, ...queues,
    ...(plan.length ? [`Plan: ${plan.map(([n, from, to]) => `stage ${n} from ${from} to ${to} s`).join(", ")}`] : []),
    ...(prices ? priced(prices, lanes) : []),
  ];
}

function timelineData({ states, lanes, changes, calls }, end) {
  const bands = { [GREEN]: [], [AMBER]: [], [RED]: [] };
  lanes.forEach(({ link }, row) => spells(states, end, (state) => shadeOf(state[link]))
    .forEach(([from, to, color]) => bands[color].push([from, row, to, row])));
  const markers = [...new Set(changes.map((change) => change[1]))].map((reason) => {
    const own = changes.filter((change) => change[1] === reason), texts = own.map((c) => explain(c, lanes));
    return {
      name: reason, x: own.map(([time]) => time), y: own.map(() => -1), mode: "markers", showlegend: true,
      marker: { symbol: "triangle-down", size: 12, color: MARKERS[reason] ?? "#7b4fb0" },
      hovertext: texts.map((lines) => lines.map(plain).join("<br>")), hoverinfo: "text",
      customdata: texts.map((lines) => lines.join("\n")),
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
    { name: "arrival", x: arrivals, y: sinceRed, mode: "markers", marker: { color: INK, size: 4 } },
  ];
}

// A name that would cover an earlier one appears once the map has been zoomed into.
function namesThatFit(plot, signals, centres) {
  const [left, right] = plot.layout.xaxis.range, scale = plot.clientWidth / (right - left), taken = [];
  return signals.map(({ name }, n) => {
    const [x, y] = centres[n].map((metres) => metres * scale), width = LETTER_PX * name.length + LINE_PX;
    if (taken.some(([x0, y0, own]) => Math.abs(y - y0) < LINE_PX && x < x0 + own && x0 < x + width)) return "";
    taken.push([x, y, width]);
    return `\u2002\u2002${plain(name)}`;
  });
}

class Explorer {
  constructor(root) {
    this.find = (selector) => root.querySelector(selector);
    Object.assign(this, JSON.parse(this.find("script").textContent));
    this.fill(".signal", this.signals.map(({ name, note }) => (note ? `${name}: ${note}` : name)));
    this.find(".signal").onchange = (event) => this.open(event.target.selectedIndex);
    this.find(".controller").onchange = () => this.showController();
    this.find(".movement").onchange = () => this.showPurdue();
    this.find(".from").onchange = this.find(".to").onchange = () => this.showTimeline();
    this.find(".from").value = this.begin;
    this.find(".to").value = this.begin + FIRST_VIEW_S;
    if (this.map) this.showMap();
    if (this.signals.length) this.open(0);
  }

  // The choice is kept by its key, as the next list may lack some entries or have two of one label.
  fill(selector, labels, keys = labels) {
    const list = this.find(selector), chosen = keys.indexOf(list.value);
    list.replaceChildren(...labels.map((label, n) => new Option(label, keys[n])));
    list.selectedIndex = Math.max(chosen, 0);
  }

  async showMap() {
    const points = this.map.roads.flatMap((road) => [...road, [null, null]]);
    const centres = this.signals.map(({ id }) => this.map.centres[id]);
    const roads = { mode: "lines", line: { color: GREY, width: 1 }, hoverinfo: "skip" };
    const signals = {
      mode: "markers", cliponaxis: false,
      hovertext: this.signals.map(({ name, note }) => plain(`${name}: ${note}`)), hoverinfo: "text",
      marker: { size: centres.length > MANY_SIGNALS ? 10 : 16, color: this.signals.map(({ color }) => color), line: { color: INK, width: 1 } },
    };
    const at = (list) => ({ x: list.map(([x]) => x), y: list.map(([, y]) => y) });
    const around = (values) => [Math.min(...values) - MAP_MARGIN_M, Math.max(...values) + MAP_MARGIN_M];
    const plot = await draw(this.find(".map"), [{ ...roads, ...at(points) }, { ...signals, ...at(centres) }], {
      height: centres.length > 3 ? 620 : 320, showlegend: false, margin: { t: 10, r: 10, b: 10, l: 10 },
      xaxis: { visible: false, range: around(at(centres).x) },
      yaxis: { visible: false, range: around(at(centres).y), scaleanchor: "x" },
    });
    plot.on("plotly_click", async ({ points: [point] }) => {
      await this.open(point.pointIndex);
      this.find(".name").scrollIntoView({ block: "center" });
    });
    const label = async () => {
      const text = namesThatFit(plot, this.signals, centres);
      if (plot.data.length > 2) await Plotly.deleteTraces(plot, 2);
      Plotly.addTraces(plot, { ...at(centres), text, mode: "text", textposition: "middle right", hoverinfo: "skip" });
    };
    plot.on("plotly_relayout", label);
    label();
  }

  async open(index) {
    const { id, name, data } = this.signals[index];
    this.content = await unpack(data);
    this.find(".signal").selectedIndex = index;
    this.find(".tables").replaceChildren(...this.content.tables.map(newTable));
    this.fill(".controller", Object.keys(this.content.traces));
    await this.showController();
    this.find(".name").textContent = name === id ? `Signal ${id}` : `${name.replace(` (${id})`, "")} (signal ${id})`;
  }

  async showController() {
    this.trace = this.content.traces[this.find(".controller").value];
    const { movements } = this.trace;
    this.fill(".movement", movements.map(({ label }) => label), movements.map(({ label, links }) => `${label} ${links}`));
    this.find(".why").hidden = true;
    await Promise.all([this.showTimeline(), this.showPurdue()]);
  }

  timeAxis(range) {
    return { title: { text: "simulation time (s)" }, range, minallowed: this.begin, maxallowed: this.content.end, zeroline: false };
  }

  async showTimeline() {
    const { lanes, changes } = this.trace, { end } = this.content, [from, to] = [this.find(".from"), this.find(".to")];
    from.value = Math.min(Math.max(from.valueAsNumber || 0, this.begin), end - 1);
    to.value = Math.min(to.valueAsNumber > from.valueAsNumber ? to.valueAsNumber : from.valueAsNumber + FIRST_VIEW_S, end);
    const isNew = !this.find(".timeline .plot").data, top = changes.length ? -1 : 0;
    const labels = [...(top ? ["why it switched"] : []), ...lanes.map(({ label }) => plain(label))];
    const plot = await draw(this.find(".timeline"), timelineData(this.trace, end), {
      height: 120 + 34 * labels.length, dragmode: "pan", hoverlabel: { align: "left", bgcolor: "white" },
      legend: { orientation: "h", yanchor: "bottom", y: 1 },
      xaxis: this.timeAxis([from.valueAsNumber, to.valueAsNumber]),
      yaxis: {
        tickvals: labels.map((_, n) => n + top), ticktext: labels, range: [lanes.length - 0.5, top - 0.6],
        automargin: true, fixedrange: true, showgrid: false, zeroline: false,
      },
    });
    if (!isNew) return;
    plot.on("plotly_click", ({ points: [point] }) =>
      Object.assign(this.find(".why"), { textContent: point.customdata, hidden: false }));
    plot.on("plotly_relayout", () => ([from.value, to.value] = plot.layout.xaxis.range.map(Math.round)));
  }

  async showPurdue() {
    const movement = this.trace.movements[this.find(".movement").selectedIndex], { end } = this.content;
    this.find(".purdue").hidden = !movement;
    if (!movement) return;
    await draw(this.find(".purdue"), purdueData(this.trace, movement, this.begin, end), {
      height: 360, xaxis: this.timeAxis([this.begin, end]),
      yaxis: { title: { text: "seconds since the last green ended" }, rangemode: "tozero" },
    });
  }
}

document.querySelectorAll(".explorer").forEach((root) => new Explorer(root));
