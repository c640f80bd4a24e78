import { routeOf } from "#day/words.js";
import { byId, el } from "#lib/dom.js";
import { fixed, minute, signed } from "#lib/format.js";
import { sum } from "#lib/numbers.js";
import { Table } from "#lib/table.js";

/** @import { Day, Flight } from "#day/types.js" */

/** What a closure or a direct route adds to a flight. @param {Flight} flight @param {"added" | "fuel"} cost */
const byRerouting = (flight, cost) => sum(flight.reroutes.map((r) => r[cost]));

/** @param {Flight} flight */
const extraFuel = (flight) => byRerouting(flight, "fuel") + (flight.addedFuel ?? 0);

/** @param {Flight} flight */
const standInMark = ({ standIn }) => (standIn ? [" ", el("span", { className: "status odd", title: `Flown as the ${standIn}` }, "Stand-in")] : []);

/** Fills the table of flights, those that pay most first. @param {Day} day @param {(flight: Flight) => void} pick */
export function listFlights(day, pick) {
  /** @param {string} title @param {(flight: Flight) => number | undefined} value @param {(value: number) => string} format */
  const column = (title, value, format) => (day.flights.some(value) ? [{
    title, number: true, key: (/** @type {Flight} */ f) => value(f) ?? 0, cell: (/** @type {Flight} */ f) => (value(f) ? format(value(f) ?? 0) : ""),
  }] : []);
  /** @type {Table<Flight>} */
  const table = new Table(byId("flight-table"), {
    columns: [
      { title: "Flight", key: (f) => f.name, cell: (f) => f.name },
      { title: "Route", key: routeOf, cell: (f) => el("span", {}, routeOf(f), ...standInMark(f)) },
      { title: "Start", number: true, key: (f) => f.flown.start, cell: (f) => minute(f.flown.start) },
      ...column("Fuel burnt (kg)", (f) => f.fuel, fixed),
      ...column("Distance added by rerouting (NM)", (f) => byRerouting(f, "added"), (nm) => signed(nm, 1)),
      ...column("Fuel added by rerouting (kg)", (f) => byRerouting(f, "fuel"), signed),
      ...column("ATFM delay (min)", (f) => f.atfm?.minutes, fixed),
      ...column("Instructions", (f) => f.manoeuvres.length, fixed),
      ...column("Distance added by instructions (NM)", (f) => f.added, (nm) => signed(nm, 2)),
      ...column("Flight time added by instructions (s)", (f) => f.time, signed),
      ...column("Fuel added by instructions (kg)", (f) => f.addedFuel, (kg) => signed(kg, 1)),
    ],
    pageSize: 10, noun: "flight", empty: "No flight matches.", pick,
  });
  const ranked = day.flights.toSorted((a, b) =>
    (b.atfm?.minutes ?? 0) - (a.atfm?.minutes ?? 0) || extraFuel(b) - extraFuel(a) || b.added - a.added);
  const field = byId("cost-search", HTMLInputElement);
  field.oninput = () => {
    const words = field.value.toLowerCase().split(/\s+/);
    table.show(ranked.filter((f) => {
      const text = [f.name, f.id, routeOf(f), f.standIn && "stand-in", ...f.manoeuvres.map((m) => m.kind)].join(" ").toLowerCase();
      return words.every((word) => text.includes(word));
    }));
  };
  table.show(ranked);
}
