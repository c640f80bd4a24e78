import { addChart } from "#charts/chart.js";
import { rule } from "#charts/marks.js";
import { drawCloseUp } from "#conflict/closeup.js";
import { encounterOf } from "#conflict/encounter.js";
import { namesOf, statusOf } from "#conflict/list.js";
import { describeManoeuvre, geometryOf, routeOf } from "#day/words.js";
import { chartLevels, chartSpeeds } from "#flight/profile.js";
import { addFigure, el } from "#lib/dom.js";
import { brief, distance, fixed, level, MINUTE, second } from "#lib/format.js";
import { colour } from "#lib/palette.js";

/**
 * @import { Encounter, Sample } from "#conflict/encounter.js"
 * @import { Conflict, Day, Selection, Version } from "#day/types.js"
 * @typedef {(selection: Selection) => void} Select
 */

/** Shows one conflict: what was done, the paths before and after, and the pair's spacing. @param {HTMLElement} box @param {Day} day @param {Conflict} conflict @param {Select} select */
export function showConflict(box, day, conflict, select) {
  const routes = conflict.pair.map(routeOf).filter(Boolean).join(" and ");
  const about = `${geometryOf(conflict)} at FL${level(conflict.alt)}, ${second(conflict.start)} to ${second(conflict.end)}`;
  const panels = el("div", { className: "panels" });
  box.replaceChildren(
    heading(namesOf(conflict), [about, routes], select, statusOf(conflict)),
    el("ul", { className: "story" }, ...story(day, conflict).map((line) => el("li", {}, line))),
    panels,
  );
  const encounter = encounterOf(day, conflict);
  addCloseUp(panels, day, conflict, encounter, "planned");
  addCloseUp(panels, day, conflict, encounter, "flown");
  for (const [kind, chart] of Object.entries({ level: chartLevels, speed: chartSpeeds })) {
    const given = bearingOn(conflict).filter((m) => m.kind === kind);
    const [from, to] = [Math.min(conflict.start, ...given.map((m) => m.start)), Math.max(conflict.end, ...given.map((m) => m.end))];
    if (given.length > 0) chart(panels, conflict.pair, { from: from - 2 * MINUTE, to: to + 2 * MINUTE });
  }
  addSpacingCharts(panels, day, encounter);
}

/** The instructions under way during a conflict, or failing those the earlier ones. @param {Conflict} conflict */
function bearingOn({ pair, start, end }) {
  const before = pair.flatMap((flight) => flight.manoeuvres).filter((m) => m.start <= end).sort((a, b) => a.decided - b.decided);
  const during = before.filter((m) => m.end >= start);
  return during.length > 0 ? during : before;
}

/** Heads the card of a selection. @param {string} title @param {string[]} facts @param {Select} select @param {...Node} badges */
export function heading(title, facts, select, ...badges) {
  return el("div", { className: "bar" },
    el("h2", {}, title), ...badges,
    el("p", { className: "quiet" }, facts.filter(Boolean).join(" · ")),
    el("button", { onclick: () => select({}) }, "Close"));
}

/** Tells the cause of a conflict that was left, and the instructions that bear on it. @param {Day} day @param {Conflict} conflict */
function story(day, conflict) {
  const lines = [];
  if (conflict.cause) lines.push(`Cause: ${conflict.cause}.${conflict.induced ? " The pair had no conflict as planned." : ""}`);
  if (conflict.close) lines.push("The pair kept the minima, but not the margin, in distance or in time.");
  if (conflict.inGap) lines.push("It lies in a coverage gap: a path is inferred there, so it may never have happened.");
  const told = bearingOn(conflict);
  if (told.length === 0) lines.push(conflict.cause || conflict.close ? "Neither flight had been moved." : "Neither flight had been moved: with the day's errors, they kept apart.");
  else if (told[0].end < conflict.start) lines.push("Neither flight follows an instruction here, but an earlier one changed their timing.");
  return [...lines, ...told.map((m) => describeManoeuvre(day.flights[m.flight], m))];
}

/** @param {HTMLElement} panels @param {Day} day @param {Conflict} conflict @param {Encounter} encounter @param {Version} version */
function addCloseUp(panels, day, conflict, encounter, version) {
  const shown = encounter[version].tightest;
  const separation = day.settings.separation_nm;
  const note = shown
    ? `${distance(shown.distance)} NM and ${fixed(Math.floor(shown.height))} ft apart at ${second(shown.time)}${shown.counts ? "" : `, ${exemption(day, shown)}`}`
    : "The two are not in the air together";
  const box = el("div", { className: "map", role: "img", ariaLabel: note });
  addFigure(panels, version === "planned" ? "Before: as planned" : "After: as flown", note, box).id = `close-up-${version}`;
  if (shown) drawCloseUp(box, { conflict, version, time: shown.time, separation, lost: shown.counts && shown.distance < separation });
}

/** Why the lateral minimum does not apply to a sample. @param {Day} day @param {Sample} sample */
function exemption({ settings }, { height }) {
  return height >= settings.vertical_ft - settings.tolerance_ft ? "clear in height" : "under the floor or outside the region";
}

/** @param {HTMLElement} panels @param {Day} day @param {Encounter} encounter */
function addSpacingCharts(panels, { settings }, { times, planned, flown }) {
  const band = settings.vertical_ft - settings.tolerance_ft;
  const x = { label: "Time (UTC)", values: times, time: true, format: second };
  /** @param {(sample: Sample) => number | null} value */
  const both = (value) => [
    { label: "Flown", colour: colour.blue, values: flown.samples.map((s) => (s ? value(s) : null)) },
    { label: "Planned", colour: colour.ink, dash: [4, 3], width: 1.2, values: planned.samples.map((s) => (s ? value(s) : null)) },
  ];
  // Where the pair is apart in height, under the floor or outside the region, the curves are pale.
  const pale = both((s) => s.distance).map((series) => ({ ...series, colour: `${series.colour}48`, unlisted: true }));
  const closest = Math.max(...[planned, flown].map(({ nearest }) => nearest?.distance ?? 0));
  addChart(panels, {
    title: "Distance", note: "Pale where the lateral minimum does not apply", height: 166, x,
    y: { label: "Distance (NM)", most: Math.max(4 * settings.separation_nm, 1.5 * closest) },
    series: [...pale, ...both((s) => (s.counts ? s.distance : null))],
    marks: [rule("y", settings.separation_nm, `${brief(settings.separation_nm)} NM`)],
  });
  addChart(panels, {
    title: "Height difference", note: `Under ${fixed(band)} ft, the pair needs its distance`, height: 166, x,
    y: { label: "Difference (ft)", most: Math.max(4 * band, 1.5 * Math.max(...[planned, flown].map(({ nearest }) => nearest?.height ?? 0))) },
    series: both((s) => s.height),
    marks: [rule("y", band, `${fixed(band)} ft`)],
  });
}
