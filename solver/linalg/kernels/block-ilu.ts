/** Block ILU(0), a row of blocks at a time. block-step.ts describes the factors. */
import { Ints, Reals, clear, copyNumbers } from './arrays';
import { Lines, Link, Step, panelsOf, storeStep } from './block-step';
import { invert } from './inverse';
import { packPanels, storeGroup, subtractPanels } from './tile';
import { padded } from './triangle';
import { vectorAxpy, vectorDot } from './vector';

/** What one part is factored with. Every field is one word. */
@unmanaged
class RowWork {
  rowStart: Ints;
  columns: Ints;
  values: Reals;
  /** The first link of each block. */
  start: Ints;
  links: usize;
  allLines: Lines;
  single: i32;
  /** The blocks of the current row, one for each link: row-major, and padded each way. */
  blocks: Reals;
  /** Each has room for a block. */
  left: Reals;
  right: Reals;
  product: Reals;
  swaps: Ints;
  failed: i32;
}

function linkAt(work: RowWork, index: i32): Link {
  return changetype<Link>(work.links + <usize>index * offsetof<Link>());
}

function sideOf(work: RowWork): i32 {
  return padded(work.allLines.count);
}

/** The index of the link from `row` to `column`, or -1. */
function findLink(work: RowWork, row: i32, column: i32): i32 {
  for (let index = work.start[row]; index < work.start[row + 1]; index++) {
    if (linkAt(work, index).block === column) return index;
  }
  return -1;
}

function blockOf(work: RowWork, row: i32, index: i32): Reals {
  return work.blocks.from((index - work.start[row]) * sideOf(work) * sideOf(work));
}

/** Spreads a row of blocks from the compressed rows into `work.blocks`. False if it is not finite. */
function loadRow(work: RowWork, row: i32): bool {
  const size = work.allLines.count;
  const side = padded(size);
  const columns = work.columns;
  const values = work.values;
  const rowStart = work.rowStart.from(row * size);
  const firstLink = work.start[row];
  const links = work.start[row + 1] - firstLink;
  if (rowStart[size] - rowStart[0] < links * size * size) clear(work.blocks, links * side * side);
  for (let i = 0; i < size; i++) {
    let k = rowStart[i];
    const end = rowStart[i + 1];
    for (let slot = 0; slot < links && k < end; slot++) {
      const line = work.blocks.from((slot * side + i) * side);
      const first = linkAt(work, firstLink + slot).block * size;
      if (k + size <= end && columns[k + size - 1] === first + size - 1) {
        copyNumbers(line, values.from(k), size);
        k += size;
      } else {
        for (; k < end && columns[k] < first + size; k++) line[columns[k] - first] = values[k];
      }
    }
  }
  return allFinite(values.from(rowStart[0]), rowStart[size] - rowStart[0]);
}

/** x - x is zero if x is finite, and NaN if not. */
function allFinite(numbers: Reals, count: i32): bool {
  let bits = f64x2.splat(0);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const pair = v128.load(numbers.at(i));
    bits = v128.or(bits, f64x2.sub(pair, pair));
  }
  return !v128.any_true(bits) && (i === count || isFinite(numbers[i]));
}

/** Packs chosen lines of `source`, at chosen depths, into panels that are padded with zeros. */
function pick(
  panels: Reals,
  source: Reals,
  lines: Lines,
  lineStride: i32,
  depths: Lines,
  depthStride: i32,
): void {
  const count = lines.count;
  const depth = depths.count;
  for (let i = 0; i < count; i += 4, panels = panels.from(4 * depth)) {
    const a = source.from(lines[i] * lineStride);
    const b = source.from(lines[min(i + 1, count - 1)] * lineStride);
    const c = source.from(lines[min(i + 2, count - 1)] * lineStride);
    const d = source.from(lines[min(i + 3, count - 1)] * lineStride);
    const lowMask = i64x2.lt_s(i64x2(0, 1), i64x2.splat(count - i));
    const highMask = i64x2.lt_s(i64x2(2, 3), i64x2.splat(count - i));
    for (let p = 0; p < depth; p++) {
      const at = depths[p] * depthStride;
      storeGroup(
        panels.at(4 * p),
        v128.and(lowMask, f64x2(a[at], b[at])),
        v128.and(highMask, f64x2(c[at], d[at])),
      );
    }
  }
}

/** Packs chosen rows of a matrix that is held as panels of rows into panels of columns. */
function pickRows(panels: Reals, source: Reals, rows: Lines, columns: i32): void {
  const depth = rows.count;
  const last = 4 * (columns - 1);
  for (let p = 0; p < depth; p++) {
    const row = source.from((rows[p] & ~3) * columns + (rows[p] & 3));
    for (let j = 0; j < 4 * columns; j += 16) {
      const low = f64x2(row[j], row[min(j + 4, last)]);
      storeGroup(
        panels.at((j >> 2) * depth + 4 * p),
        low,
        f64x2(row[min(j + 8, last)], row[min(j + 12, last)]),
      );
    }
  }
}

