import { byId, el } from "#lib/dom.js";
import { amount, date, fixed, HOUR, minute, plural } from "#lib/format.js";
import { showHeat } from "#lib/heat.js";
import { everyHour, most, sum } from "#lib/numbers.js";
import { shade } from "#lib/palette.js";
import { byStrain, titleOf, worstOf } from "#sector/sector.js";

/**
 * @import { Day, Sector } from "#day/types.js"
 * @import { Count, Measure } from "#sector/sector.js"
 * @typedef {(sector: Sector, start?: number) => void} Pick
 */

// Beyond those that are over a limit, a table shows this many sectors at first.
const FIRST_SHOWN = 15;

/** @param {number} time */
const hourOf = (time) => Math.floor(time / HOUR) * HOUR;

/** Shows each sector's load by hour, the most strained first. @param {Sector[]} sectors @param {Measure} measure @param {Pick} pick */
export function tabulateLoad(sectors, measure, pick) {
  const loaded = sectors.flatMap((sector) => {
    const counts = measure.counts(sector);
    const worst = worstOf(counts);
    return worst ? [{ sector, counts, worst }] : [];
  }).sort((a, b) => byStrain(a.worst, b.worst) || sum(b.counts.map((c) => c.value)) - sum(a.counts.map((c) => c.value)));
  const peak = most(loaded.map(({ worst }) => worst.value));
  const limited = loaded.some(({ counts }) => counts.some((c) => c.limit));
  const over = loaded.filter(({ worst }) => worst.over).length;

  const rows = loaded.map(({ sector, counts }) => {
    const limits = [...new Set(counts.flatMap((c) => c.limit ?? []))];
    return {
      name: sector.code, title: titleOf(sector), pick: () => pick(sector),
      facts: limited ? [limits.length > 2 ? "varies" : limits.map(amount).join("/") || "–"] : [],
      cell(/** @type {number} */ hour) {
        const c = worstOf(counts.filter(({ start }) => hourOf(start) === hour));
        if (!c?.value) return undefined;
        const share = c.limit ? 0.5 * (c.value / c.limit) ** 2 : c.value / peak; // a load within its limit must not look alarming
        return {
          text: fixed(c.value), over: c.over, fill: c.over ? undefined : shade(share), dark: share > 0.72, pick: () => pick(sector, c.start),
          title: `${sector.code}, ${date(c.start)} from ${minute(c.start)}: ${amount(c.value)}${c.limit ? ` of ${amount(c.limit)}` : ""}`,
        };
      },
    };
  });
  const hours = everyHour(loaded.flatMap(({ counts }) => counts.filter((c) => c.value).map((c) => hourOf(c.start))));
  showHeat(byId("sector-load"), { facts: limited ? ["Capacity"] : [], hours, rows, first: Math.max(FIRST_SHOWN, over) });
  const verdict = !limited ? "No capacity is declared for this measure." : over > 0 ? `Over capacity, and underlined: ${plural(over, "sector")}.` : "None is over its capacity.";
  byId("sector-note").replaceChildren(el("b", {}, verdict), ` Hours are in UTC. ${measure.note}`);
}

/** Shows the ATFM delay that is charged to each sector, by hour. @param {HTMLElement} box @param {Day} day @param {Pick} pick */
export function tabulateDelay(box, { sectors, delays }, pick) {
  const minutesOf = (/** @type {Day["delays"]} */ some) => sum(some.map((d) => d.minutes));
  const charged = sectors.map((sector) => ({ sector, own: delays.filter((d) => d.sector === sector.code) }))
    .filter(({ own }) => own.length > 0).sort((a, b) => minutesOf(b.own) - minutesOf(a.own));
  const hours = everyHour(delays.map((d) => hourOf(d.asked)));
  const inHour = (/** @type {Day["delays"]} */ own, /** @type {number} */ hour) => own.filter((d) => hourOf(d.asked) === hour);
  const peak = most(charged.flatMap(({ own }) => hours.map((hour) => minutesOf(inHour(own, hour)))));
  const rows = charged.map(({ sector, own }) => ({
    name: sector.code, title: titleOf(sector), pick: () => pick(sector), facts: [fixed(minutesOf(own)), fixed(own.length)],
    cell(/** @type {number} */ hour) {
      const some = inHour(own, hour);
      const share = Math.sqrt(minutesOf(some) / peak);
      return some.length === 0 ? undefined : {
        text: fixed(minutesOf(some)), fill: shade(share), dark: share > 0.72, pick: () => pick(sector, hour),
        title: `${sector.code} from ${minute(hour)}: ${fixed(minutesOf(some))} min for ${plural(some.length, "flight")}`,
      };
    },
  }));
  showHeat(box, { facts: ["Minutes", "Flights"], hours, rows, first: FIRST_SHOWN });
}
