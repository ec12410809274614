/** The corners and narrow gaps of an outline, which the mesh has to resolve. */
import { indexExtents } from '../geometry/box-index.ts';
import { headings } from '../geometry/faces.ts';
import { isOuter, NONE, regionBeside, type Outline } from '../geometry/outline.ts';
import { departure, isForward, opposite, originOf, pieceOf, type Span } from '../geometry/piece.ts';
import { between, distance, footFraction, side, turn, type Point } from '../geometry/point.ts';

/** Where two sides meet with a region between them. */
export interface Corner {
  readonly joint: number;
  readonly region: number;
  /** The two sides, both leaving the joint. */
  readonly sides: readonly [number, number];
  /** Inside the region, from 0 to 2 pi. */
  readonly angle: number;
}

/** A stretch of a curve that faces another across a region, with the distance at each of its ends. */
export interface Gap {
  readonly start: Point;
  readonly end: Point;
  readonly startWidth: number;
  readonly endWidth: number;
}

/** The chord of a span, directed so that a region is on its left. */
interface Wall {
  readonly span: Span;
  readonly start: Point;
  readonly end: Point;
  readonly side: number;
  readonly loop: number;
  /** Distance along the loop to `start`. */
  readonly position: number;
}

/**
 * Two points face each other across a gap if the way round along the curves is this many times the way across.
 * Opposite sides of a square, and the sides of a corner wider than 49 degrees, fall short of it.
 */
const DETOUR = 2.2;
/** A gap that closes at a joint counts as no narrower than it is at this fraction of its length, */
const TIP = 0.1;
/** nor than this fraction of its length. */
const THINNEST_TIP = 2e-3;

export function findCorners(outline: Outline): Corner[] {
  return outline.loops.flatMap(({ sides }) => {
    const region = regionBeside(outline, sides[0]);
    if (region === NONE) return [];
    return sides.map((leaving, i): Corner => {
      const back = opposite(sides[(i + sides.length - 1) % sides.length]);
      const [onward, backward] = headings(outline, [leaving, back]);
      const angle = turn(onward, backward);
      return {
        joint: originOf(outline, leaving),
        region,
        sides: [leaving, back],
        angle: angle < 0 ? angle + 2 * Math.PI : angle,
      };
    });
  });
}

/** How far the mesh wraps around each joint of its outer boundary, summed over the regions that meet there. */
export function outerAngles(outline: Outline, corners: readonly Corner[]): Corner[] {
  const bySide = new Map(corners.map((corner) => [corner.sides[0], corner]));
  return corners
    .filter(({ sides }) => isOuter(outline.pieces[pieceOf(sides[0])]))
    .map((first) => {
      let { angle } = first;
      for (let next = bySide.get(first.sides[1]); next; next = bySide.get(next.sides[1])) angle += next.angle;
      return { ...first, angle };
    });
}

/** Whether any of `other` is on the side of `wall` where its region lies. */
const isAhead = ({ start, end }: Wall, other: Wall): boolean =>
  side(start, end, other.start) > 0 || side(start, end, other.end) > 0;

class GapFinder {
  readonly walls: Wall[] = [];
  private readonly outline: Outline;
  private readonly perimeters: number[];

  constructor(outline: Outline) {
    this.outline = outline;
    this.perimeters = outline.loops.map(({ sides }, loop) => {
      let position = 0;
      for (const side of regionBeside(outline, sides[0]) === NONE ? [] : sides) {
        const trace = outline.traces[pieceOf(side)];
        for (const span of isForward(side) ? trace : trace.toReversed()) {
          const [start, end] = isForward(side) ? [span.start, span.end] : [span.end, span.start];
          this.walls.push({ span, start, end, side, loop, position });
          position += span.length;
        }
      }
      return position;
    });
  }

  /** The part of `wall` that lies across from `other`, if they face each other. */
  gap(wall: Wall, other: Wall): Gap | undefined {
    const { loops } = this.outline;
    if (other === wall || other.side === opposite(wall.side)) return undefined;
    if (loops[wall.loop].face !== loops[other.loop].face) return undefined;
    if (!isAhead(wall, other) || !isAhead(other, wall)) return undefined;
    const from = footFraction(other.end, wall.start, wall.end);
    const to = footFraction(other.start, wall.start, wall.end);
    const middle = this.look(wall, other, (from + to) / 2);
    if (!middle.faces) return undefined;
    const [first, last] = [this.look(wall, other, from), this.look(wall, other, to)];
    return {
      start: first.point,
      end: last.point,
      startWidth: Math.max(first.width, this.tipWidth(wall, other, first.point)),
      endWidth: Math.max(last.width, this.tipWidth(wall, other, last.point)),
    };
  }

  private look(wall: Wall, other: Wall, fraction: number): { point: Point; width: number; faces: boolean } {
    const point = between(wall.start, wall.end, fraction);
    const foot = footFraction(point, other.start, other.end);
    const across = between(other.start, other.end, foot);
    const width = distance(point, across);
    const apart = Math.abs(
      wall.position + fraction * wall.span.length - other.position - foot * other.span.length,
    );
    const wayRound =
      wall.loop === other.loop ? Math.min(apart, this.perimeters[wall.loop] - apart) : Infinity;
    const faces =
      wayRound > DETOUR * width &&
      side(wall.start, wall.end, across) > 0 &&
      side(other.start, other.end, point) > 0;
    return { point, width, faces: faces && width > 0 };
  }

  /** The least width that counts at `point`, where the two walls' pieces run into one joint; else zero. */
  private tipWidth(wall: Wall, other: Wall, point: Point): number {
    const { outline } = this;
    if (wall.loop !== other.loop) return 0;
    const length = Math.min(wall.span.piece.length, other.span.piece.length);
    let least = Infinity;
    for (const own of [wall.side, opposite(wall.side)]) {
      for (const facing of [other.side, opposite(other.side)]) {
        const joint = originOf(outline, own);
        if (own === facing || joint !== originOf(outline, facing)) continue;
        const width = distance(
          departure(outline, own, TIP * length),
          departure(outline, facing, TIP * length),
        );
        const inTip = width < THINNEST_TIP * length || distance(point, outline.joints[joint]) < TIP * length;
        if (inTip) least = Math.min(least, Math.max(width, THINNEST_TIP * length));
      }
    }
    return least < Infinity ? least : 0;
  }
}

export const narrowest = (gap: Gap): number => Math.min(gap.startWidth, gap.endWidth);

/** The gaps that are narrower than the `reach` of the span they start from. */
export function findGaps(outline: Outline, reach: (span: Span) => number): Gap[] {
  const finder = new GapFinder(outline);
  const { walls } = finder;
  const search = indexExtents(walls.map(({ start, end }) => [start, end, 0]));
  return walls.flatMap((wall) => {
    const widest = reach(wall.span);
    const gaps = search([wall.start, wall.end, widest])
      .map((other) => finder.gap(wall, walls[other]))
      .filter((gap): gap is Gap => gap !== undefined && narrowest(gap) < widest);
    const width = gaps.reduce((least, gap) => Math.min(least, narrowest(gap)), Infinity);
    // Along a wall shorter than the gap is wide, one width says all there is to say.
    return gaps.length > 1 && wall.span.length < width
      ? [{ start: wall.start, end: wall.end, startWidth: width, endWidth: width }]
      : gaps;
  });
}
