/** Dense matrices and their products. */
import { Arena } from './heap.ts';
import { kernels } from './runtime.ts';
import { requireShape, staged, stagedResult } from './staging.ts';
import { barrier, claim, defineTask, threadCount } from './threads.ts';

/** Row-major and contiguous. */
export interface Matrix {
  rows: number;
  columns: number;
  values: Float64Array;
}

export interface ProductOptions {
  transposeA?: boolean;
  transposeB?: boolean;
  /** Takes the result. It must not overlap an operand. */
  into?: Matrix;
  /** Default 1. */
  alpha?: number;
  /** Default 0. */
  beta?: number;
}

/** The rows of a left factor or the columns of a right one. Strides count numbers. */
interface Lines {
  address: number;
  count: number;
  lineStride: number;
  depthStride: number;
}

interface Product {
  left: Lines;
  right: Lines;
  depth: number;
  alpha: number;
  beta: number;
  result: number;
  blockRows: number;
  /** A small result of a long sum is computed in this many slices of the depth, kept in `partials`. */
  slices: number;
  partials: number;
  scratch: number;
}

const { packPanels, subtractPanels, blendBlock, negatedRowDots, negatedRowSum } = kernels as Record<
  'packPanels' | 'subtractPanels' | 'blendBlock' | 'negatedRowDots' | 'negatedRowSum',
  (...addressesAndSizes: number[]) => void
>;

/** Three square blocks of this side fit the second-level cache. */
const blockSide = 128;
const blockLength = blockSide * blockSide;
const vectorBlockRows = 2048;
const sliceDepth = 2048;
const wantedJobs = 32;
const parallelWork = 1e6;

export function matrix(rows: number, columns: number, arena?: Arena): Matrix {
  return { rows, columns, values: arena ? arena.f64(rows * columns) : new Float64Array(rows * columns) };
}

export function transpose({ rows, columns, values }: Matrix): Matrix {
  const result = matrix(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.values[j * rows + i] = values[i * columns + j];
  }
  return result;
}

export const rowsOf = ({ rows, columns, values }: Matrix): Float64Array[] =>
  Array.from({ length: rows }, (_, row) => values.subarray(row * columns, (row + 1) * columns));

export const asColumn = (values: Float64Array): Matrix => ({ rows: values.length, columns: 1, values });

/** Of at least one vector. */
export function fromColumns(vectors: readonly Float64Array[], arena?: Arena): Matrix {
  const result = matrix(vectors[0].length, vectors.length, arena);
  const { columns, values } = result;
  vectors.forEach((vector, k) => {
    for (let i = 0; i < vector.length; i++) values[i * columns + k] = vector[i];
  });
  return result;
}

export function pickRows({ columns, values }: Matrix, rows: Int32Array, arena: Arena): Matrix {
  const picked = arena.f64(rows.length * columns, false);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0, start = rows[i] * columns; j < columns; j++) picked[i * columns + j] = values[start + j];
  }
  return { rows: rows.length, columns, values: picked };
}

const entry = (lines: Lines, line: number, depth: number): number =>
  lines.address + 8 * (line * lines.lineStride + depth * lines.depthStride);

/** Leaves minus the product of a block at `sums`, and returns the stride of its rows. */
function negatedBlock(left: Lines, right: Lines, depth: number, sums: number): number {
  if (right.count === 1 && right.depthStride === 1) {
    if (left.depthStride === 1)
      negatedRowDots(sums, left.address, left.lineStride, right.address, left.count, depth);
    else negatedRowSum(sums, left.address, left.depthStride, right.address, left.count, depth);
    return 1;
  }
  const [leftPanels, rightPanels] = [sums + 8 * blockLength, sums + 16 * blockLength];
  const [down, across] = [Math.ceil(left.count / 4), Math.ceil(right.count / 4)];
  for (let from = 0; from === 0 || from < depth; from += blockSide) {
    const step = Math.min(blockSide, depth - from);
    packPanels(leftPanels, entry(left, 0, from), left.count, step, left.lineStride, left.depthStride);
    packPanels(rightPanels, entry(right, 0, from), right.count, step, right.lineStride, right.depthStride);
    subtractPanels(sums, 4 * across, leftPanels, down, rightPanels, across, step, from === 0 ? 1 : 0);
  }
  return 4 * across;
}

