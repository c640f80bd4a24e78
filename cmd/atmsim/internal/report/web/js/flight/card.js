import { fillCard } from "#conflict/detail.js";
import { namesOf, statusOf } from "#conflict/list.js";
import { transcribe } from "#conflict/transcript.js";
import { describeManoeuvre, routeOf } from "#day/words.js";
import { chartLevels, chartSpeeds } from "#flight/profile.js";
import { el } from "#lib/dom.js";
import { fixed, hours, level, minute, MINUTE, plural, signed } from "#lib/format.js";
import { visit } from "#replay/address.js";

/** @import { Day, Flight } from "#day/types.js" */

const AROUND = 4 * MINUTE;

/**
 * Shows one flight: what it pays, its instructions, links to its conflicts, and its levels and speeds.
 * @param {HTMLElement} box @param {Day} day @param {Flight} flight @param {() => void} close
 */
export function showFlight(box, day, flight, close) {
  const conflicts = day.outcomes.filter((conflict) => conflict.pair.includes(flight));
  const transcript = transcribe(day.clearances.filter((c) => day.flights[c.flight] === flight));
  const lines = [
    ...costsOf(flight).map(([topic, text]) => el("li", {}, el("b", {}, `${topic}: `), text)),
    ...(transcript.length > 0 ? transcript : flight.manoeuvres.map((m) => el("li", {}, describeManoeuvre(flight, m)))),
    ...conflicts.map((conflict) => el("li", {}, statusOf(conflict), " ",
      el("button", { className: "link", onclick: () => visit({ conflict }) }, `${namesOf(conflict)} at ${minute(conflict.closest)}`))),
  ];
  if (conflicts.length + flight.manoeuvres.length + transcript.length === 0) lines.push(el("li", {}, "No conflict and no instruction."));
  const { start, end } = flight.flown;
  const burn = flight.fuel === undefined ? "" : `burns ${fixed(flight.fuel)} kg`;
  const panels = fillCard(box, { title: [el("h2", {}, flight.name)], facts: [routeOf(flight), hours(start, end), burn, `id ${flight.id}`], lines, close });
  for (const [kind, chart] of Object.entries({ level: chartLevels, speed: chartSpeeds })) {
    // Over the whole flight, a change of 1,000 ft or 10 kt would not show.
    const given = flight.manoeuvres.filter((m) => m.kind === kind);
    const [from, to] = given.length > 0 ? [given[0].start - AROUND, Math.max(...given.map((m) => m.end)) + AROUND] : [start, end];
    chart(panels, [flight], { from: Math.max(start, from), to: Math.min(end, to) });
  }
}

/** @param {{added: number, time: number, fuel: number}} change */
const costOf = ({ added, time, fuel }) => `${signed(added, 1)} NM, ${signed(time / MINUTE, 1)} min, ${signed(fuel)} kg of fuel.`;

/** Keeps apart what the what-if change, regulation and resolution each cost. @param {Flight} flight */
function costsOf({ reroutes, move, atfm, manoeuvres, added, time, addedFuel, standIn, planned, flown }) {
  const costs = reroutes.map((r) => [
    r.change === "close" ? "Closure" : "Direct route",
    r.trapped ? "could not avoid it, and flies through." : costOf(r),
  ]);
  if (move) {
    const what = [move.kind === "route" && `round ${move.sector}`, move.cap > 0 && `at or under FL${level(move.cap)}${move.kind === "level" ? `, below ${move.sector}` : ""}`];
    costs.push([move.kind === "route" ? "Reroute" : "Level cap", `${what.filter(Boolean).join(", and ")}: ${costOf(move)}`]);
  }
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
