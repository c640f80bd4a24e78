import { addChart } from "#charts/chart.js";
import { addFigure, el } from "#lib/dom.js";
import { brief, date, fixed, HOUR, minute, plural } from "#lib/format.js";
import { Bins, least, most, roundStep } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";

/** @import { Day } from "#day/types.js" */

/** Charts traffic and conflicts by hour. @param {HTMLElement} box @param {Day} day */
export function chartHours(box, day) {
  const hours = new Bins(day.start, day.end, HOUR * Math.ceil((day.end - day.start) / HOUR / 2000));
  const format = (/** @type {number} */ middle) => `${date(middle)} from ${minute(middle - hours.width / 2)}`;
  const x = { ...binAxis("Hour (UTC)", hours), time: true, format };
  const flights = hours.countSpans(day.flights.map((flight) => flight.flown));
  addChart(box, {
    title: "Traffic by hour", height: 260, note: `Flights in the air at some time in the hour; at most ${fixed(most(flights))}`, x,
    y: { label: "Flights", whole: true },
    series: [{ label: "Flights", values: flights, colour: colour.blue, shape: "bars" }],
  });
  addChart(box, {
    title: "Losses of separation by hour", height: 260, note: "By their start; a conflict may have several", x,
    y: { label: "Losses", whole: true },
    series: plannedAndLeft(day, (conflicts) => hours.count(conflicts.map((c) => c.start))),
  });
}

/** Charts levels, cluster sizes, and what the instructions cost. @param {HTMLElement} box @param {Day} day */
export function chartSpreads(box, day) {
  const levelsOf = (/** @type {Day["conflicts"]} */ conflicts) => conflicts.map((c) => Math.round(c.alt / 1000) * 10);
  addSpread(box, "Losses of separation by level", "no conflict", levelsOf([...day.conflicts, ...day.residuals]), (levels) => {
    const bins = new Bins(least(levels), most(levels), 10);
    return {
      note: "To the nearest 1,000 ft, at the closest approach",
      x: { label: "Flight level (100 ft)", values: bins.starts, pad: 10, whole: true },
      y: { label: "Losses", whole: true },
      series: plannedAndLeft(day, (conflicts) => bins.count(levelsOf(conflicts))),
    };
  });
  addSpread(box, "Closest distance", "no conflict", day.outcomes.map((c) => c.distance), () => {
    const minimum = day.settings.separation_nm;
    const bins = new Bins(0, 0.999 * minimum, minimum / 20);
    return {
      note: `How far inside the ${brief(minimum)} NM minimum the losses reach`,
      x: binAxis("Least distance (NM)", bins),
      y: { label: "Losses", whole: true },
      series: plannedAndLeft(day, (conflicts) => bins.count(conflicts.map((c) => c.distance))),
    };
  });
  addSpread(box, "Cluster sizes", "no cluster", day.clusters.map((c) => c.flights.length), (sizes) => {
    const bins = new Bins(least(sizes), most(sizes), 1);
    return {
      note: `${plural(sizes.length, "cluster")}; the largest has ${most(sizes)} aircraft`,
      x: { label: "Aircraft in the cluster", values: bins.starts, pad: 0.7, whole: true },
      y: { label: "Clusters", whole: true },
      series: [{ label: "Clusters", values: bins.count(sizes), colour: colour.orange, shape: "bars" }],
    };
  });
  const moved = day.flights.filter((flight) => flight.manoeuvres.length > 0);
  addCost(box, "Distance added", "NM", moved.map((flight) => flight.added));
  addCost(box, "Flight time added", "s", moved.map((flight) => flight.time));
  if (moved[0]?.addedFuel !== undefined) addCost(box, "Fuel added", "kg", moved.map((flight) => flight.addedFuel ?? 0));
}

/** @param {HTMLElement} box @param {string} title @param {string} unit @param {number[]} costs one a moved flight */
function addCost(box, title, unit, costs) {
  addSpread(box, title, "no moved flight", costs.sort((a, b) => a - b), () => {
    const quantile = (/** @type {number} */ share) => costs[Math.round(share * (costs.length - 1))];
    const [low, high] = [quantile(0.01), quantile(0.99)];
    const bins = new Bins(low, high, roundStep(Math.max(0.01, (high - low) / 40)));
    const clipped = low > costs[0] || high < quantile(1) ? "; the end bars hold the tails" : "";
    return {
      note: `From ${brief(costs[0])} to ${brief(quantile(1))} ${unit}${clipped}`,
      x: binAxis(`${title} to a moved flight (${unit})`, bins),
      y: { label: "Flights", whole: true },
      series: [{ label: "Flights", values: bins.count(costs), colour: colour.blue, shape: "bars" }],
    };
  });
}

/**
 * Adds the chart of some values, or says that the day has none.
 * @param {HTMLElement} box @param {string} title @param {string} none @param {number[]} values
 * @param {(values: number[]) => Omit<import("#charts/chart.js").Chart, "title">} describe
 */
function addSpread(box, title, none, values, describe) {
  if (values.length > 0) addChart(box, { title, ...describe(values) });
  else addFigure(box, title, "", el("p", { className: "empty" }, `This day has ${none}.`));
}

/** @param {string} label @param {Bins} bins */
const binAxis = (label, { starts, width }) => ({ label, values: starts.map((start) => start + width / 2), pad: width / 2 });

/** @param {Day} day @param {(conflicts: Day["conflicts"]) => number[]} count @returns {import("#charts/chart.js").Series[]} */
function plannedAndLeft(day, count) {
  return [
    { label: "Planned", values: count(day.conflicts), colour: colour.sky, shape: "bars" },
    { label: day.settings.no_resolve ? "Flown" : "Left", values: count(day.residuals).map((n) => n || null), colour: colour.vermilion, shape: "dots", width: 7 },
  ];
}
