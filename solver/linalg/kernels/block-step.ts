/**
 * A solve with a block ILU is a list of steps, each the product of one stored block with part of the vector. With
 * the factors (D + L)(I + W), the forward steps are x_i -= L_ik x_k and x_i = D_i^-1 x_i, and the backward steps
 * x_i -= W_ij x_j. The transposed solve takes the transposed steps in reverse, so both read memory in one stream.
 */
import { Reals, clear, laneSum } from './arrays';
import { Stored, subtractPanelProduct, subtractTransposedProduct } from './panel-vector';
import { Tile, groupBytes, subtractTransposed, widenRow } from './tile';
import { padded } from './triangle';
import { vectorAxpy } from './vector';

/** Some of the rows or columns of a block: their count, and then their numbers. */
@unmanaged
@final
export class Lines {
  count: i32;

  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2), 4);
  }
}

@unmanaged
export class Step {
  /** The blocks of the vector that are written and read. */
  target: i32;
  source: i32;
  rows: Lines;
  columns: Lines;
  /** Panels of four rows. */
  data: usize;
  /** Multiplies the panels, which keeps them within the range of single precision. */
  scale: f64;
}

/** A block of the matrix. Every field is one word. */
@unmanaged
export class Link {
  /** The block of its columns. */
  block: i32;
  rows: Lines;
  columns: Lines;
  /** The address of its step; zero if it joins two parts. */
  step: usize;
}

/** What one part is solved with. Every field is one word. */
@unmanaged
class Stepping {
  b: Reals;
  blockSize: i32;
  columns: i32;
  single: i32;
  known: Reals;
  product: Reals;
  /** Room for a block. */
  panels: Reals;
}

/** Keeps `sign` times the panels as the block of a step. False if they are not finite. */
export function storeStep(step: Step, panels: Reals, sign: f64, single: bool): bool {
  const end = panels.at(padded(step.rows.count) * step.columns.count);
  let low = f64x2.splat(0);
  let high = low;
  for (let at = panels.at(0); at !== end; at += groupBytes) {
    low = f64x2.add(low, f64x2.abs(v128.load(at)));
    high = f64x2.add(high, f64x2.abs(v128.load(at, 16)));
  }
  const size = laneSum(f64x2.add(low, high));
  if (!single) {
    memory.copy(step.data, panels.at(0), end - panels.at(0));
    step.scale = sign;
    return size < Infinity;
  }
  const scale = max(size, f64.MIN_NORMAL_VALUE);
  const factor = f64x2.splat(1 / scale);
  for (let at = panels.at(0), to = step.data; at !== end; at += groupBytes, to += 16) {
    low = f32x4.demote_f64x2_zero(f64x2.mul(factor, v128.load(at)));
    high = f32x4.demote_f64x2_zero(f64x2.mul(factor, v128.load(at, 16)));
    v128.store(to, f64x2.shuffle(low, high, 0, 2));
  }
  step.scale = sign * scale;
  return size < Infinity;
}

/** The panels of a step in double precision, and without its scale: either in place or in `spare`. */
export function panelsOf(step: Step, single: bool, spare: Reals): Reals {
  if (!single) return changetype<Reals>(step.data);
  const end = spare.at(padded(step.rows.count) * step.columns.count);
  for (let at = step.data, to = spare.at(0); to !== end; at += 16, to += groupBytes) {
    v128.store(to, Stored.pair<f32>(at, 0));
    v128.store(to, Stored.pair<f32>(at, 1), 16);
  }
  return spare;
}

function applyToColumn<T>(work: Stepping, step: Step, transposed: bool): void {
  const from = transposed ? step.rows : step.columns;
  const to = transposed ? step.columns : step.rows;
  const source = work.b.from(work.blockSize * (transposed ? step.target : step.source));
  const target = work.b.from(work.blockSize * (transposed ? step.source : step.target));
  const given = from.count;
  const wanted = to.count;
  const product = work.product;
  clear(product, padded(wanted));
  if (transposed) {
    for (let row = padded(given) - 4; row >= 0; row -= 4) {
      // The rows of padding are zero, so any number will do for them.
      const low = f64x2(source[from[row]], source[from[min(row + 1, given - 1)]]);
      const high = f64x2(source[from[min(row + 2, given - 1)]], source[from[min(row + 3, given - 1)]]);
      subtractTransposedProduct<T>(product.at(0), step.data + row * wanted * sizeof<T>(), low, high, wanted);
    }
  } else {
    const known = given === work.blockSize ? source : work.known;
    if (given !== work.blockSize) for (let i = 0; i < given; i++) known[i] = source[from[i]];
    for (let row = 0; row < wanted; row += 4) {
      subtractPanelProduct<T>(product.at(row), step.data + row * given * sizeof<T>(), known.at(0), given);
    }
  }
  const scale = step.scale;
  if (step.source === step.target) for (let i = 0; i < wanted; i++) target[i] = scale * product[i];
  else for (let i = 0; i < wanted; i++) target[to[i]] += scale * product[i];
}

function applyToColumns(work: Stepping, step: Step, transposed: bool): void {
  const columns = work.columns;
  const width = padded(columns);
  const from = transposed ? step.rows : step.columns;
  const to = transposed ? step.columns : step.rows;
  const source = work.b.from(work.blockSize * columns * (transposed ? step.target : step.source));
  const target = work.b.from(work.blockSize * columns * (transposed ? step.source : step.target));
  const known = work.known;
  const product = work.product;
  const given = from.count;
  const wanted = to.count;
  for (let i = 0; i < given; i++) widenRow(known.from(i * width), source.from(from[i] * columns), columns);

  const panels = panelsOf(step, work.single !== 0, work.panels);
  const stride = (<usize>width) << 3;
  if (transposed) {
    // The rows of padding are zero, but must not meet a NaN that another step has left.
    clear(known.from(given * width), (padded(given) - given) * width);
    clear(product, wanted * width);
    for (let row = padded(given) - 4; row >= 0; row -= 4) {
      subtractTransposed(product.at(0), stride, panels.at(row * wanted), known.at(row * width), wanted);
    }
  } else {
    for (let row = 0; row < wanted; row += 4) {
      for (let j = 0; j < width; j += 4) {
        Tile.subtract(
          product.at(row * width + j),
          stride,
          panels.at(row * given),
          known.at(j),
          stride,
          given,
          4,
          true,
        );
      }
    }
  }
  if (step.source === step.target) memory.fill(target.at(0), 0, (wanted * columns) << 3);
  for (let i = 0; i < wanted; i++) {
    vectorAxpy(step.scale, product.from(i * width), target.from(to[i] * columns), columns);
  }
}

function applyStep(work: Stepping, step: Step, transposed: bool): void {
  if (work.columns > 1) applyToColumns(work, step, transposed);
  else if (work.single) applyToColumn<f32>(work, step, transposed);
  else applyToColumn<f64>(work, step, transposed);
}

/** Solves with the steps at the addresses from `first` to `last`. */
export function applySteps(work: Stepping, first: usize, last: usize, transposed: bool): void {
  for (let done: usize = 0; done !== last - first; done += offsetof<Step>()) {
    applyStep(work, changetype<Step>(transposed ? last - offsetof<Step>() - done : first + done), transposed);
  }
}
