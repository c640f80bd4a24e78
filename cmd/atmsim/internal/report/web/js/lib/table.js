import { address } from "#lib/address.js";
import { el } from "#lib/dom.js";
import { fixed, plural } from "#lib/format.js";
import { clamp } from "#lib/numbers.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => number | string} key what the column sorts by
 * @property {(row: Row) => import("#lib/dom.js").Child} cell
 * @property {boolean} [number]
 */

/**
 * @template Row
 * @typedef {object} Options
 * @property {Column<Row>[]} columns
 * @property {number} pageSize
 * @property {string} noun what a row is
 * @property {string} empty what the table says when it has no row
 * @property {string} [rankedBy] the order in which the rows are given, in words that follow "Ranked by"
 * @property {(row: Row) => void} [pick]
 * @property {{field: HTMLInputElement, text: (row: Row) => string, filter?: (query: string) => ((row: Row) => boolean) | undefined}} [search]
 *   keeps the rows whose text holds every word that is typed, unless filter makes more of the query
 */

const collator = new Intl.Collator("en", { numeric: true });

/**
 * A table that sorts by any column, and shows one page of rows at a time. It keeps its order, page and
 * search in the address, under the id of its box.
 * @template Row
 */
export class Table {
  #body = el("tbody");
  #ranking = el("p", { className: "ranking" });
  #position = el("span");
  #previous = el("button", { onclick: () => address.replace({ [this.pageKey]: this.#page }) }, "Previous");
  #next = el("button", { onclick: () => address.replace({ [this.pageKey]: this.#page + 2 }) }, "Next");
  #scroller = el("div", { className: "rows" });
  /** Counted from 0, and in the address from 1. */
  #page = 0;
  /** @type {Row[]} */ #given = [];
  /** @type {Row[]} */ #rows = [];
  /** @type {Row | undefined} */ #current;
  /** @type {Map<Row, string>} */ #texts = new Map();
  #headers;
  #options;
  #sortKey;

