/** The order in which a file goes over an airfoil, told from the way x rises and falls. */
import { InputError } from '../errors.ts';
import { distance, turn, minus, type Point } from '../geometry/point.ts';

export interface FilePoint {
  readonly line: number;
  readonly at: Point;
}

export type Points = readonly FilePoint[];

/** A change of direction counts once x has come back by this share of the chord. */
const REVERSAL = 0.3;
/** A surface covers at least this share of the chord. */
export const LEAST_REACH = 0.75;

export function rangeOf(points: Points, axis = 0): { low: number; high: number; extent: number } {
  const low = points.reduce((least, { at }) => Math.min(least, at[axis]), Infinity);
  const high = points.reduce((most, { at }) => Math.max(most, at[axis]), -Infinity);
  return { low, high, extent: high - low };
}

export const samePlace = (a: FilePoint, b: FilePoint): boolean => distance(a.at, b.at) === 0;

/** The positions at which each sweep along the chord starts, and where the last one ends. */
function turningPoints(points: Points): number[] {
  const least = REVERSAL * rangeOf(points).extent;
  const turns: number[] = [];
  let [lowest, highest, direction] = [0, 0, 0];
  points.forEach(({ at: [x] }, i) => {
    if (x < points[lowest].at[0]) lowest = i;
    if (x > points[highest].at[0]) highest = i;
    if (direction <= 0 && x - points[lowest].at[0] > least) {
      turns.push(lowest);
      [direction, highest] = [1, i];
    } else if (direction >= 0 && points[highest].at[0] - x > least) {
      turns.push(highest);
      [direction, lowest] = [-1, i];
    }
  });
  return [...turns, direction > 0 ? highest : lowest];
}

function withoutDistant(points: Points): Points {
  const [xs, ys] = [0, 1].map((axis) => Float64Array.from(points, ({ at }) => at[axis]).sort());
  const margin = Math.ceil(points.length / 20);
  const reach = 3 * (xs[points.length - 1 - margin] - xs[margin]);
  const centre: Point = [xs[points.length >> 1], ys[points.length >> 1]];
  return reach > 0 ? points.filter(({ at }) => distance(at, centre) <= reach) : points;
}

/** How much the path through the points around position i bends without that point; Infinity if x is not in order. */
function bendWithout(points: Points, i: number): number {
  const around = [i - 2, i - 1, i + 1, i + 2].flatMap((j) => (points[j] ? [points[j].at] : []));
  const steps = around.slice(1).map((point, j) => minus(point, around[j]));
  const ordered = i > 0 && i < points.length - 1 && steps.every(([x]) => x * steps[0][0] > 0);
  if (!ordered || (points[i].at[0] - points[i - 1].at[0]) * (points[i + 1].at[0] - points[i].at[0]) >= 0) {
    return Infinity;
  }
  return steps.slice(1).reduce((sum, step, j) => sum + Math.abs(turn(steps[j], step)), 0);
}

/** Without the points that lie far from all others, or that alone break the order of x. */
export function withoutStrays(all: Points): Points {
  const points = withoutDistant(all);
  const bends = points.map((_, i) => bendWithout(points, i));
  // Where two neighbours are in the wrong order, either could be at fault.
  return points.filter(
    (_, i) => !(bends[i] < (bends[i - 1] ?? Infinity) && bends[i] <= (bends[i + 1] ?? Infinity)),
  );
}

/** Whether `points` hold both surfaces and `next` does not carry the second one on. */
function isComplete(points: Points, next: Points): boolean {
  const turns = turningPoints(points);
  if (turns.length < 3) return false;
  const { low, high, extent } = rangeOf(points);
  const [from, to] = turns.slice(-2);
  const travel = points[to].at[0] - points[from].at[0];
  if (Math.abs(travel) < LEAST_REACH * extent || to - from < 3) return false;
  return !next.every(({ at: [x, y] }, i) => {
    const [lastX, lastY] = (next[i - 1] ?? points[points.length - 1]).at;
    const near = Math.abs(y - lastY) < 0.15 * extent && x > low - extent / 4 && x < high + extent / 4;
    return near && Math.sign(travel) * (x - lastX) > -0.01 * extent;
  });
}

