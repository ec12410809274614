/** Solids as closed surfaces of flat triangles. Neighbours share their vertices to the last bit. */
import { ComputationError } from '../errors.ts';
import { NONE } from '../geometry/outline.ts';
import { segmentDistance, type Point } from '../geometry/point.ts';
import { tripleAt, type Triple } from '../geometry/triple.ts';
import type { FixedEdge } from '../mesh/boundary-edges.ts';
import { triangulateBoundary } from '../mesh/constrained.ts';
import { total } from '../mesh/cost.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { sweptPoint, type Sweep } from '../mesh/sweep.ts';
import { pointKey } from './chains.ts';
import { boxOf, depthsOf, integralOver, type FittedChain } from './profile.ts';
import { combine, extentOf, sagOf } from './space.ts';
import { lengthOf, traceStroke } from './strokes.ts';
import { meanDepth, skinPoints, type Body } from './surface.ts';

export interface Triangles {
  /** Each counter-clockwise from outside. */
  triangles: Triple[][];
  /** The greatest distance from the curved surface. */
  chordError: number;
}

/** A chord's sag, as a share of the body's volume over its surface. */
const sagShare = 5e-4;
/** In radians, so that small holes stay round too. */
const greatestTurn = 0.1;
const degreesPerStep = 2;

/** The profile as polygons, and the triangles that fill them. Regions are positions in `depths`. */
function fillProfile(
  chains: FittedChain[],
  depths: number[],
): {
  sides: { ends: Point[]; depths: readonly number[] }[];
  caps: { corners: Point[]; depth: number }[];
  sag: number;
} {
  const borders = chains.filter(({ depths: [left, right] }) => left !== right);
  const perimeter = total(borders.map(({ points }) => lengthOf(points)));
  const sag = Math.max((sagShare * integralOver(chains, 0)) / perimeter, 1e-6 * boxOf(chains).size);
  // Chords cross where curves come closer than their sag.
  for (let finer = 1; finer <= 32; finer *= 2) {
    const sides = borders.flatMap((chain) =>
      chain.strokes
        .map((stroke) => traceStroke(stroke, greatestTurn / finer, sag / finer ** 2))
        .flatMap((row) =>
          row.flatMap((middle, i) =>
            i % 2 ? { ends: [row[i - 1], row[i + 1]], middle, depths: chain.depths } : [],
          ),
        ),
    );
    const points = new Map(
      sides.flatMap(({ ends }) => ends.map((point) => [pointKey(point), point] as const)),
    );
    const numbers = new Map(points.keys().map((key, number) => [key, number]));
    const edges = sides.map((own): FixedEdge => {
      const [start, end] = own.ends.map((point) => numbers.get(pointKey(point)) as number);
      const [left, right] = own.depths.map((depth) => depths.indexOf(depth));
      return { start, end, piece: { left, right } };
    });
    const vertices = [...points.values()].flatMap((point) => [...point, 0]);
    const { triangulation, tangled } = triangulateBoundary({ vertices, edges }, 0);
    if (tangled.length > 0) continue;
    const { x, y, origin, region, triangleCount } = triangulation;
    const caps = [...region.subarray(0, triangleCount)].flatMap((own, triangle) => {
      const corners = Array.from(origin.subarray(3 * triangle, 3 * triangle + 3), (at): Point => [
        x[at],
        y[at],
      ]);
      return own === NONE ? [] : { corners, depth: depths[own] };
    });
    const sags = sides.map(({ ends: [start, end], middle }) => segmentDistance(middle, start, end));
    return { sides, caps, sag: sags.reduce((a, b) => Math.max(a, b)) };
  }
  throw new ComputationError(
    'Curves of the outline come too close to be told apart by triangles. Export it as .step.',
  );
}

/** The parts of a plate that differ in depth share their middle plane. */
export function sweptTriangles(chains: FittedChain[], sweep: Sweep): Triangles {
  const depths = depthsOf(chains);
  const { sides, caps, sag } = fillProfile(chains, depths);
  const limits = (depth: number): number[] =>
    [-1, 1].map((sign) => (1 + (sign * depth) / depths[depths.length - 1]) / 2);
  const revolved = sweep.kind === 'revolve';
  const steps = Math.ceil(sweep.extent / degreesPerStep);
  const shares = revolved
    ? Array.from({ length: steps + 1 }, (_, step) => step / steps)
    : depths.flatMap(limits).sort((a, b) => a - b);
  const closes = revolved && sweep.extent === 360;
  const place = ([x, y]: Point, share: number): Triple =>
    tripleAt(sweptPoint(sweep, x, y, closes ? share % 1 : share), 0);

  const walls = sides.flatMap((side) =>
    shares.slice(1).flatMap((to, step) => {
      const from = shares[step];
      const [left, right] = side.depths.map(limits).map(([low, high]) => low <= from && to <= high);
      if (left === right) return [];
      const [a, b] = left ? side.ends : side.ends.toReversed();
      return [
        [place(a, from), place(b, from), place(b, to)],
        [place(a, from), place(b, to), place(a, to)],
      ];
    }),
  );
  const ends = (closes ? [] : caps).flatMap(({ corners, depth }) =>
    [corners.toReversed(), corners].map((turned, end) =>
      turned.map((point) => place(point, limits(depth)[end])),
    ),
  );
  const roundSag = revolved
    ? boxOf(chains).high[1] * (1 - Math.cos((sweep.extent * Math.PI) / 360 / steps))
    : 0;
  return { triangles: [...walls, ...ends], chordError: sag + roundSag };
}

/** An edge is halved if it sags too much. That depends on the edge alone, so its two sides agree. */
export function skinTriangles(mesh: Mesh, bodies: Body[]): Triangles {
  const tolerance = Math.max(sagShare * meanDepth(mesh, bodies), 2e-5 * extentOf(mesh));
  const triangles: Triple[][] = [];
  let greatest = 0;
  const quarter = (near: Triple, middle: Triple, far: Triple): Triple =>
    combine([near, middle, far], [3 / 8, 3 / 4, -1 / 8]);
  const divide = (points: Triple[]): void => {
    const sags = [0, 1, 2].map((edge) => sagOf(points[edge], points[edge + 3], points[(edge + 1) % 3]));
    const sag = Math.max(...sags);
    if (!(sag > tolerance)) {
      greatest = Math.max(greatest, sag);
      return void triangles.push(points.slice(0, 3));
    }
    const first = sags.indexOf(sag);
    const [a, b, c, ab, bc, ca] = points.map((_, i) => points[i - (i % 3) + ((i + first) % 3)]);
    const inner = combine([a, b, ab, bc, ca], [-1 / 8, -1 / 8, 1 / 4, 1 / 2, 1 / 2]);
    divide([a, ab, c, quarter(a, ab, b), inner, ca]);
    divide([ab, b, c, quarter(b, ab, a), bc, inner]);
  };
  for (const points of skinPoints(mesh, bodies)) divide(points);
  // The middle of a quadratic triangle sags by up to 4/3 of what its edges do.
  return { triangles, chordError: (4 / 3) * greatest };
}
