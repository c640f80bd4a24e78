import { cornersOf } from "#day/region.js";
import { fromLonLat } from "#day/sphere.js";
import { circle, fill } from "#lib/canvas.js";
import { byId, el } from "#lib/dom.js";
import { amount, fixed, HOUR, level, plural } from "#lib/format.js";
import { showHeat } from "#lib/heat.js";
import { colour, font, warmth } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { Basemap } from "#map/basemap.js";
import { addSectorMap } from "#map/sectormap.js";
import { addStillMap } from "#map/still.js";

/**
 * @import { Area, LonLat } from "#day/types.js"
 * @typedef {{code: string, members?: string[], days: number, byHour: number[], entries: number, capacity: number}} Sector
 * @typedef {{pos: LonLat, conflicts: number, days: number, low: number, high: number}} Crossing
 * @typedef {{days: number, judged: number, sectors: Sector[], crossings: Crossing[]}} Spots mirrors hotspots.Spots
 */

/** Shows the sectors and the crossing points that recur. @param {{spots: Spots, region: Area[], shapes: Area[]}} data */
export async function showSpots({ spots, region, shapes }) {
  if (spots.sectors.length + spots.crossings.length === 0) return;
  const basemap = await Basemap.load({ region, shapes: [] });
  if (spots.sectors.length > 0) showSectors(spots, basemap, shapes);
  if (spots.crossings.length > 0) showCrossings(spots, basemap, region);
}

/** @param {Spots} spots @param {Basemap} basemap @param {Area[]} shapes */
function showSectors({ sectors, judged }, basemap, shapes) {
  const busy = Array.from({ length: 24 }, (_, hour) => hour).filter((hour) => sectors.some((s) => s.byHour[hour] > 0));
  showHeat(byId("spot-table"), {
    facts: ["Days", "Worst"], first: 15,
    hours: Array.from({ length: busy[busy.length - 1] - busy[0] + 1 }, (_, i) => (busy[0] + i) * HOUR),
    rows: sectors.map((s) => ({
      name: s.code, facts: [fixed(s.days), `${fixed(s.entries)} of ${amount(s.capacity)}`],
      cell(hour) {
        const days = s.byHour[hour / HOUR];
        return days > 0 ? { text: fixed(days), fill: warmth(days / judged), title: `${s.code}: ${days} of ${plural(judged, "day")}` } : undefined;
      },
    })),
  });
  if (shapes.length === 0) return;
  addSectorMap(byId("spot-map"), basemap, shapes, el("span", { className: "quiet" }, "Days with an overload"))(sectors.map((s) => ({
    code: s.code, text: plural(s.days, "day"), fill: warmth(s.days / judged), areas: shapes.filter((area) => (s.members ?? [s.code]).includes(area.code)),
  })));
}

/** @param {LonLat} pos */
const placeOf = ([lon, lat]) => `${fixed(Math.abs(lat), 2)}°${lat < 0 ? "S" : "N"} ${fixed(Math.abs(lon), 2)}°${lon < 0 ? "W" : "E"}`;

/** @param {Spots} spots @param {Basemap} basemap @param {Area[]} region */
function showCrossings({ crossings, days }, basemap, region) {
  const rank = (/** @type {Crossing} */ c) => crossings.indexOf(c) + 1;
  /** @type {Table<Crossing>} */
  const table = new Table(byId("crossing-table"), {
    columns: [
      { title: "On the map", key: rank, cell: (c) => String(rank(c)) },
      { title: "Place", key: (c) => c.pos[1], cell: (c) => placeOf(c.pos) },
      { title: "Most lie at", key: (c) => c.low, cell: (c) => [...new Set([c.low, c.high].map((alt) => `FL${level(Math.round(alt / 1000) * 1000)}`))].join("–") },
      { title: "Conflicts", number: true, key: (c) => c.conflicts, cell: (c) => fixed(c.conflicts) },
      { title: "A day", number: true, key: (c) => c.conflicts, cell: (c) => amount(c.conflicts / days) },
      { title: "Days with one", number: true, key: (c) => c.days, cell: (c) => `${fixed(c.days)} of ${fixed(days)}` },
    ],
    pageSize: 25, noun: "point", empty: "",
  });
  table.show(crossings);
  // With no region, the map reaches a degree beyond the points.
  const around = crossings.flatMap(({ pos: [lon, lat] }) => [[lon - 1, lat - 1], [lon + 1, lat + 1]]);
  addStillMap(byId("crossing-map"), basemap, [...cornersOf(region), ...around].map(fromLonLat), (pen, view) => {
    for (const c of crossings.toReversed()) {
      const [x, y] = [view.x(fromLonLat(c.pos)), view.y(fromLonLat(c.pos))];
      fill(pen, "white", () => circle(pen, x, y, 9));
      fill(pen, colour.blue, () => circle(pen, x, y, 8));
      Object.assign(pen, { font: font(10, 700), textAlign: "center", fillStyle: "white" }).fillText(String(rank(c)), x, y + 3.5);
    }
  });
}
