import { address, reveal } from "#lib/address.js";
import { byId } from "#lib/dom.js";
import { amount, exact, fixed } from "#lib/format.js";

/** @import { Count, Measure, Sector } from "#day/types.js" */

/** A count as a share of its limit, or zero if it has none. @param {Count} count */
export const strainOf = ({ value, limit = Infinity }) => value / Math.max(limit, 1e-9);

/** Reads "60 of 40". @param {Count} count @param {Measure} measure */
export function loadOf({ value, limit }, { decimals }) {
  const load = decimals ? fixed(value, decimals) : amount(value);
  return limit === undefined ? load : limit === 0 ? `${load}, closed` : `${load} of ${amount(limit)}`;
}

/** Orders counts by how near their limit they are, or else by value. @param {Count} a @param {Count} b */
export const byStrain = (a, b) =>
  Number(b.over) - Number(a.over) || strainOf(b) - strainOf(a) || b.value - a.value;

/** The count that is furthest over its limit, or else the highest. @param {Count[]} counts @returns {Count | undefined} */
export const worstOf = (counts) => counts.toSorted(byStrain)[0];

/** The code, and the name where it adds to it. @param {Sector} sector */
export function titleOf({ code, name, members }) {
  if (members) return `${code} (${members.join(", ")})`;
  return name && name !== code ? `${code} · ${name}` : code;
}

/** Takes the reader to a sector's card. @param {Sector} sector @param {string} measure its key @param {number} [start] */
export function openSector(sector, measure, start) {
  address.go({ measure, hour: start === undefined ? undefined : exact(start), sector: sector.code });
  reveal(byId("sectors"));
}
