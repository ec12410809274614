/** Carries a solution over edge flips, keeping the integral of each field (Wang and Persson). */
import { matrix } from '../linalg/dense.ts';
import { factorDense } from '../linalg/dense-lu.ts';
import { dot } from '../linalg/vector.ts';
import { turn, type Flip } from '../mesh/flipping/flips.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { simplexRule, type Rule } from './quadrature.ts';
import { range, shapeEvaluator } from './simplex.ts';
import type { Space } from './space.ts';

/** A quadrature point in the overlap of old triangle `from` and new triangle `to`, with the shape functions of both. */
interface Sample {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly old: Float64Array;
  readonly fresh: Float64Array;
}

/** The two diagonals cut a flip into four triangles, in each of which both solutions are polynomials. */
function overlaps(
  nodes: Float64Array,
  flip: Flip,
  order: number,
  rule: Rule,
  axisymmetric: boolean,
): Sample[] {
  const [[d, c, a], [, , b]] = flip.after;
  // Relative to a, so that a small triangle far from the origin loses no digits. The crossing and a point follow.
  const corners = [a, b, c, d];
  const local = [
    ...corners.flatMap((node) => [0, 1].map((k) => nodes[2 * node + k] - nodes[2 * a + k])),
    0,
    0,
    0,
    0,
  ];
  const [crossing, point] = [4, 5];
  const share = turn(local, 3, 2, 0) / (turn(local, 3, 2, 0) + turn(local, 2, 3, 1));
  for (const k of [0, 1]) local[2 * crossing + k] = share * local[2 + k];
  const shapesIn = (triangle: readonly number[]): Float64Array => {
    const [p, q, r] = triangle.map((node) => corners.indexOf(node));
    const reference = [turn(local, p, point, r), turn(local, p, q, point)];
    return shapeEvaluator(2, order, 0)(reference.map((area) => area / turn(local, p, q, r)));
  };
  return range(4).flatMap((piece) => {
    const [from, to] = [piece >> 1, piece & 1];
    const area = Math.abs(turn(local, crossing, to, 2 + from));
    return rule.points.map(([s, t], i) => {
      for (const k of [0, 1])
        local[2 * point + k] =
          (1 - s - t) * local[2 * crossing + k] + s * local[2 * to + k] + t * local[4 + 2 * from + k];
      const radius = axisymmetric ? nodes[2 * a + 1] + local[2 * point + 1] : 1;
      const [old, fresh] = [flip.before[from], flip.after[to]].map(shapesIn);
      return { from, to, weight: rule.weights[i] * area * radius, old, fresh };
    });
  });
}

/** The L2 projection on each new triangle. `values` has the coefficients of each element in turn. */
function projectBroken(samples: Sample[], { elements }: Flip, components: Float64Array[]): void {
  const width = samples[0].old.length;
  const masses = elements.map(() => matrix(width, width));
  const loads = elements.map(() => new Float64Array(width * components.length));
  for (const { from, to, weight, old, fresh } of samples) {
    const found = components.map((values) =>
      dot(old, values.subarray(width * elements[from], width * (elements[from] + 1))),
    );
    for (let i = 0; i < width; i++) {
      for (let j = 0; j < width; j++) masses[to].values[i * width + j] += weight * fresh[i] * fresh[j];
      found.forEach((value, k) => (loads[to][i * found.length + k] += weight * fresh[i] * value));
    }
  }
  elements.forEach((element, to) => {
    factorDense(masses[to])?.solve(loads[to], components.length);
    components.forEach((values, k) => {
      for (let i = 0; i < width; i++) values[width * element + i] = loads[to][i * components.length + k];
    });
  });
}

/** What the integral of a continuous field loses if its nodes keep their values. */
function loss(samples: Sample[], { before, after }: Flip, values: Float64Array): number {
  let lost = 0;
  for (const { from, to, weight, old, fresh } of samples)
    for (let i = 0; i < old.length; i++)
      lost += weight * (old[i] * values[before[from][i]] - fresh[i] * values[after[to][i]]);
  return lost;
}

/** Only the node on the diagonal is new, and its value is the one that keeps the integral. */
function projectQuadratic(samples: Sample[], flip: Flip, components: Float64Array[]): void {
  const volume = samples.reduce((sum, { weight, fresh }) => sum + weight * fresh[3], 0);
  for (const values of components) values[flip.after[0][3]] += loss(samples, flip, values) / volume;
}

/** The integral of each vertex's linear shape function. */
function vertexVolumes({ nodes, elements, vertexCount }: Mesh, axisymmetric: boolean): Float64Array {
  const volumes = new Float64Array(vertexCount);
  const { points, weights } = simplexRule(2, 5);
  points.forEach((point, i) => {
    const [linear, slots] = [
      shapeEvaluator(2, 1, 0)(point),
      range(3).map((slot) => shapeEvaluator(2, 2, slot)(point)),
    ];
    for (let at = 0; at < elements.length; at += 6) {
      const [x, y] = [0, 1].map((k) =>
        slots.map((shapes) =>
          shapes.reduce((sum, shape, j) => sum + shape * nodes[2 * elements[at + j] + k], 0),
        ),
      );
      const volume = weights[i] * (x[1] * y[2] - x[2] * y[1]) * (axisymmetric ? y[0] : 1);
      linear.forEach((shape, j) => (volumes[elements[at + j]] += shape * volume));
    }
  });
  return volumes;
}

/** The unknowns of `target`, whose mesh the flips have made of that of `source`. */
export function projectFlips(
  source: Space,
  values: Float64Array,
  target: Space,
  flips: readonly Flip[],
  axisymmetric: boolean,
): Float64Array {
  const state = new Float64Array(target.unknowns);
  for (const { name, components, order, kind } of target.fields) {
    if (kind === 'auxiliary') continue;
    const own = range(components).map((k) =>
      Float64Array.from(source.positions(name, k), (at) => values[at]),
    );
    const positions = range(components).map((k) => target.positions(name, k));
    const rule = simplexRule(2, (kind ? 2 * order : order) + Number(axisymmetric));
    const volumes = !kind && order === 1 && vertexVolumes(target.mesh, axisymmetric);
    for (const flip of flips) {
      const samples = overlaps(target.mesh.nodes, flip, order, rule, axisymmetric);
      if (kind === 'discontinuous') projectBroken(samples, flip, own);
      else if (order === 2) projectQuadratic(samples, flip, own);
      else if (volumes) {
        // No node belongs to the flip alone, so those of its four vertices that are unknowns share the loss.
        const vertices = [...flip.after[0].slice(0, 3), flip.after[1][2]];
        own.forEach((nodal, k) => {
          const loose = vertices.filter((vertex) => positions[k][vertex] < state.length);
          const rise = loss(samples, flip, nodal) / loose.reduce((sum, vertex) => sum + volumes[vertex], 0);
          for (const vertex of loose) state[positions[k][vertex]] += rise;
        });
      }
    }
    own.forEach((nodal, k) => {
      // A field that is one number stands at every vertex.
      const count = order === 0 && !kind ? 1 : nodal.length;
      for (let node = 0; node < count; node++)
        if (positions[k][node] < state.length) state[positions[k][node]] += nodal[node];
    });
  }
  return state;
}
