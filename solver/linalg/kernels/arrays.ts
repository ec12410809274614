/** Typed views of addresses in the heap. They have no length and no checks: a view is its address. */

@unmanaged
@final
export class Ints {
  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(this.at(index));
  }

  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(this.at(index), value);
  }

  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 2);
  }

  @inline
  from(index: i32): Ints {
    return changetype<Ints>(this.at(index));
  }
}

@unmanaged
@final
export class Reals {
  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(this.at(index));
  }

  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(this.at(index), value);
  }

  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 3);
  }

  @inline
  from(index: i32): Reals {
    return changetype<Reals>(this.at(index));
  }
}

/** sum + a * b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** sum - a * b */
export function subtractProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Sets an even count of numbers to zero. For short runs this is far quicker than `memory.fill`, which is a call. */
export function clear(numbers: Reals, count: i32): void {
  const zero = f64x2.splat(0);
  for (let at = numbers.at(0), end = numbers.at(count); at !== end; at += 16) v128.store(at, zero);
}

export function copyNumbers(target: Reals, source: Reals, count: i32): void {
  let j = 0;
  for (; j + 4 <= count; j += 4) {
    v128.store(target.at(j), v128.load(source.at(j)));
    v128.store(target.at(j), v128.load(source.at(j), 16), 16);
  }
  for (; j < count; j++) target[j] = source[j];
}

export function exchangeNumbers(first: Reals, second: Reals, count: i32, stride: i32): void {
  for (let i = 0; i < count * stride; i += stride) {
    const value = first[i];
    first[i] = second[i];
    second[i] = value;
  }
}
