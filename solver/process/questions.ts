/** What can be asked of a stored design, and the answer. All of it is plain data. */
import type { Case } from '../case/schema.ts';
import type { Mesh, NodalField } from '../mesh/mesh.ts';

/** The POD of a field over the frames between two times, by default all. Unless not `centred`, its mean is left out. */
export interface WindowQuestion {
  kind: 'window';
  field: string;
  from?: number;
  to?: number;
  centred?: boolean;
}

export type Question = DesignQuestion | WindowQuestion;

type DesignQuestion =
  /** Of the objective, unless an output is named. */
  { kind: 'sensitivity'; output?: string } | { kind: 'modes' };

export type AnalysisJob = DesignJob | WindowJob;

interface DesignJob {
  kind: 'analysis';
  case: Case;
  question: DesignQuestion;
  /** As it was made. */
  mesh: Mesh;
  state: Float64Array;
  /** Of an optimization. */
  iterate?: { variables: number[]; checkpoint: string; basis: Float64Array[] };
  /** Of a point of a sweep. */
  swept?: { parameter: string; value: number };
}

export interface WindowJob {
  kind: 'analysis';
  case: Case;
  /** With each node at its mean place. */
  mesh: Mesh;
  field: Omit<NodalField, 'values'>;
  times: number[];
  /** The field's values at each of those. */
  frames: Float64Array[];
  centred: boolean;
}

/** Energies are mean squares over the mesh and the window. Each mode has a mean square of 1. */
export interface WindowModes {
  times: number[];
  /** Of all modes together. */
  energy: number;
  energies: number[];
  /** For the modes that come as the first fields, at each time. */
  coefficients: number[][];
}

export interface Analysis {
  window?: WindowModes;
  fields: NodalField[];
  /** Descending, over the greatest. */
  singularValues?: number[];
}
