import { address } from "#lib/address.js";
import { el } from "#lib/dom.js";
import { minute, plural } from "#lib/format.js";

/**
 * @typedef {object} Cell
 * @property {string} text
 * @property {string} title what the cell says in full
 * @property {string} [fill]
 * @property {boolean} [dark] the fill needs white text
 * @property {boolean} [over] the value passes a limit: the cell is filled in vermilion, or outlined if it has a fill of its own
 * @property {() => void} [pick]
 *
 * @typedef {{name: string, title?: string, pick?: () => void, facts: string[], cell: (hour: number) => Cell | undefined}} Row
 */

/**
 * Fills box with a table of sectors by hour. Rows past the first few wait behind a button.
 * @param {HTMLElement} box is on the page
 * @param {{facts: string[], hours: number[], rows: Row[], first: number, rankedBy?: string}} table
 *   facts head the columns before the hours, and rankedBy tells the order of the rows
 */
export function showHeat(box, { facts, hours, rows, first, rankedBy }) {
  const key = `${box.id}.rows`;
  const head = ["Sector", ...facts, ...hours.map((hour) => minute(hour).slice(0, 2))].map((title) => el("th", { scope: "col" }, title));
  const body = el("tbody", { onkeydown: (event) => moveAmongCells(body, event) });
  const more = el("div", { className: "bar" }, el("button", {
    onclick() {
      address.replace({ [key]: "all" });
      body.rows[first].querySelector("button")?.focus({ preventScroll: true });
    },
  }, `Show all ${plural(rows.length, "row")}`));
  box.replaceChildren(
    el("p", { className: "ranking", hidden: !rankedBy || rows.length < 2 }, `Ranked by ${rankedBy}.`),
    el("div", { className: "wide" }, el("table", { className: "heat" }, el("thead", {}, el("tr", {}, ...head)), body)), more);
  address.watch(body, [key], () => {
    const shown = address.get(key) || rows.length <= first + 2 ? rows : rows.slice(0, first);
    body.replaceChildren(...shown.map((row) => el("tr", {},
      el("th", { scope: "row", title: row.title ?? row.name }, row.pick ? el("button", { className: "link", onclick: row.pick }, row.name) : row.name),
      ...row.facts.map((fact) => el("td", { className: "fact" }, fact)),
      ...hours.map((hour) => cellOf(row.cell(hour))))));
    body.querySelector("td[tabindex]")?.setAttribute("tabindex", "0"); // one stop for Tab, and the arrows do the rest
    more.hidden = shown.length === rows.length;
  });
}

/** @param {Cell | undefined} cell */
function cellOf(cell) {
  if (!cell) return el("td");
  const td = el("td", { title: cell.title, className: !cell.over ? "" : cell.fill ? "over tinted" : "over" }, cell.text);
  if (cell.fill) Object.assign(td.style, { background: cell.fill, color: cell.dark ? "white" : "" });
  if (cell.pick) Object.assign(td, { onclick: cell.pick, tabIndex: -1 });
  return td;
}

/** Arrows move to the next cell that can be picked, and Enter picks it. @param {HTMLTableSectionElement} body @param {KeyboardEvent} event */
function moveAmongCells(body, event) {
  const cell = event.target instanceof Element ? event.target.closest("td, th") : null;
  if (!(cell instanceof HTMLTableCellElement && cell.parentElement instanceof HTMLTableRowElement)) return;
  const [down, right] = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key] ?? [0, 0];
  if (down + right !== 0) {
    let [row, column] = [cell.parentElement.sectionRowIndex, cell.cellIndex];
    let next;
    do next = body.rows[(row += down)]?.cells[(column += right)];
    while (next && !next.onclick);
    next?.focus();
  } else if (cell === event.target && (event.key === "Enter" || event.key === " ")) {
    cell.click();
  } else {
    return;
  }
  event.preventDefault();
}
