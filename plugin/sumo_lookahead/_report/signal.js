// The map, and the tables and diagrams of the signal that is chosen on it.

const FIRST_VIEW_S = 240, MANY_SIGNALS = 30, MAP_MARGIN_M = 150, LETTER_PX = 7, LINE_PX = 20;

// A name that would cover an earlier one appears once the map has been zoomed into.
function namesThatFit(plot, signals, centres) {
  const [left, right] = plot.layout.xaxis.range, scale = plot.clientWidth / (right - left), taken = [];
  return signals.map(({ name }, n) => {
    const [x, y] = centres[n].map((metres) => metres * scale), width = LETTER_PX * name.length + LINE_PX;
    if (taken.some(([x0, y0, own]) => Math.abs(y - y0) < LINE_PX && x < x0 + own && x0 < x + width)) return "";
    taken.push([x, y, width]);
    return `\u2002\u2002\u2002${plain(name)}`;
  });
}

const points = (list) => ({ x: list.map(([x]) => x), y: list.map(([, y]) => y) });

class Explorer {
  // `choose` is told of the signal that the user picks, and whether to go to it.
  constructor(root, choose) {
    this.find = (selector) => root.querySelector(selector);
    Object.assign(this, JSON.parse(this.find("script").textContent), { root, choose });
    this.find(".signal").onchange = (event) => choose(event.target.value, false);
    this.find(".controller").onchange = () => this.showController();
    this.find(".movement").onchange = () => this.showPurdue();
    this.find(".change").onchange = (event) => this.showChange(Number(event.target.value));
    this.find(".from").onchange = this.find(".to").onchange = () => this.showTimeline();
    this.setTimes(this.begin, this.begin + FIRST_VIEW_S);
  }

  setTimes(from, to) {
    [this.find(".from").value, this.find(".to").value] = [clock(from), clock(to)];
  }

  // The choice is kept by its key, as the next list may lack some entries or have two of one label.
  fill(selector, labels, keys = labels) {
    const list = this.find(selector), chosen = keys.indexOf(list.value);
    list.replaceChildren(...labels.map((label, n) => new Option(label, keys[n])));
    list.selectedIndex = Math.max(chosen, 0);
  }

  async show(wanted, against) {
    const signal = this.signals.find(({ id }) => id === wanted) ?? this.signals[0];
    if (!signal || (signal === this.signal && against === this.against)) return;
    Object.assign(this, { signal, against });
    const content = await unpack(signal.data), { id, name } = signal;
    if (signal !== this.signal || against !== this.against) return;  // a later choice was quicker
    const marks = this.signals.map((own) => own.marks[against] ?? ["", GREY]);
    const labels = this.signals.map((own, n) => [own.name, marks[n][0]].filter(Boolean).join(": "));
    this.fill(".signal", labels, this.signals.map((own) => own.id));
    this.find(".signal").value = id;
    this.content = content;
    this.root.dataset.signal = name;
    const tables = content.tables.filter((table) => ["", against].includes(table.against));
    this.find(".tables").replaceChildren(...tables.map(newTable));
    this.fill(".controller", content.traces.map(([controller]) => controller));
    await Promise.all([this.showController(), this.map && this.showMap(labels, marks)]);
    this.find(".name").textContent = name === id ? `Signal ${id}` : `${name.replace(` (${id})`, "")} (signal ${id})`;
  }

  async showMap(labels, marks) {
    const centres = this.signals.map(({ id }) => this.map.centres[id]), size = centres.length > MANY_SIGNALS ? 10 : 16;
    const roads = this.map.roads.flatMap((road) => [...road, [null, null]]), before = this.find(".map .plot").layout;
    const rims = this.signals.map((own) => (own === this.signal ? 4 : 1));
    const around = (values) => [Math.min(...values) - MAP_MARGIN_M, Math.max(...values) + MAP_MARGIN_M];
    const plot = await draw(this.find(".map"), [
      { ...points(roads), mode: "lines", line: { color: GREY, width: 1 }, hoverinfo: "skip" },
      {
        ...points(centres), mode: "markers", cliponaxis: false, hovertext: labels.map(plain), hoverinfo: "text",
        marker: {
          size: rims.map((rim) => size + 2 * (rim - 1)), opacity: 1, color: marks.map(([, color]) => color),
          line: { color: INK, width: rims },
        },
      },
    ], {
      height: centres.length > 3 ? 560 : 320, showlegend: false, margin: { t: 10, r: 10, b: 10, l: 10 },
      xaxis: { visible: false, range: before?.xaxis.range ?? around(points(centres).x) },
      yaxis: { visible: false, range: before?.yaxis.range ?? around(points(centres).y), scaleanchor: "x" },
    });
    const label = async () => {
      const text = namesThatFit(plot, this.signals, centres);
      if (plot.data.length > 2) await Plotly.deleteTraces(plot, 2);
      await Plotly.addTraces(plot, { ...points(centres), text, mode: "text", textposition: "middle right", hoverinfo: "skip" });
    };
    await label();
    if (before) return;
    plot.on("plotly_click", ({ points: [point] }) => this.choose(this.signals[point.pointIndex].id, true));
    plot.on("plotly_relayout", label);
  }

