import { el } from "#lib/dom.js";
import { fixed, second } from "#lib/format.js";

/** @import { Clearance, Conflict, Day } from "#day/types.js" */

/** What was said for a pair, and to make the manoeuvres that its card names. @param {Day} day @param {Conflict} conflict */
export function clearancesFor({ clearances, manoeuvres }, { a, b, given = [] }) {
  return clearances.filter((c) => (c.flight === a && c.other === b) || (c.flight === b && c.other === a) ||
    given.some((i) => manoeuvres[i].flight === c.flight && manoeuvres[i].cluster === c.cluster));
}

/** Writes clearances as they were spoken, with what became of each. @param {Clearance[]} clearances */
export function transcribe(clearances) {
  if (clearances.length === 0) return [];
  return [el("li", {}, el("ol", { className: "transcript", ariaLabel: "Transcript" }, ...clearances.map((c) => {
    const notes = [c.wait && `waited ${fixed(c.wait)} s for the frequency`, c.coordinated && "coordinated", c.flown && `flown from ${second(c.flown)}`];
    return el("li", {}, el("time", {}, second(c.spoken)), el("span", { className: "quiet" }, c.position ?? "Outside the sectors"),
      el("span", {}, el("q", {}, c.text), " ", ...(c.flown ? [] : [el("mark", {}, "Read back, but not flown"), " "]), el("small", {}, notes.filter(Boolean).join(", "))));
  })))];
}
