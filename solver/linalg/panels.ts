/** The sizes, in numbers, of what the LU kernels store. kernels/triangle.ts describes the layout. */

export const padded = (count: number): number => (count + 3) & ~3;

/** One of the two factors of a front. */
export const factorLength = (pivots: number, border: number): number =>
  (padded(pivots) * (padded(pivots) + 4)) / 2 + pivots * padded(border);

/** A row of the work array of a solve. */
export const workWidth = (columns: number): number => (columns === 1 ? 1 : padded(columns));

/** The panel into which a backward solve transposes. */
export const spareLength = 256;
