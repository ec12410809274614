/** Arrows, streamlines and combs, as strokes whose ends are tied to places in the mesh. */
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import { along, cross, distance, inSpace, scaled, unitVector, type Point } from '../bounds.ts';
import type { ColourScale } from '../colour-scale.ts';
import { slopesIn } from './locator.ts';
import { valuesIn, type Cells, type Place } from './sites.ts';
import type { Knot } from './streamlines.ts';

/** Two make a stroke. */
export interface End extends Place {
  /** From the place to the end: x, y and z. */
  offset?: Point;
}

export const facetsOf = ({ facets, dimension }: Mesh): Cells => ({ cells: facets, corners: dimension });

/** Two barbs in a plane, and four in space. Its tip is `reach` ahead of the knot. */
function arrowhead(knot: Knot, reach: number, length: number): End[] {
  const heading = inSpace(knot.heading);
  const side = unitVector(cross(heading, Math.abs(heading[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
  const sides = knot.heading.length === 2 ? [side] : [side, cross(heading, side)];
  return sides.flatMap((across) =>
    [0.4, -0.4].flatMap((spread) => [
      { ...knot, offset: scaled(heading, reach) },
      { ...knot, offset: along(scaled(heading, reach - length), across, spread * length) },
    ]),
  );
}

/** Each is centred on its knot, and as long as the field is strong. The strongest few are cut to `longest`. */
export function arrows(knots: Knot[], longest: number): End[] {
  const strong = knots.map(({ speed }) => speed).sort((a, b) => a - b)[Math.floor(0.98 * knots.length)];
  return knots.flatMap((knot) => {
    const length = longest * Math.min(knot.speed / strong, 1);
    const shaft = [-0.5, 0.5].map((end) => ({
      ...knot,
      offset: scaled(inSpace(knot.heading), end * length),
    }));
    return [...shaft, ...arrowhead(knot, length / 2, 0.3 * length)];
  });
}

/** In spacings, between the heads that show a line's direction. */
const headsApart = 10;

export function directedLines(lines: Knot[][], spacing: number): End[] {
  return lines.flatMap((line, number) => {
    // The golden ratio staggers the heads of neighbours.
    let untilHead = spacing * (1 + headsApart * ((0.618 * number) % 1));
    return line.slice(1).flatMap((knot, at): End[] => {
      untilHead -= distance(knot.point, line[at].point);
      if (untilHead > 0) return [line[at], knot];
      untilHead += headsApart * spacing;
      return [line[at], knot, ...arrowhead(knot, 0, 0.3 * spacing)];
    });
  });
}

/** Of a plane mesh, which lies on a facet's left. */
export function outwardAt(mesh: Mesh, place: Place): Point {
  const [[x, y]] = slopesIn(facetsOf(mesh), place, mesh.nodes, 2);
  return unitVector([y, -x, 0]);
}

/** Pairs of places that split the facets of a plane mesh into at least `least` pieces in all. */
export function facetPieces(facets: number[], least: number): Place[] {
  const pieces = 2 * Math.ceil(least / facets.length / 2);
  return facets.flatMap((cell) =>
    Array.from({ length: 2 * pieces }, (_, at) => ({ cell, reference: [Math.ceil(at / 2) / pieces] })),
  );
}

const leastTeeth = 120;

/** Teeth on the facets, out of the mesh where the values are positive, and the line through their tips. */
export function comb(
  mesh: Mesh,
  facets: number[],
  values: Float64Array,
  { low, high }: Pick<ColourScale, 'low' | 'high'>,
  longest: number,
): { teeth: End[]; envelope: End[] } {
  const envelope = facetPieces(facets, leastTeeth).map((place) => {
    const value = Math.min(Math.max(valuesIn(facetsOf(mesh), place, values)[0], low), high);
    return { ...place, offset: scaled(outwardAt(mesh, place), (longest * value) / Math.max(-low, high)) };
  });
  return {
    envelope,
    teeth: envelope.flatMap((tip, at) => (at % 2 ? [] : [{ ...tip, offset: undefined }, tip])),
  };
}
