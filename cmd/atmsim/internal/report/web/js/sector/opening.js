import { el } from "#lib/dom.js";
import { amount, HOUR, hours, minute, MINUTE } from "#lib/format.js";
import { least, most } from "#lib/numbers.js";
import { titleOf } from "#sector/sector.js";

/** @import { Sector } from "#day/types.js" */

const STEP = 20 * MINUTE;

/**
 * Draws the opening scheme: the positions in use, then a row for each sector. A block is a position, over the rows of the sectors that it works.
 * @param {HTMLElement} box @param {Sector[]} sectors @param {import("#sector/table.js").Pick} pick
 */
export function drawOpening(box, sectors, pick) {
  const opened = sectors.filter((s) => s.open.length > 0);
  const codes = [...new Set(opened.flatMap((s) => s.members ?? [s.code]))].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const spells = opened.flatMap((s) => s.open);
  const [from, to] = [least(spells.map((s) => s.start)), most(spells.map((s) => s.end))];

  /** @param {HTMLElement} element @param {number} start @param {number} end */
  function place(element, start, end) {
    Object.assign(element.style, { left: `${(100 * (start - from)) / (to - from)}%`, width: `${(100 * (end - start)) / (to - from)}%` });
    return element;
  }
  /** @param {string} name @param {HTMLElement[]} parts */
  const row = (name, parts, className = "") =>
    el("tr", { className }, el("th", { scope: "row" }, name), el("td", { className: "lane" }, el("div", {}, ...parts)));

  const every = HOUR * Math.ceil((to - from) / HOUR / 14);
  const ticks = [];
  for (let t = Math.ceil(from / every) * every; t < to - every / 2; t += every) ticks.push(place(el("span", {}, minute(t)), t, t + every / 2));
  const runs = positionsOf(spells);
  const peak = most(runs.map((run) => run.positions));
  const positions = runs.map(({ start, end, positions: n }) => {
    const bar = place(el("span", { title: `${hours(start, end)}: ${n} open` }, el("small", {}, end - start >= (to - from) / 80 ? String(n) : "")), start, end);
    bar.style.height = `${(100 * n) / peak}%`;
    return bar;
  });
  /** @type {HTMLElement[][]} */
  const lanes = codes.map(() => []);
  for (const sector of opened) {
    const over = sector.steps.filter((s) => s.entries > (s.capacity ?? Infinity));
    for (const { first, rows } of runsOf((sector.members ?? [sector.code]).map((code) => codes.indexOf(code)))) {
      const blocks = [
        ...sector.open.map(({ start, end }) => place(el("span", {
          className: sector.members ? "group" : "alone", title: `${titleOf(sector)} is open ${hours(start, end)}`, onclick: () => pick(sector, start),
        }, sector.members ? sector.code : ""), start, end)),
        ...over.map(({ start, entries, capacity = 0 }) => place(el("span", {
          className: "over", title: `${sector.code}: ${entries} of ${amount(capacity)} from ${minute(start)}`, onclick: () => pick(sector, start),
        }), start, start + STEP)),
      ];
      for (const block of blocks) block.style.setProperty("--rows", String(rows));
      lanes[first].push(...blocks);
    }
  }
  box.replaceChildren(el("table", { className: "scheme" }, el("tbody", {},
    row("UTC", ticks, "ticks"), row("Positions", positions, "positions"), ...codes.map((code, i) => row(code, lanes[i], "sector")))));
}

/** Gathers row numbers into runs of neighbours. @param {number[]} rows */
function runsOf(rows) {
  /** @type {{first: number, rows: number}[]} */
  const runs = [];
  for (const i of rows.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last && last.first + last.rows === i) last.rows++;
    else runs.push({ first: i, rows: 1 });
  }
  return runs;
}

/** Cuts the day where the number of open positions changes. @param {Sector["open"]} spells */
function positionsOf(spells) {
  const times = [...new Set(spells.flatMap((s) => [s.start, s.end]))].sort((a, b) => a - b);
  /** @type {{start: number, end: number, positions: number}[]} */
  const runs = [];
  times.slice(0, -1).forEach((start, i) => {
    const positions = spells.filter((s) => s.start <= start && start < s.end).length;
    const last = runs.at(-1);
    if (last?.positions === positions) last.end = times[i + 1];
    else runs.push({ start, end: times[i + 1], positions });
  });
  return runs;
}
