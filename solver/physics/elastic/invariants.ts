/** Measures of a symmetric stress that do not depend on the axes. */
import {
  add,
  call,
  div,
  max,
  min,
  mul,
  select,
  sqrt,
  square,
  sub,
  zero,
  type Scalar,
} from '../../symbolic/scalar.ts';
import { axes, determinant, trace, type Tensor } from '../../symbolic/tensor.ts';

export function vonMises(s: Tensor): Scalar {
  const squares = axes.map((i) => {
    const j = (i + 1) % 3;
    return add(mul(0.5, square(sub(s[i][i], s[j][j]))), mul(3, square(s[i][j])));
  });
  return sqrt(add(...squares));
}

/** Keeps the slope of the arc cosine finite where two principal values meet. */
const nearlyOne = 1 - 1e-14;

/** In descending order. */
export function principalValues(s: Tensor): Scalar[] {
  if (s[0][2] === zero && s[1][2] === zero) {
    const centre = mul(0.5, add(s[0][0], s[1][1]));
    const radius = sqrt(add(square(sub(s[0][0], centre)), square(s[0][1])));
    const [high, low, third] = [add(centre, radius), sub(centre, radius), s[2][2]];
    return [max(high, third), max(low, min(high, third)), min(low, third)];
  }
  // Lode's angle.
  const [mean, size] = [div(trace(s), 3), vonMises(s)];
  const divisor = select(size, size, 1);
  const shape = s.map((row, i) => row.map((entry, j) => div(i === j ? sub(entry, mean) : entry, divisor)));
  const angle = div(call('acos', max(-nearlyOne, min(nearlyOne, mul(13.5, determinant(shape))))), 3);
  return axes.map((k) => add(mean, mul(2 / 3, size, call('cos', sub(angle, (2 * Math.PI * k) / 3)))));
}
