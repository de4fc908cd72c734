// What is chosen stands in the page's address, so that Reload and Back keep it.

class Scenario {
  constructor(root, number) {
    Object.assign(this, { root, number, rivals: root.querySelector(".against") });
    const explorer = root.querySelector(".explorer");
    this.explorer = explorer && new Explorer(explorer, (signal, goesThere) => this.choose({ signal }, goesThere));
    if (this.rivals) this.rivals.onchange = () => this.choose({ against: this.rivals.value }, false);
    for (const link of root.querySelectorAll("a[data-signal]")) {
      link.onclick = (event) => {
        event.preventDefault();
        this.choose({ signal: link.dataset.signal }, true);
      };
    }
  }

  async choose(change, goesThere) {
    const chosen = { scenario: this.number, ...this.chosen, ...change };
    history.pushState(null, "", `#${new URLSearchParams(Object.entries(chosen).filter(([, value]) => value))}`);
    await this.show(chosen);
    if (!goesThere) return;
    const name = this.explorer.find(".name");
    name.focus({ preventScroll: true });
    name.previousElementSibling.scrollIntoView();
  }

  async show({ signal, against }) {
    const names = [...(this.rivals?.options ?? [])].map(({ value }) => value);
    this.chosen = { signal, against };
    const rival = names.includes(against) ? against : (names[0] ?? "");
    if (this.rivals) this.rivals.value = rival;
    for (const block of this.root.querySelectorAll("[data-against]")) {
      block.hidden = !["", rival].includes(block.dataset.against);
    }
    await Promise.all([this.explorer?.show(signal, rival), ...[...this.root.querySelectorAll(".chart")].map(drawChart)]);
  }
}

const scenarios = [...document.querySelectorAll("article")].map((root, n) => new Scenario(root, String(n + 1)));

async function followAddress() {
  const chosen = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const isOwn = (scenario) => scenario.number === chosen.scenario;
  await Promise.all(scenarios.map((own) => own.show(isOwn(own) ? chosen : (chosen.scenario && own.chosen) || {})));
  if (!chosen.signal && !chosen.against) scenarios.find(isOwn)?.root.scrollIntoView();
}

addEventListener("popstate", followAddress);
document.querySelectorAll("body > .summary .chart").forEach(drawChart);
followAddress();
