import { inRegion } from "#day/region.js";
import { apart, toLonLat } from "#day/sphere.js";
import { MINUTE } from "#lib/format.js";
import { clamp } from "#lib/numbers.js";

/**
 * @import { Conflict, Day, Version } from "#day/types.js"
 * @typedef {{time: number, distance: number, height: number, counts: boolean}} Sample
 *   counts: only the distance keeps the pair out of conflict
 * @typedef {ReturnType<typeof encounterOf>} Encounter
 */

const MARGIN = 4 * MINUTE;
const SAMPLES = 1200;

/** Measures how two flights pass each other, as planned and as flown. @param {Day} day @param {Conflict} conflict */
export function encounterOf(day, conflict) {
  // Earlier instructions and the day's errors make the two versions meet at different times.
  const drift = Math.max(...conflict.pair.map(({ planned, flown }) => Math.max(Math.abs(flown.start - planned.start), Math.abs(flown.end - planned.end))));
  const [from, to] = [conflict.start - MARGIN - drift, conflict.end + MARGIN + drift];
  const step = (to - from) / SAMPLES;
  const times = Array.from({ length: SAMPLES + 1 }, (_, i) => from + i * step);
  // Each known loss gets a sample at its worst, however briefly it lasts.
  const known = [...day.conflicts, ...day.residuals].filter((c) => c.a === conflict.a && c.b === conflict.b && c.closest > from && c.closest < to);
  for (const { start, closest, end } of known) times.push((start + end) / 2, closest + 1e-3 * Math.sign(start + end - 2 * closest));
  times.sort((a, b) => a - b);

  /** @param {Version} version */
  function measure(version) {
    const sample = (/** @type {number} */ time) => sampleAt(day, conflict, version, time);
    const samples = times.map(sample);
    // In the version where this loss happens, another of the same pair must not stand in for it.
    const own = version === conflict.version;
    const rough = closestOf(samples.filter((s) => s && (!own || (s.time >= conflict.start && s.time <= conflict.end))));
    const finer = rough ? Array.from({ length: 201 }, (_, i) => sample(rough.time + (i / 100 - 1) * step)) : [];
    const [closest, nearest] = [closestOf(finer), nearestOf(samples)];
    // A pair that was kept apart in height is best seen as it passes.
    const { separation_nm: minimum } = day.settings;
    const passing = !closest || (nearest && nearest.distance < minimum && closest.distance > 1.5 * minimum);
    return { samples, closest, nearest, tightest: passing ? nearest : closest };
  }
  return { times, planned: measure("planned"), flown: measure("flown") };
}

/** When the pair has least to spare. In the version that has this loss, that is during it. @param {Day} day @param {Conflict} conflict @param {Version} version */
export function instantOf(day, conflict, version) {
  const time = encounterOf(day, conflict)[version].tightest?.time ?? conflict.closest;
  if (version !== conflict.version) return time;
  const spans = [conflict, ...conflict.pair.map((flight) => flight[version])];
  return clamp(time, Math.max(...spans.map((span) => span.start)), Math.min(...spans.map((span) => span.end)));
}

/** @param {Day} day @param {Conflict} conflict @param {Version} version @param {number} time @returns {Sample | undefined} */
function sampleAt({ settings, region }, { pair }, version, time) {
  const tracks = pair.map((flight) => flight[version]);
  if (tracks.some((track) => time < track.start || time > track.end)) return undefined;
  const states = tracks.map((track) => track.at(time));
  const height = Math.abs(states[0].alt - states[1].alt);
  const counts = height < settings.vertical_ft - settings.tolerance_ft &&
    states.every(({ alt }) => alt >= settings.floor_ft) &&
    states.some(({ pos, alt }) => inRegion(region, toLonLat(pos), alt));
  return { time, distance: apart(states[0].pos, states[1].pos), height, counts };
}

/** The sample of least distance. @param {(Sample | undefined)[]} samples */
function nearestOf(samples) {
  return samples.reduce((best, sample) => (sample && (!best || sample.distance < best.distance) ? sample : best), undefined);
}

/** The sample of least distance among those that count. @param {(Sample | undefined)[]} samples */
const closestOf = (samples) => nearestOf(samples.filter((sample) => sample?.counts));
