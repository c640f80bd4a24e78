import { address } from "#lib/address.js";
import { byId, el } from "#lib/dom.js";
import { showSector } from "#sector/detail.js";
import { drawOpening } from "#sector/opening.js";
import { listRegulations } from "#sector/regulations.js";
import { byStrain, worstOf } from "#sector/sector.js";
import { tabulate, verdictOf } from "#sector/table.js";

/** @import { Day, Measure } from "#day/types.js" */

/** Fills the page's parts on sectors. @param {Day} day @param {import("#map/basemap.js").Basemap} basemap */
export function addSectors(day, basemap) {
  const { measures, sectors } = day;
  const choice = byId("sector-metric", HTMLSelectElement);
  if (measures.length === 0) {
    choice.hidden = true;
    byId("sector-load").append(el("p", { className: "empty" }, "No flight entered a sector."));
    return;
  }
  const chosen = () => measures[choice.selectedIndex];
  choice.append(...measures.map(({ key, label }) => el("option", { value: key }, label)));
  address.bind(choice, "measure", () => {
    tabulate(byId("sector-load"), sectors, chosen());
    byId("sector-note").replaceChildren(el("b", {}, verdictOf(sectors, chosen())), ` Hours are in UTC. ${chosen().note}`);
  });
  address.watch(byId("sector"), ["measure", "sector", "hour"], () => {
    const named = address.find("sector", sectors, (s) => s.code);
    const usual = named ? undefined : mostStrained(day, chosen());
    const sector = named ?? usual?.sector;
    byId("sector").hidden = !sector;
    if (sector) showSector(day, basemap, sector, chosen(), address.time("hour") ?? usual?.worst.start);
  });

  const delay = measures.find(({ key }) => key === "delay");
  if (delay) {
    tabulate(byId("delay-table"), sectors, delay);
    listRegulations(byId("regulation-table"), sectors);
  }
  for (const radio of measures.filter(({ key }) => key === "radio")) tabulate(byId("radio-table"), sectors, radio);
  if (document.getElementById("opening")) drawOpening(day);
}

/** The sector that is nearest to its limit or furthest over it, if any has one. In a regulated run, that is by demand. @param {Day} day @param {Measure} chosen */
function mostStrained({ sectors, measures }, chosen) {
  const measure = measures.find(({ key }) => chosen.key === "entries" && key === "demand") ?? chosen;
  return sectors.flatMap((sector) => {
    const worst = worstOf(measure.counts(sector));
    return worst && (worst.limit !== undefined || chosen !== measures[0]) ? [{ sector, worst }] : [];
  }).sort((a, b) => byStrain(a.worst, b.worst)).at(0);
}