  async showController() {
    const controller = this.find(".controller").value;
    [, this.trace] = this.content.traces.find(([name]) => name === controller);
    const { movements, changes } = this.trace;
    this.find(".timeline").dataset.controller = this.find(".purdue").dataset.controller = controller;
    this.fill(".movement", movements.map(({ label }) => label), movements.map(({ label, links }) => `${label} ${links}`));
    this.find(".change").replaceChildren(new Option("", -1), ...changes.map((change, n) => new Option(headline(change), n)));
    this.find(".changes").hidden = !changes.length;
    this.find(".why").hidden = true;
    await Promise.all([this.showTimeline(), this.showPurdue()]);
  }

  async showChange(number) {
    const change = this.trace.changes[number], [from, to] = this.find(".timeline .plot").layout.xaxis.range;
    this.find(".change").value = number;
    Object.assign(this.find(".why"), { textContent: change ? explain(this.trace, number) : "", hidden: !change });
    if (change && !(from <= change[0] && change[0] <= to)) {
      const start = Math.max(this.begin, change[0] - (to - from) / 4);
      this.setTimes(start, start + to - from);
    }
    this.find(".changes").scrollIntoView({ block: "start" });
    await this.showTimeline();
  }

  timeAxis(range) {
    return { title: { text: "time" }, isClock: true, range, minallowed: this.begin, maxallowed: this.content.end, zeroline: false };
  }

  async showTimeline() {
    const { lanes, changes } = this.trace, { end } = this.content, wanted = seconds(this.find(".to").value);
    const from = Math.min(Math.max(seconds(this.find(".from").value) || 0, this.begin), end - 1);
    const to = Math.min(wanted > from ? wanted : from + FIRST_VIEW_S, end);
    this.setTimes(from, to);
    const isNew = !this.find(".timeline .plot").data, top = changes.length ? -1 : 0;
    const labels = [...(top ? ["why it switched"] : []), ...lanes.map(({ label }) => plain(label))];
    const [x] = changes[this.find(".change").value] ?? [];
    const plot = await draw(this.find(".timeline"), timelineData(this.trace, end), {
      height: 120 + 34 * labels.length, dragmode: "pan", hoverlabel: { align: "left", bgcolor: "white" },
      legend: { orientation: "h", yanchor: "bottom", y: 1 },
      shapes: x === undefined ? [] : [{ type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, line: { width: 1, dash: "dot" } }],
      xaxis: this.timeAxis([from, to]),
      yaxis: {
        tickvals: labels.map((_, n) => n + top), ticktext: labels, range: [lanes.length - 0.5, top - 0.6],
        automargin: true, fixedrange: true, showgrid: false, zeroline: false,
      },
    });
    if (!isNew) return;
    plot.on("plotly_click", ({ points: [point] }) => this.showChange(point.customdata));
    plot.on("plotly_relayout", (change) => "xaxis.tickvals" in change || this.setTimes(...plot.layout.xaxis.range));
  }

  async showPurdue() {
    const movement = this.trace.movements[this.find(".movement").selectedIndex], { end } = this.content;
    this.find(".purdue").hidden = !movement;
    if (!movement) return;
    this.find(".purdue").dataset.movement = movement.label;
    await draw(this.find(".purdue"), purdueData(this.trace, movement, this.begin, end), {
      height: 360, xaxis: this.timeAxis([this.begin, end]),
      legend: { title: { text: plain(`${this.find(".controller").value}, ${movement.label}`) }, orientation: "h", yanchor: "bottom", y: 1 },
      yaxis: { title: { text: "seconds since the last green ended" }, rangemode: "tozero" },
    });
  }
}
