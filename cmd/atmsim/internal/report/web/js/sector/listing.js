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
 * @import { Day, Flight, Measure, Sector, Selection, Span, Version } from "#day/types.js"
 * @typedef {Span & {flight: Flight}} Stay
 * @typedef {{name: string, about: string, time: number, figure: string, selection: Selection}} Item
 * @typedef {{title: string, note: string, heads: string[], rankedBy: string, items: Item[]}} Listing
 */

// Where the run kept no list of entries, its flights are looked at this often.
const SAMPLE = 10; // seconds
const SAMPLED = `A stay of under ${SAMPLE} s may be missing`;

/** @param {HTMLElement} panels @param {Day} day @param {Sector} sector @param {Measure} measure @param {number} start */
export function listCounted(panels, day, sector, measure, start) {
  const span = { start, end: start + measure.span };
  const { title, note, heads, rankedBy, items } = listingOf(day, sector, measure, span);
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

/** @param {Day} day @param {Sector} sector @param {Measure} measure @param {Span} span @returns {Listing} */
function listingOf(day, sector, { key, step }, span) {
  const within = (/** @type {number} */ time) => span.start <= time && time < span.end;
  const planned = day.delays.length > 0 ? "as planned after regulation" : "as planned";
  switch (key) {
    case "entries":
      return ofStays(entriesOf(day, sector).filter((s) => within(s.start)), "enter", planned);
    case "demand": {
      const asked = entriesOf(day, sector).map((s) => ({ ...s, wait: MINUTE * (s.flight.atfm?.minutes ?? 0) }));
      return ofStays(asked.filter((s) => within(s.start - s.wait)), "ask to enter", "with the times that regulation then gave them");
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
      return ofStays(staysOf(day, sector, "flown", span).filter((s) => s.start >= span.start), "enter", `as flown. ${SAMPLED}`);
    default: {
      const version = key === "complexity" || (key === "occupancy" && step < 60 * MINUTE) ? "planned" : "flown";
      return ofStays(staysOf(day, sector, version, span), "are inside", `at some time, ${version === "flown" ? "as flown" : planned}. ${SAMPLED}`);
    }
  }
}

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

/** Follows the flights through a sector. A stay that began earlier starts just before the span. @param {Day} day @param {Sector} sector @param {Version} version @param {Span} span */
function staysOf(day, { areas }, version, span) {
  /** @type {Stay[]} */
  const stays = [];
  for (const flight of areas.length > 0 ? day.flights : []) {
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