  /** @param {HTMLElement} box is on the page @param {Options<Row>} options */
  constructor(box, options) {
    this.#options = options;
    this.#sortKey = `${box.id}.sort`;
    this.pageKey = `${box.id}.page`;
    this.#headers = options.columns.map((column, i) =>
      el("th", { scope: "col", className: column.number ? "number" : "" }, el("button", { onclick: () => this.#sortBy(i + 1) }, column.title)));
    this.#scroller.append(el("table", {}, el("thead", {}, el("tr", {}, ...this.#headers)), this.#body));
    box.append(this.#ranking, this.#scroller, el("div", { className: "bar" }, this.#position, this.#previous, this.#next));
    if (options.search) address.bind(options.search.field, `${box.id}.search`, () => this.show(this.#given), { [this.pageKey]: undefined });
    address.watch(this.#scroller, [this.#sortKey], () => this.show(this.#given));
    address.watch(this.#scroller, [this.pageKey], () => this.#turn());
  }

  /** Shows these rows: in the order given, until the reader picks another. @param {Row[]} rows */
  show(rows) {
    const { columns, rankedBy } = this.#options;
    const order = Number(address.get(this.#sortKey) ?? 0);
    const column = columns[Math.abs(order) - 1];
    if (order !== 0 && !column) address.refuse(this.#sortKey, "the table has no such column");
    this.#given = rows;
    this.#rows = rows.filter(this.#filter());
    if (column) this.#rows.sort((a, b) => Math.sign(order) * compare(column.key(a), column.key(b)));
    this.#headers.forEach((header, i) => (header.ariaSort = columns[i] !== column ? null : order > 0 ? "ascending" : "descending"));
    this.#ranking.textContent = `Ranked by ${column ? `“${column.title}”, ${order > 0 ? "rising" : "falling"}` : rankedBy}.`;
    this.#ranking.hidden = this.#rows.length < 2 || !(column ?? rankedBy);
    this.#turn();
  }

  /** Marks a row. Unless the address names a page, the table turns to that row. @param {Row | undefined} row */
  mark(row) {
    this.#current = row;
    if (row !== undefined && this.#wantedPage() !== this.#page) this.#turn();
    else this.#showMark();
  }

  /** Gives the keyboard to the marked row, and says whether that is shown. */
  focus() {
    const tr = [...this.#body.rows].find((each) => each.ariaCurrent);
    tr?.focus();
    return Boolean(tr);
  }

  /** @returns {(row: Row) => boolean} */
  #filter() {
    const { search } = this.#options;
    const query = search?.field.value.trim().toLowerCase();
    if (!search || !query) return () => true;
    const words = query.split(/\s+/);
    return search.filter?.(query) ?? ((row) => {
      const text = this.#texts.get(row) ?? search.text(row).toLowerCase();
      this.#texts.set(row, text);
      return words.every((word) => text.includes(word));
    });
  }

  /** A first click sorts upwards, a second downwards, and a third brings back the order given. @param {number} column from 1 */
  #sortBy(column) {
    const order = Number(address.get(this.#sortKey));
    address.replace({ [this.pageKey]: undefined, [this.#sortKey]: order === column ? -column : order === -column ? undefined : column });
  }

  #wantedPage() {
    const { pageSize } = this.#options;
    const marked = this.#current === undefined ? 0 : Math.floor(this.#rows.indexOf(this.#current) / pageSize);
    const named = parseInt(address.get(this.pageKey) ?? "") - 1;
    return clamp(Number.isNaN(named) ? marked : named, 0, Math.max(0, Math.ceil(this.#rows.length / pageSize) - 1));
  }

  #turn() {
    const { pageSize, columns, noun, empty } = this.#options;
    this.#page = this.#wantedPage();
    const first = this.#page * pageSize;
    const shown = this.#rows.slice(first, first + pageSize);
    this.#body.replaceChildren(...shown.map((row) => this.#render(row)));
    if (shown.length === 0) this.#body.append(el("tr", {}, el("td", { colSpan: columns.length, className: "empty" }, empty)));
    this.#position.textContent = shown.length ? `${fixed(first + 1)} to ${fixed(first + shown.length)} of ${plural(this.#rows.length, noun)}` : "";
    this.#previous.disabled = first === 0;
    this.#next.disabled = first + pageSize >= this.#rows.length;
    this.#previous.hidden = this.#next.hidden = this.#rows.length <= pageSize;
    this.#scroller.scrollTop = 0;
    this.#showMark();
  }

  #showMark() {
    [...this.#body.rows].forEach((tr, i) => {
      const marked = this.#current !== undefined && this.#rows[this.#page * this.#options.pageSize + i] === this.#current;
      tr.ariaCurrent = marked ? "true" : null;
      if (!marked) return;
      const { scrollTop, clientHeight } = this.#scroller;
      if (tr.offsetTop < scrollTop || tr.offsetTop + tr.offsetHeight > scrollTop + clientHeight) this.#scroller.scrollTop = tr.offsetTop - clientHeight / 2;
    });
  }

  /** @param {Row} row */
  #render(row) {
    const { columns, pick } = this.#options;
    const tr = el("tr", {}, ...columns.map((column) => {
      const content = column.cell(row);
      const td = el("td", { className: column.number ? "number" : "" }, ...(content === "" ? [] : [content]));
      td.dataset.title = column.title;
      return td;
    }));
    if (pick) {
      tr.tabIndex = 0;
      tr.onclick = () => pick(row);
      tr.onkeydown = (event) => {
        const neighbour = { ArrowDown: tr.nextElementSibling, ArrowUp: tr.previousElementSibling }[event.key];
        if (neighbour instanceof HTMLElement) neighbour.focus();
        else if (event.target === tr && (event.key === "Enter" || event.key === " ")) pick(row);
        else return;
        event.preventDefault();
      };
    }
    return tr;
  }
}

/** @param {number | string} a @param {number | string} b */
function compare(a, b) {
  return typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b));
}
