/** The thickness and the trailing-edge angle of a section, from the parabolas of its facets. */
import { bisect } from '../../geometry/search.ts';
import { evaluator } from '../../symbolic/evaluate.ts';
import {
  add,
  call,
  constant,
  div,
  max,
  min,
  mul,
  neg,
  sqrt,
  square,
  sub,
  variable,
  type Scalar,
} from '../../symbolic/scalar.ts';
import type { Facet } from '../cells.ts';
import { pointRule } from '../quadrature.ts';
import { range } from '../simplex.ts';
import type { Sum, SumTarget } from './sum.ts';

/** The x and y of a facet's three nodes, in the order in which it is passed. */
type Parabola = readonly Scalar[];

/** A facet with its nodes by rising x, and the x that it spans. */
interface Stretch {
  readonly facet: Facet;
  readonly nodes: readonly number[];
  readonly from: number;
  readonly to: number;
}

/** Nodes, and an element that the sum counts as lying on. */
interface Choice {
  readonly nodes: readonly number[];
  readonly element: number;
}

const newtonSteps = 3;
/** Keeps the step finite where the thickness is straight or hollow; the bounds then stop it. */
const leastBend = 1e-9;

/** With r from -1 to 1 along a facet, a coordinate is middle + rate r + bend r². */
function coordinate(parabola: Parabola, axis: number): { middle: Scalar; rate: Scalar; bend: Scalar } {
  const [start, middle, end] = range(3).map((node) => parabola[2 * node + axis]);
  return { middle, rate: mul(0.5, sub(end, start)), bend: sub(mul(0.5, add(start, end)), middle) };
}

/** y and its first two derivatives at x, on a parabola along which x rises. It goes on beyond the facet. */
function heightAt(parabola: Parabola, x: Scalar): Scalar[] {
  const [across, up] = range(2).map((axis) => coordinate(parabola, axis));
  const offset = sub(x, across.middle);
  const discriminant = add(square(across.rate), mul(4, across.bend, offset));
  const speed = sqrt(max(discriminant, mul(1e-8, square(across.rate))));
  const r = div(mul(2, offset), add(across.rate, speed));
  const slope = div(add(up.rate, mul(2, up.bend, r)), speed);
  return [
    add(up.middle, mul(r, add(up.rate, mul(up.bend, r)))),
    slope,
    div(mul(2, sub(up.bend, mul(slope, across.bend))), square(speed)),
  ];
}

/** `pair` is the upper parabola, then the lower. */
function depthAt(pair: readonly Scalar[], x: Scalar): Scalar[] {
  const [upper, lower] = [pair.slice(0, 6), pair.slice(6, 12)].map((parabola) => heightAt(parabola, x));
  return upper.map((value, order) => sub(value, lower[order]));
}

/**
 * The kernel itself finds the thickest place, between the x of two more nodes and as far again on each side. So the
 * derivatives include its drift, and where both nodes are the same, the place moves with that node.
 */
function greatestDepth(coordinates: readonly Scalar[]): Scalar {
  const [first, last] = [coordinates[12], coordinates[14]];
  const [low, high] = [sub(mul(2, first), last), sub(mul(2, last), first)];
  let x = mul(0.5, add(first, last));
  for (let step = 0; step < newtonSteps; step++) {
    const [, slope, bend] = depthAt(coordinates, x);
    x = min(high, max(low, add(x, div(slope, max(neg(bend), leastBend)))));
  }
  return depthAt(coordinates, x)[0];
}

/** A function of the x and y of the nodes that `choose` picks from the coordinates of all, as they are at rest. */
function ofNodes(
  { discretization, row }: SumTarget,
  form: (coordinates: readonly Scalar[]) => Scalar,
  choose: (coordinates: Float64Array) => Choice,
): Sum {
  const { frame, mesh } = discretization;
  let choice = choose(mesh.nodes);
  const coordinates = choice.nodes.flatMap((_, i) =>
    frame.coordinates.map(({ role }, k) =>
      frame.value({ role, order: 0, position: () => frame.restStart + 2 * choice.nodes[i] + k }),
    ),
  );
  const value = mul(row, form(coordinates));
  const terms = discretization.onElements(() => value, { elements: [choice.element] }, pointRule([[0, 0]]));
  const follow = (values: Float64Array): void => {
    choice = choose(values.subarray(frame.restStart, frame.restStart + mesh.nodes.length));
    for (const term of terms) term.moveTo({ elements: [choice.element] });
  };
  return { local: true, terms, follow: frame.coordinates[0].role === 'design' ? follow : undefined };
}

