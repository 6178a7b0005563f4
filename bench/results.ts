export interface Imported {
  records: number;
  ms: number;
  /** On disk. */
  bytes: number;
  peakMemory?: number;
}

export interface Answered {
  description?: string;
  ms: number;
  duckdbMs: number;
  /** The first run on which the two answers differed. */
  disagreement?: string;
}

/** The latest result of each stage on one input. Times of questions are medians. */
export interface Results {
  /** The input, in words. */
  title?: string;
  import?: Imported;
  memory?: Imported;
  jsonb?: Imported;
  readJson?: Imported;
  twenty?: Record<string, Answered>;
  drawn?: Record<string, Answered>;
  pages?: { page: number; firstMs: number; deepMs: number };
  postgraphile?: Record<string, number>;
  load?: { report: string; isPassed: boolean };
}

export function failuresIn({ twenty, drawn, load }: Results): string[] {
  const wrong = Object.entries({ ...twenty, ...drawn }).flatMap(([name, { disagreement }]) =>
    disagreement ? `${name} is wrong. ${disagreement}` : [],
  );
  return load?.isPassed === false ? [...wrong, "A check of the load run failed."] : wrong;
}
