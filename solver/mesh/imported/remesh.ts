/** Meshes the moved outline of a plane imported mesh, with the sizes that the mesh has. */
import { InputError } from '../../errors.ts';
import type { Outline } from '../../geometry/outline.ts';
import { distance, formatPoint, side, type Point } from '../../geometry/point.ts';
import { divideBoundary } from '../boundary-edges.ts';
import { ElementCost } from '../cost.ts';
import { findCorners } from '../features.ts';
import { elementCount, type Mesh } from '../mesh.ts';
import { meshBoundary, runMesher, type Mesher } from '../mesher.ts';
import { SizeField, type SizeSource } from '../size-field.ts';
import { eachEdge } from './numbering.ts';
import { planePoint } from './space.ts';

/** Steep, since the sources are as dense as the mesh. */
const GROWTH = 0.5;
const MOST_ATTEMPTS = 10;
/** A mesh has layers if this share of its elements is so many times as long as it is high. */
const LAYERS = { share: 0.05, stretch: 20 };

function checkUnstretched(mesh: Mesh): void {
  const stretched = mesh.elementRegion.filter((_, element) => {
    const [a, b, c] = [0, 1, 2].map((k) => planePoint(mesh, mesh.elements[6 * element + k]));
    return Math.max(distance(a, b), distance(b, c), distance(c, a)) ** 2 > LAYERS.stretch * side(a, b, c);
  });
  if (stretched.length > LAYERS.share * elementCount(mesh))
    throw new InputError(
      'A new mesh would lose the thin layers that the file has. Export the design, and mesh it again.',
      ['mesh', 'remesh'],
    );
}

/** Each facet, where it has moved to, and each vertex with the mean length of its edges. */
function sizeSources(mesh: Mesh, { pieces }: Outline): SizeSource[] {
  const [sums, counts] = [0, 1].map(() => new Float64Array(mesh.vertexCount));
  eachEdge(mesh, (a, b) => {
    for (const end of [a, b]) {
      sums[end] += distance(planePoint(mesh, a), planePoint(mesh, b));
      counts[end]++;
    }
  });
  const source = (start: Point, end: Point, size: number): SizeSource => ({
    start,
    end,
    startSize: size,
    endSize: size,
  });
  return [
    ...Array.from(sums, (sum, vertex) =>
      source(planePoint(mesh, vertex), planePoint(mesh, vertex), sum / counts[vertex]),
    ),
    ...Array.from(mesh.facetCurve, (curve, facet) => {
      const [start, end] = [0, 1].map((k) => pieces[curve].point(mesh.facetParameter[3 * facet + k]));
      return source(
        start,
        end,
        distance(planePoint(mesh, mesh.facets[3 * facet]), planePoint(mesh, mesh.facets[3 * facet + 1])),
      );
    }),
  ];
}

/** Each of the `marked` points goes to the nearest new vertex. */
export function remeshOutline(
  mesh: Mesh,
  moved: Outline,
  marked: readonly { name: string; points: Point[] }[],
): Mesh {
  checkUnstretched(mesh);
  const sources = sizeSources(mesh, moved);
  const largest = sources.reduce((most, { startSize }) => Math.max(most, startSize), 0);
  const [cost, corners] = [new ElementCost(moved, new Map(), largest, GROWTH), findCorners(moved)];
  const attempt: Mesher['attempt'] = (refine, extra) => {
    const field = new SizeField(
      [...sources, ...extra],
      GROWTH,
      moved.regions.map(() => largest),
    );
    return meshBoundary(moved, divideBoundary(moved, field, corners), field, cost, refine);
  };
  const refusal: Mesher['refusal'] = ({ piece, start }) =>
    new InputError(
      `No valid elements fit near ${formatPoint(start, piece.length)}. Narrow the bounds of the shape.`,
      ['design', 'shape'],
    );
  const fresh = runMesher({ cost, mostAttempts: MOST_ATTEMPTS, attempt, refusal }, {});
  const nearest = (point: Point): number =>
    fresh.nodes
      .subarray(0, fresh.vertexCount)
      .keys()
      .reduce((best, vertex) =>
        distance(planePoint(fresh, vertex), point) < distance(planePoint(fresh, best), point) ? vertex : best,
      );
  const marks = marked.map(({ name, points }) => ({
    name,
    nodes: Int32Array.from(new Set(points.map(nearest))).sort(),
  }));
  return marks.length > 0 ? { ...fresh, marks } : fresh;
}
