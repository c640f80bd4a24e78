import { geometryOf, outcomeOf, routeOf } from "#day/words.js";
import { byId, el } from "#lib/dom.js";
import { distance, level, minute } from "#lib/format.js";
import { Table } from "#lib/table.js";

/** @import { Conflict, Day } from "#day/types.js" */

/** @param {Conflict} conflict */
export const namesOf = ({ pair }) => `${pair[0].name} · ${pair[1].name}`;

/** @param {Conflict} conflict */
export const statusOf = (conflict) => el("span", { className: conflict.cause ? "status bad" : conflict.close ? "status odd" : "status" }, outcomeOf(conflict));

/** @param {Conflict} conflict */
const gapMark = ({ inGap }) => (inGap ? [el("span", { className: "status odd", title: "In a coverage gap, where a path is inferred" }, "Gap"), " "] : []);

/** Fills the table of conflicts, residual ones first. @param {Day} day @param {(conflict: Conflict) => void} pick */
export function listConflicts(day, pick) {
  /** @type {Table<Conflict>} */
  const table = new Table(byId("conflict-table"), {
    columns: [
      { title: "Outcome", key: outcomeOf, cell: statusOf },
      { title: "Flights", key: namesOf, cell: (c) => el("span", {}, ...gapMark(c), namesOf(c)) },
      { title: "Time", key: (c) => c.closest, cell: (c) => minute(c.closest), number: true },
      { title: "NM apart", key: (c) => c.distance, cell: (c) => distance(c.distance), number: true },
      { title: "FL", key: (c) => c.alt, cell: (c) => level(c.alt), number: true },
    ],
    pageSize: 25,
    noun: "row",
    empty: day.outcomes.length > 0 ? "No conflict matches." : "This day has no conflict.",
    pick,
  });
  /** @type {string[] | undefined} */
  let texts;
  const field = byId("conflict-search", HTMLInputElement);
  field.oninput = () => {
    const known = (texts ??= day.outcomes.map(searchText));
    const words = field.value.toLowerCase().split(/\s+/);
    table.show(day.outcomes.filter((_, i) => words.every((word) => known[i].includes(word))));
  };
  table.show(day.outcomes);
  return table;
}

/** @param {Conflict} c */
function searchText(c) {
  const flights = c.pair.flatMap((flight) => [flight.name, flight.id, routeOf(flight)]);
  return [...flights, outcomeOf(c), c.cause, c.inGap && "coverage gap", geometryOf(c), minute(c.closest), `FL${level(c.alt)}`].join(" ").toLowerCase();
}
