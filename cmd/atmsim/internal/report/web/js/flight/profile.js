import { addChart } from "#charts/chart.js";
import { band, rule } from "#charts/marks.js";
import { fixed, second } from "#lib/format.js";
import { least, most } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";

/**
 * @import { Track } from "#day/track.js"
 * @import { Flight, Kind } from "#day/types.js"
 * @typedef {{from: number, to: number}} Span
 */

const SAMPLES = 600;

/** Charts flight levels, with each level change marked. @param {HTMLElement} panels @param {Flight[]} flights @param {Span} span */
export function chartLevels(panels, flights, span) {
  addProfile(panels, flights, span, { title: "Vertical profile", axis: "Flight level", kind: "level", room: 15, of: (track, time) => track.at(time).alt / 100 });
}

/** Charts ground speeds, with each speed change marked. @param {HTMLElement} panels @param {Flight[]} flights @param {Span} span */
export function chartSpeeds(panels, flights, span) {
  addProfile(panels, flights, span, { title: "Speed", axis: "Ground speed (kt)", kind: "speed", room: 15, of: (track, time) => track.speed(track.at(time).leg) });
}

/**
 * The plan is read where it has gone as far as the flight, so that a late flight is not taken for one that left its plan.
 * @param {HTMLElement} panels @param {Flight[]} flights @param {Span} span
 * @param {{title: string, axis: string, kind: Kind, room: number, of: (track: Track, time: number) => number}} what
 */
function addProfile(panels, flights, { from, to }, { title, axis, kind, room, of }) {
  const times = Array.from({ length: SAMPLES + 1 }, (_, i) => from + ((to - from) * i) / SAMPLES);
  const hues = [colour.blue, colour.orange];
  const series = flights.flatMap(({ name, planned, flown }, i) => {
    const values = (/** @type {(time: number) => number} */ at) => times.map((time) => (time < flown.start || time > flown.end ? null : at(time)));
    return [
      { label: flights.length > 1 ? name : "Flown", colour: hues[i], values: values((time) => of(flown, time)) },
      { label: "Planned", colour: colour.ink, dash: [4, 3], width: 1.2, unlisted: i < flights.length - 1, values: values((time) => of(planned, planned.abreast(flown, time))) },
    ];
  });
  const known = series.flatMap((s) => s.values).filter((value) => value !== null);
  const given = flights.flatMap((flight, i) =>
    flight.manoeuvres.filter((m) => m.kind === kind && m.start < to && m.end > from).map((m) => ({ ...m, hue: hues[i] })));
  addChart(panels, {
    title, note: given.length > 0 ? `Shaded during ${given.length > 1 ? `${fixed(given.length)} ${kind} changes` : `the ${kind} change`}` : `No ${kind} change`, height: 166,
    x: { label: "Time (UTC)", values: times, time: true, format: second },
    y: { label: axis, least: Math.max(0, least(known) - room), most: most(known) + room + 0.15 * (most(known) - least(known)) },
    series,
    marks: given.flatMap((m, row) => [band("x", m.start, m.end, m.hue), rule("x", Math.max(from, m.start), m.text ?? "", colour.ink, row)]),
  }).dataset.profile = kind;
}
