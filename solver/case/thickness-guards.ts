/**
 * A constraint that every airfoil design gets. Without it a design that wants a thin tail runs its two sides
 * together, where nothing can be solved, and stalls there instead of going on along that limit.
 */
import { add, call, div, mul, type Scalar } from '../symbolic/scalar.ts';
import type { Case } from './schema.ts';

/** The least share of its starting thickness that a section keeps at each station. */
export const leastThickness = 0.1;
const stations = [0.02, 0.1, 0.25, 0.4, 0.52, 0.62, 0.71, 0.79, 0.86, 0.92, 0.96, 0.99];
const sharpness = 50;

/** None for an inverse design, whose target may be as thin as it likes. */
export function guardedStations({ geometry, design, outputs = {} }: Case): number[] {
  const inverse = Object.values(outputs).some((output) => typeof output === 'object' && 'match' in output);
  return geometry.kind === 'airfoil' && design?.shape?.length && !inverse ? stations : [];
}

/** Smooth, and a little below the least of the shares (Kreisselmeier and Steinhauser 1979). */
export const leastOf = (shares: readonly Scalar[]): Scalar =>
  div(call('log', add(1e-300, ...shares.map((share) => call('exp', mul(-sharpness, share))))), -sharpness);
