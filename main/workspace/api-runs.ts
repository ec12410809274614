/** The calls that study and report a stored run. */
import type { Analysis, Question } from '../../solver/process/questions.ts';
import type { DesignPlace, ProjectState } from './api.ts';

export type { Analysis, Question };
/** Null is an empty cell. */
export type Cell = string | number | null;

/** A design, solved again on a finer mesh. */
export interface FinerSolve {
  /** Absent if the project does not hold it. */
  runId?: number;
  elements: number;
  outputs: Record<string, number>;
}

export interface RunsApi {
  /** A short job, of the kind `analysis`. */
  analyse(request: DesignPlace & { question: Question }): Promise<Analysis>;
  /** Adds a case that starts from this design; with `finer`, on a finer mesh. */
  seedCase(request: DesignPlace & { finer?: boolean }): Promise<{ caseId: number; project: ProjectState }>;
  /** The finest of the project's solves of this design, if one is finer than its own. */
  finerSolve(request: DesignPlace): Promise<FinerSolve | null>;
  /** With `meshCheck`, the design is first solved on a finer mesh, unless the project holds such a solve. */
  exportReport(request: DesignPlace & { path: string; meshCheck?: boolean }): Promise<void>;
  /** Writes CSV. */
  exportTable(request: { path: string; rows: Cell[][] }): Promise<void>;
}
