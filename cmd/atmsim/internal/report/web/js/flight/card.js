import { heading } from "#conflict/detail.js";
import { namesOf, statusOf } from "#conflict/list.js";
import { describeManoeuvre, routeOf } from "#day/words.js";
import { chartLevels, chartSpeeds } from "#flight/profile.js";
import { el } from "#lib/dom.js";
import { fixed, hours, minute, MINUTE, plural, signed } from "#lib/format.js";

/** @import { Day, Flight, Selection } from "#day/types.js" */

const AROUND = 4 * MINUTE;

/**
 * Shows one flight: what it pays, its instructions, links to its conflicts, and its levels and speeds.
 * @param {HTMLElement} box @param {Day} day @param {Flight} flight @param {(selection: Selection) => void} select
 */
export function showFlight(box, day, flight, select) {
  const conflicts = day.outcomes.filter((conflict) => conflict.pair.includes(flight));
  const lines = [
    ...costsOf(flight).map(([topic, text]) => el("li", {}, el("b", {}, `${topic}: `), text)),
    ...flight.manoeuvres.map((m) => el("li", {}, describeManoeuvre(flight, m))),
    ...conflicts.map((conflict) => el("li", {}, statusOf(conflict), " ",
      el("button", { className: "link", onclick: () => select({ conflict }) }, `${namesOf(conflict)} at ${minute(conflict.closest)}`))),
  ];
  if (conflicts.length + flight.manoeuvres.length === 0) lines.push(el("li", {}, "No conflict and no instruction."));
  const { start, end } = flight.flown;
  const burn = flight.fuel === undefined ? "" : `burns ${fixed(flight.fuel)} kg`;
  const panels = el("div", { className: "panels" });
  box.replaceChildren(heading(flight.name, [routeOf(flight), hours(start, end), burn, `id ${flight.id}`], select), el("ul", { className: "story" }, ...lines), panels);
  for (const [kind, chart] of Object.entries({ level: chartLevels, speed: chartSpeeds })) {
    // Over the whole flight, a change of 1,000 ft or 10 kt would not show.
    const given = flight.manoeuvres.filter((m) => m.kind === kind);
    const [from, to] = given.length > 0 ? [given[0].start - AROUND, Math.max(...given.map((m) => m.end)) + AROUND] : [start, end];
    chart(panels, [flight], { from: Math.max(start, from), to: Math.min(end, to) });
  }
}

/** Keeps apart what the what-if change, regulation and resolution each cost. @param {Flight} flight */
function costsOf({ reroutes, atfm, manoeuvres, added, time, addedFuel, standIn, planned, flown }) {
  const costs = reroutes.map((r) => [
    r.change === "close" ? "Closure" : "Direct route",
    r.trapped ? "could not avoid it, and flies through." : `${signed(r.added, 1)} NM, ${signed(r.time / MINUTE, 1)} min, ${signed(r.fuel)} kg of fuel.`,
  ]);
  if (atfm) costs.push(["ATFM delay", `${fixed(atfm.minutes)} min, charged to ${atfm.sector}.`]);
  const late = Math.round(flown.start - planned.start);
  if (late !== 0) costs.push(["Take-off error", `starts ${fixed(Math.abs(late))} s ${late > 0 ? "late" : "early"}.`]);
  if (manoeuvres.length > 0) {
    const fuel = addedFuel === undefined ? "" : `, ${signed(addedFuel, 1)} kg of fuel`;
    costs.push([plural(manoeuvres.length, "instruction"), `${signed(added, 2)} NM, ${signed(time)} s${fuel}.`]);
  }
  if (standIn) costs.push(["Stand-in type", `its fuel and limits are those of the ${standIn}.`]);
  return costs;
}
