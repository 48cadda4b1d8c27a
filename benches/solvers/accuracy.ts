// The measure that every entry is held to.

export const POINTS = 1001;
/** A value below this share of its state's peak is compared as if it were that large. */
export const FLOOR = 1e-6;

/** Returns a function that gives the largest relative error of any state at any time. */
export function errorAgainst(reference: number[]): (rows: ArrayLike<number>) => number {
  const width = reference.length / POINTS;
  const peaks = new Array<number>(width).fill(0);
  reference.forEach((value, index) => (peaks[index % width] = Math.max(peaks[index % width], Math.abs(value))));
  const sizes = reference.map((value, index) => Math.max(Math.abs(value), FLOOR * peaks[index % width]));
  return (rows) =>
    reference.reduce((worst, value, index) => Math.max(worst, Math.abs(rows[index] - value) / sizes[index]), 0);
}
