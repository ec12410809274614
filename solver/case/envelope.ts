/** The greatest of a few values, or a smooth stand-in for it (Kreisselmeier and Steinhauser 1979). */
import { add, call, div, max, mul, select, sub, type Scalar } from '../symbolic/scalar.ts';

/** With a softness of zero it is the true one. */
export function envelope(values: readonly Scalar[], [softness, offset]: readonly Scalar[]): Scalar {
  const top = values.reduce((a, b) => max(a, b));
  const weights = values.map((value) => call('exp', div(sub(value, top), select(softness, softness, 1))));
  return add(top, sub(mul(softness, call('log', add(...weights))), offset));
}

/** The softness, and the offset that makes the stand-in equal the greatest of these values. */
export function softeningAt(values: readonly number[], sharpness: number): [number, number] {
  const top = Math.max(...values);
  const softness = Math.abs(top) / sharpness || 1;
  return [
    softness,
    softness * Math.log(values.reduce((total, value) => total + Math.exp((value - top) / softness), 0)),
  ];
}