const part = (lines: Lines, first: number, most: number, depth: number): Lines => ({
  ...lines,
  address: entry(lines, first, depth),
  count: Math.min(most, lines.count - first),
});

const runProduct = defineTask<Product>('dense.multiply', (product, thread) => {
  const { left, right, depth, alpha, beta, result, blockRows, slices, partials } = product;
  const sums = product.scratch + 24 * blockLength * thread;
  const width = right.count;
  const length = left.count * width;
  const across = Math.ceil(width / blockSide);
  const blocks = Math.ceil(left.count / blockRows) * across;
  for (let job = claim(); job < blocks * slices; job = claim()) {
    const [slice, block] = [Math.floor(job / blocks), job % blocks];
    const [row, column] = [Math.floor(block / across) * blockRows, (block % across) * blockSide];
    const [from, to] = [Math.floor((depth * slice) / slices), Math.floor((depth * (slice + 1)) / slices)];
    const [rows, columns] = [part(left, row, blockRows, from), part(right, column, blockSide, from)];
    const stride = negatedBlock(rows, columns, to - from, sums);
    const target = (slice === 0 ? result : partials + 8 * length * (slice - 1)) + 8 * (row * width + column);
    blendBlock(target, width, sums, stride, rows.count, columns.count, -alpha, slice === 0 ? beta : 0);
  }
  if (slices === 1) return;
  barrier();
  if (thread > 0) return;
  for (let slice = 1; slice < slices; slice++) {
    blendBlock(result, 0, partials + 8 * length * (slice - 1), 0, 1, length, 1, 1);
  }
});

function linesOf(a: Matrix, byColumns: boolean, arena: Arena): Lines {
  requireShape(a.values, a.rows, a.columns);
  const address = staged(a.values, arena).byteOffset;
  return byColumns
    ? { address, count: a.columns, lineStride: 1, depthStride: a.columns }
    : { address, count: a.rows, lineStride: a.columns, depthStride: 1 };
}

/** alpha op(a) op(b) + beta into. The result is an ordinary array unless `into` is given. */
export function multiply(a: Matrix, b: Matrix, options: ProductOptions = {}): Matrix {
  const { transposeA = false, transposeB = false, alpha = 1, beta = 0 } = options;
  const [rows, depth] = transposeA ? [a.columns, a.rows] : [a.rows, a.columns];
  const [columns, otherDepth] = transposeB ? [b.rows, b.columns] : [b.columns, b.rows];
  const into = options.into ?? matrix(rows, columns);
  if (depth !== otherDepth || into.rows !== rows || into.columns !== columns) {
    throw new RangeError(
      `${rows} x ${depth} times ${otherDepth} x ${columns} does not give ${into.rows} x ${into.columns}`,
    );
  }
  requireShape(into.values, rows, columns);
  if (rows * columns === 0) return into;

  using arena = new Arena();
  const factors = [linesOf(a, transposeA, arena), linesOf(b, !transposeB, arena)];
  // One row is stored as its transpose is, so it can take the path of one column.
  const [left, right] = rows === 1 ? factors.reverse() : factors;
  const blockRows = right.count === 1 ? vectorBlockRows : blockSide;
  const blocks = Math.ceil(left.count / blockRows) * Math.ceil(right.count / blockSide);
  const slices = Math.max(1, Math.floor(Math.min(wantedJobs / blocks, depth / sliceDepth)));
  const parallel = blocks * slices > 1 && left.count * depth * Math.max(4, right.count) > parallelWork;
  const result = stagedResult(into.values, arena).byteOffset;
  const partials = arena.f64((slices - 1) * rows * columns, false).byteOffset;
  const scratch = arena.f64(3 * blockLength * (parallel ? threadCount() : 1), false).byteOffset;
  runProduct({ left, right, depth, alpha, beta, result, blockRows, slices, partials, scratch }, parallel);
  return into;
}
