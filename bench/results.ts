export interface Load {
  records: number;
  ms: number;
  /** On disk. */
  bytes: number;
  peakMemory?: number;
}

export interface Answered {
  ms: number;
  duckdbMs: number;
  /** The first run on which the two answers differed. */
  disagreement?: string;
}

/** The latest result of each stage. Times of questions are medians. */
export interface Results {
  import?: Load;
  memory?: Load;
  jsonb?: Load;
  readJson?: Load;
  questions?: Record<string, Answered>;
  pages?: { page: number; firstMs: number; deepMs: number };
  postgraphile?: Record<string, number>;
}
