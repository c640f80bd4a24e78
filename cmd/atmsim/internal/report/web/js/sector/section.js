import { byId, el } from "#lib/dom.js";
import { showSector } from "#sector/detail.js";
import { drawOpening } from "#sector/opening.js";
import { byStrain, measuresOf, worstOf } from "#sector/sector.js";
import { tabulateDelay, tabulateLoad } from "#sector/table.js";

/**
 * @import { Day, Sector, Selection } from "#day/types.js"
 * @import { Basemap } from "#map/basemap.js"
 */

/**
 * Fills the page's parts on sectors, and returns the function that takes the reader to one sector.
 * @param {Day} day @param {Basemap} basemap @param {(selection: Selection, time: number) => void} visit
 * @returns {(sector: Sector, start?: number, measure?: string) => void} measure is the first word of one's label
 */
export function addSectors(day, basemap, visit) {
  const choice = byId("sector-metric", HTMLSelectElement);
  const measures = measuresOf(day);
  if (measures.length === 0) {
    choice.hidden = true;
    byId("sector-load").append(el("p", { className: "empty" }, "No flight entered a sector."));
    return () => {};
  }
  /** @type {{sector: Sector, start?: number} | undefined} */
  let current;

  /** @param {Sector} sector @param {number} [start] */
  function show(sector, start) {
    current = { sector, start };
    // A group has no clock hours, and a sector that is only ever open in one has no steps.
    const measure = [measures[choice.selectedIndex], ...measures].find((m) => m.counts(sector).length > 0) ?? measures[0];
    showSector({ day, basemap, sector, measure, start }, {
      hour(other) {
        show(sector, other);
        byId("sector-hour").focus();
      },
      replay: (time) => visit({ sector }, time),
      flight: (flight, time) => visit({ flight, sector }, time),
    });
  }

  /** @param {Sector} sector @param {number} [start] */
  function pick(sector, start) {
    show(sector, start);
    byId("sectors").scrollIntoView();
    document.getElementById("sector-hour")?.focus({ preventScroll: true });
  }

  const tabulate = () => tabulateLoad(day.sectors, measures[choice.selectedIndex], pick);
  choice.append(...measures.map((measure) => el("option", {}, measure.label)));
  choice.onchange = () => {
    tabulate();
    if (current) show(current.sector, current.start);
  };
  tabulate();
  if (document.getElementById("delay-table")) tabulateDelay(byId("delay-table"), day, pick);
  if (document.getElementById("opening-timeline")) drawOpening(byId("opening-timeline"), day.sectors, pick);
  const strained = mostStrained(day, measures[day.delays.length > 0 ? 1 : 0]);
  if (strained) show(strained.sector, strained.worst.start);

  return (sector, start, name = "entries") => {
    choice.selectedIndex = Math.max(0, measures.findIndex(({ label }) => label.toLowerCase().startsWith(name)));
    tabulate();
    pick(sector, start);
  };
}

/** The sector that is nearest to its limit or furthest over it, if any has one. @param {Day} day @param {import("#sector/sector.js").Measure} measure */
function mostStrained(day, measure) {
  return day.sectors.flatMap((sector) => {
    const worst = worstOf(measure.counts(sector));
    return worst?.limit ? [{ sector, worst }] : [];
  }).sort((a, b) => byStrain(a.worst, b.worst)).at(0);
}
