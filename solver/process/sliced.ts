/** A solve in time by Parareal. Slices are reported as they become final, so it is stored and resumed as any other. */
import type { Reporter } from '../case/cold-start.ts';
import { timeOf } from '../case/course.ts';
import type { History } from '../case/history.ts';
import { innerProduct } from '../case/kept/inner-product.ts';
import { pararealDefaults } from '../case/schema-parareal.ts';
import { defaultFrames } from '../case/schema-time.ts';
import type { Simulation } from '../case/simulation.ts';
import { range } from '../discretization/simplex.ts';
import { InputError } from '../errors.ts';
import { Arena } from '../linalg/heap.ts';
import { threadCount } from '../linalg/threads.ts';
import { TangentPredictor } from '../reduction/tangent-predictor.ts';
import { CoarsePredictor } from '../solve/coarse-predictor.ts';
import type { FullModel } from '../solve/full-model.ts';
import { parareal, workOn, type PararealIteration } from '../solve/parareal.ts';
import { solveSlice, type SolvedSlice } from '../solve/slices.ts';
import type { Course, Position, Step } from '../solve/stepper.ts';
import { trajectory, type Pace } from '../solve/trajectory.ts';
import type { PararealSummary } from './parareal-summary.ts';
import type { Outcome } from './protocol.ts';
import { SliceTeam } from './slice-team.ts';

export interface SlicedSolve {
  readonly simulation: Simulation;
  readonly course: Course<FullModel>;
  readonly history: History;
  readonly reporter: Reporter;
  /** Hears of the steps that may be frames, and of the last. */
  readonly report: (step: Step & Pace, history: History) => void;
}

const path = ['time', 'parareal'];
/** For the slices' starts and ends, and again for the frames that wait for their slice to be final. */
const mostBytes = 2 ** 30;
/** The states of one iteration that the reduced predictor learns from. */
const snapshots = 80;

/** The steps that first reach each of so many equal shares of all. */
const spread = (count: number, steps: number): number[] =>
  range(Math.min(count, steps)).map((k) => Math.ceil(((k + 1) * steps) / Math.min(count, steps) - 1e-9));

/** With only the work of the slices that it finished, so that their arrays can go. */
type Counted = Omit<PararealIteration, 'done'> & { done: number[] };

function summaryOf(iterations: Counted[], restart: number, converged: boolean): PararealSummary {
  const slices = iterations.at(0)?.parallel.length ?? 0;
  const done = iterations.flatMap((each) => each.done);
  // A serial solve would not factor anew for each slice.
  const serial = done.reduce((total, work) => total + work - restart, restart);
  const counts = [
    ...range(8)
      .map((k) => 2 ** (k + 1))
      .filter((cores) => cores < slices),
    slices,
  ];
  return {
    slices,
    converged,
    corrections: iterations.map(({ correction }) => correction),
    speedUps:
      slices > 1 ? counts.map((cores) => ({ cores, speedUp: serial / workOn(cores, iterations) })) : [],
  };
}

/**
 * Goes on from `resume`, or from the start, and returns where it has come to. That is short of the end only if a step
 * must be shortened, which a serial solve can do. Undefined if the case does not ask for Parareal.
 */
