/** Products of one panel, stored as `f32` or `f64`, with one vector. The arithmetic is in double precision. */
import { addProduct, laneSum, subtractProduct } from './arrays';
import { storeGroup } from './tile';

export class Stored {
  /** The pair of numbers that is `pair` pairs beyond `address`. */
  @inline
  static pair<T>(address: usize, pair: usize): v128 {
    if (sizeof<T>() === 8) return v128.load(address + 16 * pair);
    return f64x2.promote_low_f32x4(v128.load64_zero(address + 8 * pair));
  }
}

/** Four numbers at `target` lose the product of a panel with the vector `known`. */
export function subtractPanelProduct<T>(target: usize, panel: usize, known: usize, depth: i32): void {
  let a0 = v128.load(target);
  let a1 = v128.load(target, 16);
  let b0 = f64x2.splat(0);
  let b1 = b0;
  for (const end = known + ((depth & ~1) << 3); known !== end; known += 16, panel += 8 * sizeof<T>()) {
    const first = v128.load64_splat(known);
    const second = v128.load64_splat(known, 8);
    a0 = subtractProduct(a0, first, Stored.pair<T>(panel, 0));
    a1 = subtractProduct(a1, first, Stored.pair<T>(panel, 1));
    b0 = subtractProduct(b0, second, Stored.pair<T>(panel, 2));
    b1 = subtractProduct(b1, second, Stored.pair<T>(panel, 3));
  }
  if (depth & 1) {
    a0 = subtractProduct(a0, v128.load64_splat(known), Stored.pair<T>(panel, 0));
    a1 = subtractProduct(a1, v128.load64_splat(known), Stored.pair<T>(panel, 1));
  }
  storeGroup(target, f64x2.add(a0, b0), f64x2.add(a1, b1));
}

/** `target` loses the product of the transposed panel with four numbers. It reads downwards, as its callers do. */
export function subtractTransposedProduct<T>(
  target: usize,
  panel: usize,
  low: v128,
  high: v128,
  depth: i32,
): void {
  let group = panel + <usize>depth * 4 * sizeof<T>();
  let entry = target + (depth << 3);
  if (depth & 1) {
    group -= 4 * sizeof<T>();
    entry -= 8;
    const sum = addProduct(f64x2.mul(low, Stored.pair<T>(group, 0)), high, Stored.pair<T>(group, 1));
    store<f64>(entry, load<f64>(entry) - laneSum(sum));
  }
  while (group !== panel) {
    group -= 8 * sizeof<T>();
    entry -= 16;
    const a = addProduct(f64x2.mul(low, Stored.pair<T>(group, 0)), high, Stored.pair<T>(group, 1));
    const b = addProduct(f64x2.mul(low, Stored.pair<T>(group, 2)), high, Stored.pair<T>(group, 3));
    const sums = f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
    v128.store(entry, f64x2.sub(v128.load(entry), sums));
  }
}
