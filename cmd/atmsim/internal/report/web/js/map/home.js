import { cornersOf } from "#day/region.js";
import { fromLonLat } from "#day/sphere.js";

/** The points that a map of the whole day must show: the region, or else the traffic. @param {import("#day/types.js").Day} day */
export function homeOf(day) {
  if (day.region.length > 0) return cornersOf(day.region).map(fromLonLat);
  return day.flights.flatMap(({ planned }) => [planned.start, (planned.start + planned.end) / 2, planned.end].map((time) => planned.at(time).pos));
}
