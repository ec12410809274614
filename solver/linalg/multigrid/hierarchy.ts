/**
 * The levels of algebraic multigrid: the elements, their vertices, and then aggregates until a level is cheap to
 * factor. The prolongations and all patterns come from the first matrix, and serve for later ones.
 */
import { Arena } from '../heap.ts';
import type { FactorCost, Factorization } from '../operator.ts';
import { SparseDirect } from '../sparse-direct.ts';
import type { SparseMatrix } from '../sparse.ts';
import { diagonalOf } from '../sparse-probes.ts';
import { aggregate } from './aggregation.ts';
import { transferBlocks } from './blocks.ts';
import { Cycle, type Stage } from './cycle.ts';
import type { Level, Nodes, Numbering, Rows } from './level.ts';
import { blockSize, rowsOfMatrix, transposeRows } from './level.ts';
import { diffusivePart, relaxationShifts, stabilizeAggregates, stabilizeVertices, upwind } from './saddle.ts';
import { Smoother } from './smoother.ts';
import { TripleProduct } from './triple-product.ts';
import { numberNodes, smoothModes, type Vertices, vertexLevel } from './vertices.ts';

/** On the finest level, and on the others, which are so much cheaper that they can be solved nearly exactly. */
const sweeps = { scalar: [1, 2], solid: [1, 2], flow: [2, 4] };
/** A level is factored if that takes at most so many flops, and entries, for each entry of the finest matrix. */
const coarsest = { flops: 250, entries: 1, unknowns: 400 };
/** Beyond so many points, a level is aggregated without asking what its factors would cost. */
const mostOrdered = 60_000;

export class Hierarchy implements Disposable {
  /** A guess at what factoring the finest matrix would take; undefined if that is far out of reach. */
  readonly directCost: FactorCost | undefined;
  /** For each unknown of a flow, the factor that brings its equation to the units of the others. */
  rowScales: Float64Array | undefined;
  readonly #arena = new Arena();
  readonly #nodes: Nodes;
  readonly #size: number;
  readonly #finest: Level;
  readonly #vertices: Vertices;
  readonly #stages: Stage[] = [];
  readonly #coarse: { level: Level; product: TripleProduct }[] = [];
  readonly #direct: SparseDirect;
  #factors: Factorization | undefined;
  #transposed = false;

