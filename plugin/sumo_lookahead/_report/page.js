// What all charts and tables share. Names from a user's files only ever become text.
"use strict";

const GREEN = "{{ colours.GREEN }}", AMBER = "{{ colours.AMBER }}", RED = "{{ colours.RED }}";
const BLUE = "{{ colours.BLUE }}", GREY = "{{ colours.GREY }}", INK = "{{ colours.INK }}";

const PAPER_PX = [685, 860];  // that a chart may take on A4
const TICKS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400];

// Plotly reads some HTML in its labels.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// The simulation's time 0 is midnight.
function clock(time, hasSeconds = true) {
  const whole = Math.round(time), parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.slice(0, hasSeconds ? 3 : 2).map((part) => String(part).padStart(2, "0")).join(":");
}

// From H:M, H:M:S or plain seconds. NaN for anything else.
function seconds(text) {
  const parts = text.trim().split(":").map((part) => (part ? Number(part) : NaN));
  return parts.length === 1 ? parts[0] : 3600 * parts[0] + 60 * parts[1] + (parts[2] ?? 0);
}

function clockTicks([from, to]) {
  const step = TICKS_S.find((own) => (to - from) / own <= 10) ?? to - from, tickvals = [];
  for (let time = Math.ceil(from / step) * step; time <= to; time += step) tickvals.push(time);
  return { "xaxis.tickvals": tickvals, "xaxis.ticktext": tickvals.map((time) => clock(time, step < 60)) };
}

// What a section is about, for the names and titles of the files that are saved from it.
function subject(section) {
  const { controller, against, movement } = section.dataset, explorer = section.closest(".explorer");
  const facts = {
    Scenario: section.closest("article")?.dataset.title, Signal: !section.matches(".map") && explorer?.dataset.signal,
    Controller: controller, Against: controller && against !== controller && against, Movement: movement,
  };
  return Object.entries(facts).filter(([, value]) => value);
}

function addSaveButton(section, format, save) {
  const heading = section.querySelector("h3"), own = heading.textContent;
  const onclick = () => {
    const title = [...subject(section).map(([, value]) => value).filter((value) => !own.endsWith(` ${value}`)), own].join(", ");
    save(title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(-200), title);
  };
  heading.append(Object.assign(element("button", `Save as ${format}`), { onclick }));
}

function saveChart(plot, filename, title) {
  const { data, layout } = plot, margin = { ...layout.margin, t: layout.margin.t + 60 };
  const titled = { ...layout, margin, title: { text: plain(title), x: 0.01, y: 0.98, yanchor: "top", font: { size: 14 } } };
  Plotly.downloadImage({ data, layout: titled }, { format: "svg", filename, width: layout.width, height: layout.height + 60 });
}

// A chart keeps its layout on paper, where it is only scaled down.
function sized(plot, height) {
  const width = plot.parentElement.clientWidth || document.body.clientWidth;
  plot.style.setProperty("--width", `${width}px`);
  plot.style.setProperty("--on-paper", Math.min(1, PAPER_PX[0] / width, PAPER_PX[1] / height));
  return { width, height };
}

async function draw(section, data, layout) {
  const plot = section.querySelector(".plot"), isNew = !section.querySelector("h3 button");
  if (isNew) addSaveButton(section, "SVG", (name, title) => saveChart(plot, name, title));
  const style = { font: { family: "system-ui, sans-serif", color: INK }, margin: { t: 24, r: 20, b: 50, l: 60 } };
  const modeBarButtons = [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]];
  await Plotly.react(plot, data, { ...style, ...layout, ...sized(plot, layout.height) }, { displaylogo: false, modeBarButtons });
  if (layout.xaxis.isClock) {
    const label = () => Plotly.relayout(plot, clockTicks(plot.layout.xaxis.range));
    if (isNew) plot.on("plotly_relayout", (change) => "xaxis.tickvals" in change || label());
    await label();
  }
  return plot;
}

async function drawChart(section) {
  if (section.hidden || section.querySelector("h3 button")) return;
  const { data, layout } = await unpack(section.dataset.figure);
  await draw(section, data, layout);
}

// A spreadsheet would run whatever begins like a formula, unless it is a plain number.
function csvCell(text) {
  const isFormula = /^\s*[=+\-@]/.test(text) && !/^[+-]?\d+(\.\d+)?$/.test(text);
  return text === "-" ? "" : `"${isFormula ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

function finishTable(section) {
  const rows = [...section.querySelectorAll("tr")];
  for (const cell of section.querySelectorAll("td:not(.text)")) {
    if (["worse", "E", "F"].includes(cell.textContent)) cell.classList.add("worse");
    if (cell.textContent === "better") cell.classList.add("better");
  }
  rows.forEach((row) => row.classList.toggle("total", row.cells[1]?.textContent === "all" || row.cells[0].textContent === "Geometric mean"));
  addSaveButton(section, "CSV", (name) => {
    const about = subject(section).filter(([key]) => ![...rows[0].cells].some((cell) => cell.textContent === key));
    const lines = rows.map((row, n) =>
      [...about.map((fact) => fact[n ? 1 : 0]), ...[...row.cells].map((cell) => cell.textContent)].map(csvCell).join(","));
    const href = URL.createObjectURL(new Blob(["\ufeff", lines.join("\n"), "\n"], { type: "text/csv" }));
    Object.assign(element("a"), { href, download: `${name}.csv` }).click();
  });
  return section;
}

function newTable({ title, header, rows, caption, text_columns, controller, against }) {
  const section = element("section", "", "table"), scroll = element("div", "", "scroll");
  const table = scroll.appendChild(element("table"));
  const [head, body] = [table.createTHead(), table.createTBody()];
  Object.assign(section.dataset, { controller, against });
  [header, ...rows].forEach((cells, row) => (row ? body : head).insertRow().append(
    ...cells.map((text, column) => element(row ? "td" : "th", text, column < text_columns ? "text" : ""))));
  section.append(element("h3", title), element("p", caption, "aside"), scroll);
  return finishTable(section);
}

document.querySelectorAll("section.table").forEach(finishTable);
addEventListener("resize", () => matchMedia("print").matches || document.querySelectorAll(".js-plotly-plot")
  .forEach((plot) => Plotly.relayout(plot, sized(plot, plot.layout.height))));
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((own) => (own.open = true)));
