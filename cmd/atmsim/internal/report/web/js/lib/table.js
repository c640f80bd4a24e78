import { el } from "#lib/dom.js";
import { fixed, plural } from "#lib/format.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => number | string} key what the column sorts by
 * @property {(row: Row) => import("#lib/dom.js").Child} cell
 * @property {boolean} [number]
 */

const collator = new Intl.Collator("en", { numeric: true });

/**
 * A table that sorts by any column, and shows one page of rows at a time.
 * @template Row
 */
export class Table {
  #body = el("tbody");
  #position = el("span");
  #previous = el("button", { onclick: () => this.#turnTo(this.#page - 1) }, "Previous");
  #next = el("button", { onclick: () => this.#turnTo(this.#page + 1) }, "Next");
  #scroller = el("div", { className: "rows" });
  #page = 0;
  /** @type {Row[]} */ #given = [];
  /** @type {Row[]} */ #rows = [];
  /** @type {Row | undefined} */ #current;
  /** @type {{column: Column<Row>, sign: number} | undefined} */ #order;
  #headers;
  #options;

  /**
   * @param {HTMLElement} box
   * @param {{columns: Column<Row>[], pageSize: number, noun: string, empty: string, pick?: (row: Row) => void}} options
   */
  constructor(box, options) {
    this.#options = options;
    this.#headers = options.columns.map((column) =>
      el("th", { scope: "col", className: column.number ? "number" : "" }, el("button", { onclick: () => this.#sortBy(column) }, column.title)));
    this.#scroller.append(el("table", {}, el("thead", {}, el("tr", {}, ...this.#headers)), this.#body));
    box.append(this.#scroller, el("div", { className: "bar" }, this.#position, this.#previous, this.#next));
  }

  /** Shows these rows: in the order given, until the reader picks another. @param {Row[]} rows */
  show(rows) {
    this.#given = rows;
    const order = this.#order;
    this.#rows = !order ? rows : rows.toSorted((a, b) => order.sign * compare(order.column.key(a), order.column.key(b)));
    this.#turnTo(0);
  }

  /** Marks a row, and brings it into view. @param {Row | undefined} row */
  mark(row) {
    this.#current = row;
    const index = row === undefined ? -1 : this.#rows.indexOf(row);
    const page = Math.floor(index / this.#options.pageSize);
    if (index >= 0 && page !== this.#page) this.#turnTo(page);
    [...this.#body.rows].forEach((tr, i) => {
      const marked = page * this.#options.pageSize + i === index && index >= 0;
      tr.ariaCurrent = marked ? "true" : null;
      const { scrollTop, clientHeight } = this.#scroller;
      if (marked && (tr.offsetTop < scrollTop || tr.offsetTop + tr.offsetHeight > scrollTop + clientHeight)) {
        this.#scroller.scrollTop = tr.offsetTop - clientHeight / 2;
      }
    });
  }

  /** @param {Column<Row>} column */
  #sortBy(column) {
    const sign = this.#order?.column === column ? -this.#order.sign : 1;
    this.#order = { column, sign };
    this.#headers.forEach((header, i) => {
      header.ariaSort = this.#options.columns[i] !== column ? null : sign > 0 ? "ascending" : "descending";
    });
    this.show(this.#given);
  }

  /** @param {number} page */
  #turnTo(page) {
    const { pageSize, columns, noun, empty } = this.#options;
    const first = page * pageSize;
    const shown = this.#rows.slice(first, first + pageSize);
    this.#page = page;
    this.#body.replaceChildren(...shown.map((row) => this.#render(row)));
    if (shown.length === 0) this.#body.append(el("tr", {}, el("td", { colSpan: columns.length, className: "empty" }, empty)));
    this.#position.textContent = shown.length ? `${fixed(first + 1)} to ${fixed(first + shown.length)} of ${plural(this.#rows.length, noun)}` : "";
    this.#previous.disabled = page === 0;
    this.#next.disabled = first + pageSize >= this.#rows.length;
    this.#previous.hidden = this.#next.hidden = this.#rows.length <= pageSize;
    this.#scroller.scrollTop = 0;
  }

  /** @param {Row} row */
  #render(row) {
    const { columns, pick } = this.#options;
    const tr = el("tr", {}, ...columns.map((column) => el("td", { className: column.number ? "number" : "" }, column.cell(row))));
    if (row === this.#current) tr.ariaCurrent = "true";
    if (pick) {
      tr.tabIndex = 0;
      tr.onclick = () => pick(row);
      tr.onkeydown = (event) => {
        const neighbour = { ArrowDown: tr.nextElementSibling, ArrowUp: tr.previousElementSibling }[event.key];
        if (neighbour instanceof HTMLElement) neighbour.focus();
        else if (event.key === "Enter" || event.key === " ") pick(row);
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
