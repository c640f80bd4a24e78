import { cornersOf } from "#day/region.js";
import { fromLonLat } from "#day/sphere.js";
import { address, reveal } from "#lib/address.js";
import { circle, fill } from "#lib/canvas.js";
import { byId, el } from "#lib/dom.js";
import { amount, fixed, HOUR, hours, level, minute, plural } from "#lib/format.js";
import { showHeat } from "#lib/heat.js";
import { least, most } from "#lib/numbers.js";
import { colour, font, warmth } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { Basemap } from "#map/basemap.js";
import { addSectorMap } from "#map/sectormap.js";
import { addStillMap } from "#map/still.js";

/**
 * These mirror the types of package hotspots.
 * @import { Area, LonLat } from "#day/types.js"
 * @typedef {{day: number, hour: string, measure: string, value: number, limit: number, address: string}} Overload
 * @typedef {{code: string, members?: string[], days: number, hours: Overload[], worst: Overload}} Sector
 * @typedef {{day: number, flights: string[], time: string, alt: number, address: string}} Conflict
 * @typedef {{pos: LonLat, place: string, levels: string, conflicts: Conflict[], days: number}} Crossing
 * @typedef {{days: number, judged: number, sectors: Sector[], crossings: Crossing[]}} Spots
 * @typedef {{day: string, date?: string, link?: string}} Day
 */

/** Shows the sectors and the crossing points that recur. @param {{spots: Spots, region: Area[], shapes: Area[]}} data @param {Day[]} days those that the spots count by */
export async function showSpots({ spots, region, shapes }, days) {
  if (spots.sectors.length + spots.crossings.length === 0) return;
  const basemap = await Basemap.load({ region, shapes: [] });
  if (spots.sectors.length > 0) showSectors(spots, days, basemap, shapes);
  if (spots.crossings.length > 0) showCrossings(spots, days, basemap, region);
}

/** @param {string} time */
const secondsOf = (time) => Date.parse(time) / 1000;

/** @param {Overload} overload */
const clockHour = (overload) => new Date(overload.hour).getUTCHours();

/** @param {Overload} overload */
const loadOf = ({ value, limit }) => `${amount(value)} of ${amount(limit)}`;

/** @param {Sector} sector */
const nameOf = ({ code, worst }) => (["occupancy", "workload"].includes(worst.measure) ? `${code} (${worst.measure})` : code);

/** Picks a hot spot, and brings its days into view. @param {string} id of the card of its days @param {import("#lib/address.js").Changes} changes */
function pick(id, changes) {
  address.go({ [`${id}-list.page`]: undefined, ...changes });
  reveal(byId(id));
}

/**
 * Lists what happened at a hot spot, the latest day first. Each row leads to its place on that day's page.
 * @template {{day: number, address: string}} Row
 * @param {HTMLElement} card @param {string} title @param {Day[]} days @param {Row[]} rows @param {string} noun
 * @param {import("#lib/table.js").Column<Row>[]} columns the first is the link
 */
function listDays(card, title, days, rows, noun, [what, ...others]) {
  const box = el("div", { id: `${card.id}-list`, className: "listing" });
  const lacking = rows.some((row) => !days[row.day].link) ? "A day with no link has no page yet: “atmsim report” builds it from the day's folder." : "";
  card.replaceChildren(el("div", { className: "bar" }, el("h3", {}, title), el("p", { className: "quiet" }, lacking)), box);
  /** @param {Row} row */
  const link = (row) => (days[row.day].link ? el("a", { href: days[row.day].link + row.address }, what.cell(row)) : what.cell(row));
  new Table(box, {
    columns: [
      { title: "Day", key: (row) => days[row.day].day, cell: (row) => days[row.day].day },
      { title: "Date", key: (row) => row.day, cell: (row) => days[row.day].date ?? "" },
      { ...what, cell: link }, ...others,
    ],
    pageSize: 15, noun, empty: "", rankedBy: "date, the latest first",
  }).show(rows.toSorted((a, b) => b.day - a.day));
}

