/**
 * Trust regions on surrogate models (Wen and Zahr, 2023, Algorithm 2), with bounds and nonlinear constraints. A model
 * that has an error indicator is trusted wherever that is small (Zahr, 2016, Algorithm 11).
 */
import { maxNorm } from '../linalg/vector.ts';
import { type Experience, type Outlook, survey } from './direction.ts';
import {
  type Linearization,
  linearize,
  meritGain,
  solved,
  stepBetween,
  worstViolation,
} from './linearization.ts';
import { isResolved, polish } from './polish.ts';
import type { Point, Step, Stop, Surrogate, SurrogateProblem } from './problem.ts';
import {
  admit,
  afresh,
  feasibility,
  finalVerdict,
  hasShifted,
  isAcceptable,
  isCrawling,
  isNearlyStationary,
  meritNoise,
  negligibleGain,
  type Progress,
  recorded,
  stepLengths,
  stops,
} from './progress.ts';
import { firstExperience, type SqpMemory } from './sqp.ts';
import { type Proposal, propose } from './subproblem.ts';
import { type Secant, anchored, secantBetween, secantModel } from './surrogates.ts';

export interface TrustRegionMemory extends Experience {
  /** Half the side of the box, in spans. */
  readonly radius: number;
  /** On the error indicator, once a model with one has proposed a step. */
  readonly bound?: number;
  /**
   * The Newton steps allowed in a subproblem. The first few hold what a model knows; later ones may follow it
   * into a valley that is not there, so they are allowed only as it proves right.
   */
  readonly steps: number;
  /** For how many more steps the radius grows slowly, because a trial design could not be solved. */
  readonly caution: number;
  /** The relative error of the last predicted gain. */
  readonly error: number;
  /** Rejected steps since the last accepted one. Those that promised next to nothing count several times. */
  readonly rejections: number;
  readonly secants: readonly Secant[];
  /** Whether the quasi-Newton model has lately predicted better than the surrogate. */
  readonly distrust: boolean;
}

interface Models {
  readonly surrogate: Surrogate | undefined;
  readonly fallback: Surrogate;
}

const firstRadius = 0.25;
const firstBound = 0.1;
const [fewestSteps, mostSteps] = [2, 8];
/** The least ratios of actual to predicted gain that accept a step, and that let the radius grow. */
const eta1 = 0.1;
const eta2 = 0.75;
/** Accepted steps without a gain that end a run near a stationary point. Elsewhere it takes `patience` of them. */
const window = 3;
const patience = 10;
/** So little a gain, relatively, is next to nothing. Near a true optimum the gains fall far below it in `window` steps. */
const slightShare = 1e-5;
/** So little is not worth a longer search. */
const modestShare = 1e-4;
/** Near an optimum, one unhindered step that gains so little leaves far less still. */
const lastShare = 1e-7;
const mostRejections = 10;
const mostSecants = 40;

function resumed(here: Linearization, memory: TrustRegionMemory | undefined): TrustRegionMemory {
  const calm = { caution: 0, rejections: 0, distrust: false };
  if (!memory)
    return {
      ...firstExperience(here),
      ...calm,
      radius: firstRadius,
      steps: fewestSteps,
      error: 1,
      secants: [],
    };
  if (!hasShifted(here, memory.progress)) return memory;
  const radius = Math.max(memory.radius, stepLengths.renewed);
  return { ...memory, ...calm, progress: afresh(here, memory.progress), radius };
}

/** For SQP to go on with the curvature that the subproblems have learnt. */
export function handedOver({
  progress,
  hessian,
  multipliers,
  weights,
  radius,
  caution,
}: TrustRegionMemory): SqpMemory {
  return { progress, hessian, multipliers, weights, caution, reach: Math.max(radius, stepLengths.renewed) };
}

/** The step of the trusted model, or else of the other. Undefined if neither expects a gain worth a solve. */
function choose(
  here: Linearization,
  state: TrustRegionMemory,
  outlook: Outlook,
  models: Models,
): Proposal | undefined {
  const { problem, point } = here;
  const request = {
    radius: state.radius,
    bound: state.bound ?? firstBound,
    accuracy: Math.min(1e-2, Math.max(1e-3, state.error)),
    steps: state.steps,
    outlook,
  };
  const violated = worstViolation(problem, point.values);
  const settled = isAcceptable(here) && isNearlyStationary(here, state.progress, outlook.criticality);
  const ranked = state.distrust ? [models.fallback, models.surrogate] : [models.surrogate, models.fallback];
  for (const model of ranked) {
    if (!model) continue;
    // A Hessian learnt on the other model, or far away, may be what stops the search.
    for (const hessian of settled || !state.hessian ? [state.hessian] : [state.hessian, undefined]) {
      const proposal = propose(here, model, { ...state, hessian }, request);
      // As where a shock must cross elements: no few modes can follow it, but the gradients still show the way.
      if (proposal.hemmedIn && model === ranked[0]) break;
      const restores =
        violated > feasibility.aim && worstViolation(problem, proposal.point.values) < violated / 2;
      if (restores || proposal.gain > negligibleGain(here, state.progress, proposal.weights)) return proposal;
    }
  }
  return undefined;
}

function nextRadius({ radius, caution }: TrustRegionMemory, ratio: number, length: number): number {
  if (ratio >= eta2) return Math.max(radius, (caution > 0 ? 1.4 : 2) * length);
  if (ratio >= eta1) return Math.max(radius / 2, length);
  // The least of a parabola through the gain found, for a model whose error grows as the square of the step.
  return length * Math.min(0.5, Math.max(0.1, 1 / (2 - ratio)));
}

