import { el } from "#lib/dom.js";
import { minute, plural } from "#lib/format.js";

/**
 * @typedef {object} Cell
 * @property {string} text
 * @property {string} title what the cell says in full
 * @property {string} [fill]
 * @property {boolean} [dark] the fill needs white text
 * @property {boolean} [over] the value passes a limit
 * @property {() => void} [pick]
 *
 * @typedef {{name: string, title?: string, pick?: () => void, facts: string[], cell: (hour: number) => Cell | undefined}} Row
 */

/**
 * Fills box with a table of sectors by hour. Rows past the first few wait behind a button.
 * @param {HTMLElement} box
 * @param {{facts: string[], hours: number[], rows: Row[], first: number}} table facts head the columns before the hours
 */
export function showHeat(box, table) {
  const { facts, hours, rows, first } = table;
  const head = ["Sector", ...facts, ...hours.map((hour) => minute(hour).slice(0, 2))].map((title) => el("th", { scope: "col" }, title));
  const body = rows.slice(0, first).map((row) => el("tr", {},
    el("th", { scope: "row", title: row.title ?? row.name }, row.pick ? el("button", { className: "link", onclick: row.pick }, row.name) : row.name),
    ...row.facts.map((fact) => el("td", { className: "fact" }, fact)),
    ...hours.map((hour) => cellOf(row.cell(hour)))));
  box.replaceChildren(el("div", { className: "wide" }, el("table", { className: "heat" }, el("thead", {}, el("tr", {}, ...head)), el("tbody", {}, ...body))));
  if (rows.length > first) {
    const more = () => {
      showHeat(box, { ...table, first: Infinity });
      box.querySelectorAll("tbody tr")[first].querySelector("button")?.focus({ preventScroll: true });
    };
    box.append(el("div", { className: "bar" }, el("button", { onclick: more }, `Show all ${plural(rows.length, "row")}`)));
  }
}

/** @param {Cell | undefined} cell */
function cellOf(cell) {
  if (!cell) return el("td");
  const td = el("td", { title: cell.title, onclick: cell.pick }, cell.text);
  if (cell.over) td.className = "over";
  else Object.assign(td.style, { background: cell.fill ?? "", color: cell.dark ? "white" : "" });
  if (cell.pick) td.style.cursor = "pointer";
  return td;
}
