// Times are in seconds since 1970, distances in NM and altitudes in feet.
import type { Track } from "#day/track.js";

export type LonLat = [number, number];

export interface Settings {
  separation_nm: number;
  vertical_ft: number;
  tolerance_ft: number;
  floor_ft: number;
  window_s: number;
  step_s: number;
  departure_error_s: number;
}

export interface FlightData {
  id: string;
  callsign: string;
  origin: string;
  destination: string;
  type: string;
  /** What its instructions add, in NM, seconds and kg. The first release worked out no fuel. */
  added?: number;
  time?: number;
  addedFuel?: number;
  fuel?: number;
  /** The type that it was flown as, where the table lacks its own. */
  standIn?: string;
}

export interface ConflictData {
  a: number;
  b: number;
  start: number;
  end: number;
  closest: number;
  distance: number;
  pos: LonLat;
  alt: number;
  geometry: string;
  inGap?: boolean;
  /** Only a residual conflict has a cause, which is in words. */
  cause?: string;
  induced?: boolean;
}

export type Kind = "turn" | "level" | "speed";

export interface Manoeuvre {
  flight: number;
  kind: Kind;
  text?: string;
  decided: number;
  start: number;
  end: number;
  left: boolean;
  cluster: number;
  offset: number;
  extra: number;
  delay: number;
  needless?: boolean;
}

export interface Cluster {
  id: number;
  decided: number;
  flights: number[];
}

interface Span {
  start: number;
  end: number;
}

interface Load {
  start: number;
  entries: number;
  occupancy: number;
  capacity?: number;
  occupancyLimit?: number;
}

/** SectorData mirrors sectorData in sectordata.go. */
export interface SectorData {
  code: string;
  name: string;
  members?: string[];
  hours?: (Load & { workload: number; conflicts: number; workloadLimit?: number })[];
  steps?: (Load & { demand: number; tooFull?: boolean })[];
  entries?: number[];
  open?: Span[];
  regulations?: (Span & { rate: number; flights: number; minutes: number })[];
}

export interface Delay {
  flight: number;
  minutes: number;
  sector: string;
  asked: number;
}

/** Reroute mirrors rerouteData in mapdata.go. */
export interface Reroute {
  flight: number;
  name?: string;
  change: "direct" | "close";
  trapped?: boolean;
  start: number;
  added: number;
  time: number;
  fuel: number;
  before?: LonLat[];
  after?: LonLat[];
}

export interface WindLayer {
  time: number;
  alt: number;
  arrows: [lon: number, lat: number, east: number, north: number][];
}

export interface Volume {
  shape: LonLat[][][];
  floor: number;
  ceiling: number;
  subtract: boolean;
  part: number;
}

export interface Area {
  code: string;
  volumes: Volume[];
}

/** DayData mirrors dayData in daydata.go, once its columns are rows. */
export interface DayData {
  settings: Settings;
  flights: FlightData[];
  conflicts: ConflictData[];
  residuals: ConflictData[];
  close: ConflictData[];
  manoeuvres: Manoeuvre[];
  clusters: Cluster[];
  sectors: SectorData[];
  delays: Delay[];
  reroutes: Reroute[];
  wind: WindLayer[];
  region: Area[];
  shapes: Area[];
  closed: Area[];
}

export type Version = "planned" | "flown";

export interface Flight extends FlightData, Record<Version, Track> {
  /** The callsign, or failing that the id. */
  name: string;
  added: number;
  time: number;
  manoeuvres: Manoeuvre[];
  reroutes: Reroute[];
  atfm?: Delay;
}

export interface Sector extends Required<Omit<SectorData, "members">> {
  members?: string[];
  areas: Area[];
}

export interface Conflict extends ConflictData {
  /** Names the conflict in the page's address: c or r, then its row in conflicts.csv or residuals.csv; or m, for one inside the margin. */
  key: string;
  pair: [Flight, Flight];
  /** The pair was flown inside the margin, and kept the minima. */
  close?: boolean;
  /** For a conflict of the plan that was left, the residual conflict that the page shows in its place. */
  flownAs?: Conflict;
}

export interface Day extends DayData {
  flights: Flight[];
  sectors: Sector[];
  conflicts: Conflict[];
  residuals: Conflict[];
  /** The residual conflicts, the pairs inside the margin, then those of the plan that were not flown. */
  outcomes: Conflict[];
  start: number;
  end: number;
}

export interface Selection {
  conflict?: Conflict;
  flight?: Flight;
  /** The replay outlines it, whatever else is selected. */
  sector?: Sector;
}
