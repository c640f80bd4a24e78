import { addChart } from "#charts/chart.js";
import { intervals } from "#charts/marks.js";
import { seriesStyle } from "#lib/palette.js";
import { capacityMarks } from "#study/capacity.js";
import { axisOf, columnsOf, withUnit } from "#study/estimates.js";
import { chartVariants } from "#study/variants.js";

/**
 * @import { Series, XAxis } from "#charts/chart.js"
 * @import { Case, Estimate, Metric, Scenario, Study, Sweep } from "#study/types.js"
 *
 * @typedef {object} Slice what the reader chose to see
 * @property {Sweep | undefined} sweep the one along the axis
 * @property {Map<string, string | undefined>} held the value of each other sweep, or none for a curve at every value
 * @property {boolean} differences
 */

/** Charts one metric: along a sweep with a curve for each variant and value of the other sweeps, or else variant by variant. @param {HTMLElement} box @param {Study} study @param {Metric} metric @param {Slice} slice */
export function chartMetric(box, study, metric, slice) {
  /** @param {Case | undefined} found */
  const estimate = (found) => (slice.differences ? found?.figures[metric.key]?.difference : found?.figures[metric.key]);
  const spread = study.cases.some((c) => estimate(c)?.interval?.low !== estimate(c)?.interval?.high);
  const note = (slice.differences ? "Difference from the baseline" : "Mean") + (spread ? ", with its 95% interval" : "");
  if (!slice.sweep) {
    const rows = study.cases.flatMap((c, i) => {
      const own = estimate(c);
      return own ? [{ name: c.variant, estimate: own, text: study.texts?.[i][metric.key][Number(slice.differences)] ?? "" }] : [];
    });
    chartVariants(box, slice.differences && metric.unit === "%" ? { ...metric, unit: "points" } : metric, note, rows);
    return;
  }
  const { x, series, marks } = alongSweep(study, slice.sweep, slice.held, estimate);
  addChart(box, {
    title: metric.label, note,
    x, y: { label: axisOf(metric) }, series,
    marks: [...series.map((s) => intervals(x.values, s)), ...marks],
  });
}

/** @param {Study} study @param {Sweep} sweep @param {Slice["held"]} held @param {(found: Case | undefined) => Estimate | undefined} estimate */
function alongSweep(study, sweep, held, estimate) {
  const stops = sweep.values.map((value, i) => ({ value, at: sweep.numbers?.[i] ?? i })).sort((a, b) => a.at - b.at);
  const values = stops.map((stop) => stop.at);
  const swept = study.names[sweep.key];
  const label = withUnit({ label: swept[0].toUpperCase() + swept.slice(1), unit: sweep.key === "growth" ? "× the traffic" : sweep.unit });
  const others = (/** @type {Scenario} */ { at = [] }) => at.filter(({ key }) => key !== sweep.key);
  /** Names the curve that a scenario lies on. @param {Scenario} scenario */
  function curveOf(scenario) {
    const free = others(scenario).filter(({ key }) => !held.get(key)).map(({ key, value }) => `${study.names[key]} ${study.names[`${key}=${value}`]}`);
    return [...(study.variants.length > 1 || free.length === 0 ? [scenario.variant] : []), ...free].join(", ");
  }
  const isShown = (/** @type {Scenario} */ scenario) => others(scenario).every(({ key, value }) => (held.get(key) ?? value) === value);
  const points = study.cases.filter((c) => c.at && isShown(c));
  const curves = [...new Set(points.map(curveOf))];
  const capacities = sweep.key === "growth" ? (study.capacity?.capacities.filter(isShown) ?? []) : [];
  return {
    x: sweep.numbers ? { label, values, pad: 0.05 * (values[values.length - 1] - values[0]) || 1 } : namedAxis(label, sweep.values.map((value) => study.names[`${sweep.key}=${value}`])),
    /** @type {Series[]} */
    series: curves.map((name, i) => ({
      label: name, shape: "joined dots", ...seriesStyle(i),
      ...columnsOf(stops.map(({ value }) => estimate(points.find((c) => curveOf(c) === name && c.at?.some((at) => at.key === sweep.key && at.value === value))))),
    })),
    marks: curves.flatMap((name, i) => capacityMarks(capacities.find((c) => curveOf(c) === name), i)),
  };
}

/** An axis of names, cut short where they would touch. @param {string} label @param {string[]} names @returns {XAxis} */
function namedAxis(label, names) {
  const room = Math.max(7, Math.floor(48 / names.length));
  const name = (/** @type {number} */ i) => names[i] ?? "";
  const tick = (/** @type {number} */ i) => (name(i).length > room ? `${name(i).slice(0, room - 1)}…` : name(i));
  return { label, values: names.map((_, i) => i), pad: 0.5, whole: true, tick, format: name };
}
