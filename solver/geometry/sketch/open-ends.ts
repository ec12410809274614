/** Tells an outline with a gap in it from lines that were never meant to close. */
import { InputError } from '../../errors.ts';
import { distance, formatLength, turn } from '../point.ts';
import {
  around,
  type Edge,
  headingAt,
  indexed,
  isLoose,
  type Joint,
  otherEnd,
  type Sketch,
  spanOf,
} from './sketch.ts';
import { extentsOf, type Stroke } from './stroke.ts';

/** The strokes that follow each other from a loose end, whatever crosses them or ends on them. */
interface Chain {
  readonly end: Joint;
  readonly tip: Edge;
  readonly strokes: Stroke[];
  readonly length: number;
}

export interface Opening {
  readonly chains: readonly [Chain, Chain];
  readonly width: number;
  /** Over the length of the shorter chain. */
  readonly share: number;
  /** Whether nothing but a flaw explains it. */
  readonly certain: boolean;
}

/** Two loose ends this near, relative to their chains, were meant to meet. */
const NEARLY_CLOSED = 0.05;
/** So were these, if their chains go round all the rest. */
const HALF_CLOSED = 0.5;

function chainFrom(end: Joint): Chain {
  const edges = new Set<Edge>();
  for (let [joint, edge]: [Joint, Edge | undefined] = [end, end.edges[0]]; edge && !edges.has(edge);) {
    const last: Edge = edge;
    edges.add(last);
    joint = otherEnd(last, joint);
    const onward = Map.groupBy(
      joint.edges.filter((other) => other !== last),
      ({ stroke }) => stroke,
    );
    const starting = [...onward.values()].filter(({ length }) => length === 1).flat();
    edge = onward.get(last.stroke)?.[0] ?? (starting.length === 1 ? starting[0] : undefined);
  }
  const strokes = [...new Set([...edges].map(({ stroke }) => stroke))];
  return { end, tip: end.edges[0], strokes, length: [...edges].reduce((sum, edge) => sum + spanOf(edge), 0) };
}

/** The pairs of loose ends that are each other's nearest, narrowest first. */
export function findOpenings(sketch: Sketch): Opening[] {
  const ends = sketch.joints().filter(isLoose);
  const search = indexed(ends, around);
  function nearestTo(end: Joint): Joint | undefined {
    for (let reach = sketch.size / 4096; reach < 4 * sketch.size; reach *= 2) {
      const away = (other: Joint): number => distance(other.point, end.point);
      const near = search(around(end, reach)).filter((other) => other !== end && away(other) <= reach);
      if (near.length > 0) return near.reduce((a, b) => (away(b) < away(a) ? b : a));
    }
    return undefined;
  }
  const nearest = new Map(ends.map((end) => [end, nearestTo(end)]));
  const openings = ends.flatMap((a): Opening[] => {
    const b = nearest.get(a);
    if (!b || nearest.get(b) !== a) return [];
    nearest.delete(a);
    const [first, second] = [chainFrom(a), chainFrom(b)];
    // Two strokes that run on past their corner.
    if (
      first.tip !== second.tip &&
      otherEnd(first.tip, a) === otherEnd(second.tip, b) &&
      otherEnd(first.tip, a).edges.length > 2
    )
      return [];
    const width = distance(a.point, b.point);
    const share = width / Math.min(first.length, second.length);
    const parallel = Math.abs(turn(headingAt(first.tip, a), headingAt(second.tip, b))) < 0.1;
    const bends = [first, second].some(({ strokes }) => strokes.length > 1 || strokes[0].kind !== 'line');
    return [{ chains: [first, second], width, share, certain: share < NEARLY_CLOSED && bends && !parallel }];
  });
  return openings.sort((a, b) => a.share - b.share);
}

/** Throws if dropping the open chains has taken a part of the outline with it. */
export function checkOpenings(sketch: Sketch, openings: readonly Opening[]): void {
  const kept = [...sketch.edges].map(({ stroke }) => stroke);
  const narrow = openings.filter(({ share }) => share < HALF_CLOSED);
  const outer = extentsOf(narrow.flatMap(({ chains }) => chains.flatMap(({ strokes }) => strokes)));
  const inner = extentsOf(narrow.length > 0 ? kept : []);
  const surrounds = [0, 1].every((k) => outer.min[k] < inner.min[k] && outer.max[k] > inner.max[k]);
  const flaw = openings.find(({ certain }) => certain) ?? (surrounds ? narrow[0] : undefined);
  if (!flaw) return;
  const [here, there] = flaw.chains.map(
    ({ end, tip }) => `${tip.stroke.label} ends at ${sketch.place(end.point)}`,
  );
  throw new InputError(
    `The outline has a gap of ${formatLength(flaw.width)}: ${here}, and ${there}. Gaps of up to ${formatLength(sketch.gap)} are closed. Close this one in the drawing, give a wider "gap", or choose other "layers".`,
  );
}
