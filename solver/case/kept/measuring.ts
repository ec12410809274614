/** The measures of a kept model's solutions. Sums come from a few elements; maxima and what follows the shape, from all. */
import { assembleRows } from '../../discretization/assembly.ts';
import type { Term } from '../../discretization/term.ts';
import { matrix, type Matrix } from '../../linalg/dense.ts';
import { Arena } from '../../linalg/heap.ts';
import { elementCount } from '../../mesh/mesh.ts';
import { expanded, Patch, type Ground } from '../../reduction/kept/patch.ts';
import { cellRows, elementShares, trainWeights } from '../../reduction/kept/quadrature.ts';
import { staysWhole, type Sample } from '../../reduction/sample.ts';
import type { Configuration } from '../../solve/model.ts';
import type { SystemTerms } from '../../solve/system.ts';
import type { MeasuredSum } from '../measures.ts';
import type { Simulation } from '../simulation.ts';

/** A term with no more cells than this is cheap enough to keep exact. */
const fewCells = 400;
/** The weights are trained on few states first, and on more if they are not far fewer than those. */
const stateCounts = [100, 400];
const mostElements = 250;

const needsAll = ({ maximum, follow }: MeasuredSum): boolean => maximum !== undefined || follow !== undefined;

function quickSums({ model, instances }: Simulation): SystemTerms {
  const all = instances.flatMap(({ sums }) => sums);
  const sums = model.system.terms.sums.filter(
    ({ cells }) => cells.count > 0 && !needsAll(all[cells.rows[0]]),
  );
  return {
    ...model.system.terms,
    equations: [],
    sums,
    local: new Set(sums.filter(({ cells }) => cells.count <= fewCells)),
  };
}

/** Each sum is to be right relative to its own value, so that a misfit keeps its digits near zero. */
export function trainSums(
  simulation: Simulation,
  ground: Ground,
  states: (count: number) => Configuration[],
  tolerance: number,
): Sample {
  using arena = new Arena();
  const all = quickSums(simulation);
  const terms: Term[] = all.sums.filter((term) => !staysWhole(term, all));
  if (terms.length === 0) return { elements: new Int32Array(0), weights: new Float64Array(0) };
  const rows = [...new Set(terms.map(({ cells }) => cells.rows[0]))];
  const local = cellRows(arena, ground, terms);
  const picks = matrix(all.sumCount, rows.length);
  rows.forEach((row, k) => (picks.values[row * rows.length + k] = 1));
  const shares = (at: Configuration) => (): Matrix => {
    const own = elementShares(terms, local(at), picks, elementCount(simulation.mesh));
    const [totals, gross] = [0, 1].map(() => new Float64Array(rows.length));
    own.values.forEach((share, i) => {
      totals[i % rows.length] += share;
      gross[i % rows.length] += Math.abs(share);
    });
    const sizes = totals.map((total, k) => Math.abs(total) + 0.01 * gross[k] || 1);
    return { ...own, values: own.values.map((share, i) => share / sizes[i % rows.length]) };
  };
  const [few, many] = stateCounts;
  const first = trainWeights(states(few).map(shares), tolerance, mostElements);
  return first.elements.length < few / 2
    ? first
    : trainWeights(states(many).map(shares), tolerance, mostElements);
}

export class Measuring {
  readonly #simulation: Simulation;
  readonly #ground: Ground;
  readonly #patch: Patch;
  readonly #slow: boolean;
  /** Stands for the full state where only the shape is read, as for a thickness. */
  readonly #unread: Float64Array | undefined;
  readonly #totals: Float64Array;

  constructor(arena: Arena, simulation: Simulation, ground: Ground, sample: Sample | undefined) {
    const { sums } = simulation.instances[0];
    this.#simulation = simulation;
    this.#ground = ground;
    this.#patch = new Patch(arena, ground, quickSums(simulation), sample);
    this.#slow = sums.some(needsAll);
    const readsState = ({ maximum, terms }: MeasuredSum): boolean =>
      maximum !== undefined || terms.some(({ cells }) => cells.stateCount > 0);
    this.#unread = sums.filter(needsAll).some(readsState)
      ? undefined
      : new Float64Array(ground.full.unknowns);
    this.#totals = arena.f64(sums.length);
  }

  /** The inputs of the study's formulas. Natural frequencies are taken from `interpolated`, which is laid out as they are. */
  measure(at: Configuration, interpolated: () => Float64Array): number[] {
    const { instances } = this.#simulation;
    const sums = this.#patch.load(at).sums();
    const count = instances[0].sums.length;
    const maxima = this.#slow
      ? this.#simulation.each(
          this.#unread ? { ...at, state: this.#unread } : expanded(this.#ground, at),
          ({ sums: own }, values, i) => {
            assembleRows(
              own.flatMap(({ follow, terms }) => (follow ? terms : [])),
              values,
              this.#totals,
            );
            own.forEach(({ follow }, row) => follow && (sums[i * count + row] = this.#totals[row]));
            return own.map(({ maximum }) => maximum?.find(values));
          },
        )
      : [];
    const inputs: number[] = [];
    instances.forEach((instance, i) => {
      const finished = instance.finished(sums.subarray(i * count, (i + 1) * count));
      instance.sums.forEach(({ mode }, row) =>
        inputs.push(mode === undefined ? (maxima[i]?.[row] ?? finished[row]) : interpolated()[inputs.length]),
      );
      inputs.push(...instance.point.parameters.valuesAt(at.variables));
    });
    return inputs;
  }
}
