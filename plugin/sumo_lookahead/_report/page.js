// What all charts and tables share. Names from a user's files only ever become text.
"use strict";

const GREEN = "{{ colours.GREEN }}", AMBER = "{{ colours.AMBER }}", RED = "{{ colours.RED }}";
const BLUE = "{{ colours.BLUE }}", GREY = "{{ colours.GREY }}", INK = "{{ colours.INK }}";

// Plotly reads some HTML in its labels.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function addSaveButton(section, format, save) {
  const heading = section.querySelector("h3");
  const name = heading.textContent.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  heading.append(Object.assign(element("button", `Save as ${format}`), { onclick: () => save(name) }));
}

function draw(section, data, layout) {
  const plot = section.querySelector(".plot");
  if (!section.querySelector("h3 button")) {
    addSaveButton(section, "SVG", (filename) => Plotly.downloadImage(plot,
      { format: "svg", filename, width: plot.clientWidth, height: plot.clientHeight }));
  }
  const style = { font: { family: "system-ui, sans-serif", color: INK }, margin: { t: 24, r: 20, b: 50, l: 60 } };
  const modeBarButtons = [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]];
  return Plotly.react(plot, data, { ...style, ...layout }, { displaylogo: false, responsive: true, modeBarButtons });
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
  rows.forEach((row) => row.classList.toggle("total", row.cells[1]?.textContent === "all"));
  addSaveButton(section, "CSV", (name) => {
    const lines = rows.map((row) => [...row.cells].map((cell) => csvCell(cell.textContent)).join(","));
    const href = URL.createObjectURL(new Blob(["\ufeff", lines.join("\n"), "\n"], { type: "text/csv" }));
    Object.assign(element("a"), { href, download: `${name}.csv` }).click();
  });
  return section;
}

function newTable({ title, header, rows, caption, text_columns }) {
  const section = element("section", "", "table"), scroll = element("div", "", "scroll");
  const table = scroll.appendChild(element("table"));
  [header, ...rows].forEach((cells, row) => table.insertRow().append(
    ...cells.map((text, column) => element(row ? "td" : "th", text, column < text_columns ? "text" : ""))));
  section.append(element("h3", title), element("p", caption, "aside"), scroll);
  return finishTable(section);
}

document.querySelectorAll("section.table").forEach(finishTable);
document.querySelectorAll("section.chart").forEach(async (section) => {
  const { data, layout } = await unpack(section.dataset.figure);
  draw(section, data, layout);
});
