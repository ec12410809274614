/** A field along a line or a boundary. */
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import { along, distance, minus, type Point } from '../bounds.ts';
import { facetsOf } from './glyphs.ts';
import { bodyOf, type Locate } from './locator.ts';
import { valuesIn, type Place } from './sites.ts';

export type Path = { from: Point; to: Point } | { boundary: string };

export interface Reading {
  /** From the start of the path. */
  distance: number;
  point: Point;
  /** NaN outside the mesh, and between the separate parts of a boundary. */
  value: number;
}

export const plotPieces = 400;

export function alongLine(
  mesh: Mesh,
  locate: Locate,
  values: Float64Array,
  from: Point,
  to: Point,
): Reading[] {
  return Array.from({ length: plotPieces + 1 }, (_, at) => {
    const point = along(from, minus(to, from), at / plotPieces);
    const place = locate(point);
    const [value] = place ? valuesIn(bodyOf(mesh), place, values) : [NaN];
    return { distance: (distance(from, to) * at) / plotPieces, point, value };
  });
}

/** Orders pairs of points into chains, each a list of their positions. */
function chained(points: Point[], tolerance: number): number[][] {
  const used = new Uint8Array(points.length / 2);
  /** The next piece is seldom far off in the list, so the search spreads out from the last. */
  function onward(from: number): number[] {
    const chain = [];
    for (let [end, step] = [from, 1]; step < 2 * points.length; step++) {
      const other = end + (step % 2 ? (step + 1) / 2 : -step / 2);
      if (used[other >> 1] !== 0 || distance(points[other], points[end]) > tolerance) continue;
      used[other >> 1] = 1;
      [end, step] = [other ^ 1, 0];
      chain.push(end);
    }
    return chain;
  }
  return [...used.keys()].flatMap((piece) => {
    if (used[piece] || distance(points[2 * piece], points[2 * piece + 1]) <= tolerance) return [];
    used[piece] = 1;
    const ahead = onward(2 * piece + 1);
    return [[...onward(2 * piece).reverse(), 2 * piece, 2 * piece + 1, ...ahead]];
  });
}

/** `pieces` are pairs of places on facets, in any order. Those whose ends are within the tolerance join. */
export function alongFacets(mesh: Mesh, pieces: Place[], values: Float64Array, tolerance: number): Reading[] {
  const points = pieces.map((place) => valuesIn(facetsOf(mesh), place, mesh.nodes, mesh.dimension));
  let covered = 0;
  return chained(points, tolerance).flatMap((chain, number) => {
    const readings = chain.map((site, at) => ({
      distance: (covered += at && distance(points[site], points[chain[at - 1]])),
      point: points[site],
      value: valuesIn(facetsOf(mesh), pieces[site], values)[0],
    }));
    return number === 0 ? readings : [{ ...readings[0], value: NaN }, ...readings];
  });
}
