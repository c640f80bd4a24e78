import { address } from "#lib/address.js";
import { byId, el, watchSize } from "#lib/dom.js";
import { dateIfTwice, exact, HOUR, hours, minute, MINUTE, plural } from "#lib/format.js";
import { clamp, least, most } from "#lib/numbers.js";
import { loadOf, openSector, titleOf } from "#sector/sector.js";

/**
 * @import { Day, Sector, Span } from "#day/types.js"
 * @typedef {<Part extends HTMLElement>(part: Part, span: Span) => Part} Place sets a part's extent on the time axis
 */

const STEP = 20 * MINUTE;

/** @param {number} time */
const stepOf = (time) => Math.floor(time / STEP) * STEP;

/** Draws the opening scheme: the positions in use, then a row for each sector. A block is a position, over the rows of the sectors that it works. @param {Day} day */
export function drawOpening(day) {
  const box = byId("opening-timeline");
  const opened = day.sectors.filter((s) => s.open.length > 0);
  if (opened.length === 0) return;
  const codes = [...new Set(opened.flatMap((s) => s.members ?? [s.code]))].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const runs = positionsOf(opened.flatMap((s) => s.open));
  const [from, to] = [least(runs.map((run) => run.start)), most(runs.map((run) => run.end))];

  /** @type {Place} */
  function place(part, span) {
    const [left, right] = [span.start, span.end].map((time) => (100 * (clamp(time, from, to) - from)) / (to - from));
    Object.assign(part.style, { left: `${left}%`, width: `${right - left}%` });
    return part;
  }
  /** @param {string} name @param {HTMLElement[]} parts */
  const row = (name, parts, className = "") =>
    el("tr", { className }, el("th", { scope: "row" }, name), el("td", { className: "lane" }, el("div", {}, ...parts)));

  const every = HOUR * Math.ceil((to - from) / HOUR / 14);
  const ticks = [];
  for (let t = Math.ceil(from / every) * every; t < to - every / 2; t += every) ticks.push(place(el("span", {}, minute(t)), { start: t, end: t + every / 2 }));
  const peak = most([...runs, ...day.roster].map((run) => run.positions));
  /** @param {(typeof runs)[number]} run @param {HTMLElement} bar */
  function raise(run, bar) {
    place(bar, run).style.height = `${(100 * run.positions) / peak}%`;
    return bar;
  }
  const positions = [
    ...day.roster.map((run) => raise(run, el("span", { className: "roster", title: `${hours(run.start, run.end)}: ${run.positions} on the roster` }))),
    ...runs.map((run) => raise(run, el("span", { title: `${hours(run.start, run.end)}: ${run.positions} open` },
      el("small", {}, run.end - run.start >= (to - from) / 80 ? String(run.positions) : "")))),
  ];
  /** @type {HTMLElement[][]} */
  const lanes = codes.map(() => []);
  for (const sector of opened) {
    for (const { first, rows } of runsOf((sector.members ?? [sector.code]).map((code) => codes.indexOf(code)))) {
      const blocks = blocksOf(day, sector, place);
      for (const block of blocks) block.style.setProperty("--rows", String(rows));
      lanes[first].push(...blocks);
    }
  }
  const cursor = el("span", { className: "cursor" });
  cursor.style.setProperty("--rows", String(codes.length));
  lanes[0].push(cursor);
  box.replaceChildren(el("table", { className: "scheme" }, el("tbody", {},
    row("UTC", ticks, "ticks"), row("Positions", positions, "positions"), ...codes.map((code, i) => row(code, lanes[i], "sector")))));
  addKeys(box);
  watchSize(box, () => fitNames(box));
  const busiest = runs.toSorted((a, b) => b.positions - a.positions)[0].start;
  addTimeChoice(day, { start: from, end: to }, busiest, (start) => place(cursor, { start, end: start + STEP }));
}

/** A position's spells, and the overloads on top of them. A click opens the hour under the pointer. @param {Day} day @param {Sector} sector @param {Place} place */
function blocksOf({ measures: [entries] }, sector, place) {
  const spells = sector.open.map((spell) => {
    const title = `${titleOf(sector)} is open ${hours(spell.start, spell.end)}`;
    const block = el("button", { className: sector.members ? "group" : "alone", title, ariaLabel: title, tabIndex: -1 }, el("span", {}, sector.members ? sector.code : ""));
    block.dataset.start = String(spell.start);
    block.onclick = ({ detail, clientX }) => {
      const { left, width } = block.getBoundingClientRect();
      const share = detail > 0 ? clamp((clientX - left) / width, 0, 0.999) : 0; // a key has no place
      openSector(sector, entries.key, Math.max(spell.start, stepOf(spell.start + share * (spell.end - spell.start))));
    };
    return place(block, spell);
  });
  return [...spells, ...entries.counts(sector).filter((c) => c.over).map(({ start }) => place(el("span", { className: "over" }), { start, end: start + STEP }))];
}

/** Turns a name on its side if it then fits its block, and else hides it: cut short, it would read as another group's. @param {HTMLElement} box */
function fitNames(box) {
  const names = [...box.querySelectorAll(".group span")].filter((name) => name instanceof HTMLElement);
  for (const name of names) name.className = "";
  const fits = names.map(({ offsetWidth: long, offsetHeight: high, parentElement: block }) => {
    const { clientWidth: width = 0, clientHeight: height = 0 } = block ?? {};
    return long < width ? "" : long < height && high <= width ? "upright" : "unfit";
  });
  names.forEach((name, i) => (name.className = fits[i]));
}

/** The blocks are one stop for Tab, and the arrows go through them in the order of time. @param {HTMLElement} box */
function addKeys(box) {
  const blocks = [...box.querySelectorAll("button")].sort((a, b) => Number(a.dataset.start) - Number(b.dataset.start));
  blocks[0].tabIndex = 0;
  box.onkeydown = (event) => {
    const way = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!way) return;
    event.preventDefault();
    blocks[blocks.findIndex((block) => block === event.target) + way]?.focus();
  };
}

/** Lists the positions that are open at a time that the reader picks. @param {Day} day @param {Span} whole @param {number} usual @param {(time: number) => void} mark */
function addTimeChoice({ sectors, roster, measures: [entries] }, whole, usual, mark) {
  const choice = byId("opening-time", HTMLSelectElement);
  for (let t = whole.start; t < whole.end; t = stepOf(t) + STEP) choice.append(el("option", { value: exact(t), selected: t <= usual }, `At ${dateIfTwice(t, whole.start, whole.end - 1)}${minute(t)}`));
  address.bind(choice, "open-at", () => {
    const time = Date.parse(choice.value) / 1000;
    const holds = (/** @type {Span} */ { start, end }) => start <= time && time < end;
    const open = sectors.filter((sector) => sector.open.some(holds));
    const staffed = roster.find(holds);
    mark(time);
    byId("opening-now").replaceChildren(el("b", {}, `${plural(open.length, "position")}${staffed ? ` of ${staffed.positions} on the roster` : ""}:`), ...open.map((sector) => {
      const count = entries.counts(sector).find((c) => c.start === stepOf(time));
      return el("button", { className: `link status${count?.over ? " bad" : ""}`, title: titleOf(sector), onclick: () => openSector(sector, entries.key, time) },
        `${sector.code}${count ? `: ${loadOf(count, entries)}` : ""}`);
    }));
  });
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
