import { showAdvice } from "#advice/advice.js";
import { chartHours, chartSpreads } from "#charts/day.js";
import { mapDensity } from "#charts/density.js";
import { showConflict } from "#conflict/detail.js";
import { showFlows } from "#conflict/flows.js";
import { listConflicts } from "#conflict/list.js";
import { loadDay } from "#day/day.js";
import { showFlight } from "#flight/card.js";
import { listFlights } from "#flight/list.js";
import { showRoutes } from "#flight/routes.js";
import { byId, start } from "#lib/dom.js";
import { Basemap } from "#map/basemap.js";
import { followAddress } from "#replay/address.js";
import { addControls, addFilters } from "#replay/controls.js";
import { Replay } from "#replay/replay.js";
import { addSearch } from "#replay/search.js";
import { showComplexity } from "#sector/complexity.js";
import { addSectors } from "#sector/section.js";

/** @import { Day } from "#day/types.js" */

await start(async () => {
  const day = await loadDay();
  const basemap = await Basemap.load(day);
  const charts = byId("day-charts");
  chartHours(charts, day);
  mapDensity(charts, day, basemap);
  chartSpreads(byId("day-spreads"), day);
  addReplay(day, basemap);
  addSectors(day, basemap);
  listFlights(day);
  const optional = { advice: showAdvice, routes: showRoutes, flows: showFlows, complexity: showComplexity };
  for (const [id, show] of Object.entries(optional)) if (document.getElementById(id)) show(day, basemap);
});

/** Keeps the replay, the table of conflicts and the card on one selection. @param {Day} day @param {Basemap} basemap */
function addReplay(day, basemap) {
  const replay = new Replay(day, basemap);
  const card = byId("selection");
  const table = listConflicts(day);
  addFilters(replay);
  const on = followAddress(replay, ({ conflict, flight }) => {
    byId("replay").classList.toggle("has-detail", Boolean(conflict ?? flight));
    card.hidden = !conflict && !flight;
    if (conflict) showConflict(card, day, conflict, close);
    else if (flight) showFlight(card, day, flight, close);
    table.mark(conflict);
  });
  addControls(replay, on);
  addSearch(day.flights);

  /** Gives the keyboard back to the row that was picked, or else to the map. */
  function close() {
    if (!table.focus()) replay.box.focus();
    on.picked({});
  }
  byId("replay").onkeydown = ({ key, target }) => {
    if (key === "Escape" && !(target instanceof HTMLInputElement) && Object.values(replay.choices.selection).some(Boolean)) close();
  };
}
