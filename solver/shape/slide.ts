/** The end of a moving boundary that slides along a neighbouring curve. */
import { InputError, type CasePath } from '../errors.ts';
import { isOuter, type Outline } from '../geometry/outline.ts';
import { isForward, opposite, originOf, pieceOf, sidesByJoint } from '../geometry/piece.ts';
import { cross, dot, formatPoint, minus, scaled, type Point } from '../geometry/point.ts';
import { Path, startOf, startTangent, tangentOf } from './path.ts';

/** The least cosine between a direction and a neighbour; below it a small coefficient would fling the end far. */
const LEAST_ALIGNMENT = 0.05;

/** A path along which an end slides. Its points are carried along, less and less toward its far end. */
export interface Rail {
  readonly path: Path;
  /** 1 if the path leaves in the direction of a positive slide, else -1. */
  readonly sense: number;
}

export interface Slide {
  readonly joint: number;
  /** The neighbour's side that leaves the joint, and its unit tangent there. */
  readonly side: number;
  readonly tangent: Point;
  /** One, or two where the end is on the interior of the neighbour. */
  readonly rails: readonly Rail[];
  /** The distance slid is the dot product of these with the design variables. */
  readonly rates: Float64Array;
}

/** Whether two sides that leave one joint are a single line or a single smooth curve. */
function continues(outline: Outline, a: number, b: number): boolean {
  const [first, second] = [outline.pieces[pieceOf(a)], outline.pieces[pieceOf(b)]];
  if (first.straight && second.straight) {
    const [one, other] = [startTangent(outline, a), startTangent(outline, b)];
    return dot(one, other) < 0 && Math.abs(cross(one, other)) < 1e-9;
  }
  const apart = Math.abs(startOf(outline, a) - startOf(outline, b));
  return (
    first.curve === second.curve && (apart === 0 || (apart === 1 && outline.curves[first.curve].periodic))
  );
}

/** Goes on to the next corner, junction or change of name. */
function railFrom(outline: Outline, leaving: readonly number[][], first: number, sense: number): Rail {
  const sides = [first];
  for (;;) {
    const back = opposite(sides[sides.length - 1]);
    const others = leaving[originOf(outline, back)].filter((side) => side !== back);
    const [next] = others;
    const sameName = outline.pieces[pieceOf(next)].boundary === outline.pieces[pieceOf(first)].boundary;
    if (others.length > 1 || !sameName || !continues(outline, back, next)) break;
    sides.push(next);
  }
  return { path: new Path(outline, sides), sense };
}

/**
 * Chooses the neighbour at one end of a chain: an outer one if there is any, and then the one best aligned with
 * `direction`, which is absent if the end may go any way.
 */
export function findSlide(
  outline: Outline,
  chain: Path,
  joint: number,
  direction: Point | undefined,
  path: CasePath,
): Omit<Slide, 'rates'> {
  const leaving = sidesByJoint(outline);
  const neighbours = leaving[joint].filter((side) => chain.positionOf(pieceOf(side)) < 0);
  const outer = neighbours.filter((side) => isOuter(outline.pieces[pieceOf(side)]));
  const alignment = (side: number): number =>
    direction ? Math.abs(dot(direction, startTangent(outline, side))) : 1;
  const side = (outer.length > 0 ? outer : neighbours).reduce((a, b) =>
    alignment(b) > alignment(a) + 1e-9 ? b : a,
  );
  if (alignment(side) < LEAST_ALIGNMENT) {
    throw new InputError(
      `The end at ${formatPoint(outline.joints[joint])} cannot slide: its neighbour, curves[${outline.pieces[pieceOf(side)].curve}], runs at right angles to the direction of the shape there. Use another "direction", or "ends": "stay".`,
      path,
    );
  }
  const behind = neighbours.filter((other) => other !== side && continues(outline, side, other));
  const rails = [
    railFrom(outline, leaving, side, 1),
    ...behind.map((other) => railFrom(outline, leaving, other, -1)),
  ];
  return { joint, side, tangent: startTangent(outline, side), rails };
}

/** How a point of a side moves when it is carried a `distance` along it, and the tangent where it arrives. */
export function glide(
  outline: Outline,
  side: number,
  s: number,
  distance: number,
): { shift: Point; tangent: Point } {
  const piece = outline.pieces[pieceOf(side)];
  const curve = outline.curves[piece.curve];
  const reached = s + (isForward(side) ? distance : -distance) / curve.length;
  const tangent = tangentOf(outline, side, reached);
  return {
    tangent,
    shift: piece.straight ? scaled(tangent, distance) : minus(curve.point(reached), curve.point(s)),
  };
}
