/** A kept model's basis as the start of an optimization's. */
import { InputError } from '../../errors.ts';
import { rowsOf, transpose } from '../../linalg/dense.ts';
import { elementCount } from '../../mesh/mesh.ts';
import type { Simulation } from '../simulation.ts';
import { restored, type Stored } from './parts.ts';

/** The modes in the units of the state, those that the solutions differ in most first. Undefined if they are of another mesh or physics. */
export function seedVectors(
  seed: Stored & { summary: { elements: number } },
  { model, mesh }: Simulation,
): Float64Array[] | undefined {
  if (seed.summary.elements !== elementCount(mesh)) return undefined;
  try {
    const { trial, starts } = restored(seed, model.unknowns, elementCount(mesh));
    const spreads = rowsOf(transpose(starts)).map((own) => Math.max(...own) - Math.min(...own));
    const modes = rowsOf(transpose(trial));
    return [...modes.keys()].sort((a, b) => spreads[b] - spreads[a]).map((mode) => modes[mode]);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
