// What lies behind one count of a sector: the flights, or the conflicts, that the measure counted.
import { liesIn, namesOf } from "#conflict/list.js";
import { inRegion } from "#day/region.js";
import { toLonLat } from "#day/sphere.js";
import { routeOf } from "#day/words.js";
import { addFigure, el } from "#lib/dom.js";
import { fixed, hours, minute, MINUTE, plural, second } from "#lib/format.js";
import { Table } from "#lib/table.js";
import { visit } from "#replay/address.js";

/**
 * @import { Count, Day, Flight, Measure, Sector, Selection, Span, Version } from "#day/types.js"
 * @typedef {Span & {flight: Flight}} Stay
 * @typedef {{name: string, about: string, time: number, figure: string, selection: Selection}} Item
 * @typedef {{title: string, note: string, heads: string[], rankedBy: string, items: Item[]}} Listing
 */

// Where the run kept no list of entries, its flights are looked at this often.
const SAMPLE = 10; // seconds
const SAMPLED = `A stay of under ${SAMPLE} s may be missing`;

/** @param {HTMLElement} panels @param {Day} day @param {Sector} sector @param {Measure} measure @param {Count} count */
export function listCounted(panels, day, sector, measure, { start, value }) {
  const span = { start, end: start + measure.span };
  const { title, note, heads, rankedBy, items } = listingOf(day, sector, measure, span, value);
  const box = el("div", { className: "listing", id: "sector-flights" });
  addFigure(panels, title, `${hours(span.start, span.end)}, ${note}`, box);
  /** @type {Table<Item>} */
  const table = new Table(box, {
    columns: [
      { title: heads[0], key: (item) => item.name, cell: (item) => item.name },
      { title: heads[1], key: (item) => item.about, cell: (item) => item.about },
      { title: heads[2], key: (item) => item.figure, cell: (item) => item.figure, number: true },
    ],
    pageSize: 200, noun: "row", empty: "None in this period.", rankedBy,
    pick: ({ selection, time }) => visit({ ...selection, sector }, selection.conflict ? undefined : time),
  });
  table.show(items);
}

