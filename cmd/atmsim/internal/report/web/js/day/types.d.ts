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
  no_resolve?: boolean;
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
  /** Runs of the first two releases have none of these. kept is in percent of the minima, and closure in knots. */
  sector?: string;
  kept?: number;
  closure?: number;
  uncertain?: boolean;
  flows?: [string, string];
  /** The rest mirrors verdict in verdicts.go. */
  outcome: string;
  tone?: "bad" | "odd";
  story?: string;
  given?: number[];
  flownRow?: number;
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

/** Clearance mirrors clearanceData in daydata.go. */
export interface Clearance {
  flight: number;
  other: number;
  cluster: number;
  position?: string;
  text: string;
  spoken: number;
  flown?: number;
  wait?: number;
  coordinated?: boolean;
}

export interface Cluster {
  id: number;
  decided: number;
  flights: number[];
}

export interface Span {
  start: number;
  end: number;
}

/** MeasureData mirrors measure in measures.go. */
export interface MeasureData {
  key: string;
  label: string;
  note: string;
  step: number;
  span: number;
  decimals?: number;
  series: Record<string, { steps: number[]; values: number[]; limits?: Record<number, number>; over?: number[] }>;
}

/** A sector's load from some time. A limit of zero closes it. */
export interface Count {
  start: number;
  value: number;
  limit?: number;
  over: boolean;
}

export interface Measure extends Omit<MeasureData, "series"> {
  counts: (sector: Sector) => Count[];
}

/** SectorData mirrors sectorData in sectordata.go. */
export interface SectorData {
  code: string;
  name: string;
  members?: string[];
  occupancyMinutes?: number;
  takeovers?: number[];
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

/** Move mirrors moveData in advice.go. */
export interface Move {
  restriction: number;
  flight: number;
  kind: "level" | "route";
  sector: string;
  cap: number;
  added: number;
  time: number;
  fuel: number;
  leaves: boolean;
  routes: LonLat[][];
  profiles: number[][][];
  inside: number;
}

/** FlowPair and Score mirror flowData and scoreData in replaydata.go. */
export interface FlowPair {
  flows: [string, string];
  tracks: [number, number];
  conflicts: number;
  certain: number;
  near: number;
  pos: LonLat;
  alt: number;
  sector: string;
}

export type Score = { sector: string } & Record<"hour" | "flightHours" | "score" | "density" | "vertical" | "horizontal" | "speed", number>;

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
  clearances: Clearance[];
  clusters: Cluster[];
  sectors: SectorData[];
  measures: MeasureData[];
  roster: (Span & { positions: number })[];
  delays: Delay[];
  reroutes: Reroute[];
  restrictions: { text: string; kind: "cap" | "avoid"; given?: boolean; saved_min?: number }[];
  moves: Move[];
  flows: FlowPair[];
  complexity: Score[];
  wind: WindLayer[];
  region: Area[];
  shapes: Area[];
  closed: Area[];
}

export type Version = "planned" | "flown";

export interface Flight extends FlightData, Record<Version, Track> {
  /** No two flights have the same. */
  name: string;
  added: number;
  time: number;
  manoeuvres: Manoeuvre[];
  reroutes: Reroute[];
  /** The cap or reroute that it flew. */
  move?: Move;
  atfm?: Delay;
}

export interface Sector extends Required<Pick<SectorData, "entries" | "open" | "regulations">>, Omit<SectorData, "entries" | "open" | "regulations"> {
  areas: Area[];
}

export interface Conflict extends ConflictData {
  /** Names the conflict in the page's address: c or r, then its row in conflicts.csv or residuals.csv; or m, for one inside the margin. */
  key: string;
  pair: [Flight, Flight];
  /** The trajectories that have this loss. */
  version: Version;
  /** For a conflict of the plan that was left, the residual conflict that the page shows in its place. */
  flownAs?: Conflict;
}

export interface Day extends Omit<DayData, "measures"> {
  measures: Measure[];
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
