import uPlot from "uplot";

import { addFigure, el, watchSize } from "#lib/dom.js";
import { brief, date, minute } from "#lib/format.js";
import { colour, font } from "#lib/palette.js";

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {(number | null)[]} values
 * @property {string} colour
 * @property {"line" | "steps" | "bars" | "dots" | "joined dots"} [shape]
 * @property {number[]} [dash]
 * @property {number} [width]
 * @property {boolean} [gaps] keeps joined dots from crossing a missing value
 * @property {boolean} [unlisted] leaves it out of the legend
 * @property {(number | null)[]} [low] with high, an interval around each value
 * @property {(number | null)[]} [high]
 *
 * @typedef {object} XAxis
 * @property {string} label
 * @property {number[]} values in rising order
 * @property {boolean} [time] the values are seconds since 1970
 * @property {boolean} [whole] ticks fall on whole numbers
 * @property {number} [pad] room beyond the first and the last value
 * @property {(value: number) => string} [tick]
 * @property {(value: number) => string} [format] for the value under the pointer
 *
 * @typedef {object} Chart
 * @property {string} title
 * @property {string} note
 * @property {number} [height]
 * @property {XAxis} x
 * @property {{label: string, whole?: boolean, least?: number, most?: number, reach?: number}} y runs from least or zero to most, or at least to reach
 * @property {Series[]} series
 * @property {import("#charts/marks.js").Mark[]} [marks]
 */

const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((factor) => factor * 10 ** power)).flat();
const DAY = 86400;

/** Adds a figure with a chart to parent. @param {HTMLElement} parent @param {Chart} chart */
export function addChart(parent, chart) {
  const { title, note, height = 210, x, series, marks = [] } = chart;
  const box = el("div", { className: "plot", role: "img", ariaLabel: `${title}: ${chart.y.label} by ${x.label}` });
  const figure = addFigure(parent, title, note, box);
  const pad = x.pad ?? 0;
  const plot = new uPlot({
    width: box.clientWidth,
    height,
    pxAlign: false,
    legend: { markers: { width: 0, fill: (_, i) => series[i - 1].colour } },
    padding: [10, 18, 0, 0],
    tzDate: (time) => uPlot.tzDate(new Date(time * 1000), "Etc/UTC"),
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    scales: {
      x: { time: x.time ?? false, range: [x.values[0] - pad, x.values[x.values.length - 1] + pad] },
      y: { range: yRange(chart) },
    },
    axes: [xAxis(x), yAxis(chart.y)],
    series: [{ value: (_, value) => (value === null ? "" : (x.format ?? x.tick ?? brief)(value)) }, ...series.map(seriesOptions)],
    hooks: { draw: marks },
  }, [x.values, ...series.map((s) => s.values)], box);
  box.querySelectorAll("tr").forEach((row, i) => (row.hidden = series[i - 1]?.unlisted ?? false));
  watchSize(box, () => plot.width !== box.clientWidth && requestAnimationFrame(() => plot.setSize({ width: box.clientWidth, height })), () => plot.destroy());
  return figure;
}

/** @param {Chart} chart @returns {[number, number]} */
function yRange({ y, series }) {
  let [low, high] = [0, y.reach ?? 0];
  for (const value of series.flatMap((s) => [...s.values, ...(s.low ?? []), ...(s.high ?? [])])) {
    [low, high] = [Math.min(low, value ?? 0), Math.max(high, value ?? 0)];
  }
  const room = 0.08 * (high - low);
  return [y.least ?? (low < 0 ? low - room : 0), y.most ?? (high + room || 1)];
}

/** uPlot scales a font to the screen only if its size is a whole number. @param {string} label @returns {uPlot.Axis} */
function axis(label) {
  return {
    label, labelSize: 16, labelFont: font(12), font: font(11), stroke: colour.quiet, gap: 3,
    grid: { stroke: colour.rule, width: 1 }, ticks: { stroke: colour.rule, width: 1, size: 4 },
  };
}

/** @param {XAxis} x @returns {uPlot.Axis} */
function xAxis(x) {
  const long = x.values[x.values.length - 1] - x.values[0] > 3 * DAY;
  const tick = x.tick ?? (!x.time ? brief : long ? date : minute);
  const timeSteps = long ? [1, 2, 7, 14, 30, 90, 360, 3600].map((days) => days * DAY) : [60, 120, 300, 600, 1800, 3600, 7200, 10800, 21600, 43200, DAY];
  return {
    ...axis(x.label), size: 22, space: x.time && long ? 85 : 44,
    ...(x.time ? { incrs: timeSteps } : x.whole ? { incrs: WHOLE_STEPS } : {}),
    values: (_, ticks) => ticks.map(tick),
  };
}

/** @param {Chart["y"]} y @returns {uPlot.Axis} */
function yAxis(y) {
  return {
    ...axis(y.label), space: 26,
    ...(y.whole ? { incrs: WHOLE_STEPS } : {}),
    values: (_, ticks) => ticks.map(brief),
    size: (_, labels) => 14 + 6 * Math.max(2, ...(labels ?? []).map((label) => label.length)),
  };
}

/** @param {Series} s @returns {uPlot.Series} */
function seriesOptions(s) {
  const dots = { show: true, size: s.width ?? 6, width: 0, fill: s.colour };
  return {
    label: s.label, stroke: s.colour, dash: s.dash?.map((length) => length * devicePixelRatio),
    value: (_, value) => (value === null ? "" : brief(value)),
    ...{
      "line": { width: s.width ?? 2, points: { show: false } },
      "steps": { width: s.width ?? 2, paths: centredSteps, points: { show: false } },
      "bars": { width: 0, fill: s.colour, paths: uPlot.paths.bars?.({ size: [0.85, 60] }), points: { show: false } },
      "dots": { paths: () => null, points: dots },
      "joined dots": { width: 1.8, spanGaps: !s.gaps, points: dots },
    }[s.shape ?? "line"],
  };
}

/** Draws each value level across the width of its bar. @type {uPlot.Series.PathBuilder} */
function centredSteps(plot, index) {
  const [xs, ys] = [plot.data[0], plot.data[index]];
  const half = xs.length > 1 ? (xs[1] - xs[0]) / 2 : (plot.scales.x.max ?? 0) - xs[0];
  const stroke = new Path2D();
  for (let i = 0; i < xs.length; i++) {
    const value = ys[i];
    if (typeof value !== "number") continue;
    const y = plot.valToPos(value, "y", true);
    stroke[typeof ys[i - 1] === "number" ? "lineTo" : "moveTo"](plot.valToPos(xs[i] - half, "x", true), y);
    stroke.lineTo(plot.valToPos(xs[i] + half, "x", true), y);
  }
  return { stroke };
}
