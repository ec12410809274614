/** What can be asked of a stored design, and the answer. All of it is plain data. */
import type { Case } from '../case/schema.ts';
import type { Mesh, NodalField } from '../mesh/mesh.ts';

export type Question =
  /** Of the objective, unless an output is named. */
  { kind: 'sensitivity'; output?: string } | { kind: 'modes' };

export interface AnalysisJob {
  kind: 'analysis';
  case: Case;
  question: Question;
  /** As it was made. */
  mesh: Mesh;
  state: Float64Array;
  /** Of an optimization. */
  iterate?: { variables: number[]; checkpoint: string; basis: Float64Array[] };
  /** Of a point of a sweep. */
  swept?: { parameter: string; value: number };
}

export interface Analysis {
  fields: NodalField[];
  /** Descending, over the greatest. */
  singularValues?: number[];
}