  /** The matrix is read again by `update`. `definite` says that it may be symmetric and positive definite. */
  constructor(matrix: SparseMatrix, nodes: Nodes, definite: boolean) {
    using stack = new DisposableStack();
    const arena = stack.use(this.#arena);
    const size = (this.#size = blockSize(nodes));
    const vertices = (this.#vertices = vertexLevel(nodes, arena));
    this.#nodes = nodes;
    this.#finest = { ...numberNodes(nodes, arena), matrix };
    const quadratic = vertices.slots.length < matrix.pattern.size;
    let level = quadratic ? this.#descend(this.#finest, vertices) : this.#finest;
    let modes = smoothModes(vertices, size, nodes.kind === 'solid');
    const budget = matrix.pattern.columns.length;
    for (let before = Infinity; ;) {
      const unknowns = level.slots.length;
      const last = unknowns <= coarsest.unknowns || unknowns > 0.8 * before;
      if (last || level.points.length < mostOrdered) {
        const direct = new SparseDirect(level.matrix, undefined, definite);
        if (before === Infinity)
          this.directCost = refined(direct, matrix.pattern.size / unknowns, nodes.dimension);
        if (
          last ||
          (direct.factorFlops < coarsest.flops * budget && direct.factorEntries < coarsest.entries * budget)
        ) {
          this.#direct = arena.own(direct);
          break;
        }
        direct[Symbol.dispose]();
      }
      using scratch = new Arena();
      const guide = nodes.kind === 'flow' ? { ...level, matrix: diffusivePart(level, scratch) } : level;
      const next = aggregate(guide, modes, size, arena);
      [level, modes, before] = [this.#descend(level, next), next.modes, unknowns];
    }
    this.#factors = this.#direct.factor();
    stack.move();
  }

  /** False if the coarsest level is, and so most likely the matrix too. */
  get regular(): boolean {
    return this.#factors !== undefined;
  }

  /** False if the coarsest level has shown that the matrix is not symmetric and positive definite. */
  get definite(): boolean {
    return this.#direct.definite;
  }

  /** The entries that a cycle reads, with those in single precision as halves. */
  get cycleEntries(): number {
    const passes = this.#stages.map(
      ({ smoother, sweeps }) => smoother.lower.values.length * (sweeps > 1 ? 2 * sweeps + 0.5 : 2),
    );
    return passes.reduce((total, entries) => total + entries, this.#direct.factorEntries);
  }

  update(): void {
    this.#stages.forEach((_, index) => this.#update(index));
    this.#transposed = false;
    this.#factors = this.#direct.factor();
  }

  /** Holds until the next call of this or of `update`. */
  cycle(columns: number, transposed: boolean): Cycle {
    const factors = this.#factors;
    if (transposed !== this.#transposed) for (const { smoother } of this.#stages) smoother.transpose();
    this.#transposed = transposed;
    const solve = (b: Float64Array): void => factors?.[transposed ? 'solveTransposed' : 'solve'](b, columns);
    const last = this.#coarse.at(-1)?.level ?? this.#finest;
    return new Cycle(this.#stages, last, solve, { size: this.#size, columns });
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  /** Adds the Galerkin product R A P as a level. */
  #descend(fine: Level, { prolongation, points, slots, blocks }: Numbering & { prolongation: Rows }): Level {
    const [arena, size, unknowns] = [this.#arena, this.#size, slots.length];
    const restriction = transposeRows(prolongation, unknowns, arena);
    const product = new TripleProduct(
      arena,
      [restriction, rowsOfMatrix(fine.matrix), prolongation],
      points,
      unknowns,
    );
    const { rowStart, columns, values } = product;
    const level = {
      points,
      slots,
      blocks,
      matrix: { pattern: { size: unknowns, rowStart, columns }, values },
    };
    this.#coarse.push({ level, product });
    this.#stages.push({
      smoother: new Smoother(arena, fine, size),
      sweeps: sweeps[this.#nodes.kind][Math.min(1, this.#stages.length)],
      restriction: transferBlocks(restriction, [level, fine], size, arena),
      prolongation: transferBlocks(prolongation, [fine, level], size, arena),
    });
    this.#update(this.#stages.length - 1);
    return level;
  }

  /** The smoother of a level, and the matrix of the next. */
  #update(index: number): void {
    const [{ smoother }, { level, product }] = [this.#stages[index], this.#coarse[index]];
    const { kind, dimension } = this.#nodes;
    product.compute();
    if (kind !== 'flow') return smoother.update();
    const shifts = relaxationShifts(smoother.level, dimension);
    smoother.update(shifts);
    upwind(level, dimension);
    if (index > 0)
      return stabilizeAggregates(level, dimension, (smoother.level.blocks / level.blocks) ** (1 / dimension));
    stabilizeVertices(
      level,
      dimension,
      Float64Array.from(this.#vertices.origins, (origin) => shifts[origin]),
    );
    const pivots = diagonalOf(smoother.level.matrix).map((entry, i) => entry + shifts[i]);
    this.rowScales = pivots.map((pivot) => Math.abs(pivot) ** -0.5);
  }
}

/** With `ratio` times the unknowns on one mesh, every separator is longer by the same factor. */
function refined(coarse: FactorCost, ratio: number, dimension: number): FactorCost {
  const longer = ratio ** (1 - 1 / dimension);
  return {
    factorFlops: coarse.factorFlops * longer ** 3,
    factorEntries: coarse.factorEntries * longer ** 2,
    factorBytes: coarse.factorBytes * longer ** 2,
  };
}