function nextBound({ bound }: TrustRegionMemory, ratio: number, { indicator }: Proposal): number | undefined {
  // A model that was hemmed in by its bound gets more room while the fallback leads.
  if (indicator === undefined) return bound && Math.min(Math.max(bound, firstBound), 2 * bound);
  if (ratio >= eta2) return Math.max(bound ?? firstBound, 4 * indicator);
  return ratio >= eta1 ? Math.max((bound ?? firstBound) / 2, indicator) : indicator / 2;
}

/** The history as if the functions had always been those of `there`, which is the same design. */
function carriedOver(progress: Progress, here: Linearization, there: Linearization): Progress {
  const shift = there.point.values.map((value, k) => value - here.point.values[k]);
  return { ...progress, recent: progress.recent.map((values) => values.map((value, k) => value + shift[k])) };
}

/** Whether the fallback should lead, given how far each model missed the true values at the trial design. */
function distrusts(state: TrustRegionMemory, models: Models, proposal: Proposal, trial: Point): boolean {
  const miss = (model: Surrogate | undefined): number => {
    const values = model?.evaluate(trial.variables)?.values;
    if (!values) return Infinity;
    return proposal.weights.reduce(
      (sum, weight, k) => sum + weight * Math.abs(values[k] - trial.values[k]),
      0,
    );
  };
  return miss(models.fallback) < (state.distrust ? 1 : 0.5) * miss(models.surrogate);
}

/** Yields once for each full evaluation, accepted or not. */
export function* trustRegion<P extends Point>(
  problem: SurrogateProblem<P>,
  start: P,
  memory?: TrustRegionMemory,
): Generator<Step<P, TrustRegionMemory>, Stop> {
  const first = admit(problem, start);
  if (!first) return stops.badStart;
  let [centre, here] = first;
  let state = resumed(here, memory);

  for (;;) {
    const { progress, radius, caution } = state;
    const outlook = survey(here, state, radius);
    const demand = Math.min(1, outlook.criticality, radius / firstRadius);
    const better = problem.refined?.(centre, demand);
    const anew = better && linearize(problem, better);
    if (better && anew) {
      state = { ...state, progress: carriedOver(progress, here, anew) };
      [centre, here] = [better, anew];
      continue;
    }
    if (outlook.optimal) return stops.optimal;
    if (outlook.direction.weights[0] > 0 && isResolved(here, state, window)) {
      problem.setAside?.();
      return yield* polish(problem, [centre, here], state);
    }
    const stationary = isNearlyStationary(here, progress, outlook.criticality);
    const settled = stationary && isAcceptable(here);
    const exhausted =
      state.rejections >= mostRejections ||
      radius < (caution > 0 ? stepLengths.blocked : stepLengths.shortest) ||
      isCrawling(here, progress, outlook.direction.weights, settled ? window : patience, slightShare) ||
      (settled &&
        radius >= firstRadius &&
        isCrawling(here, progress, outlook.direction.weights, 1, lastShare));
    if (exhausted) return finalVerdict(here, stationary, caution > 0);
    if (radius > stepLengths.unbounded) return stops.unbounded;

    const models = {
      surrogate: anchored(problem.approximate(centre, demand, state.multipliers), centre),
      fallback: secantModel(here, state.secants, maxNorm(here.slopes[0]) / radius),
    };
    const proposal = choose(here, state, outlook, models);
    if (!proposal) return settled ? stops.optimal : finalVerdict(here, stationary, caution > 0);

    const { weights, gain, point: predicted } = proposal;
    const length = maxNorm(stepBetween(problem, centre.variables, predicted.variables));
    const precision = Math.min(
      problem.precision?.(centre) ?? 0,
      modestShare * (progress.highest - progress.lowest),
    );
    if (gain < precision && isAcceptable(here) && (stationary || length < radius / 2)) return stops.resolved;
    const trial = solved(problem.evaluate(predicted.variables, centre));
    // Adding the noise to both gains keeps their ratio near 1 where rounding hides them (Conn, Gould and Toint, 2000).
    const noise = meritNoise(problem, weights, centre.values);
    const actual = trial ? meritGain(problem, weights, centre.values, trial.values) : 0;
    const ratio = trial ? (actual + noise) / (gain + noise) : -1;
    const there = trial && ratio >= eta1 ? linearize(problem, trial) : undefined;
    const failed = !trial || (ratio >= eta1 && !there);
    const error = Math.min(1, Math.abs(1 - ratio));
    problem.judged?.(proposal.model === models.surrogate, error);
    const slight = gain <= negligibleGain(here, progress, weights, 1e-7);
    state = {
      ...proposal.learnt,
      progress: there ? recorded(there, progress) : progress,
      radius: nextRadius(state, failed ? -1 : ratio, length),
      bound: nextBound(state, failed ? -1 : ratio, proposal),
      steps:
        error > 1 - eta2 || gain <= negligibleGain(here, progress, weights, modestShare)
          ? fewestSteps
          : Math.min(mostSteps, state.steps * (proposal.curtailed && error < 0.02 ? 2 : 1)),
      caution: failed ? 3 : Math.max(0, caution - 1),
      error,
      rejections: there ? 0 : state.rejections + (settled && slight ? mostRejections / 2 : 1),
      secants: there ? [...state.secants.slice(1 - mostSecants), secantBetween(here, there)] : state.secants,
      distrust:
        trial && (state.distrust || error > 1 - eta2)
          ? distrusts(state, models, proposal, trial)
          : state.distrust,
    };
    if (trial && there) [centre, here] = [trial, there];
    yield {
      point: centre,
      accepted: there !== undefined,
      trustRadius: state.bound ?? state.radius,
      memory: state,
    };
  }
}
