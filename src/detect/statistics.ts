export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

/** The nearest-rank value, so it is one that was really seen. It is 0 for no values. */
export function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.max(0, Math.ceil(share * values.length) - 1)] ?? 0;
}

export const median = (values: number[]): number => quantile(values, 0.5);
