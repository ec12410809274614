/** Terms that keep continuous elements stable where convection dominates. */
import type { Beyond, ElementPlace, FacetPlace, Fields, Place } from '../../discretization/form.ts';
import { derivatives } from '../../symbolic/derivative.ts';
import { abs, add, div, mul, one, sqrt, square, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import { axes, dot, minus, trace, type Vector } from '../../symbolic/tensor.ts';
import type { Balance } from './balance.ts';

const valueOf = ({ fields }: Place, { field }: Balance): Scalar => fields[field].value[0];
const capacity = (at: Place, balance: Balance): Scalar =>
  derivatives([balance.mass], [valueOf(at, balance)])[0][0];

/**
 * The sum of the squares of the wave speeds along a direction: the trace of A^2, for du/dt + A du/dn = 0. It bounds
 * the fastest, whatever the units of the fields.
 */
function squaredSpeeds(at: Place, balances: readonly Balance[], direction: Vector): Scalar {
  const moving = balances.filter((balance) => capacity(at, balance) !== zero);
  const fluxes = moving.map(({ flux }) => dot(flux, direction));
  const sources = moving.map(({ source }) => source);
  const columns = moving.map((by) => {
    const [ofFlux] = derivatives(fluxes, [valueOf(at, by)]);
    const slopes = at.fields[by.field].gradient[0].filter((slope) => slope !== zero);
    const ofSource = derivatives(sources, slopes);
    return moving.map((row, i) =>
      div(sub(ofFlux[i], add(...ofSource.map((own, k) => mul(own[i], direction[k])))), capacity(at, row)),
    );
  });
  return abs(add(...columns.flatMap((column, j) => column.map((entry, i) => mul(entry, columns[i][j])))));
}

/** Zero if nothing is carried. */
export const waveSpeed = (at: Place, balances: readonly Balance[]): Scalar =>
  sqrt(
    add(
      ...axes.map((k) =>
        squaredSpeeds(
          at,
          balances,
          axes.map((i) => (i === k ? one : zero)),
        ),
      ),
    ),
  );

/** A diffusivity of half the speed times the spacing of the nodes, as in Rusanov's flux. */
export function upwindDiffusion(at: ElementPlace, balances: readonly Balance[], test: Fields): Scalar {
  const reach = mul(waveSpeed(at, balances), sqrt(div(trace(at.metric), at.metric.length)));
  return add(
    ...balances.map((balance) => {
      const { field, order } = balance;
      const slopes = dot(at.fields[field].gradient[0], test[field].gradient[0]);
      return mul(0.5 / order, reach, capacity(at, balance), slopes);
    }),
  );
}

/** The continuous interior penalty (Burman and Hansbo 2004). It vanishes for a smooth solution. */
export function jumpPenalty(
  at: FacetPlace,
  beyond: Beyond,
  balances: readonly Balance[],
  test: Fields,
): Scalar {
  const { normal, height, fields } = at;
  const weight = mul(sqrt(squaredSpeeds(at, balances, normal)), square(add(height, beyond.height)), 0.25);
  return add(
    ...balances.map((balance) => {
      const { field, order } = balance;
      const jump = dot(minus(fields[field].gradient[0], beyond.fields[field].gradient[0]), normal);
      const slope = dot(test[field].gradient[0], normal);
      return mul(0.05 / order ** 3.5, weight, capacity(at, balance), jump, slope);
    }),
  );
}