/** @param {Spots} spots @param {Day[]} days @param {Basemap} basemap @param {Area[]} shapes */
function showSectors({ sectors, judged }, days, basemap, shapes) {
  const busy = sectors.flatMap((s) => s.hours.map(clockHour));
  showHeat(byId("spot-table"), {
    facts: ["Days", "Worst"], first: 15, rankedBy: "days with an overload, then by hours",
    hours: Array.from({ length: most(busy) - least(busy) + 1 }, (_, i) => (least(busy) + i) * HOUR),
    rows: sectors.map((s) => ({
      name: nameOf(s), facts: [fixed(s.days), loadOf(s.worst)], pick: () => pick("spot-days", { hour: undefined, spot: nameOf(s) }),
      cell(hour) {
        const count = s.hours.filter((o) => clockHour(o) * HOUR === hour).length;
        return count === 0 ? undefined : {
          text: fixed(count), fill: warmth(count / judged), title: `${nameOf(s)}: ${count} of ${plural(judged, "day")}`,
          pick: () => pick("spot-days", { hour: hour / HOUR, spot: nameOf(s) }),
        };
      },
    })),
  });
  const card = byId("spot-days");
  address.watch(card, ["spot", "hour"], () => {
    const [name, hour] = [address.get("spot"), address.get("hour")];
    const rows = sectors.find((s) => nameOf(s) === name)?.hours.filter((o) => !hour || clockHour(o) === Number(hour)) ?? [];
    card.hidden = rows.length === 0;
    if (name && card.hidden) address.refuse("spot", "no day has an overload there and then");
    if (card.hidden) return;
    listDays(card, `Overloads of ${name}${hour ? ` that start at ${hours(Number(hour) * HOUR, (Number(hour) + 1) * HOUR)}` : ""}`, days, rows, "overload", [
      { title: "From", key: (o) => o.hour.slice(11), cell: (o) => minute(secondsOf(o.hour)) },
      { title: "Load", number: true, key: (o) => o.value / o.limit, cell: loadOf },
    ]);
  });
  if (shapes.length === 0) return;
  const worstOfEach = sectors.filter((s) => sectors.find((other) => other.code === s.code) === s);
  addSectorMap(byId("spot-map"), basemap, shapes, el("span", { className: "quiet" }, "Days with an overload"))(worstOfEach.map((s) => ({
    code: s.code, text: plural(s.days, "day"), fill: warmth(s.days / judged), areas: shapes.filter((area) => (s.members ?? [s.code]).includes(area.code)),
  })));
}

/** @param {Spots} spots @param {Day[]} days @param {Basemap} basemap @param {Area[]} region */
function showCrossings({ crossings, days: read }, days, basemap, region) {
  const rank = (/** @type {Crossing} */ c) => crossings.indexOf(c) + 1;
  /** @type {Table<Crossing>} */
  const table = new Table(byId("crossing-table"), {
    columns: [
      { title: "On the map", key: rank, cell: (c) => String(rank(c)) },
      { title: "Place", key: (c) => c.pos[1], cell: (c) => c.place },
      { title: "Most lie at", key: (c) => c.levels, cell: (c) => c.levels },
      { title: "Conflicts", number: true, key: (c) => c.conflicts.length, cell: (c) => fixed(c.conflicts.length) },
      { title: "A day", number: true, key: (c) => c.conflicts.length, cell: (c) => amount(c.conflicts.length / read) },
      { title: "Days with one", number: true, key: (c) => c.days, cell: (c) => `${fixed(c.days)} of ${fixed(read)}` },
    ],
    pageSize: 25, noun: "point", empty: "", rankedBy: "conflicts", pick: (c) => pick("crossing-days", { crossing: rank(c) }),
  });
  table.show(crossings);
  const card = byId("crossing-days");
  address.watch(card, ["crossing"], () => {
    const picked = crossings.find((c) => String(rank(c)) === address.get("crossing"));
    table.mark(picked);
    card.hidden = !picked;
    if (!picked && address.get("crossing")) address.refuse("crossing", "there is no such point");
    if (!picked) return;
    listDays(card, `Conflicts planned near ${picked.place}`, days, picked.conflicts, "conflict", [
      { title: "Flights", key: (c) => c.flights[0], cell: (c) => c.flights.join(" · ") },
      { title: "Time", number: true, key: (c) => c.time.slice(11), cell: (c) => minute(secondsOf(c.time)) },
      { title: "FL", number: true, key: (c) => c.alt, cell: (c) => level(c.alt) },
    ]);
  });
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
