/** `share` is from 0 to 1. NaN if there are no values. */
export function percentile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(Math.floor(sorted.length * share), sorted.length - 1)] ?? NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

/** Returns the geometric mean of the values that were measured. */
export function geometricMean(values: readonly number[]): number {
  const measured = values.filter((value) => !Number.isNaN(value));
  return Math.exp(measured.reduce((sum, value) => sum + Math.log(value), 0) / measured.length);
}
