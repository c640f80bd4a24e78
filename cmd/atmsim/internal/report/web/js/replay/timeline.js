import { addCanvas, fill, wipe, write } from "#lib/canvas.js";
import { byId } from "#lib/dom.js";
import { date, HOUR, minute, MINUTE } from "#lib/format.js";
import { Bins, most } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";

const TICK_STEPS = [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];
const DAY = 24 * HOUR;

/** The strip under the time slider: the traffic's profile, the conflicts left, and the window. */
export class Timeline {
  #pen = addCanvas(byId("profile"));
  #day;
  #bins;
  #airborne;

  /** @param {import("#day/types.js").Day} day */
  constructor(day) {
    this.#day = day;
    this.#bins = new Bins(day.start, day.end, Math.max(1, (day.end - day.start) / 300));
    this.#airborne = this.#bins.countSpans(day.flights.map((flight) => flight.flown));
    this.busiest = this.#bins.starts[this.#airborne.indexOf(most(this.#airborne))] + this.#bins.width / 2;
  }

  /** @param {number} time */
  draw(time) {
    const pen = this.#pen;
    const { start, end, residuals, settings } = this.#day;
    const { width, height } = wipe(pen);
    const x = (/** @type {number} */ t) => ((t - start) / (end - start)) * width;
    const [base, peak] = [height - 14, most(this.#airborne)];

    fill(pen, "#d5dde5", () => {
      pen.moveTo(0, base);
      this.#airborne.forEach((n, i) => pen.lineTo(x(this.#bins.starts[i] + this.#bins.width / 2), base - (n / peak) * (base - 2)));
      pen.lineTo(width, base);
    });
    fill(pen, "#0072b260", () => pen.rect(x(time), 0, x(start + settings.window_s), base));
    fill(pen, settings.no_resolve ? colour.quiet : colour.vermilion, () => {
      for (const column of new Set(residuals.map((r) => Math.round(x(r.closest))))) pen.rect(column - 1, base - 8, 2, 8);
    });

    const least = (60 * (end - start)) / Math.max(1, width);
    const step = TICK_STEPS.find((s) => s >= least) ?? Math.ceil((1.5 * least) / DAY) * DAY;
    for (let t = Math.ceil(start / step) * step; t <= end; t += step) {
      if (x(t) > 15 && x(t) < width - 15) write(pen, step < DAY ? minute(t) : date(t), x(t), height - 2, { colour: colour.quiet, align: "center" });
    }
  }
}
