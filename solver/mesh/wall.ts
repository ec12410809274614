/** The wall that carries an airfoil's boundary layers, and the edge at which they leave it. */
import type { Border } from '../geometry/outline.ts';
import { minus, turn, type Point } from '../geometry/point.ts';
import { DEGREE, divideSection, type Section } from './airfoil-sizes.ts';
import type { Sizes } from './size-field.ts';

export interface Wall {
  /** Counter-clockwise, with the fractions of their vertices. */
  readonly parts: readonly { readonly piece: Border; readonly fractions: readonly number[] }[];
  /** Those vertices, from the upper corner of the trailing edge to the lower. A sharp edge is one point twice. */
  readonly points: readonly Point[];
  /** Between the corners, if they differ. */
  readonly base?: Border;
  /** The angle of the trailing edge's bisector. */
  readonly departure: number;
}

/** The most between the bisector and the normal of a base from which the flow separates. */
const MOST_SKEW = 55 * DEGREE;

function wallAlong(
  section: Section,
  pieces: readonly Border[],
  upper: Point,
  lower: Point,
  sizes: Sizes,
): Wall {
  const parts = pieces.map((piece) => ({ piece, fractions: divideSection(section, piece, sizes) }));
  const inner = parts
    .flatMap(({ piece, fractions }) => fractions.slice(0, -1).map((s) => piece.point(s)))
    .slice(1);
  const sides = [minus(upper, inner[0]), minus(lower, inner[inner.length - 1])];
  return {
    parts,
    points: [upper, ...inner, lower],
    base: upper === lower ? undefined : section.base,
    departure: (turn([1, 0], sides[0]) + turn([1, 0], sides[1])) / 2,
  };
}

/** Where one side ends well ahead of the other, the base lies along the flow and continues that side. */
export function divideWall(section: Section, sizes: Sizes): Wall {
  const { surface, base, upper, lower } = section;
  const wall = wallAlong(section, [surface], upper, lower, sizes);
  const skew = turn([-Math.sin(wall.departure), Math.cos(wall.departure)], minus(upper, lower));
  if (!base || Math.abs(skew) <= MOST_SKEW) return wall;
  return skew < 0
    ? wallAlong(section, [surface, base], upper, upper, sizes)
    : wallAlong(section, [base, surface], lower, lower, sizes);
}
