import { addFigure, el } from "#lib/dom.js";
import { withUnit } from "#study/estimates.js";

/** @import { Estimate, Metric } from "#study/types.js" */

/**
 * Charts one metric as a bar a variant, each beside its name and its figure.
 * @param {HTMLElement} box
 * @param {Metric} metric
 * @param {string} note
 * @param {{name: string, estimate: Estimate, text: string}[]} rows
 */
export function chartVariants(box, metric, note, rows) {
  const ends = rows.flatMap(({ estimate: { mean, interval } }) => [mean, interval?.low ?? mean, interval?.high ?? mean]);
  const least = Math.min(0, ...ends);
  const span = Math.max(0, ...ends) - least || 1;
  /** @param {string} className @param {number} from @param {number} to */
  function stretch(className, from, to) {
    const mark = el("i", { className });
    mark.style.left = `${(100 * (Math.min(from, to) - least)) / span}%`;
    mark.style.width = `${(100 * Math.abs(to - from)) / span}%`;
    return mark;
  }
  const lines = rows.map(({ name, estimate: { mean, interval }, text }) => {
    const track = el("div", {}, stretch("mean", 0, mean), stretch("zero", 0, 0));
    if (interval) track.append(stretch("interval", interval.low, interval.high));
    return el("tr", {}, el("th", { scope: "row" }, name), el("td", { className: "track" }, track), el("td", { className: "number" }, text));
  });
  addFigure(box, withUnit(metric), note, el("table", { className: "variants" }, el("tbody", {}, ...lines)));
}
