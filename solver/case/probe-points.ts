/** Finds the points of `value` outputs that lie on a curve. They stay on it as it moves and is meshed anew. */
import type { Facet, Side } from '../discretization/cells.ts';
import type { Reference } from '../discretization/simplex.ts';
import { attachedProbe, fixedProbe } from '../discretization/sums/probe.ts';
import type { Density, Sum, SumTarget } from '../discretization/sums/sum.ts';
import { InputError } from '../errors.ts';
import { Locator } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { formatPoint, inPlane } from './coefficients.ts';
import { nodePosition } from './conditions.ts';
import type { Measure } from './formulas.ts';

export interface CurvePoint {
  readonly curve: number;
  /** Of the curve's starting length. */
  readonly fraction: number;
}

/** The quadratic through a facet's start, end and middle, at t from 0 to 1. */
const along = ([start, end, middle]: readonly number[], t: number): number =>
  (1 - t) * (1 - 2 * t) * start + t * (2 * t - 1) * end + 4 * t * (1 - t) * middle;

/** The t in [0, 1] at which a function with one minimum is least. */
function minimize(measure: (t: number) => number): number {
  let [low, high] = [0, 1];
  while (high - low > 1e-14) {
    const [left, right] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    if (measure(left) < measure(right)) high = right;
    else low = left;
  }
  return low;
}

const fractionsOf = (mesh: Mesh, facet: number): number[] => [
  ...mesh.facetParameter.subarray(3 * facet, 3 * facet + 3),
];

/** Relative to a facet's length: as near as typed coordinates and the quadratic facet come to a curve. */
const onCurve = 2e-3;

function curvePoint(mesh: Mesh, point: readonly number[], tolerance: number): CurvePoint | undefined {
  for (let facet = 0; facet < mesh.facetCurve.length; facet++) {
    const nodes = Array.from(mesh.facets.subarray(3 * facet, 3 * facet + 3), (node) =>
      nodePosition(mesh, node),
    );
    const [xs, ys] = [0, 1].map((k) => nodes.map((node) => node[k]));
    const distance = (t: number): number => Math.hypot(along(xs, t) - point[0], along(ys, t) - point[1]);
    const length = Math.hypot(xs[1] - xs[0], ys[1] - ys[0]);
    if (distance(0.5) > length) continue;
    const t = minimize(distance);
    if (distance(t) <= tolerance * length) {
      return { curve: mesh.facetCurve[facet], fraction: along(fractionsOf(mesh, facet), t) };
    }
  }
  return undefined;
}

/** On the mesh of the starting shape. A point outside it is an error. */
export function findCurvePoints(measures: readonly Measure[], mesh: Mesh): Map<string, CurvePoint> {
  let locator: Locator | undefined;
  const found = new Map<string, CurvePoint>();
  for (const { name, settings } of measures) {
    if (!('at' in settings)) continue;
    const path = ['outputs', name, 'at'];
    const point = inPlane(settings.at, mesh, path);
    const inside = (): boolean => (locator ??= new Locator(mesh)).locate(point).distance === 0;
    const own = curvePoint(mesh, point, 1e-9) ?? curvePoint(mesh, point, onCurve);
    if (own) found.set(name, own);
    else if (!inside()) {
      throw new InputError(
        `The point ${formatPoint(point)} is outside the geometry. Move it inside or onto a curve.`,
        path,
      );
    }
  }
  return found;
}

function sideAt(mesh: Mesh, facets: readonly Facet[], { curve, fraction }: CurvePoint): [Side, Reference] {
  const overshoot = ({ index }: Facet): number => {
    const [start, end] = fractionsOf(mesh, index);
    return mesh.facetCurve[index] === curve
      ? Math.abs(2 * fraction - start - end) - Math.abs(end - start)
      : Infinity;
  };
  const facet = facets.reduce((best, each) => (overshoot(each) < overshoot(best) ? each : best));
  const fractions = fractionsOf(mesh, facet.index);
  return [facet.sides[0], [minimize((t) => Math.abs(along(fractions, t) - fraction)), 0]];
}

export interface ProbeContext {
  readonly facets: readonly Facet[];
  /** By output, the points of `value` outputs that lie on a curve. */
  readonly curvePoints: ReadonlyMap<string, CurvePoint>;
  readonly notice: (message: string) => void;
}

/** The `value` output of this name. */
export function pointValue(
  target: SumTarget,
  quantity: Density,
  name: string,
  at: readonly number[],
  context: ProbeContext,
): Sum {
  const { mesh } = target.discretization;
  const point = inPlane(at, mesh, ['outputs', name, 'at']);
  const onCurve = context.curvePoints.get(name);
  if (onCurve) return attachedProbe(target, quantity, ...sideAt(mesh, context.facets, onCurve));
  const message = `A design left the point ${formatPoint(point)} of "${name}" outside the mesh; there it is extrapolated.`;
  return fixedProbe(target, quantity, point, () => context.notice(message));
}
