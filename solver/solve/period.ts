/**
 * One period as a map from its start to its end. Both are packed: the state, and for equations of second order then
 * the velocity times the period. Each period begins as any trajectory does, so a scheme carries nothing else over.
 */
import { gmres } from '../linalg/gmres.ts';
import { axpy } from '../linalg/vector.ts';
import type { FullModel } from './full-model.ts';
import type { Stage } from './schemes.ts';
import { clocked, stagesIn, type Course } from './stepper.ts';

/** By step, then by stage. */
type StageStates = readonly (readonly Float64Array[])[];

export function packed(
  state: Float64Array,
  velocity: Float64Array | undefined,
  factor: number,
): Float64Array {
  const all = new Float64Array(state.length + (velocity?.length ?? 0));
  all.set(state);
  if (velocity) axpy(factor, velocity, all.subarray(state.length));
  return all;
}

export const unpacked = (
  { model: { unknowns }, order, end }: Course,
  start: Float64Array,
): Course['initial'] => ({
  state: start.slice(0, unknowns),
  velocity: order === 2 ? start.subarray(unknowns).map((value) => value / end) : undefined,
});

/** Packed entries are made relative to `Period.sizes`, so that all fields count alike, and absolute again. */
export const divided = (x: Float64Array, sizes: Float64Array): Float64Array =>
  sizes.map((size, i) => size && x[i] / size);
export const times = (x: Float64Array, sizes: Float64Array): Float64Array =>
  sizes.map((size, i) => size * x[i]);

/** Solves x = b + map(x) for a linear map. The residual is relative to b. */
export function fixedPoint(
  map: (x: Float64Array) => Float64Array,
  b: Float64Array,
  tolerance: number,
): { x: Float64Array; residual: number } {
  const x = new Float64Array(b.length);
  const apply = (given: Float64Array, y: Float64Array): void => {
    y.set(given);
    axpy(-1, map(given), y);
  };
  const { residual } = gmres(apply, () => undefined, b, x, { maxIterations: 400, restart: 200, tolerance });
  return { x, residual };
}

/** The weights of all stages' values in the value (part 0) or the slope (part 1) that the scheme has at the end. */
function closingWeights(stages: readonly Stage[][], part: number): number[][] {
  const ends = stages.map((_, n) => [0, 1].map((k) => Number(k === part && n === stages.length - 1)));
  const weights = stages.map((own) => own.map(() => 0));
  for (let n = stages.length - 1; n > 0; n--) {
    const ledger = [ends[n - 2], ends[n - 1], ...stages[n].slice(1).map(() => [0, 0]), ends[n]];
    for (let i = stages[n].length - 1; i >= 0; i--) {
      const [value, slope] = ledger[2 + i];
      weights[n][i] = value + stages[n][i].rate * slope;
      for (const [slot, ...shares] of stages[n][i].past)
        shares.forEach((share, k) => (ledger[slot][k] += share * slope));
    }
  }
  weights[0][weights[0].length - 1] = ends[0][0];
  return weights;
}

export class Period {
  readonly course: Course<FullModel>;
  readonly grid: readonly number[];
  readonly stages: readonly Stage[][];
  readonly states: StageStates;
  /** For each packed entry, the greatest size of its field; 0 where it has no mass, and so follows from the others. */
  readonly sizes: Float64Array;
  readonly #closing: number[][][];

  constructor(course: Course<FullModel>, grid: readonly number[], states: StageStates) {
    const { model, order } = course;
    [this.course, this.grid, this.states] = [course, grid, states];
    this.stages = grid.map((_, step) => stagesIn(course, grid, step));
    this.#closing = Array.from({ length: order }, (_, part) => closingWeights(this.stages, part));
    const [greatest, sizes] = [0, 1].map(() => new Float64Array(model.unknowns));
    const [stage] = this.stages[1];
    const at = clocked(course, stage);
    const { variables } = at(greatest, 0, 1);
    for (const own of states.slice(1))
      model
        .magnitudes({ state: own[own.length - 1], variables })
        .forEach((size, i) => (greatest[i] = Math.max(greatest[i], size)));
    for (const own of [states[1], states[states.length >> 1]]) {
      const { pattern, values } = model.jacobian(at(own[0], 1, 0));
      pattern.columns.forEach((column, k) => values[k] !== 0 && (sizes[column] = greatest[column]));
    }
    this.sizes = packed(sizes, order === 2 ? sizes : undefined, 2 * Math.PI);
  }

  /** Adds what the state of one stage gives to the packed end. */
  close(step: number, stage: number, state: Float64Array, end: Float64Array): void {
    this.#closing.forEach((weights, part) => {
      if (weights[step][stage] !== 0) axpy(weights[step][stage], state, end.subarray(part * state.length));
    });
  }

  /** The transpose of `close`. */
  byState(step: number, stage: number, byEnd: Float64Array): Float64Array {
    const sum = new Float64Array(this.course.model.unknowns);
    this.#closing.forEach((weights, part) => {
      if (weights[step][stage] !== 0)
        axpy(weights[step][stage], byEnd.subarray(part * sum.length, (part + 1) * sum.length), sum);
    });
    return sum;
  }

  /** The derivative of the state by the fraction of the period, at the end. */
  slope(): Float64Array {
    const slope = new Float64Array(this.course.model.unknowns);
    closingWeights(this.stages, 1).forEach((own, step) =>
      own.forEach((weight, stage) => weight !== 0 && axpy(weight, this.states[step][stage], slope)),
    );
    return slope;
  }

  end(): Float64Array {
    const end = new Float64Array(this.sizes.length);
    this.states.forEach((own, step) => own.forEach((state, stage) => this.close(step, stage, state, end)));
    return end;
  }
}
