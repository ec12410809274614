/** Makes a basis of snapshots: a POD of each field apart, so that no field's size or units crowd out another. */
import { ComputationError } from '../../errors.ts';
import { fromColumns, rowsOf, type Matrix } from '../../linalg/dense.ts';
import { Arena } from '../../linalg/heap.ts';
import { missedShare, modesFor, normIn, Span, type Metric } from '../../linalg/span.ts';
import { scale } from '../../linalg/vector.ts';

export interface FieldGroup {
  readonly name: string;
  /** The unknowns of the field, then those of any adjoint that shares its basis, node for node. */
  readonly copies: readonly Int32Array[];
  /** Of a pressure: the velocity whose divergence it constrains. */
  readonly constrains?: string;
}

export interface InnerProduct {
  readonly groups: readonly FieldGroup[];
  /** It couples no two fields. */
  readonly metric: Metric;
  readonly inverse: Metric;
}

export interface Basis {
  /** One row for each unknown. It is orthonormal in the inner product of vectors divided by `units`. */
  readonly trial: Matrix;
  readonly units: Float64Array;
  readonly spectra: Record<string, { modes: number; singularValues: number[] }>;
  /** About the relative error that the snapshots leave it with. */
  readonly truncation: number;
  /** The last quarter of each field's modes. */
  readonly trailing: number[];
}

export const mostModes = 150;

/** In these units a snapshot has a norm of about 1. */
export const inUnits =
  (metric: Metric, units: Float64Array): Metric =>
  (vector) =>
    metric(vector.map((value, i) => value / units[i])).map((value, i) => value / units[i]);

function moved(vector: Float64Array, from: Int32Array, to: Int32Array, factor = 1): Float64Array {
  const result = new Float64Array(vector.length);
  for (let i = 0; i < from.length; i++) result[to[i]] = factor * vector[from[i]];
  return result;
}

export class Learner implements Disposable {
  readonly #arena = new Arena();
  readonly #product: InnerProduct;
  readonly #length: number;
  /** For each group, with the first size other than zero of each of its copies, and the greatest. */
  readonly #fields: { span: Span; firsts: number[]; sizes: number[] }[];
  #snapshots = 0;

  constructor(product: InnerProduct, length: number, tolerance: number) {
    this.#product = product;
    this.#length = length;
    this.#fields = product.groups.map(({ copies }) => ({
      span: this.#arena.own(new Span(length, 2 * mostModes, tolerance / 100, product.metric)),
      firsts: copies.map(() => 0),
      sizes: copies.map(() => 0),
    }));
  }

  add(state: Float64Array): void {
    this.#snapshots++;
    this.#product.groups.forEach(({ copies, constrains }, group) => {
      const { span, firsts, sizes } = this.#fields[group];
      copies.forEach((unknowns, k) => {
        const own = moved(state, unknowns, copies[0]);
        const size = normIn(this.#product.metric, own);
        if (size === 0) return;
        sizes[k] = Math.max(sizes[k], size);
        // The pressure of a sudden start would dwarf all that follow.
        scale(1 / (constrains ? size : (firsts[k] ||= size)), own);
        span.add(own);
      });
    });
  }

  /** With the product by a Jacobian, each mode of a pressure adds its supremizer to the velocity (Rozza and Veroy, 2007). */
  basis(arena: Arena, limit: { tolerance: number; modes?: number }, jacobian?: Metric): Basis {
    const { groups, metric, inverse } = this.#product;
    const [spectra, trailing, columns] = [{} as Basis['spectra'], [] as number[], [] as Float64Array[]];
    const units = new Float64Array(this.#length);
    let truncation = 0;
    const pods = groups.map(({ name }, group) => {
      const { singularValues, modes } = this.#fields[group].span.decompose();
      const count = Math.min(
        singularValues.length,
        limit.modes ?? Math.min(mostModes, modesFor(singularValues, limit.tolerance)),
      );
      spectra[name] = {
        modes: count,
        singularValues: singularValues.map((value) => value / singularValues[0]),
      };
      // With a mode for nearly every snapshot, the next snapshot would be missed by as much as the last were.
      truncation = Math.max(
        truncation,
        missedShare(singularValues, Math.min(count, Math.ceil(0.8 * this.#snapshots))),
      );
      return modes(count);
    });
    groups.forEach(({ name, copies }, group) => {
      let own = pods[group];
      const tail = Math.floor(0.75 * own.length);
      const pressures = pods[groups.findIndex(({ constrains }) => constrains === name)] ?? [];
      if (jacobian && pressures.length > 0) {
        using span = new Span(this.#length, own.length + pressures.length + 1, 1e-6, metric);
        for (const mode of own) span.add(mode);
        for (const pressure of pressures) {
          const supremizer = inverse(moved(jacobian(pressure), copies[0], copies[0]));
          scale(1 / normIn(metric, supremizer), supremizer);
          span.add(supremizer);
        }
        own = rowsOf(span.axes).map((row) => row.slice());
      }
      copies.forEach((unknowns, k) => {
        const unit =
          (this.#fields[group].sizes[k] || 1) * Math.sqrt(groups.flatMap((each) => each.copies).length);
        for (const unknown of unknowns) units[unknown] = unit;
        for (let mode = tail; mode < pods[group].length; mode++) trailing.push(columns.length + mode);
        columns.push(...own.map((mode) => moved(mode, copies[0], unknowns, unit)));
      });
    });
    if (columns.length === 0)
      throw new ComputationError(
        'Every solution is zero, so there is nothing to learn. Check the loads and ranges.',
      );
    return { trial: fromColumns(columns, arena), units, spectra, truncation, trailing };
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
