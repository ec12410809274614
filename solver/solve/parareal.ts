/**
 * Parareal (Lions, Maday and Turinici, 2001): U'[n+1] = F(U[n]) + G(U'[n]) - G(U[n]), where the fine solves F are
 * independent. U is all that the scheme remembers, so the limit is the serial solution, and each iteration makes at
 * least one more slice exact.
 */
import type { CoarsePredictor } from './coarse-predictor.ts';
import { gauge, shifted, type Meter, type SolvedSlice } from './slices.ts';
import type { Course, Position } from './stepper.ts';

type Sampled = Pick<SolvedSlice, 'end' | 'samples'>;

/** What the fine solves of one iteration have shown of the slices that are still open. */
export interface Findings {
  /** The greatest, relative. */
  readonly jump: number;
  readonly slices: readonly {
    readonly from: Position;
    readonly solved: SolvedSlice;
    /** In the iteration before. */
    readonly earlier?: Sampled;
    /** Of the state at its start, if the slice before it was solved. */
    readonly jump?: Float64Array;
  }[];
}

export interface Predictor {
  prepare(findings: Findings): void;
  /** What a new start changes at step `to`. Undefined if it cannot tell. */
  change(before: Position, after: Position, to: number): Position | undefined;
}

export interface PararealPlan {
  readonly course: Course;
  readonly grid: readonly number[];
  /** The last step of each slice. */
  readonly bounds: readonly number[];
  readonly tolerance: number;
  readonly mostIterations: number;
  /** Gives the first starts. */
  readonly coarse: CoarsePredictor;
  readonly predictor: Predictor;
  /** Of those two. */
  readonly meter: Meter;
  solve(slices: { from: Position; to: number }[]): SolvedSlice[];
}

export interface PararealIteration {
  /** The greatest relative jump between the end of a slice and the start of the next. */
  readonly correction: number;
  /** The work of the predictions before the fine solves, and of each of those. */
  readonly serial: number;
  readonly parallel: number[];
  /** The slices that it has finished, in order. */
  readonly done: SolvedSlice[];
}

/** It ends early if a slice cannot be solved from a start that is final. */
export function* parareal(plan: PararealPlan, start: Position): Generator<PararealIteration, void> {
  const { course, grid, coarse, predictor, meter } = plan;
  const guessed = (from: Position, to: number): Position =>
    coarse.from(from, to) ?? { step: to, trail: [from.trail[0]], ends: [from.ends[1], from.ends[1]] };
  let { bounds } = plan;
  let starts = [start];
  for (const to of bounds.slice(0, -1)) starts.push(guessed(starts[starts.length - 1], to));
  let earlier: Sampled[] = [];
  for (let iteration = 1; ; iteration++) {
    const solved = plan.solve(starts.map((from, n) => ({ from, to: bounds[n] })));
    const ends = solved.flatMap(({ end }) => end ?? []);
    if (!solved[0].end) return;
    const sizeOf = gauge(course, grid, [start, ...ends]);
    const jumps = starts.map((from, n) => {
      const end = n > 0 ? solved[n - 1].end : undefined;
      const change = end && shifted(end, -1, from);
      return { size: change ? sizeOf(change) : 0, state: change?.trail[0] };
    });
    const correction = Math.max(...jumps.map(({ size }) => (Number.isFinite(size) ? size : 1)));
    const enough = iteration >= plan.mostIterations ? Infinity : plan.tolerance;
    const open = solved.findIndex(({ end }, n) => !end || !(jumps[n].size <= enough));
    const done = open < 0 ? solved : solved.slice(0, open);
    yield { correction, serial: meter.work, parallel: solved.map(({ work }) => work), done };
    meter.work = 0;
    const last = done.at(-1)?.end;
    if (open < 0 || !last || iteration >= plan.mostIterations) return;

    const slices = starts.map((from, n) => ({
      from,
      solved: solved[n],
      earlier: earlier.at(n),
      jump: jumps[n].state,
    }));
    coarse.prepare({ jump: correction });
    if (open < starts.length - 1) predictor.prepare({ jump: correction, slices: slices.slice(open) });
    const next = [last];
    for (let n = open; n < starts.length - 1; n++) {
      const [{ end }, from] = [solved[n], next[n - open]];
      const change = end && predictor.change(starts[n], from, bounds[n]);
      next.push(end ? (change ? shifted(end, 1, change) : end) : guessed(from, bounds[n]));
    }
    [starts, bounds] = [next, bounds.slice(open)];
    earlier = solved.slice(open).map(({ end, samples }) => ({ end, samples }));
  }
}

/** Each slice goes to the core that is free first, and predictions wait for all of them. */
export function workOn(
  cores: number,
  iterations: readonly Pick<PararealIteration, 'serial' | 'parallel'>[],
): number {
  return iterations.reduce((total, { serial, parallel }) => {
    const loads = new Float64Array(cores);
    for (const work of parallel) loads.sort()[0] += work;
    return total + serial + Math.max(...loads);
  }, 0);
}
