/** The user's own equations at one point. */
import type { Place } from '../../discretization/form.ts';
import type { Scalar } from '../../symbolic/scalar.ts';
import type { Vector } from '../../symbolic/tensor.ts';

/** d(mass)/dt + div(flux) = source. */
export interface Balance {
  readonly field: string;
  readonly order: number;
  readonly mass: Scalar;
  readonly flux: Vector;
  readonly source: Scalar;
}

/** Those of the fields that exist in a region. */
export type Balances = (at: Place, region: string) => Balance[];
