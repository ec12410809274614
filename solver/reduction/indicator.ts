/** Error indicators measure a residual by the correction that it would cause, so that no unit of an equation enters. */
import { norm } from '../linalg/vector.ts';

/** For an iterative solve of that correction. */
export const indicatorAccuracy = 0.1;

/** `units` are those of a basis. */
export const relativeNorm = (vector: Float64Array, units: Float64Array): number =>
  norm(vector.map((value, i) => value / units[i]));
