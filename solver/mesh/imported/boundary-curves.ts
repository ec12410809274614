/** The facets of a plane imported mesh as curves between corners, and the outline that those make. */
import { InputError } from '../../errors.ts';
import { traceNetwork } from '../../geometry/contact.ts';
import type { Curve } from '../../geometry/curve.ts';
import { findLoops } from '../../geometry/faces.ts';
import { NONE, type Border, type Outline } from '../../geometry/outline.ts';
import {
  between,
  clamp,
  distance,
  formatPoint,
  minus,
  plus,
  segmentDistance,
  unit,
  type Point,
} from '../../geometry/point.ts';
import { splineCurve } from '../../geometry/polynomial.ts';
import type { Triple } from '../../geometry/triple.ts';
import { smoothVertices } from './bends.ts';
import type { Converted } from './convert.ts';
import { ABSENT } from './indexes.ts';
import { moveNode, planePoint } from './space.ts';

interface Chain extends Pick<Border, 'boundary' | 'left' | 'right'> {
  /** Vertices and middle nodes in turn, with their places on the smooth curve. */
  readonly nodes: readonly number[];
  readonly points: readonly Point[];
  /** Of the length of the polygon through the points. */
  readonly fractions: readonly number[];
  readonly length: number;
  readonly periodic: boolean;
}

function curveOf({ points, fractions, length, periodic }: Chain): Curve {
  const [first, last] = [points[0], points[points.length - 1]];
  const corners = [first, last].map((point, s) => ({ s, point }));
  if (points.every((point) => segmentDistance(point, first, last) <= 1e-9 * length)) {
    const tangent = unit(minus(last, first));
    return {
      length,
      straight: true,
      periodic,
      corners,
      samples: [0, 1],
      point: (s) => between(first, last, s),
      tangent: () => tangent,
    };
  }
  const spline = splineCurve(points, periodic);
  const within = (s: number): number => (periodic ? s - Math.floor(s) : clamp(s, 0, 1));
  const tangent = (s: number): Point => unit(spline.velocity(within(s) * length));
  const point = (s: number): Point => {
    if (s === 0 || s === 1) return corners[s].point;
    return plus(spline.point(within(s) * length), tangent(s), periodic ? 0 : (s - within(s)) * length);
  };
  return { length, straight: false, periodic, corners, samples: fractions, point, tangent };
}

export class BoundaryCurves {
  readonly facetCurve: Int32Array;
  readonly facetParameter: Float64Array;
  readonly #converted: Converted;
  readonly #chains: Chain[] = [];
  /** The position among the outline's joints of each vertex at which a curve ends. */
  readonly #joints = new Map<number, number>();

  /**
   * A curve has the mesh on its left. A closed one with no corner starts at its greatest x. `bends` are the offsets of
   * the smooth curves from the facets' middle nodes.
   */
  constructor(converted: Converted, bends: ReadonlyMap<number, Triple>) {
    const { volume, facets, marks, sharp } = (this.#converted = converted);
    const smooth = { dimension: 2, nodes: volume.nodes.slice() };
    for (const [node, [dx, dy]] of bends) {
      const [x, y] = planePoint(volume, node);
      moveNode(smooth, node, [x + dx, y + dy, 0]);
    }
    const pointOf = (node: number): Point => planePoint(smooth, node);
    const halves = facets.flatMap(({ nodes: [a, b, middle] }) => [
      [a, middle],
      [middle, b],
    ]);
    const passable = smoothVertices(smooth, halves, sharp);
    for (const { nodes } of marks) for (const node of nodes) passable.delete(node);
    const regionOf = (element: number): number => (element === ABSENT ? NONE : volume.elementRegion[element]);
    const sides = facets.map(({ boundary, left, right }) => ({
      boundary,
      left: regionOf(left),
      right: regionOf(right),
    }));
    const leaving = new Map(facets.map(({ nodes }, facet) => [nodes[0], facet]));
    const successors = facets.map(({ nodes }, facet) => {
      const next = passable.has(nodes[1]) ? leaving.get(nodes[1]) : undefined;
      return next !== undefined && Object.values(sides[next]).join() === Object.values(sides[facet]).join()
        ? next
        : undefined;
    });

    const followers = new Set(successors);
    const key = (facet: number): number[] => [
      Number(followers.has(facet)),
      ...pointOf(facets[facet].nodes[0]).map((x) => -x),
    ];
    const starts = facets
      .map((_, facet) => ({ facet, key: key(facet) }))
      .sort((a, b) => a.key.map((value, k) => value - b.key[k]).find((gap) => gap !== 0) ?? 0);
    this.facetCurve = new Int32Array(facets.length).fill(NONE);
    this.facetParameter = new Float64Array(3 * facets.length);
    for (const { facet: first } of starts) {
      const members: number[] = [];
      for (
        let facet: number | undefined = first;
        facet !== undefined && this.facetCurve[facet] === NONE;
        facet = successors[facet]
      ) {
        this.facetCurve[facet] = this.#chains.length;
        members.push(facet);
      }
      if (members.length === 0) continue;
      const nodes = [
        facets[first].nodes[0],
        ...members.flatMap((facet) => [2, 1].map((k) => facets[facet].nodes[k])),
      ];
      const points = nodes.map(pointOf);
      let length = 0;
      const fractions = points
        .map((point, i) => (length += distance(point, points[i - 1] ?? point)))
        .map((reached) => reached / length);
      members.forEach((facet, i) =>
        this.facetParameter.set(
          [0, 2, 1].map((k) => fractions[2 * i + k]),
          3 * facet,
        ),
      );
      this.#chains.push({
        ...sides[first],
        nodes,
        points,
        fractions,
        length,
        periodic: followers.has(first),
      });
      for (const end of [nodes[0], nodes[nodes.length - 1]])
        this.#joints.set(end, this.#joints.get(end) ?? this.#joints.size);
    }
  }

  /** Where the marked points are on a moved outline. Those that are on no curve stay. */
  marksOn({ joints }: Outline): { name: string; points: Point[] }[] {
    const { volume, marks } = this.#converted;
    return marks.map(({ name, nodes }) => ({
      name,
      points: Array.from(nodes, (node) => joints[this.#joints.get(node) ?? NONE] ?? planePoint(volume, node)),
    }));
  }

  outline(axisymmetric: boolean): Outline {
    const { volume, regions, boundaries } = this.#converted;
    const joints = Array.from(this.#joints.keys(), (node) => planePoint(volume, node));
    const curves = this.#chains.map(curveOf);
    const pieces = this.#chains.map(({ boundary, left, right, nodes }, curve): Border => {
      const [start, end] = [nodes[0], nodes[nodes.length - 1]].map((node) => this.#joints.get(node) ?? NONE);
      const { length, straight, samples, point } = curves[curve];
      const exact = (s: number): Point => (s === 0 || s === 1 ? joints[s === 0 ? start : end] : point(s));
      return {
        curve,
        from: 0,
        to: 1,
        start,
        end,
        length,
        straight,
        samples,
        point: exact,
        boundary,
        left,
        right,
      };
    });
    const { traces, contacts } = traceNetwork({ joints, pieces });
    if (contacts.length > 0) {
      const [{ point, spans }] = contacts;
      throw new InputError(
        `The boundaries of this mesh touch each other at ${formatPoint(point, spans[0].length)}, so its shape cannot be designed. Open the gap there, or join the two sides.`,
        ['geometry', 'file'],
      );
    }
    return {
      joints,
      pieces,
      curves,
      traces,
      loops: findLoops({ joints, pieces }, traces),
      regions,
      boundaries,
      axisymmetric,
    };
  }
}
