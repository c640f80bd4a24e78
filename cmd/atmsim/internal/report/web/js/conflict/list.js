import { inRegion } from "#day/region.js";
import { apart, fromLonLat } from "#day/sphere.js";
import { geometryOf, routeOf } from "#day/words.js";
import { byId, el } from "#lib/dom.js";
import { distance, level, minute, share } from "#lib/format.js";
import { Table } from "#lib/table.js";
import { visit } from "#replay/address.js";

/** @import { Conflict, Day, Sector } from "#day/types.js" */

// A search for a place finds the conflicts within this distance of it.
const NEAR = 30; // NM

/** @param {Conflict} conflict */
export const namesOf = ({ pair }) => `${pair[0].name} · ${pair[1].name}`;

/** @param {Conflict} conflict */
export const statusOf = ({ outcome, tone }) => el("span", { className: `status ${tone ?? ""}` }, outcome);

/** @param {Conflict} c */
const doubtsOf = (c) => [...(c.uncertain ? ["uncertain"] : []), ...(c.inGap ? ["in a gap"] : [])];

/** Beside "Resolved", a bare figure would read as what was flown. @param {Conflict} c @param {string} figure */
const closeness = (c, figure) => el("span", {}, figure, el("small", {}, c.version === "planned" ? "in the plan" : ""));

/** Fills the table of conflicts. @param {Day} day */
export function listConflicts(day) {
  const byShare = day.outcomes.some((c) => c.kept !== undefined);
  const groups = new Set(day.outcomes.map((c) => c.key[0])).size;
  /** @type {Table<Conflict>} */
  const table = new Table(byId("conflict-table"), {
    columns: [
      { title: "Outcome", key: (c) => c.outcome, cell: statusOf },
      { title: "Flights", key: namesOf, cell: (c) => el("span", { title: namesOf(c) }, namesOf(c),
        el("small", {}, ...doubtsOf(c).flatMap((doubt) => [el("mark", {}, doubt), " "]), `FL${level(c.alt)} ${c.sector ?? ""}`)) },
      { title: "Time", key: (c) => c.closest, cell: (c) => minute(c.closest), number: true },
      byShare
        ? { title: "Minima kept", key: (c) => c.kept ?? 0, cell: (c) => closeness(c, share(c.kept ?? 0)), number: true }
        : { title: "NM apart", key: (c) => c.distance, cell: (c) => closeness(c, distance(c.distance)), number: true },
    ],
    pageSize: 25,
    noun: "row",
    empty: day.outcomes.length > 0 ? "No conflict matches." : "This day has no conflict.",
    rankedBy: `${groups > 1 ? "those flown first, then " : ""}${day.outcomes.some((c) => c.uncertain) ? "the certain, then " : ""}the closest`,
    pick: (conflict) => visit({ conflict }),
    search: { field: byId("conflict-search", HTMLInputElement), text: searchText, filter: (query) => filterOf(day, query) },
  });
  table.show(day.outcomes);
  return table;
}

/** @param {Conflict} c */
function searchText(c) {
  const flights = c.pair.flatMap((flight) => [flight.name, flight.id, routeOf(flight)]);
  return [...flights, c.outcome, c.story, ...doubtsOf(c), c.sector, geometryOf(c), minute(c.closest), `FL${level(c.alt)}`].join(" ");
}

/**
 * Understands a sector or group, "certain", two flows joined by "meets", and a place such as "45.5N 1.2W" or "45.5, -1.2".
 * @param {Day} day @param {string} query in lower case @returns {((c: Conflict) => boolean) | undefined}
 */
function filterOf(day, query) {
  const sector = day.sectors.find(({ code }) => code.toLowerCase() === query);
  if (sector) return (c) => liesIn(c, sector);
  if (query === "certain") return (c) => !c.uncertain;
  const flows = query.split(" meets ").sort();
  if (flows.length === 2) return (c) => String(c.flows?.map((flow) => flow.toLowerCase()).sort()) === String(flows);
  const [, lat, south, lon, west] = /^(-?[\d.]+)°?(?:(s),? *|n,? *|, *)(-?[\d.]+)°?(?:(w)|e)?$/.exec(query) ?? [];
  if (!lat) return undefined;
  const place = fromLonLat([west ? -lon : +lon, south ? -lat : +lat]);
  return (c) => apart(fromLonLat(c.pos), place) <= NEAR;
}

/** Whether a conflict's closest point lies in a sector or group. @param {Conflict} c @param {Sector} sector */
export const liesIn = (c, { code, members = [code], areas }) => (c.kept === undefined ? inRegion(areas, c.pos, c.alt) : members.includes(c.sector ?? ""));
