/** Puts the points of an airfoil file in Selig order, on a unit chord along x. */
import { between, cross, distance, dot, minus, unit, type Point } from '../geometry/point.ts';
import {
  fromTailToTail,
  LEAST_REACH,
  rangeOf,
  samePlace,
  type FilePoint,
  type Points,
} from './airfoil-order.ts';
import { reportLines } from './number-table.ts';

/** In degrees. Old tables measure from the lower surface, and flaps lower the tail: both tilt the chord less. */
const CLEAR_TILT = 4;
/** Relative to the chord. A design or a cambered nose may stand this far from x = 0 on a chord of 1. */
const NOSE_PLAY = 0.03;
const PLAY = 0.005;

const mapped = (points: Points, move: (point: Point) => Point): Points =>
  points.map(({ line, at }) => ({ line, at: move(at) }));
const shown = (value: number): number => Number(value.toPrecision(5));

/** Of the polygon, at a fraction of its range in x. */
function depthAt(ring: Points, fraction: number): number {
  const { low, extent } = rangeOf(ring);
  const x = low + fraction * extent;
  const heights = ring.flatMap(({ at: a }, i) => {
    const b = ring[(i + 1) % ring.length].at;
    return a[0] < x === b[0] < x ? [] : [between(a, b, (x - a[0]) / (b[0] - a[0]))[1]];
  });
  return Math.max(...heights) - Math.min(...heights);
}

/** A thick, rounded end at the greatest x and a thin one at the least. */
const facesRight = (ring: Points): boolean =>
  depthAt(ring, 0.9) > 1.5 * depthAt(ring, 0.1) &&
  depthAt(ring, 0.97) > 1.5 * depthAt(ring, 0.03) &&
  depthAt(ring, 0.9999) < 0.5 * depthAt(ring, 0.9);

function ordered(points: Points, repairs: string[]): Points {
  let { ring, repair } = fromTailToTail(points);
  if (facesRight(ring)) {
    ({ ring, repair } = fromTailToTail(mapped(points, ([x, y]) => [-x, y])));
    repairs.push('The nose points toward growing x. The section was mirrored.');
  }
  if (repair) repairs.push(repair);
  const origin = ring[0].at;
  const area = ring
    .slice(1)
    .reduce((sum, { at }, i) => sum + cross(minus(ring[i].at, origin), minus(at, origin)), 0);
  if (area >= 0) return ring;
  repairs.push('The lower surface comes first. The order was reversed.');
  return ring.toReversed();
}

function withoutRepeats(ring: Points, repairs: string[]): Points {
  const isRepeat = (point: FilePoint, i: number): boolean => i > 0 && samePlace(point, ring[i - 1]);
  reportLines(ring.filter(isRepeat), 'a repeated point was left out.', repairs);
  return ring.filter((point, i) => !isRepeat(point, i));
}

/** Some files close the outline along the base of a blunt trailing edge. */
function withoutBase(ring: Points, repairs: string[]): Points {
  const { extent } = rangeOf(ring);
  const [first, last] = [ring, ring.toReversed()].map((points) =>
    points.findIndex(({ at }, i) => {
      const [run, rise] = minus((points[i + 1] ?? points[0]).at, at).map(Math.abs);
      return rise < 2 * run || Math.abs(at[0] - points[0].at[0]) > 0.02 * extent;
    }),
  );
  const kept = ring.slice(first, ring.length - last);
  const dropped = [...ring.slice(0, first), ...ring.slice(ring.length - last)].filter(
    (point) => !samePlace(point, kept[0]) && !samePlace(point, kept[kept.length - 1]),
  );
  reportLines(dropped, 'points on the base of the trailing edge were left out.', repairs);
  return kept;
}

function chordLine(ring: Points): { nose: Point; tail: Point } {
  const tail = between(ring[0].at, ring[ring.length - 1].at, 0.5);
  const { at: nose } = ring.reduce((a, b) => (distance(b.at, tail) > distance(a.at, tail) ? b : a));
  return { nose, tail };
}

function levelled(ring: Points, repairs: string[]): Points {
  const { nose, tail } = chordLine(ring);
  const along = unit(minus(tail, nose));
  const tilt = (Math.atan2(-along[1], along[0]) * 180) / Math.PI;
  const { extent } = rangeOf(ring);
  // The middle of a very uneven trailing edge is not on the chord line.
  const uneven = Math.abs(ring[0].at[0] - ring[ring.length - 1].at[0]) > (1 - LEAST_REACH) * extent;
  if (Math.abs(tilt) <= CLEAR_TILT || uneven) return ring;
  repairs.push(
    `The chord line is tilted by ${Math.abs(tilt).toFixed(1)} degrees, nose ${tilt > 0 ? 'up' : 'down'}. The section was turned level, so incidence counts from that line.`,
  );
  return mapped(ring, (point) => [dot(along, minus(point, nose)), cross(along, minus(point, nose))]);
}

/** Also returns the chord in the file's unit. Coordinates that already suit a unit chord stay as they are. */
export function onUnitChord(points: Points, repairs: string[]): { ring: Points; chord: number } {
  const ring = [ordered, withoutRepeats, withoutBase, levelled].reduce(
    (own, step) => step(own, repairs),
    points,
  );
  const { low, high, extent } = rangeOf(ring);
  const { nose, tail } = chordLine(ring);
  const power = 10 ** Math.round(Math.log10(extent));
  const isRound = Math.abs(high / power - 1) <= PLAY && Math.abs(low / power) <= NOSE_PLAY;
  const x = isRound || Math.abs(low) <= PLAY * extent ? 0 : low;
  const chord = isRound ? power : high - x;
  const offAxis = nose[1] * tail[1] > 0 && Math.min(Math.abs(nose[1]), Math.abs(tail[1])) > 0.02 * chord;
  const y = offAxis ? tail[1] : 0;
  if (chord === 100)
    repairs.push('The coordinates are in percent of the chord. They were scaled to a chord of 1.');
  else if (chord !== 1) repairs.push(`The chord is ${shown(chord)}. It was scaled to 1.`);
  if (x !== 0 || y !== 0) {
    repairs.push(`The section starts at (${shown(x)}, ${shown(y)}). It was moved to the origin.`);
  }
  return { ring: mapped(ring, (point) => [(point[0] - x) / chord, (point[1] - y) / chord]), chord };
}
