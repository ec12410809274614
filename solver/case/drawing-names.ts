/** The boundary names of a drawing's curves: their layers, or what the case calls those near a point. */
import { InputError } from '../errors.ts';
import { isOuter, NONE, type Outline, regionBeside } from '../geometry/outline.ts';
import { departure, opposite, originOf, pieceOf, sidesByJoint } from '../geometry/piece.ts';
import { distance, formatPoint, scaled, segmentDistance, turn, type Point } from '../geometry/point.ts';
import type { GeometrySettings } from './schema.ts';

type Naming = NonNullable<GeometrySettings<'drawing'>['names']>[number];

/** The turn, in radians, at which each kind of selection ends. */
const ENDS_AT = { edge: 0.01, stretch: Math.PI / 6 };
/** The layer of curves that were put on none. */
const NO_LAYER = '0';

function nearestPiece({ traces }: Outline, at: Point): number {
  const gaps = traces.map((spans) => {
    const chordGaps = spans.map(({ start, end }) => segmentDistance(at, start, end));
    const nearest = chordGaps.reduce((best, gap, i) => (gap < chordGaps[best] ? i : best), 0);
    return spans[nearest].piece.straight
      ? chordGaps[nearest]
      : distance(at, spans[nearest].project(at).point);
  });
  return gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
}

export function selectedPieces(outline: Outline, { at, take = 'edge' }: Naming): number[] {
  const { pieces, loops } = outline;
  const first = nearestPiece(outline, at);
  if (take === 'loop') {
    // Seen from the empty side, a loop is not led astray by inner borders.
    const side = regionBeside(outline, 2 * first) === NONE ? 2 * first : 2 * first + 1;
    return loops.flatMap(({ sides }) => (sides.includes(side) ? sides.map(pieceOf) : []));
  }
  const leaving = sidesByJoint(outline);
  const heading = (side: number): Point => departure(outline, side, 1e-4 * pieces[pieceOf(side)].length);
  const chosen = new Set([first]);
  for (let side of [2 * first, 2 * first + 1]) {
    for (;;) {
      const sides = leaving[originOf(outline, side)];
      const next = sides[Number(sides[0] === side)];
      if (sides.length > 2 || chosen.has(pieceOf(next))) break;
      if (Math.abs(turn(scaled(heading(side), -1), heading(next))) > ENDS_AT[take]) break;
      if (take === 'edge' && pieces[pieceOf(next)].straight !== pieces[first].straight) break;
      chosen.add(pieceOf(next));
      side = opposite(next);
    }
  }
  return [...chosen];
}

/**
 * By curve, given the outline with its layers as names. An inner border keeps the name of its layer only if that
 * holds no outer edge, so that a condition on the rim does not act inside the part too.
 */
export function curveNames(outline: Outline, namings: readonly Naming[]): Map<number, string> {
  const { pieces, boundaries } = outline;
  const outer = new Set(pieces.filter(isOuter).map(({ boundary }) => boundary));
  const names = new Map<number, string>();
  for (const piece of pieces) {
    const layer = boundaries[piece.boundary];
    if (isOuter(piece) || (!outer.has(piece.boundary) && layer !== NO_LAYER)) names.set(piece.curve, layer);
  }
  const selections = namings.map((naming) =>
    selectedPieces(outline, naming).map((piece) => pieces[piece].curve),
  );
  selections.forEach((curves, i) => curves.forEach((curve) => names.set(curve, namings[i].name)));
  const lost = selections.findIndex((curves, i) =>
    curves.every((curve) => names.get(curve) !== namings[i].name),
  );
  if (lost < 0) return names;
  throw new InputError(
    `The edge nearest to ${formatPoint(namings[lost].at)} is taken by the later name "${names.get(selections[lost][0])}". Move one of the points, or put this entry last.`,
    ['geometry', 'names', lost],
  );
}
