// The parts of study.json that the charts use; sim/study/results defines it.

export interface Metric {
  key: string;
  label: string;
  unit?: string;
  headline?: boolean;
}

export interface Estimate {
  mean: number;
  interval?: { low: number; high: number };
}

export interface Figure extends Estimate {
  difference?: Estimate;
}

export interface Scenario {
  variant: string;
  at?: { key: string; value: string }[];
}

export interface Case extends Scenario {
  figures: Record<string, Figure | undefined>;
}

export interface Sweep {
  key: string;
  values: string[];
  numbers?: number[];
  unit?: string;
}

export interface Capacity extends Scenario {
  growth?: Figure;
  curve: (Estimate & { growth: number })[] | null;
  seeds: { probes: { growth: number; value: number }[] | null }[] | null;
}

export interface Search {
  metric: Metric;
  limit: number;
  capacities: Capacity[];
}

export interface Study {
  metrics: Metric[];
  variants: { name: string }[];
  sweeps: Sweep[] | null;
  cases: Case[];
  capacity?: Search;
  /** The keys of the main metrics that moved. */
  shown: string[] | null;
  /** The reader's word for each sweep's key, and for each value by "key=value". */
  names: Record<string, string>;
  /** Each case's mean and difference in words, by metric. A study with a sweep has none. */
  texts: Record<string, [string, string]>[] | null;
}
