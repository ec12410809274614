/**
 * Pseudo-transient continuation: implicit steps that grow until they are Newton's. A step is shortened to keep the
 * state physical and the unsteady residual in check, and the next is sized by how this one went (Ceze and
 * Fidkowski 2015).
 */
import { Arena } from '../linalg/heap.ts';
import { axpy, norm, scale } from '../linalg/vector.ts';
import type { Configuration, Marching, Model } from './model.ts';
import { newton, type NewtonOptions } from './newton.ts';
import { Units } from './units.ts';

export interface MarchOptions extends Pick<NewtonOptions, 'tolerance' | 'monitor' | 'solvesAfter'> {
  /** Of the first step. */
  readonly courant: number;
  readonly maxSteps: number;
}

export interface MarchResult extends Configuration {
  readonly converged: boolean;
  /** Whether every step could be taken whole. */
  readonly smooth?: boolean;
}

/** No positive quantity may change by more than this factor in a step. */
const greatestChange = 2;
/** Nor may the unsteady residual rise by more than this. It must rise a little while a shock crosses an element. */
const greatestRise = 1.5;
const shortest = 0.05;
const leastCourant = 1e-3;
/** Newton's method is tried once a full step at such a Courant number changes the state so little. */
const handOver = { courant: 300, change: 0.01 };

function withinChange(before: Float64Array, after: Float64Array): boolean {
  for (let i = 0; i < before.length; i++) {
    if (!(after[i] * greatestChange > before[i] && after[i] < greatestChange * before[i]) && before[i] > 0)
      return false;
  }
  return true;
}

/** The longest share of `step`, by halving, that is physical and keeps the unsteady residual in check. */
function advance(
  model: Model,
  marching: Marching,
  from: Configuration,
  { step, courant, residual }: { step: Float64Array; courant: number; residual: number },
): { at: Configuration; share: number; fit: number } | undefined {
  using arena = new Arena();
  const { variables } = from;
  const before = marching.positives(from);
  const inertia = arena.copyF64(marching.inertia({ state: step.slice(), variables }, courant));
  for (let share = 1; share >= shortest; share /= 2) {
    const at = { state: from.state.slice(), variables };
    axpy(share, step, at.state);
    if (!withinChange(before, marching.positives(at))) continue;
    const unsteady = model.residual(at);
    axpy(share, inertia, unsteady);
    const fit = norm(unsteady) / residual;
    if (fit < greatestRise) return { at, share, fit };
  }
  return undefined;
}

/** `fit` is the share of the residual that the step's linearization left unexplained. */
function growthAfter({ share, fit }: { share: number; fit: number }): number {
  if (share < 1) return share < 0.5 ? 0.7 : 1.4;
  return fit < 0.1 ? 8 : fit < 0.4 ? 4 : 2;
}

export function march(
  model: Model,
  marching: Marching,
  start: Configuration,
  options: MarchOptions,
): MarchResult {
  using arena = new Arena();
  const [step, relative] = [0, 1].map(() => arena.f64(model.unknowns, false));
  let [at, courant, newtonFrom] = [start, options.courant, handOver.courant];
  let smooth = true;
  for (let count = 0; count < options.maxSteps && courant > leastCourant; count++) {
    step.set(model.residual(at));
    const residual = norm(step);
    if (!Number.isFinite(residual)) break;
    scale(-1, step);
    const solved = marching.step(at, courant, step);
    using scratch = new Arena();
    relative.set(step);
    new Units(scratch, model.unknowns).cover(model.magnitudes(at)).toRelative(relative);
    const change = norm(relative);
    const settled = solved && change < 1e-12;
    const next = solved && !settled ? advance(model, marching, at, { step, courant, residual }) : undefined;
    smooth &&= settled || next?.share === 1;
    if (!next && !settled) {
      courant /= 10;
      continue;
    }
    at = next?.at ?? at;
    options.monitor?.(change);
    const whole = (next?.share ?? 1) === 1;
    if (whole && change < handOver.change && (settled || courant >= newtonFrom)) {
      const result = newton(model, at, { ...options, maxFactorizations: 3, leastDamping: 0.5 });
      if (result.converged) return { ...result, smooth };
      newtonFrom = 30 * courant;
    }
    courant *= next ? growthAfter(next) : 8;
  }
  return { ...at, converged: false };
}
