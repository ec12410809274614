/** What the loop of an optimize job (optimize.ts) needs of a design run, whatever is simulated in it. */
import type { Mesh } from '../mesh/mesh.ts';
import type { Point, Problem, Step, Stop, SurrogateProblem } from '../optimization/problem.ts';
import type { Iterate, IterationRecord, Solution } from './protocol.ts';

export type Assessment = Pick<
  IterationRecord,
  'objective' | 'violation' | 'constraints' | 'outputs' | 'variables'
>;

/** The model behind a step. */
export interface ModelReport extends Pick<Iterate, 'basis' | 'sample'> {
  record?: Pick<IterationRecord, 'model' | 'basisSize' | 'sampledFraction'> & Partial<IterationRecord>;
}

export interface Run<P extends Point = Point> {
  /** It is solved by trust regions if it has surrogates and the method is not `full`, and else by SQP. */
  readonly problem: Problem<P> | SurrogateProblem<P>;
  /** The design now held. The loop sets it after each step. */
  point: P;
  readonly fullSolves: number;
  /** Survives JSON. `storedMemory` gives it back to a run that is resumed. */
  readonly memory: unknown;
  /** The present design as the user sees it. */
  assess(): Assessment;
  solution(): Solution;
  /** An optimizer of its own, in place of those two. `memory` is that of its last step. */
  steps?(memory: unknown): Generator<Step<P, unknown>, Stop>;
  /** Without it, steps are recorded as the full model's. The basis is left out if nobody will store it. */
  describeModel?(withBasis: boolean): ModelReport;
  hasShock?(): boolean;
  /** Why the run should go on without its surrogates, if it should: the first half of a sentence. */
  readonly obstacle?: string;
  /** The new mesh, if the present one was below this quality and could be replaced. */
  remeshBelow?(quality: number): Mesh | undefined;
  /** Present if the optimizer sees stand-ins of maxima. `stage` counts how often they were sharpened. */
  readonly smoothing?: { readonly stage: number; sharpen(): void };
  /**
   * Called before the last iterate of a job, and when the optimizer has stopped. True if it replaced `point` by a
   * more accurate one of the same design, which is reported; an optimizer that had stopped goes on if the two disagree.
   */
  verify?(): boolean;
  /** Called when the optimizer has stopped for good, for any notices. */
  conclude?(): void;
}
