/** What solvers need to know of the unknowns. */
import type { Space } from '../discretization/space.ts';
import type { Positions } from '../linalg/ordering/dissection.ts';

export interface UnknownLayout {
  /** The field of each of the first values. One beyond the last field stands for none. */
  readonly fieldOf: Uint8Array;
  /** For each field, the least size against which it is measured. */
  readonly leastSizes: readonly number[];
  readonly blockSize: number | undefined;
  positions(): Positions;
}

export const unknownLayout = (space: Space): UnknownLayout => ({
  fieldOf: space.fieldOf,
  leastSizes: space.fields.map(({ leastSize = 0 }) => leastSize),
  blockSize: space.blockSize,
  positions: () => ({ coordinates: space.unknownCoordinates(), dimension: space.mesh.dimension }),
});
