/** Loads on the faces, edges and points of a solid. */
import type { Coefficient, Condition } from '../../discretization/form.ts';
import { add, div, mul, neg, one, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import {
  adjugate,
  apply,
  axes,
  cross,
  determinant,
  dot,
  minus,
  padded,
  plus,
  scaled,
  trace,
  type Vector,
} from '../../symbolic/tensor.ts';
import type { Solid } from './solid.ts';

/** A traction keeps its direction and is per undeformed area; a pressure follows the face as it deforms. */
export const surfaceLoad = (
  solid: Solid,
  traction: readonly Coefficient[],
  pressure: Coefficient,
): Condition => ({
  form: (at, test, region) => {
    const { position } = at;
    const push = minus(
      scaled(pressure(position), solid.facing(at)),
      padded(traction.map((each) => each(position))),
    );
    return mul(solid.thickness(at, region), dot(push, test.displacement.value));
  },
});

export interface Resultant {
  readonly force: Vector;
  readonly moment: Vector;
  /** A point on the force's line of action, if that is not the site's centroid. */
  readonly through: Vector | undefined;
}

const products = axes.flatMap((i) => axes.slice(i).map((j) => [i, j]));

/**
 * The linear distribution t = F / A + w x (x - c) that has a given force and moment. The site's area, centroid and
 * second moments are totals, so it stays right as a design changes the site. `origin` is any point near the site.
 */
export function resultantLoad(
  { force, moment, through }: Resultant,
  origin: Vector,
  dimension: number,
): Condition {
  const turns = through !== undefined || moment.some((each) => each !== zero);
  const offset = (position: Vector): Vector => minus(position, origin);
  const moments: Coefficient[] = [
    ...axes.map(
      (k): Coefficient =>
        (position) =>
          offset(position)[k],
    ),
    ...products.map(
      ([i, j]): Coefficient =>
        (position) =>
          mul(offset(position)[i], offset(position)[j]),
    ),
  ];
  const turning = (position: Vector, [area, ...rest]: readonly Scalar[]): Vector => {
    const centre = scaled(div(1, area), rest.slice(0, 3));
    const second = axes.map((i) =>
      axes.map((j) => {
        const total = rest[3 + products.findIndex(([a, b]) => a === Math.min(i, j) && b === Math.max(i, j))];
        return sub(total, mul(area, centre[i], centre[j]));
      }),
    );
    const wanted = through ? plus(moment, cross(minus(offset(through), centre), force)) : moment;
    const inertia = second.map((row, i) =>
      row.map((entry, j) => (i === j ? sub(trace(second), entry) : neg(entry))),
    );
    const rate =
      dimension === 2
        ? [zero, zero, div(wanted[2], add(second[0][0], second[1][1]))]
        : scaled(div(1, determinant(inertia)), apply(adjugate(inertia), wanted));
    return cross(rate, minus(offset(position), centre));
  };
  return {
    totals: [(): Scalar => one, ...(turns ? moments : [])],
    form: ({ position }, test, _, totals) => {
      const even = scaled(div(1, totals[0]), force);
      return neg(dot(turns ? plus(even, turning(position, totals)) : even, test.displacement.value));
    },
  };
}
