/**
 * A model in time has three more variables at the end of its own. Its residual is `share` R(u, t) + `rate` M(u, t), for
 * the equations dM/dt + R = 0. So every model that can be solved can be stepped, and differentiated by its time step.
 * Equations of second order, d²N/dt² + dM/dt + R = 0, add `rate`² N(u, t).
 */
export interface Clock {
  readonly time: number;
  readonly rate: number;
  readonly share: number;
}

export const clockLength = 3;

/** `variables` may have a clock already if `count`, the number of the others, is given. */
export function withClock(
  variables: Float64Array,
  { time, rate, share }: Clock,
  count = variables.length,
): Float64Array {
  const all = new Float64Array(count + clockLength);
  all.set(variables.subarray(0, count));
  all.set([time, rate, share], count);
  return all;
}
