/** The class-shape transformation of a round nose and a sharp tail (Kulfan, 2008), as a displacement. */
import { InputError, type CasePath } from '../errors.ts';
import type { Airfoil } from '../geometry/airfoil.ts';
import { bernstein } from '../geometry/bernstein.ts';
import type { Outline } from '../geometry/outline.ts';
import { clamp, side as sideOf } from '../geometry/point.ts';
import type { Station } from '../geometry/section.ts';
import type { ChainBasis } from './basis.ts';
import { pointOn, reachOf, samplesOf } from './bounds.ts';
import type { Path } from './path.ts';

/** A closed boundary of an outline, seen as a section with its nose at the least x. */
function stationsAround(outline: Outline, chain: Path): (position: number, s: number) => Station {
  const [nose, tail] = reachOf(outline, chain, 0);
  const points = samplesOf(outline, chain).map(({ point }) => point);
  const area = points.slice(1).reduce((sum, point, i) => sum + sideOf(points[0], points[i], point), 0);
  const pastTail = (fraction: number): number => (fraction - tail.fraction + 1) % 1;
  return (position, s) => {
    const [x] = pointOn(outline, chain, { position, s });
    const towardNose = pastTail(chain.fractionAt(position, s)) < pastTail(nose.fraction);
    return {
      side: towardNose === area > 0 ? 'upper' : 'lower',
      x: clamp((x - nose.value) / (tail.value - nose.value), 0, 1),
    };
  };
}

/** x^0.5 (1 - x) times the Bernstein polynomials of degree count / 2 - 1: on the upper side, then on the lower. */
export function cstBasis(
  outline: Outline,
  chain: Path,
  count: number,
  airfoil: Airfoil | undefined,
  path: CasePath,
): ChainBasis {
  if (count % 2 !== 0) {
    throw new InputError(
      `A "cst" shape has half its coefficients on each side. Give an even count, such as ${count + 1}.`,
      [...path, 'count'],
    );
  }
  if (!airfoil && !chain.closed) {
    throw new InputError(
      'A "cst" shape needs an airfoil or a closed boundary. For an open one, use "bezier", "bspline" or "ffd".',
      [...path, 'on'],
    );
  }
  const stationAt = airfoil
    ? (_: number, s: number): Station => airfoil.station(s)
    : stationsAround(outline, chain);
  const [values, polynomials] = [new Float64Array(count), new Float64Array(count / 2)];
  return (position, s) => {
    const { side, x } = stationAt(position, s);
    const first = side === 'upper' ? 0 : count / 2;
    values.fill(0);
    bernstein(x, polynomials).forEach((value, i) => (values[first + i] = Math.sqrt(x) * (1 - x) * value));
    return values;
  };
}
