import { chartHours, chartSpreads } from "#charts/day.js";
import { mapDensity } from "#charts/density.js";
import { showConflict } from "#conflict/detail.js";
import { encounterOf } from "#conflict/encounter.js";
import { listConflicts } from "#conflict/list.js";
import { loadDay } from "#day/day.js";
import { cornersOf } from "#day/region.js";
import { fromLonLat } from "#day/sphere.js";
import { showFlight } from "#flight/card.js";
import { listFlights } from "#flight/list.js";
import { showRoutes } from "#flight/routes.js";
import { byId, start } from "#lib/dom.js";
import { MINUTE } from "#lib/format.js";
import { Basemap } from "#map/basemap.js";
import { readAddress, writeAddress } from "#replay/address.js";
import { addControls } from "#replay/controls.js";
import { Replay } from "#replay/replay.js";
import { addSearch } from "#replay/search.js";
import { addSectors } from "#sector/section.js";

/** @import { Day, Selection } from "#day/types.js" */

// The replay frames this much of each flight on both sides of a conflict.
const APPROACH = 4 * MINUTE;

await start(async () => {
  const day = await loadDay();
  const basemap = await Basemap.load(day);
  const charts = byId("day-charts");
  chartHours(charts, day);
  mapDensity(charts, day, basemap);
  chartSpreads(charts, day);
  connect(day, basemap);
});

/** Keeps the replay, the tables, the detail and the address on one selection. @param {Day} day @param {Basemap} basemap */
function connect(day, basemap) {
  const replay = new Replay(day, basemap);
  const workspace = byId("replay");
  const detail = byId("selection");
  const table = listConflicts(day, (conflict) => visit({ conflict }));
  const goToSector = addSectors(day, basemap, watch);
  const remember = () => writeAddress(replay.choices.selection, replay.choices.time);

  /** Shows a selection, and leaves the clock and the view alone. @param {Selection} selection */
  function select(selection) {
    const { conflict, flight } = selection;
    workspace.classList.toggle("has-detail", Boolean(conflict ?? flight));
    detail.hidden = !conflict && !flight;
    if (conflict) showConflict(detail, day, conflict, visit);
    else if (flight) showFlight(detail, day, flight, visit);
    table.mark(conflict);
    replay.update({ selection });
    remember();
  }

  /** Takes the replay to a selection. @param {Selection} selection @param {number} [time] */
  function visit(selection, time) {
    const { conflict, flight, sector } = selection;
    if (conflict) {
      const { version } = replay.choices;
      const tightest = encounterOf(day, conflict)[version].tightest?.time ?? conflict.closest;
      replay.play(false);
      replay.seek(tightest);
      replay.frame(conflict.pair.flatMap((each) => each[version].between(tightest - APPROACH, tightest + APPROACH)));
    } else if (flight) {
      const { flown, manoeuvres } = flight;
      if (replay.choices.time < flown.start || replay.choices.time > flown.end) replay.seek(manoeuvres[0]?.start ?? (flown.start + flown.end) / 2);
      replay.frame(flown.between(flown.start, flown.end));
    } else if (sector && sector.areas.length > 0) {
      replay.frame(cornersOf(sector.areas).map(fromLonLat));
    }
    if (time !== undefined) replay.seek(time);
    select(selection);
    if (conflict || flight || time !== undefined) workspace.scrollIntoView();
  }

  function follow() {
    const { selection, time, hour, measure } = readAddress(day);
    if (selection.conflict || selection.flight || time !== undefined) visit(selection, time);
    else if (selection.sector) goToSector(selection.sector, hour, measure);
  }

  /** Takes the keyboard along to the map. @param {Selection} selection @param {number} [time] */
  function watch(selection, time) {
    visit(selection, time);
    replay.box.focus({ preventScroll: true });
  }

  addControls(replay, { picked: select, settled: remember });
  addSearch(day.flights, (flight) => watch({ flight }));
  listFlights(day, (flight) => watch({ flight }));
  if (document.getElementById("routes")) showRoutes(day, basemap, watch);
  // A link to the address that is already shown changes nothing by itself.
  byId("answer").onclick = ({ target }) => {
    if (target instanceof Element && target.closest("a")?.hash === location.hash) setTimeout(follow);
  };
  addEventListener("hashchange", follow);
  follow();
}
