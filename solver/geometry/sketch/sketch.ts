/** Strokes as a graph that can be cut, welded and pruned, with a record of each repair. */
import { indexExtents, type Extent } from '../box-index.ts';
import { between, distance, formatPoint, minus, plus, segmentDistance, type Point } from '../point.ts';
import type { ParametricCurve } from '../polynomial.ts';
import type { Stroke } from './stroke.ts';

export interface Joint {
  point: Point;
  /** One that starts and ends here is listed twice. */
  readonly edges: Edge[];
}

/** The part of a stroke between two parameters. */
export interface Edge {
  readonly stroke: Stroke;
  readonly range: [number, number];
  readonly joints: [Joint, Joint];
  /** Whether an end was moved to close a gap. */
  mended?: boolean;
}

/** A nearly straight part of an edge. */
export interface Chord {
  readonly edge: Edge;
  readonly curve: ParametricCurve;
  readonly from: number;
  readonly to: number;
  readonly extent: Extent;
}

export interface Cut {
  readonly edge: Edge;
  readonly t: number;
  readonly joint: Joint;
}

export interface Repair {
  /** In the plural, for a count of those that are not listed. */
  readonly kind: string;
  readonly message: string;
}

export const isLoose = (joint: Joint): boolean => joint.edges.length === 1;
export const otherEnd = ({ joints }: Edge, joint: Joint): Joint => joints[Number(joints[0] === joint)];

/** The edge as it is now: bent by the offsets that bring its ends onto its joints. */
export function curveOf({ stroke, range: [from, to], joints }: Edge): ParametricCurve {
  const [first, last] = [
    minus(joints[0].point, stroke.point(from)),
    minus(joints[1].point, stroke.point(to)),
  ];
  const margin = 1e-6 * (to - from);
  return {
    breaks: [from, ...stroke.breaks.filter((t) => t > from + margin && t < to - margin), to],
    point: (t) => plus(stroke.point(t), between(first, last, (t - from) / (to - from))),
    velocity: (t) => plus(stroke.velocity(t), minus(last, first), 1 / (to - from)),
  };
}

/** Along its chords, which is near enough to compare with a tolerance. */
export function spanOf(edge: Edge): number {
  const { breaks, point } = curveOf(edge);
  return breaks.slice(1).reduce((sum, to, i) => sum + distance(point(breaks[i]), point(to)), 0);
}

/** The direction in which an edge runs out at one of its joints. */
export function headingAt(edge: Edge, joint: Joint): Point {
  const [near, far] = edge.joints[0] === joint ? edge.range : edge.range.toReversed();
  const { point } = curveOf(edge);
  return minus(point(near), point(near + (edge.stroke.kind === 'line' ? 1 : 1e-5) * (far - near)));
}

/** A search for the items near an extent. */
export function indexed<Item>(
  items: readonly Item[],
  extentOf: (item: Item) => Extent,
): (near: Extent) => Item[] {
  if (items.length === 0) return () => [];
  const search = indexExtents(items.map((item) => extentOf(item)));
  return (near) => search(near).map((position) => items[position]);
}

export const around = ({ point }: Joint, reach = 0): Extent => [point, point, reach];

export class Sketch {
  readonly edges = new Set<Edge>();
  readonly repairs: Repair[] = [];
  /** The diagonal of the drawing. */
  readonly size: number;
  /** Points this near are the same, and nothing is said of it. */
  readonly touch: number;
  /** A loose end is joined to what is this near. */
  readonly gap: number;

  constructor(strokes: readonly Stroke[], size: number, touch: number, gap: number) {
    [this.size, this.touch, this.gap] = [size, touch, gap];
    for (const stroke of strokes) {
      const range: Edge['range'] = [stroke.breaks[0], stroke.breaks[stroke.breaks.length - 1]];
      const [start, end] = range.map((t): Joint => ({ point: stroke.point(t), edges: [] }));
      this.add({ stroke, range, joints: [start, end] });
    }
  }

  joints(): Joint[] {
    return [...new Set([...this.edges].flatMap(({ joints }) => joints))];
  }

  chords(): Chord[] {
    return [...this.edges].flatMap((edge) => {
      const curve = curveOf(edge);
      return curve.breaks.slice(1).map((to, i): Chord => {
        const from = curve.breaks[i];
        const [start, end] = [curve.point(from), curve.point(to)];
        const sag = (part: number): number =>
          segmentDistance(curve.point(from + part * (to - from)), start, end);
        return { edge, curve, from, to, extent: [start, end, 2 * Math.max(sag(0.3), sag(0.7))] };
      });
    });
  }

  place(point: Point): string {
    return formatPoint(point, this.size);
  }

  report(kind: string, message: string): void {
    this.repairs.push({ kind, message: message[0].toUpperCase() + message.slice(1) });
  }

  add(edge: Edge): void {
    this.edges.add(edge);
    for (const joint of edge.joints) joint.edges.push(edge);
  }

  remove(edge: Edge): void {
    if (this.edges.delete(edge)) for (const { edges } of edge.joints) edges.splice(edges.indexOf(edge), 1);
  }

  /** Moves all that meets at `joint` over to `target`. */
  merge(joint: Joint, target: Joint): void {
    for (const edge of joint.edges.splice(0)) {
      edge.joints[edge.joints.indexOf(joint)] = target;
      target.edges.push(edge);
    }
  }

  /** Merges joints that touch, and returns the edges that this leaves with no length. They are removed. */
  weld(): Edge[] {
    // The ends of lines are exact, while those of arcs are computed.
    const isExact = ({ edges }: Joint): number => Number(edges.some(({ stroke }) => stroke.kind === 'line'));
    const distinct = new Map<string, Joint>();
    for (const joint of this.joints().sort((a, b) => isExact(b) - isExact(a))) {
      const twin = distinct.get(joint.point.join());
      if (twin) this.merge(joint, twin);
      else distinct.set(joint.point.join(), joint);
    }
    const search = indexed([...distinct.values()], around);
    for (const joint of distinct.values()) {
      if (joint.edges.length === 0) continue;
      for (const other of search(around(joint, this.touch))) if (other !== joint) this.merge(other, joint);
    }
    const collapsed = [...this.edges].filter(
      (edge) => edge.joints[0] === edge.joints[1] && spanOf(edge) <= 8 * this.touch,
    );
    for (const edge of collapsed) this.remove(edge);
    return collapsed;
  }

  cut(cuts: readonly Cut[]): void {
    for (const [edge, own] of Map.groupBy(cuts, (cut) => cut.edge)) {
      let [from, start] = [edge.range[0], edge.joints[0]];
      this.remove(edge);
      for (const { t, joint } of [
        ...own.sort((a, b) => a.t - b.t),
        { t: edge.range[1], joint: edge.joints[1] },
      ]) {
        if (t === from) {
          if (joint !== start) this.merge(joint, start);
          continue;
        }
        this.add({ ...edge, range: [from, t], joints: [start, joint] });
        [from, start] = [t, joint];
      }
    }
  }
}
