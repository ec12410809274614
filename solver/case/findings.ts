/** What the solver finds out about a case before any run, as plain data. */
import type { MotionModes } from '../mesh/moving.ts';
import type { MeshSurvey } from '../mesh/survey.ts';
import type { Landmarks } from './landmarks.ts';
import type { CaseProblem } from './validate.ts';

export interface CaseReport extends Landmarks {
  survey: MeshSurvey;
  /** A condition, shape or objective that is only missing is none of these. */
  problems: CaseProblem[];
  /** Absent if the case has no equations as it stands. */
  unknowns?: number;
  /** The names that the physics gives to the expressions of outputs. */
  fields?: string[];
}

export interface ShapeModes extends MotionModes {
  /** The variables of the mesh as it is. */
  readonly start: number[];
  /** Of each variable: its bounds, or where it has none, a change that counts as large. */
  readonly ranges: [number, number][];
  /** Present for an axisymmetric mesh: the rounding of its axis. */
  readonly axisRadius?: number;
}
