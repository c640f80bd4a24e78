import { addChart } from "#charts/chart.js";
import { band } from "#charts/marks.js";
import { address } from "#lib/address.js";
import { addFigure, byId, el } from "#lib/dom.js";
import { dateIfTwice, exact, fixed, HOUR, hours, level, minute, plural } from "#lib/format.js";
import { least, most } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";
import { paintAreas } from "#map/areas.js";
import { homeOf } from "#map/home.js";
import { addStillMap } from "#map/still.js";
import { visit } from "#replay/address.js";
import { listCounted } from "#sector/listing.js";
import { loadOf, titleOf, worstOf } from "#sector/sector.js";

/** @import { Count, Day, Measure, Sector } from "#day/types.js" */

// No aircraft flies this high: a ceiling over it is none.
const UNLIMITED = 66000; // feet

/**
 * Shows one sector: its load over the day against its capacity, where it lies, and what it counts in one period.
 * @param {Day} day @param {import("#map/basemap.js").Basemap} basemap @param {Sector} sector @param {Measure} wanted @param {number} [time] else the worst is shown
 */
export function showSector(day, basemap, sector, wanted, time) {
  const box = byId("sector");
  // A group has no clock hours, and a sector that is only ever open in one has no steps.
  const measure = [wanted, ...day.measures].find((m) => m.counts(sector).length > 0) ?? wanted;
  const counts = measure.counts(sector);
  const gap = (/** @type {Count} */ { start }) => (time === undefined || (start <= time && time < start + measure.step) ? 0 : Math.abs(start - time));
  const chosen = time === undefined ? worstOf(counts) : counts.toSorted((a, b) => gap(a) - gap(b))[0];
  if (!chosen) return box.replaceChildren(el("p", { className: "empty" }, `No flight entered ${sector.code}.`));

  const hadFocus = document.activeElement?.id === "sector-hour";
  const choice = el("select", { id: "sector-hour", ariaLabel: "Period", onchange: () => address.replace({ hour: exact(Number(choice.value)), sector: sector.code }) },
    ...counts.map((c) => el("option", { value: String(c.start), selected: c === chosen },
      `${dateIfTwice(c.start, counts[0].start, counts[counts.length - 1].start)}${hours(c.start, c.start + measure.span)}: ${loadOf(c, measure)}`)));
  const instead = measure !== wanted ? `${sector.code} has no count of “${wanted.label}”, so another measure is shown.`
    : gap(chosen) > 0 ? `${sector.code} has no count of this measure at ${minute(time ?? 0)}, so the nearest is shown.` : "";
  const panels = el("div", { className: "panels" });
  box.replaceChildren(
    el("div", { className: "bar" }, el("h2", {}, ...(sector.members ? [sector.code, el("small", {}, ` ${sector.members.join(", ")}`)] : [titleOf(sector)])), choice,
      el("button", { id: "sector-replay", className: "primary", onclick: () => visit({ sector }, Math.max(day.start, chosen.start)) }, `Replay from ${minute(chosen.start)}`)),
    el("p", { className: "story", hidden: !instead }, el("mark", {}, instead)), panels);
  if (hadFocus) choice.focus();

  chartLoad(panels, day, sector, measure, chosen);
  const map = el("div", { className: "map", role: "img", ariaLabel: `Map of ${sector.code}` });
  addFigure(panels, "Where it lies", levelsOf(sector), map);
  addStillMap(map, basemap, homeOf(day.shapes.length > 0 ? { ...day, region: day.shapes } : day), (pen, view) => paintAreas(pen, view, sector.areas, colour.blue));
  listCounted(panels, day, sector, measure, chosen);
  const regulations = sector.regulations.map((r) => `${hours(r.start, r.end)} at ${fixed(r.rate)} an hour (${plural(r.flights, "flight")}, ${fixed(r.minutes)} min)`);
  if (regulations.length > 0) box.append(el("p", { className: "story" }, el("b", {}, "Regulated: "), `${regulations.join("; ")}.`));
}

/** @param {Sector} sector */
function levelsOf({ areas }) {
  const volumes = areas.flatMap((area) => area.volumes);
  if (volumes.length === 0) return "";
  const [floor, ceiling] = [least(volumes.map((v) => v.floor)), most(volumes.map((v) => v.ceiling))];
  return `From ${floor > 0 ? `FL${level(floor)}` : "the ground"} ${ceiling < UNLIMITED ? `to FL${level(ceiling)}` : "up"}`;
}

/** @param {HTMLElement} panels @param {Day} day @param {Sector} sector @param {Measure} measure @param {Count} chosen */
function chartLoad(panels, day, sector, measure, chosen) {
  const { key, step, span } = measure;
  const counts = measure.counts(sector);
  const starts = Array.from({ length: (counts[counts.length - 1].start - counts[0].start) / step + 1 }, (_, i) => counts[0].start + i * step);
  /** @param {Count[]} some @param {(c: Count) => number | undefined} of */
  function values(some, of) {
    const byStart = new Map(some.map((c) => [c.start, of(c)]));
    return starts.map((start) => byStart.get(start) ?? null);
  }
  // Entries before regulation and after it are each drawn over the other.
  const twin = day.measures.find((m) => [m.key, key].sort().join() === "demand,entries");
  /** @type {import("#charts/chart.js").Series[]} */
  const series = [
    { label: "Load", values: values(counts, (c) => (c.over ? undefined : c.value)), colour: colour.sky, shape: "bars" },
    { label: "Over capacity", values: values(counts, (c) => (c.over ? c.value : undefined)), colour: colour.vermilion, shape: "bars" },
    { label: key === "demand" ? "After regulation" : "Before regulation", values: values(twin?.counts(sector) ?? [], (c) => c.value), colour: colour.purple, shape: "joined dots", width: 4, gaps: true },
    { label: "Capacity", values: values(counts, (c) => c.limit), colour: colour.ink, dash: [5, 3], width: 1.5, shape: "steps" },
  ];
  const label = key === "occupancy" && sector.occupancyMinutes ? `Aircraft inside within ${sector.occupancyMinutes} min` : measure.label;
  addChart(panels, {
    title: label, note: `${loadOf(chosen, measure)} from ${minute(chosen.start)}, which is shaded`, height: 230,
    x: { label: `Start of the ${span === HOUR ? "hour" : "period"} (UTC)${step < HOUR ? ", every 20 min" : ""}`, values: starts, time: true, pad: step, format: minute },
    y: { label: /\((.*)\)$/.exec(label)?.[1] ?? label.replace(/ (after|before) regulation/, ""), whole: !measure.decimals },
    series: series.filter((s) => s.values.some((value) => value !== null)),
    marks: [band("x", chosen.start - step / 2, chosen.start + step / 2, colour.ink)],
  });
}
