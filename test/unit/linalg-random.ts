/** Seeded numbers for the tests of linear algebra. */

/** Uniform on (-1, 1), by the generator of Park and Miller (1988). */
export function randomSource(seed: number): () => number {
  let state = 1 + ((seed * 7919 + 104_729) % 2_147_483_646);
  return () => (2 * (state = (state * 48_271) % 2_147_483_647)) / 2_147_483_647 - 1;
}

export const randomVector = (length: number, seed = 1): Float64Array =>
  Float64Array.from({ length }, randomSource(seed));

export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a).reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);
