import { fixed, HOUR, hours } from "#lib/format.js";
import { Table } from "#lib/table.js";
import { openSector } from "#sector/sector.js";

/** Lists the day's regulations. @param {HTMLElement} box @param {import("#day/types.js").Sector[]} sectors */
export function listRegulations(box, sectors) {
  const all = sectors.flatMap((sector) => sector.regulations.map((regulation) => ({ ...regulation, sector })));
  /** @type {Table<(typeof all)[number]>} */
  const table = new Table(box, {
    columns: [
      { title: "Sector", key: (r) => r.sector.code, cell: (r) => r.sector.code },
      { title: "Period", key: (r) => r.start, cell: (r) => hours(r.start, r.end), number: true },
      { title: "Rate an hour", key: (r) => r.rate, cell: (r) => fixed(r.rate), number: true },
      { title: "Flights", key: (r) => r.flights, cell: (r) => fixed(r.flights), number: true },
      { title: "Delay (min)", key: (r) => r.minutes, cell: (r) => fixed(r.minutes), number: true },
    ],
    pageSize: 5, noun: "regulation", empty: "No regulation was needed.", rankedBy: "delay",
    pick: (r) => openSector(r.sector, "demand", Math.ceil(r.start / (HOUR / 3)) * (HOUR / 3)),
  });
  table.show(all.sort((a, b) => b.minutes - a.minutes));
}