/** The upper and the lower side of a closed boundary, without a base at its tail. */
function sidesOf(facets: readonly Facet[], xy: Float64Array): Stretch[][] {
  const xs = facets.map(({ nodes }) => xy[2 * nodes[0]]);
  const [front, rear] = [Math.min(...xs), Math.max(...xs)];
  let area = 0;
  const [forward, backward]: Stretch[][] = [[], []];
  for (const facet of facets) {
    const [start, end, middle] = facet.nodes;
    const [run, rise] = [xy[2 * end] - xy[2 * start], xy[2 * end + 1] - xy[2 * start + 1]];
    area += run * xy[2 * middle + 1];
    const steepest = rear - xy[2 * middle] < 0.02 * (rear - front) ? 3 : 1000;
    if (Math.abs(rise) >= steepest * Math.abs(run)) continue;
    const nodes = run > 0 ? [start, middle, end] : [end, middle, start];
    (run > 0 ? forward : backward).push({ facet, nodes, from: xy[2 * nodes[0]], to: xy[2 * nodes[2]] });
  }
  return area > 0 ? [forward, backward] : [backward, forward];
}

const choiceOf = (upper: Stretch, lower: Stretch, ...more: number[]): Choice => ({
  nodes: [...upper.nodes, ...lower.nodes, ...more],
  element: upper.facet.sides[0].element,
});

function atStation(facets: readonly Facet[], station: number): (xy: Float64Array) => Choice {
  const miss = ({ from, to }: Stretch): number => Math.max(from - station, station - to);
  return (xy) => {
    const [upper, lower] = sidesOf(facets, xy).map((side) =>
      side.reduce((a, b) => (miss(b) < miss(a) ? b : a)),
    );
    return choiceOf(upper, lower);
  };
}

/** The facets meet at slight angles, so the thickest place is at a vertex more often than by chance. */
function atThickest(facets: readonly Facet[]): (xy: Float64Array) => Choice {
  const [x, pair] = [variable(), range(12).map(variable)];
  const evaluate = evaluator(depthAt(pair, x), [x, ...pair]);
  return (xy) => {
    const [uppers, lowers] = sidesOf(facets, xy);
    let best = { depth: -Infinity, choice: choiceOf(uppers[0], lowers[0], 0, 0) };
    for (const upper of uppers) {
      for (const lower of lowers) {
        if (upper.to <= lower.from || lower.to <= upper.from) continue;
        const coordinates = [...upper.nodes, ...lower.nodes].flatMap((node) => [
          xy[2 * node],
          xy[2 * node + 1],
        ]);
        const at = (own: number): Float64Array => evaluate([own, ...coordinates]);
        const [later, sooner] = upper.from > lower.from ? [upper, lower] : [lower, upper];
        const [shorter, longer] = upper.to < lower.to ? [upper, lower] : [lower, upper];
        const places = [
          { x: later.from, bounds: [later.nodes[0], later.nodes[0]] },
          { x: shorter.to, bounds: [shorter.nodes[2], shorter.nodes[2]] },
        ];
        if (at(later.from)[1] > 0 && at(shorter.to)[1] < 0) {
          const crest = bisect(later.from, shorter.to, (own) => at(own)[1] > 0, 30);
          places.unshift({ x: crest, bounds: [sooner.nodes[0], longer.nodes[2]] });
        }
        for (const place of places) {
          const [depth] = at(place.x);
          if (depth > best.depth) best = { depth, choice: choiceOf(upper, lower, ...place.bounds) };
        }
      }
    }
    return best.choice;
  };
}

/** Along y between the sides of a closed boundary: at x = `station`, or else the greatest. */
export function thickness(target: SumTarget, facets: readonly Facet[], station: number | undefined): Sum {
  if (station === undefined) return ofNodes(target, greatestDepth, atThickest(facets));
  return ofNodes(target, (pair) => depthAt(pair, constant(station))[0], atStation(facets, station));
}

/** In degrees, between the tangents at the two ends of an airfoil's surface. Negative if the sides diverge. */
export function trailingEdgeAngle(target: SumTarget, facets: readonly Facet[]): Sum {
  const { facetCurve, facetParameter } = target.discretization.mesh;
  const fraction = ({ index }: Facet, node: number): number => facetParameter[3 * index + node];
  const surface = facets
    .filter(({ index }) => facetCurve[index] === 0)
    .sort((a, b) => fraction(a, 2) - fraction(b, 2));
  const nodes = [surface[0], surface[surface.length - 1]].flatMap((facet, lower) => {
    const [start, end, middle] = facet.nodes;
    return fraction(facet, 0) < fraction(facet, 1) === !lower ? [start, middle, end] : [end, middle, start];
  });
  const angle = (coordinates: readonly Scalar[]): Scalar => {
    const [a, b] = [coordinates.slice(0, 6), coordinates.slice(6)].map((parabola) =>
      range(2).map((axis) => {
        const { rate, bend } = coordinate(parabola, axis);
        return sub(rate, mul(2, bend));
      }),
    );
    const [sine, cosine] = [sub(mul(a[0], b[1]), mul(a[1], b[0])), add(mul(a[0], b[0]), mul(a[1], b[1]))];
    return mul(180 / Math.PI, call('atan2', sine, cosine));
  };
  return ofNodes(target, angle, () => ({ nodes, element: surface[0].sides[0].element }));
}