export function solveInSlices(
  { simulation, course, history, reporter, report }: SlicedSolve,
  resume: (Position & Pace) | undefined,
): { reached: Position & Pace; summary?: PararealSummary } | undefined {
  const { study, mesh, model } = simulation;
  const { parareal: given, frames = defaultFrames } = timeOf(study).settings;
  if (!given) return undefined;
  const settings = { ...pararealDefaults, ...given };
  const { steps, order } = course;
  if (course.tolerance)
    throw new InputError('Parareal needs equal steps. Remove "tolerance" from "time", or "parareal".', path);
  const positionBytes = 8 * model.unknowns * (5 + 4 * order);
  const mostSlices = Math.floor(mostBytes / (4 * positionBytes));
  if (Math.min(settings.slices, steps) > mostSlices)
    throw new InputError(
      `The slices would take more than ${mostBytes / 2 ** 30} GiB. On this mesh there is room for ${mostSlices}.`,
      [...path, 'slices'],
    );

  let reached = resume;
  if (!reached) {
    const [opening] = trajectory(course);
    history.add(opening);
    report(opening, history);
    reached = opening;
  }
  const passed = [...reached.grid];
  const marks = spread(steps, steps).filter((step) => step / steps > passed[passed.length - 1]);
  const grid = [...passed, ...marks.map((step) => step / steps)];
  // Steps that were halved before a stop shift the numbers of those after them.
  const ahead = (count: number): number[] =>
    spread(count, steps).flatMap((step) => (step >= marks[0] ? step + grid.length - 1 - steps : []));
  const bounds = ahead(settings.slices);
  if (bounds.length === 0) return { reached };
  const kept = ahead(Math.min(frames, Math.floor(mostBytes / positionBytes)));
  const sampled = settings.predictor === 'reduced' ? ahead(Math.max(snapshots, bounds.length)) : [];

  using arena = new Arena();
  const problem = { case: study.case, startMesh: study.startMesh, mesh, grid };
  const team = arena.own(
    new SliceTeam(Math.min(threadCount(), bounds.length), problem, (slice) =>
      solveSlice(course, grid, slice),
    ),
  );
  const meter = { work: 0 };
  const coarse = new CoarsePredictor(course, grid, settings.coarsening, meter);
  const predictor =
    settings.predictor === 'reduced'
      ? arena.own(new TangentPredictor(course, grid, innerProduct(arena, simulation), settings.modes, meter))
      : coarse;
  const { tolerance, iterations: mostIterations = Infinity } = settings;
  const iterations: Counted[] = [];
  reporter.progress(`Parareal: predicting ${bounds.length} slices`);
  const solve = (slices: { from: Position; to: number }[]): SolvedSlice[] =>
    team.solve(
      slices.map(({ from: { step, ends, trail }, to }) => ({
        from: { step, ends, trail },
        to,
        kept,
        sampled,
      })),
    );
  const plan = { course, grid, bounds, tolerance, mostIterations, coarse, predictor, meter, solve };
  const pace = { grid: passed, length: 1, sizes: new Float64Array(0) };
  for (const iteration of parareal(plan, reached)) {
    for (const { measures, kept: whole, end } of iteration.done) {
      for (const own of measures) {
        const step = passed.push(grid[passed.length]) - 1;
        history.add({ grid: passed, measures: own });
        const frame = whole.find((each) => each.step === step);
        if (frame) report({ ...frame, ...pace }, history);
      }
      if (end) reached = { ...end, ...pace };
    }
    iterations.push({ ...iteration, done: iteration.done.map(({ work }) => work) });
    const finished = bounds.filter((step) => step < passed.length).length;
    reporter.progress(
      `Parareal iteration ${iterations.length}: ${finished} of ${bounds.length} slices done`,
      iteration.correction || undefined,
    );
  }

  const left = iterations.at(-1)?.correction ?? 0;
  const complete = passed.length === grid.length;
  if (!complete)
    reporter.notice(
      `A step after time ${Number((grid[reached.step] * course.end).toPrecision(6))} did not converge, so Parareal stopped there and the rest is solved serially. More steps may help.`,
    );
  else if (left > tolerance)
    reporter.notice(
      `Parareal stopped after ${iterations.length} iterations, with jumps of ${left.toExponential(1)} between slices. Allow more "iterations" for the serial solution.`,
    );
  const summary = summaryOf(iterations, model.factorCost, complete && left <= tolerance);
  return { reached, summary: complete ? summary : { ...summary, speedUps: [] } };
}

export const withSlices = (outcome: Outcome, sliced: ReturnType<typeof solveInSlices>): Outcome =>
  sliced?.summary && outcome.kind === 'solve'
    ? { ...outcome, summary: { ...outcome.summary, parareal: sliced.summary } }
    : outcome;
