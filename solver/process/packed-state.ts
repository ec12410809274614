/**
 * The coefficients of nodal design fields are too many for a run's records, which leave out those of all fields. They
 * are stored with each solution instead: its `state` is the unknowns, then all the variables, then the count of those.
 */
import type { Case } from '../case/schema.ts';
import type { Configuration } from '../solve/model.ts';

export const packsState = ({ design }: Case): boolean =>
  Object.values(design?.fields ?? {}).some(({ basis }) => basis === 'nodes');

export function packState({ state, variables }: Configuration): Float64Array {
  const packed = new Float64Array(state.length + variables.length + 1).fill(variables.length, -1);
  packed.set(state);
  packed.set(variables, state.length);
  return packed;
}

export function unpackState(packed: Float64Array): Configuration {
  const first = packed.length - 1 - packed[packed.length - 1];
  return { state: packed.slice(0, first), variables: packed.slice(first, -1) };
}
