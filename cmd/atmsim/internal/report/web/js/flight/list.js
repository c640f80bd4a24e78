import { routeOf } from "#day/words.js";
import { byId, el } from "#lib/dom.js";
import { fixed, minute, signed } from "#lib/format.js";
import { sum } from "#lib/numbers.js";
import { Table } from "#lib/table.js";
import { visit } from "#replay/address.js";

/** @import { Day, Flight } from "#day/types.js" */

/** What a closure or a direct route adds to a flight. @param {Flight} flight @param {"added" | "fuel"} cost */
const byRerouting = (flight, cost) => sum(flight.reroutes.map((r) => r[cost]));

/** @param {Flight} flight */
const extraFuel = (flight) => byRerouting(flight, "fuel") + (flight.move?.fuel ?? 0) + (flight.addedFuel ?? 0);

/** @param {Flight} flight */
const standInMark = ({ standIn }) => (standIn ? [" ", el("span", { className: "status odd", title: `Flown as the ${standIn}` }, "Stand-in")] : []);

/** Fills the table of flights, those that pay most first. @param {Day} day */
export function listFlights(day) {
  /** @param {string} title @param {(flight: Flight) => number | undefined} value @param {(value: number) => string} format */
  const column = (title, value, format) => (day.flights.some(value) ? [{
    title, number: true, key: (/** @type {Flight} */ f) => value(f) ?? 0, cell: (/** @type {Flight} */ f) => (value(f) ? format(value(f) ?? 0) : ""),
  }] : []);
  /** @type {[string, (flight: Flight) => number][]} */
  const costs = [["ATFM delay", (f) => f.atfm?.minutes ?? 0], ["fuel added", extraFuel], ["distance added", (f) => byRerouting(f, "added") + f.added]];
  const paid = costs.filter(([, of]) => day.flights.some(of));
  /** @type {Table<Flight>} */
  const table = new Table(byId("flight-table"), {
    columns: [
      { title: "Flight", key: (f) => f.name, cell: (f) => f.name },
      { title: "Route", key: routeOf, cell: (f) => el("span", {}, routeOf(f), ...standInMark(f)) },
      { title: "Start", number: true, key: (f) => f.flown.start, cell: (f) => minute(f.flown.start) },
      ...column("Fuel burnt (kg)", (f) => f.fuel, fixed),
      ...column("Distance added by rerouting (NM)", (f) => byRerouting(f, "added"), (nm) => signed(nm, 1)),
      ...column("Fuel added by rerouting (kg)", (f) => byRerouting(f, "fuel"), signed),
      ...column("Fuel added by a cap or reroute (kg)", (f) => f.move?.fuel, signed),
      ...column("ATFM delay (min)", (f) => f.atfm?.minutes, fixed),
      ...column("Instructions", (f) => f.manoeuvres.length, fixed),
      ...column("Distance added by instructions (NM)", (f) => f.added, (nm) => signed(nm, 2)),
      ...column("Flight time added by instructions (s)", (f) => f.time, signed),
      ...column("Fuel added by instructions (kg)", (f) => f.addedFuel, (kg) => signed(kg, 1)),
    ],
    pageSize: 10, noun: "flight", empty: "No flight matches.", pick: (flight) => visit({ flight }),
    rankedBy: paid.map(([name]) => name).join(", then ") || "their start",
    search: { field: byId("cost-search", HTMLInputElement), text: (f) => [f.name, f.id, routeOf(f), f.standIn && "stand-in", f.move && { level: "capped", route: "rerouted" }[f.move.kind], ...f.manoeuvres.map((m) => m.kind)].join(" ") },
  });
  table.show(day.flights.toSorted((a, b) => paid.reduce((order, [, of]) => order || of(b) - of(a), 0) || a.flown.start - b.flown.start));
}
