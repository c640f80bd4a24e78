import { byId, el } from "#lib/dom.js";
import { amount, fixed, HOUR, minute, signed } from "#lib/format.js";
import { showHeat } from "#lib/heat.js";
import { everyHour, most, sum } from "#lib/numbers.js";
import { shade, warmth } from "#lib/palette.js";
import { addSectorMap } from "#map/sectormap.js";

/** @typedef {{sector: string, hour: number, a: number, b: number, capacityB?: number}} Load mirrors compare.Load */

/** Orange for a rise and blue for a fall, both light enough for dark text. @param {number} change @param {number} largest */
const tint = (change, largest) => (change > 0 ? warmth(change / largest) : shade((-0.5 * change) / largest));

/** @param {Load[]} loads */
const changeOf = (loads) => sum(loads.map((l) => l.b - l.a));

/**
 * Shows how each sector's entries change, as a table and a map, the largest change first.
 * @param {Load[]} loads @param {import("#map/basemap.js").Basemap} basemap @param {import("#day/types.js").Area[]} shapes
 */
export function showLoads(loads, basemap, shapes) {
  /** @type {Map<string, Load[]>} */
  const bySector = new Map();
  for (const load of loads) bySector.set(load.sector, [...(bySector.get(load.sector) ?? []), load]);
  const stir = (/** @type {Load[]} */ own) => sum(own.map((l) => Math.abs(l.b - l.a)));
  const sectors = [...bySector].sort(([, a], [, b]) => Math.abs(changeOf(b)) - Math.abs(changeOf(a)) || stir(b) - stir(a));
  const changed = loads.filter((l) => l.a !== l.b);
  if (changed.length === 0) {
    byId("load-table").append(el("p", { className: "empty" }, "Every sector has the same entries in every hour."));
    byId("load-map").hidden = true;
    return;
  }
  const hours = everyHour(changed.map((l) => l.hour * HOUR));
  const largest = most(changed.map((l) => Math.abs(l.b - l.a)));
  showHeat(byId("load-table"), {
    facts: ["A", "Change"], hours, first: 18,
    rows: sectors.map(([code, own]) => ({
      name: code, facts: [fixed(sum(own.map((l) => l.a))), signed(changeOf(own))],
      cell(hour) {
        const l = own.find((load) => load.hour * HOUR === hour);
        return !l || l.a === l.b ? undefined : {
          text: signed(l.b - l.a), fill: tint(l.b - l.a, largest), over: l.b > (l.capacityB ?? Infinity),
          title: `${code} from ${minute(hour)}: ${l.a} in A, ${l.b}${l.capacityB ? ` of ${amount(l.capacityB)}` : ""} in B`,
        };
      },
    })),
  });

  const drawn = shapes.filter((area) => bySector.has(area.code));
  if (drawn.length === 0) return;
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
  when.onchange = update;
  update();
}
