import { fixed, second, signed } from "#lib/format.js";

/** @import { Conflict, Flight, Manoeuvre } from "#day/types.js" */

/** @param {Conflict} conflict */
export const geometryOf = ({ geometry }) => (geometry === "head_on" ? "head-on" : geometry.replaceAll("_", " "));

/** @param {Flight} flight */
export function routeOf({ origin, destination, type }) {
  const route = origin || destination ? `${origin || "?"} → ${destination || "?"}` : "";
  return [route, type].filter(Boolean).join(", ");
}

/** @param {Flight} flight @param {Manoeuvre} m */
export function describeManoeuvre(flight, m) {
  const turn = `bends up to ${fixed(m.offset, 2)} NM to the ${m.left ? "left" : "right"}`;
  const what = m.kind === "turn" ? turn : `is told “${m.text}”, a ${m.kind} change,`;
  const cost = [m.kind === "turn" && `${signed(m.extra, 2)} NM`, `${signed(m.delay, 1)} s`].filter(Boolean).join(", ");
  return `${flight.name} ${what} from ${second(m.start)} to ${second(m.end)}: ${cost}. Decided at ${second(m.decided)} for cluster ${fixed(m.cluster)}` +
    (m.needless ? "; needless in hindsight." : ".");
}
