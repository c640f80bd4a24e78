import { amount, date, fixed, HOUR, minute, plural } from "#lib/format.js";
import { showHeat } from "#lib/heat.js";
import { everyHour, least, most, sum } from "#lib/numbers.js";
import { shade } from "#lib/palette.js";
import { byStrain, loadOf, openSector, strainOf, titleOf, worstOf } from "#sector/sector.js";

/** @import { Count, Measure, Sector } from "#day/types.js" */

// Beyond those that are over a limit, a table shows this many sectors at first.
const [FIRST_SHOWN, FIRST_SUMMED] = [12, 6];
// The hours of these measures add up to a day's figure.
const SUMMED = ["delay", "losses"];
// These are in percent of the hour, so a quiet day must look pale.
const SHARES = ["radio", "workload"];

/** @param {number} time */
const hourOf = (time) => Math.floor(time / HOUR) * HOUR;

/** @param {Count[]} counts */
const totalOf = (counts) => sum(counts.map((c) => c.value));

/** After regulation, many sectors are exactly full. @param {Count} a @param {Count} b */
const isTie = (a, b) => strainOf(a) === 1 && strainOf(b) === 1 && a.over === b.over;

/** @param {Count[]} counts */
function limitsOf(counts) {
  const limits = counts.flatMap((c) => c.limit ?? []);
  return limits.length === 0 ? "–" : [...new Set([least(limits), most(limits)])].map(amount).join("–");
}

/** Shows each sector's load by hour, the most strained first. @param {HTMLElement} box @param {Sector[]} sectors @param {Measure} measure */
export function tabulate(box, sectors, measure) {
  const summed = SUMMED.includes(measure.key);
  const loaded = sectors.flatMap((sector) => {
    const counts = measure.counts(sector);
    const worst = worstOf(counts);
    return worst ? [{ sector, counts, worst }] : [];
  }).sort((a, b) => (summed || isTie(a.worst, b.worst) ? 0 : byStrain(a.worst, b.worst)) || totalOf(b.counts) - totalOf(a.counts));
  const peak = most([...loaded.map(({ worst }) => worst.value), SHARES.includes(measure.key) ? 100 : 0]);
  const limited = loaded.some(({ counts }) => counts.some((c) => c.limit !== undefined));

  const rows = loaded.map(({ sector, counts }) => ({
    name: sector.code, title: titleOf(sector), pick: () => openSector(sector, measure.key),
    facts: limited ? [limitsOf(counts)] : summed ? [fixed(totalOf(counts))] : [],
    cell(/** @type {number} */ hour) {
      const c = worstOf(counts.filter(({ start }) => hourOf(start) === hour));
      if (!c || (!c.value && c.limit !== 0)) return undefined;
      const share = c.limit === undefined ? c.value / peak : 0.5 * strainOf(c) ** 2; // a load within its limit must not look alarming
      return {
        // Rounded, a load just over its limit would read as the limit.
        text: c.value ? fixed(c.value, measure.decimals ?? (c.over && Math.round(c.value) <= (c.limit ?? 0) ? 1 : 0)) : "×",
        over: c.over, fill: c.over ? undefined : shade(share), dark: share > 0.72, pick: () => openSector(sector, measure.key, c.start),
        title: `${sector.code}, ${date(c.start)} from ${minute(c.start)}: ${loadOf(c, measure)}`,
      };
    },
  }));
  showHeat(box, {
    facts: limited ? ["Capacity"] : summed ? ["Day"] : [], rows,
    hours: everyHour(loaded.flatMap(({ counts }) => counts.filter((c) => c.value).map((c) => hourOf(c.start)))),
    first: Math.max(summed ? FIRST_SUMMED : FIRST_SHOWN, loaded.filter(({ worst }) => worst.over).length),
    rankedBy: limited ? "the worst hour, as a share of its capacity" : summed ? "the day's sum" : "the highest hour",
  });
}

/** Says how many sectors pass their limit on a measure. @param {Sector[]} sectors @param {Measure} measure */
export function verdictOf(sectors, measure) {
  const counts = sectors.map(measure.counts);
  const over = counts.filter((own) => own.some((c) => c.over)).length;
  const closed = counts.flat().some((c) => c.limit === 0) ? " × is closed." : "";
  if (counts.flat().every((c) => c.limit === undefined)) return "No limit is declared for this measure.";
  return (over > 0 ? `Over capacity, and underlined: ${plural(over, "sector")}.` : "None is over its capacity.") + closed;
}