/** @param {Day} day @param {Sector} sector @param {Measure} measure @param {Span} span @param {number} value @returns {Listing} */
function listingOf(day, sector, { key, step }, span, value) {
  const within = (/** @type {number} */ time) => span.start <= time && time < span.end;
  const planned = day.delays.length > 0 ? "as planned after regulation" : "as planned";
  const takenOver = sector.takeovers?.includes(span.start) ? ", with those inside as it opens" : "";
  /** @param {Stay} stay @param {number} earlier seconds */
  const counts = ({ start, end }, earlier) => within(start - earlier) || (takenOver !== "" && start - earlier < span.start && span.start <= end - earlier);
  switch (key) {
    case "entries":
      return ofStays(entriesOf(day, sector).filter((s) => counts(s, 0)), "enter", planned + takenOver);
    case "demand": {
      // Regulation may have led a flight here, but the user's own restrictions came before it.
      const restricted = new Set(day.moves.filter((m) => day.restrictions[m.restriction - 1]?.given).map((m) => day.flights[m.flight]));
      const stays = entriesOf(day, sector);
      // The entries lack a flight that waited until this position had closed.
      const listed = new Set(stays.map((s) => s.flight));
      for (const flight of day.flights.filter((f) => f.atfm && !listed.has(f))) {
        stays.push(...staysOf([flight], sector, "planned", { start: span.start + waitOf(flight), end: span.end + waitOf(flight) }).slice(0, 1));
      }
      const asked = stays.filter((s) => (!s.flight.move || restricted.has(s.flight)) && counts(s, waitOf(s.flight)));
      const gone = value > asked.length ? `. Not listed: ${fixed(value - asked.length)} that it moved, or that only clip the sector` : "";
      return ofStays(asked, "ask to enter", `with the times that regulation then gave them${takenOver}${gone}`);
    }
    case "delay": {
      const waits = day.delays.filter((d) => d.sector === sector.code && within(d.asked)).sort((a, b) => b.minutes - a.minutes);
      return {
        title: `${plural(waits.length, "flight")} waited`, note: "by when they asked to enter", heads: ["Flight", "Route", "Delay (min)"], rankedBy: "delay",
        items: waits.map((d) => itemOf(day.flights[d.flight], d.asked + MINUTE * d.minutes, fixed(d.minutes))),
      };
    }
    case "losses": {
      const losses = day.conflicts.filter((c) => within(c.closest) && liesIn(c, sector)).sort((a, b) => a.closest - b.closest);
      return {
        title: `${fixed(losses.length)} ${losses.length === 1 ? "loss" : "losses"} of separation`, note: "as planned", heads: ["Flights", "Outcome", "Time"], rankedBy: "time",
        items: losses.map((c) => ({ name: namesOf(c), about: (c.flownAs ?? c).outcome, time: c.closest, figure: minute(c.closest), selection: { conflict: c } })),
      };
    }
    case "radio":
    case "wait": {
      const spoken = day.clearances.filter((c) => c.position === sector.code && within(c.spoken));
      return {
        title: plural(spoken.length, "clearance"), note: "besides check-ins and hand-offs", heads: ["Time", "Clearance", "Wait (s)"], rankedBy: "time",
        items: spoken.map((c) => ({ ...itemOf(day.flights[c.flight], c.spoken, fixed(c.wait ?? 0)), name: second(c.spoken), about: c.text })),
      };
    }
    case "flown":
      return ofStays(staysOf(day.flights, sector, "flown", span).filter((s) => s.start >= span.start), "enter", `as flown. ${SAMPLED}`);
    default: {
      const version = key === "complexity" || (key === "occupancy" && step < 60 * MINUTE) ? "planned" : "flown";
      return ofStays(staysOf(day.flights, sector, version, span), "are inside", `at some time, ${version === "flown" ? "as flown" : planned}. ${SAMPLED}`);
    }
  }
}

/** @param {Flight} flight */
const waitOf = ({ atfm }) => MINUTE * (atfm?.minutes ?? 0);

/** @param {Flight} flight @param {number} time @param {string} figure @returns {Item} */
const itemOf = (flight, time, figure) => ({ name: flight.name, about: routeOf(flight), time, figure, selection: { flight } });

/** @param {Stay[]} stays @param {string} verb in the plural @param {string} note @returns {Listing} */
function ofStays(stays, verb, note) {
  const singular = verb.replace(/^\w+/, (word) => (word === "are" ? "is" : `${word}s`));
  return {
    title: `${plural(stays.length, "flight")} ${stays.length === 1 ? singular : verb}`, note, heads: ["Flight", "Route", "Inside"], rankedBy: "time",
    items: stays.sort((a, b) => a.start - b.start).map((s) => itemOf(s.flight, s.start, hours(s.start, s.end))),
  };
}

/** The entries that the run counted. @param {Day} day @param {Sector} sector @returns {Stay[]} */
function entriesOf(day, { entries }) {
  const stays = [];
  for (let i = 0, start = 0; i < entries.length; i += 3) {
    start += entries[i + 1];
    stays.push({ flight: day.flights[entries[i]], start, end: start + entries[i + 2] });
  }
  return stays;
}

/** Follows the flights through a sector. A stay that began earlier starts just before the span. @param {Flight[]} flights @param {Sector} sector @param {Version} version @param {Span} span */
function staysOf(flights, { areas }, version, span) {
  /** @type {Stay[]} */
  const stays = [];
  for (const flight of areas.length > 0 ? flights : []) {
    const track = flight[version];
    /** @type {Stay | undefined} */
    let stay;
    for (let time = Math.max(span.start - 1e-3, track.start); time < Math.min(span.end, track.end); time += SAMPLE) {
      const { pos, alt } = track.at(time);
      if (!inRegion(areas, toLonLat(pos), alt)) stay = undefined;
      else if (stay) stay.end = time;
      else stays.push((stay = { flight, start: time, end: time }));
    }
  }
  return stays;
}
