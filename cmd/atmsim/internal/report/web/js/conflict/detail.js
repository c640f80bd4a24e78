import { addChart } from "#charts/chart.js";
import { rule } from "#charts/marks.js";
import { drawCloseUp } from "#conflict/closeup.js";
import { encounterOf } from "#conflict/encounter.js";
import { namesOf, statusOf } from "#conflict/list.js";
import { clearancesFor, transcribe } from "#conflict/transcript.js";
import { describeManoeuvre, geometryOf, routeOf } from "#day/words.js";
import { chartLevels, chartSpeeds } from "#flight/profile.js";
import { addFigure, el } from "#lib/dom.js";
import { brief, distance, fixed, level, MINUTE, second, share } from "#lib/format.js";
import { colour } from "#lib/palette.js";

/**
 * @import { Encounter, Sample } from "#conflict/encounter.js"
 * @import { Conflict, Day, Version } from "#day/types.js"
 * @import { Child } from "#lib/dom.js"
 */

/** Shows one conflict: what was done, the paths before and after, and the pair's spacing. @param {HTMLElement} box @param {Day} day @param {Conflict} conflict @param {() => void} close */
export function showConflict(box, day, conflict, close) {
  const { kept, closure, sector } = conflict;
  const facts = [
    `${geometryOf(conflict)} at FL${level(conflict.alt)}${sector ? ` in ${sector}` : ""}, ${second(conflict.start)} to ${second(conflict.end)}`,
    kept === undefined ? "" : `${share(kept)} of the minima kept as ${conflict.version}${closure ? `, closing at ${fixed(closure)}\u00a0kt` : ""}`,
    conflict.pair.map(routeOf).filter(Boolean).join(" and "),
  ];
  const given = (conflict.given ?? []).map((i) => day.manoeuvres[i]);
  const panels = fillCard(box, { title: [el("h2", {}, namesOf(conflict)), statusOf(conflict)], facts, close, lines: story(day, conflict, given) });
  const encounter = encounterOf(day, conflict);
  addCloseUp(panels, day, conflict, encounter, "planned");
  addCloseUp(panels, day, conflict, encounter, "flown");
  for (const [kind, chart] of Object.entries({ level: chartLevels, speed: chartSpeeds })) {
    const some = given.filter((m) => m.kind === kind);
    const [from, to] = [Math.min(conflict.start, ...some.map((m) => m.start)), Math.max(conflict.end, ...some.map((m) => m.end))];
    if (some.length > 0) chart(panels, conflict.pair, { from: from - 2 * MINUTE, to: to + 2 * MINUTE });
  }
  addSpacingCharts(panels, day, encounter);
}

/**
 * Writes the card of a selection, and returns the element that takes its charts.
 * @param {HTMLElement} box @param {{title: Child[], facts: string[], lines: HTMLElement[], close: () => void}} card
 */
export function fillCard(box, { title, facts, lines, close }) {
  const panels = el("div", { className: "panels" });
  box.replaceChildren(el("div", { className: "gist" },
    el("div", { className: "bar" }, ...title, el("p", { className: "quiet" }, facts.filter(Boolean).join(" · ")), el("button", { onclick: close }, "Close")),
    el("ul", { className: "story" }, ...lines)), panels);
  return panels;
}

/** Tells the outcome, and the instructions that bear on it. @param {Day} day @param {Conflict} conflict @param {Day["manoeuvres"]} given */
function story(day, conflict, given) {
  const transcript = transcribe(clearancesFor(day, conflict));
  return [
    conflict.uncertain && "It is uncertain: the time between the recording's points, or its altitudes' offset, could explain the loss.",
    conflict.inGap && "It lies in a coverage gap: a path is inferred there, so it may never have happened.",
    conflict.story,
    ...(transcript.length > 0 ? [] : given.map((m) => describeManoeuvre(day.flights[m.flight], m))),
  ].flatMap((line) => (line ? el("li", {}, line) : [])).concat(transcript);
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
