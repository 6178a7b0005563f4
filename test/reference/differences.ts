const PERCENTILE = /\.(p\d+|approximate)$/;
const FRACTIONAL = /\.(avg|executionTimeMs\.\w+)$/;

function tolerance(path: string): number {
  if (PERCENTILE.test(path)) return 0.01;
  return FRACTIONAL.test(path) ? 1e-12 : 0;
}

/** Where an answer differs from the right one by more than the API allows itself, one line a place. */
export function differences(got: unknown, right: unknown, path = "data"): string[] {
  if (got === right) return [];
  if (
    typeof got === "number" &&
    typeof right === "number" &&
    Math.abs(got - right) <= Math.abs(right) * tolerance(path)
  )
    return [];
  if (Array.isArray(got) && Array.isArray(right) && got.length !== right.length) {
    return [`${path}: ${got.length} rows, but should be ${right.length}`];
  }
  if (got && right && typeof got === "object" && typeof right === "object") {
    return Object.keys({ ...got, ...right }).flatMap((key) => differences(got[key], right[key], `${path}.${key}`));
  }
  return [`${path}: ${JSON.stringify(got)}, but should be ${JSON.stringify(right)}`];
}