/** The step in which x goes from the end of one surface back to the start of the other, or -1. */
function jumpIn(points: Points, turns: readonly number[]): number {
  if (turns.length < 4 || turns[2] - turns[1] > 3) return -1;
  const least = (LEAST_REACH - 0.05) * rangeOf(points).extent;
  return points.findIndex(
    ({ at }, i) => i > turns[1] && i <= turns[2] && Math.abs(at[0] - points[i - 1].at[0]) > least,
  );
}

/** How many of the points belong to the first airfoil. */
export function firstAirfoil(points: Points): number {
  const spacings = points.slice(1).map(({ line }, i) => line - points[i].line);
  const usual = spacings.toSorted((a, b) => a - b)[spacings.length >> 1];
  const starts = spacings.flatMap((spacing, i) => (spacing > usual ? [i + 1] : [])).slice(0, 20);
  const broken = starts.find((start, i) =>
    isComplete(withoutStrays(points.slice(0, start)), points.slice(start, starts[i + 1])),
  );
  // With nothing between two airfoils, the second shows as two more sweeps.
  const kept = withoutStrays(points.slice(0, broken));
  const turns = turningPoints(kept);
  const last = jumpIn(kept, turns) < 0 ? 2 : 3;
  const twice = turns.length > last + 2 && turns.slice(1).every((end, i) => i % 2 > 0 || end - turns[i] > 3);
  return twice && turns.length <= 16 ? points.indexOf(kept[turns[last]]) + 1 : (broken ?? points.length);
}

/** A closed loop that starts anywhere, cut open at its rearmost point, which both ends then share. */
function cutAtTail(points: Points): Points {
  const [first, last] = [points[0], points[points.length - 1]];
  const step = (a: FilePoint, b: FilePoint): number => Math.abs(a.at[0] - b.at[0]);
  const { high, extent } = rangeOf(points);
  const usual = Math.max(step(first, points[1]), step(last, points[points.length - 2]), extent / 100);
  if (step(first, last) > 3 * usual) {
    throw new InputError(
      `Line ${last.line}: the points stop at x = ${last.at[0]}, neither at the trailing edge nor where they began. Check that the file is complete.`,
    );
  }
  const loop = samePlace(first, last) ? points.slice(0, -1) : points;
  const tail = loop.findIndex(({ at }) => at[0] === high);
  return [...loop.slice(tail), ...loop.slice(0, tail + 1)];
}

/** The points from the greatest x over one surface to the least, and back along the other. */
export function fromTailToTail(points: Points): { ring: Points; repair?: string } {
  const turns = turningPoints(points);
  const last = points[points.length - 1];
  if (turns.length < 3) {
    throw new InputError(
      `Lines ${points[0].line} to ${last.line} hold only one surface: x runs from ${points[0].at[0]} to ${last.at[0]} and does not come back. Give both the upper and the lower surface, one after the other.`,
    );
  }
  const rises = points[turns[1]].at[0] > points[turns[0]].at[0];
  const jump = jumpIn(points, turns);
  const { high, extent } = rangeOf(points);
  let found: { ring: Points; repair?: string };
  if (jump >= 0) {
    const [one, other] = [points.slice(0, jump), points.slice(jump)];
    const [there, back] = rises ? [one.reverse(), other] : [one, other.reverse()];
    found = {
      ring: [...there, ...back.slice(Number(samePlace(there[there.length - 1], back[0])))],
      repair: rises ? undefined : 'Both surfaces run from the tail to the nose. One was reversed.',
    };
  } else if (turns.length > 4 || (!rises && Math.max(points[0].at[0], last.at[0]) > high - extent / 1000)) {
    found = { ring: points };
  } else {
    const repair = 'The points do not start at the trailing edge. They were put in order from there.';
    found = { ring: cutAtTail(points), repair };
  }
  const sweeps = turningPoints(found.ring);
  if (sweeps.length > 3) {
    const { line, at } = found.ring[sweeps[2]];
    throw new InputError(
      `Line ${line}: after x = ${at[0]} the points go along the chord a third time. List them in order, once round the airfoil.`,
    );
  }
  return found;
}
