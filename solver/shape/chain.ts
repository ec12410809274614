/** A named boundary as one path, and its normals. */
import { InputError, type CasePath } from '../errors.ts';
import { isOuter, NONE, regionBeside, type Outline } from '../geometry/outline.ts';
import { opposite, originOf, pieceOf, sidesByJoint } from '../geometry/piece.ts';
import { formatPoint, plus, scaled, turn, type Point } from '../geometry/point.ts';
import { unknownName } from '../suggest.ts';
import { Path, startTangent, tangentOf } from './path.ts';

/** The tip of a very sharp corner moves at most this many times as far as its sides would. */
const LONGEST_MITRE = 4;

/** The pieces of a boundary end to end, in the direction of its first curve and, if closed, from its start. */
export function chainBoundary(outline: Outline, name: string, path: CasePath): Path {
  const boundary = outline.boundaries.indexOf(name);
  if (boundary < 0) throw new InputError(unknownName('boundary', name, outline.boundaries), path);
  const members = outline.pieces.flatMap((piece, index) => (piece.boundary === boundary ? [index] : []));
  const leaving = sidesByJoint(outline).map((sides) =>
    sides.filter((side) => outline.pieces[pieceOf(side)].boundary === boundary),
  );
  const refuse = (problem: string, joint: number): never => {
    throw new InputError(
      `The boundary "${name}" ${problem} at ${formatPoint(outline.joints[joint])}. A shape moves one unbroken line: give the part to move a name of its own.`,
      path,
    );
  };
  const fork = leaving.findIndex((sides) => sides.length > 2);
  if (fork >= 0) refuse('branches', fork);

  const follow = (first: number): number[] => {
    const sides = [first];
    for (;;) {
      const back = opposite(sides[sides.length - 1]);
      const next = leaving[originOf(outline, back)].find((side) => side !== back);
      if (next === undefined || next === first) return sides;
      sides.push(next);
    }
  };
  const first = 2 * members[0];
  const onward = new Path(outline, follow(first));
  const chain = onward.closed
    ? onward
    : new Path(outline, [...follow(opposite(first)).slice(1).map(opposite).reverse(), ...onward.sides]);
  const stray = members.find((piece) => chain.positionOf(piece) < 0);
  if (stray !== undefined) refuse('is in separate pieces; another one starts', outline.pieces[stray].start);
  return chain;
}

/**
 * The normal of a chain, out of the mesh or else to the right. Toward each corner it leans along the curve until
 * it is the mitre, so that it is continuous while its normal part stays 1.
 */
export function chainNormal(outline: Outline, chain: Path): (position: number, s: number) => Point {
  const { sides } = chain;
  const outer = sides.find((side) => isOuter(outline.pieces[pieceOf(side)]));
  const sign = outer !== undefined && regionBeside(outline, outer) === NONE ? -1 : 1;
  const mitres = chain.joints.map((_, joint) => {
    if (!chain.closed && (joint === 0 || joint === sides.length)) return { across: 1, along: 0 };
    const arriving = scaled(
      startTangent(outline, opposite(sides[(joint + sides.length - 1) % sides.length])),
      -1,
    );
    const half = turn(arriving, startTangent(outline, sides[joint % sides.length])) / 2;
    const length = Math.min(1 / Math.cos(half), LONGEST_MITRE);
    return { across: Math.min(1, LONGEST_MITRE * Math.cos(half)), along: length * Math.sin(half) };
  });
  return (position, s) => {
    const tangent = tangentOf(outline, sides[position], s);
    const part = chain.withinSide(position, s);
    // A linear blend keeps a straight piece evenly divided; on a curved one the lean stays near the corner.
    const power = outline.pieces[pieceOf(sides[position])].straight ? 1 : 4;
    const [before, after] = [(1 - part) ** power, part ** power];
    const [start, end] = [mitres[position], mitres[position + 1]];
    const across = 1 + before * (start.across - 1) + after * (end.across - 1);
    const along = after * end.along - before * start.along;
    return scaled(plus(scaled([tangent[1], -tangent[0]], across), tangent, along), sign);
  };
}