/** `work.product`, with rows of a block's length, becomes minus the product of `work.left` and `work.right`. */
function multiplyPanels(work: RowWork, rows: i32, columns: i32, depth: i32): void {
  const across = padded(columns) >> 2;
  subtractPanels(
    work.product,
    sideOf(work),
    work.left,
    padded(rows) >> 2,
    work.right.at(0),
    across,
    depth,
    true,
  );
}

/** Leaves -D^-1 A_ij in `work.product`, for the columns of the link. */
function divideLink(work: RowWork, inverse: Reals, row: i32, index: i32): void {
  const link = linkAt(work, index);
  pick(work.left, inverse, work.allLines, sideOf(work), link.rows, 1);
  pick(work.right, blockOf(work, row, index), link.columns, 1, link.rows, sideOf(work));
  multiplyPanels(work, work.allLines.count, link.columns.count, link.rows.count);
}

/** Sets the strength |A_ii^-1 A_ij|, in the norm of Frobenius, of the links of rows `first` to `last`. */
export function measureLinks(work: RowWork, strengths: Reals, first: i32, last: i32): void {
  for (let row = first; row < last && !work.failed; row++)
    work.failed = measureRow(work, strengths, row) ? 0 : 1;
}

function measureRow(work: RowWork, strengths: Reals, row: i32): bool {
  const size = work.allLines.count;
  const own = findLink(work, row, row);
  const diagonal = blockOf(work, row, own);
  if (!loadRow(work, row) || !invert(diagonal, size, work.swaps, work.product)) return false;
  for (let index = work.start[row]; index < work.start[row + 1]; index++) {
    if (index === own) continue;
    divideLink(work, diagonal, row, index);
    let squares = 0.0;
    for (let i = 0; i < size; i++) {
      const line = work.product.from(i * sideOf(work));
      squares += vectorDot(line, line, linkAt(work, index).columns.count);
    }
    strengths[index] = sqrt(squares);
  }
  return true;
}

/** Stores L_ik, and subtracts L_ik W_kj from each block j of the row. The steps of W start at `backward`. */
function eliminateLink(work: RowWork, step: Step, backward: usize): bool {
  const row = step.target;
  const side = sideOf(work);
  const rows = step.rows;
  pick(work.left, blockOf(work, row, findLink(work, row, step.source)), rows, side, step.columns, 1);
  for (let index = work.start[step.source]; index < work.start[step.source + 1]; index++) {
    const link = linkAt(work, index);
    const kept = link.step < backward ? -1 : findLink(work, row, link.block);
    if (kept < 0) continue;
    const upper = changetype<Step>(link.step);
    const columns = link.columns;
    const count = columns.count;
    const scale = upper.scale;
    pickRows(work.right, panelsOf(upper, work.single !== 0, work.product), step.columns, count);
    multiplyPanels(work, rows.count, count, step.columns.count);
    const block = blockOf(work, row, kept);
    for (let i = 0; i < rows.count; i++) {
      const target = block.from(rows[i] * side);
      const change = work.product.from(i * side);
      if (count === work.allLines.count) vectorAxpy(scale, change, target, count);
      else for (let j = 0; j < count; j++) target[columns[j]] += scale * change[j];
    }
  }
  return storeStep(step, work.left, 1, work.single !== 0);
}

/** Stores -D^-1, since a step subtracts, and the row of W. */
function finishRow(work: RowWork, step: Step, backward: usize): bool {
  const row = step.target;
  const all = work.allLines;
  const diagonal = blockOf(work, row, findLink(work, row, row));
  if (!invert(diagonal, all.count, work.swaps, work.product)) return false;
  pick(work.left, diagonal, all, sideOf(work), all, 1);
  if (!storeStep(step, work.left, -1, work.single !== 0)) return false;
  for (let index = work.start[row]; index < work.start[row + 1]; index++) {
    const link = linkAt(work, index);
    if (link.step < backward) continue;
    divideLink(work, diagonal, row, index);
    packPanels(work.left, work.product, all.count, link.columns.count, sideOf(work), 1);
    if (!storeStep(changetype<Step>(link.step), work.left, -1, work.single !== 0)) return false;
  }
  return true;
}

/** Factors the part whose forward steps lie at the addresses from `first` to `backward`. */
export function factorBlockRows(work: RowWork, first: usize, backward: usize): void {
  for (let at = first, row = -1; at !== backward && !work.failed; at += offsetof<Step>()) {
    const step = changetype<Step>(at);
    const loaded = step.target === row || loadRow(work, step.target);
    row = step.target;
    const done =
      loaded && (step.source === row ? finishRow(work, step, backward) : eliminateLink(work, step, backward));
    work.failed = done ? 0 : 1;
  }
}
