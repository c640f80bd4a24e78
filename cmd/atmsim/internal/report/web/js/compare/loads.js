import { address } from "#lib/address.js";
import { byId, el } from "#lib/dom.js";
import { fixed, HOUR, minute, signed } from "#lib/format.js";
import { showHeat } from "#lib/heat.js";
import { everyHour, most, sum } from "#lib/numbers.js";
import { shade, warmth } from "#lib/palette.js";
import { addSectorMap } from "#map/sectormap.js";

/**
 * @typedef {{entries: number, overload?: string}} Hour
 * @typedef {{sector: string, hour: number, a: Hour, b: Hour}} Load mirrors compare.Load
 */

/** Orange for a rise and blue for a fall, both light enough for dark text. @param {number} change @param {number} largest */
const tint = (change, largest) => (change > 0 ? warmth(change / largest) : shade((-0.5 * change) / largest));

/** @param {Load[]} loads */
const changeOf = (loads) => sum(loads.map((l) => l.b.entries - l.a.entries));

/**
 * Shows how each sector's entries change, as a table and a map, the largest change first.
 * @param {Load[]} loads @param {import("#map/basemap.js").Basemap} basemap @param {import("#day/types.js").Area[]} shapes
 */
export function showLoads(loads, basemap, shapes) {
  /** @type {Map<string, Load[]>} */
  const bySector = new Map();
  for (const load of loads) bySector.set(load.sector, [...(bySector.get(load.sector) ?? []), load]);
  const stir = (/** @type {Load[]} */ own) => sum(own.map((l) => Math.abs(changeOf([l]))));
  const overloads = (/** @type {Load[]} */ own) => own.filter((l) => l.b.overload).length;
  const sectors = [...bySector].sort(([, a], [, b]) => Math.abs(changeOf(b)) - Math.abs(changeOf(a)) || stir(b) - stir(a) || overloads(b) - overloads(a));
  const changed = loads.filter((l) => changeOf([l]) !== 0 || l.a.overload || l.b.overload);
  if (changed.length === 0) {
    byId("load-table").append(el("p", { className: "empty" }, "Every sector has the same entries in every hour."));
    byId("load-map").hidden = true;
    return;
  }
  const hours = everyHour(changed.map((l) => l.hour * HOUR));
  const largest = most(changed.map((l) => Math.abs(changeOf([l]))));
  showHeat(byId("load-table"), {
    facts: ["A", "Change"], hours, first: 18, rankedBy: "the size of the day's change, then by overloads in B",
    rows: sectors.map(([code, own]) => ({
      name: code, facts: [fixed(sum(own.map((l) => l.a.entries))), signed(changeOf(own))],
      cell(hour) {
        const l = own.find((load) => load.hour * HOUR === hour);
        if (!l || !changed.includes(l)) return undefined;
        const change = changeOf([l]);
        const told = (/** @type {Hour} */ h, /** @type {string} */ run) => `${h.entries} in ${run}${h.overload ? ` (overload of ${h.overload})` : ""}`;
        return {
          text: signed(change) + (l.a.overload && !l.b.overload ? "✓" : ""), fill: change === 0 ? "white" : tint(change, largest), over: Boolean(l.b.overload),
          title: `${code} from ${minute(hour)}: ${told(l.a, "A")}, ${told(l.b, "B")}`,
        };
      },
    })),
  });

  const drawn = shapes.filter((area) => bySector.has(area.code));
  byId("load-map").hidden = drawn.length === 0 || largest === 0;
  if (byId("load-map").hidden) return;
  const areas = new Map(drawn.map((area) => [area.code, [area]]));
  const when = el("select", { id: "load-hour", ariaLabel: "Hour of the map" },
    el("option", { value: "" }, "Whole day"), ...hours.map((hour) => el("option", { value: String(hour) }, `From ${minute(hour)}`)));
  const show = addSectorMap(byId("load-map"), basemap, drawn, when);
  const update = () => {
    const changes = sectors.map(([code, own]) => ({ code, change: changeOf(own.filter((l) => !when.value || l.hour * HOUR === Number(when.value))) }))
      .filter(({ change }) => change !== 0).sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
    const peak = Math.abs(changes[0]?.change);
    show(changes.map(({ code, change }) =>
      ({ code, text: signed(change), fill: tint(change, peak), minor: Math.abs(change) < peak / 20, areas: areas.get(code) ?? [] })));
  };
  address.bind(when, "load-hour", update);
}
