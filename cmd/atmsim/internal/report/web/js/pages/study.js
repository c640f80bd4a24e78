import { address } from "#lib/address.js";
import { byId, el, start } from "#lib/dom.js";
import { embedded } from "#lib/embedded.js";
import { chartCapacity } from "#study/capacity.js";
import { chartMetric } from "#study/curves.js";

await start(async () => {
  /** @type {import("#study/types.js").Study} */
  const study = await embedded("data").json();
  if (study.capacity) chartCapacity(byId("capacity-chart"), study.capacity, study.names);
  if (study.cases.length > 1) offerCharts(study);
  else for (const part of document.querySelectorAll('#curves, [href="#curves"]')) part.toggleAttribute("hidden");
});

/** Draws the charts, again after each choice. @param {import("#study/types.js").Study} study */
function offerCharts(study) {
  const sweeps = study.sweeps ?? [];
  const measures = addChoice("Show", ["the main metrics", "every metric"]);
  const mode = addChoice("as", ["means", "differences from the baseline"]);
  if (sweeps.length === 0 && study.cases.length > 2) mode.select.selectedIndex = 1; // variants are told apart by their differences
  const along = addChoice("along", sweeps.map((sweep) => study.names[sweep.key]));
  const holds = sweeps.map((sweep) => addChoice(`at ${study.names[sweep.key]}`, ["every value", ...sweep.values.map((value) => study.names[`${sweep.key}=${value}`])]));
  // Two sweeps fit in one chart. Any further one starts at its first value.
  holds.slice(2).forEach((hold) => (hold.select.selectedIndex = 1));

  function draw() {
    holds.forEach((hold, i) => (hold.label.hidden = i === along.select.selectedIndex));
    const slice = {
      sweep: sweeps[along.select.selectedIndex],
      held: new Map(sweeps.map((sweep, i) => [sweep.key, sweep.values[holds[i].select.selectedIndex - 1]])),
      differences: mode.select.selectedIndex === 1,
    };
    const box = byId("study-charts");
    box.replaceChildren();
    for (const metric of study.metrics) {
      const main = study.shown?.length ? study.shown.includes(metric.key) : metric.headline;
      if (main || measures.select.selectedIndex === 1) chartMetric(box, study, metric, slice);
    }
  }
  const choices = { metrics: measures, as: mode, along, ...Object.fromEntries(holds.map((hold, i) => [`at-${sweeps[i].key}`, hold])) };
  for (const [key, { select }] of Object.entries(choices)) address.bind(select, key, () => undefined);
  address.watch(byId("choices"), Object.keys(choices), draw);
}

/** @param {string} text @param {string[]} options */
function addChoice(text, options) {
  const select = el("select", {}, ...options.map((option) => el("option", {}, option)));
  const label = el("label", {}, `${text} `, select);
  label.hidden = options.length < 2;
  byId("choices").append(label);
  return { select, label };
}
