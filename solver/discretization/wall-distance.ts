/**
 * The distance of each node from the nearest wall. A node keeps its nearest point of the wall as the mesh moves,
 * which is right to first order, and makes the distance a smooth function of the nodes.
 */
import type { Arena } from '../linalg/heap.ts';
import { nodeCount, type Mesh } from '../mesh/mesh.ts';
import { mul } from '../symbolic/scalar.ts';
import { dot, length, minus, type Vector } from '../symbolic/tensor.ts';
import type { Facet } from './cells.ts';
import type { Frame } from './frame.ts';
import { pointRule } from './quadrature.ts';
import { range, shapeFunctions } from './simplex.ts';
import { makeTerm, type Term } from './term.ts';

interface Foot {
  readonly facet: Facet;
  readonly t: number;
}

/** The nearest point of a curved facet, by Gauss-Newton steps, and its distance. */
function footOn({ nodes }: Mesh, facet: Facet, x: number, y: number): Foot & { distance: number } {
  const [[ax, bx, cx], [ay, by, cy]] = [x, y].map((own, k) => {
    const [start, end, middle] = Array.from(facet.nodes, (node) => nodes[2 * node + k]);
    return [start - own, 4 * middle - 3 * start - end, 2 * (start + end - 2 * middle)];
  });
  let best = { facet, t: 0, distance: Math.hypot(ax, ay) };
  const tryAt = (t: number): [number, number] => {
    const [dx, dy] = [ax + t * (bx + t * cx), ay + t * (by + t * cy)];
    if (Math.hypot(dx, dy) < best.distance) best = { facet, t, distance: Math.hypot(dx, dy) };
    return [dx, dy];
  };
  tryAt(1);
  for (let step = 0, t = 0.5; step < 8; step++) {
    const [[dx, dy], tx, ty] = [tryAt(t), bx + 2 * t * cx, by + 2 * t * cy];
    const bend = Math.max(0, 2 * (dx * cx + dy * cy));
    t = Math.min(1, Math.max(0, t - (dx * tx + dy * ty) / (tx * tx + ty * ty + bend)));
  }
  return best;
}

function nearestFoot(mesh: Mesh, walls: readonly Facet[], discs: Float64Array, node: number): Foot {
  const [x, y] = mesh.nodes.subarray(2 * node, 2 * node + 2);
  const toMiddle = (i: number): number => Math.sqrt((discs[3 * i] - x) ** 2 + (discs[3 * i + 1] - y) ** 2);
  let nearest = 0;
  for (let i = 1; i < walls.length; i++) if (toMiddle(i) < toMiddle(nearest)) nearest = i;
  let best = footOn(mesh, walls[nearest], x, y);
  for (let i = 0; i < walls.length; i++) {
    if (i === nearest || toMiddle(i) - discs[3 * i + 2] >= best.distance) continue;
    const foot = footOn(mesh, walls[i], x, y);
    if (foot.distance < best.distance) best = foot;
  }
  return best;
}

/** A term whose rows are those of the auxiliary `field` among the prescribed values. There must be a wall. */
export function wallDistanceTerm(arena: Arena, frame: Frame, field: string, walls: readonly Facet[]): Term {
  const { space } = frame;
  const { mesh } = space;
  const discs = Float64Array.from(
    walls.flatMap(({ nodes }) => {
      const [start, end, middle] = Array.from(nodes, (node) => mesh.nodes.subarray(2 * node, 2 * node + 2));
      const radii = [start, end].map(([x, y]) => Math.hypot(x - middle[0], y - middle[1]));
      return [...middle, Math.max(...radii)];
    }),
  );
  const onWall = new Set(walls.flatMap(({ nodes }) => [...nodes]));
  const nodes = range(nodeCount(mesh)).filter((node) => !onWall.has(node));
  const feet = nodes.map((node) => nearestFoot(mesh, walls, discs, node));

  const pointAt = (nodeOf: (cell: number) => number): Vector =>
    frame.coordinates.map(({ role }, k) =>
      frame.value({
        role,
        order: 0,
        position: (_, __, cell) => space.coordinateStart + 2 * nodeOf(cell) + k,
      }),
    );
  const table = frame.addTable(Float64Array.from(feet, ({ t }) => t));
  const t = frame.value({ role: 'fixed', order: 0, position: (_, __, cell) => table + cell });
  const corners = range(3).map((j) => pointAt((cell) => feet[cell].facet.nodes[j]));
  const foot = range(2).map((k) =>
    dot(
      shapeFunctions(2, [t]),
      corners.map((corner) => corner[k]),
    ),
  );
  const positions = space.positions(field, 0);
  const row = frame.value({
    role: 'test',
    order: 0,
    position: (_, __, cell) => positions[nodes[cell]] - space.unknowns,
  });
  const form = mul(
    row,
    length(
      minus(
        pointAt((cell) => nodes[cell]),
        foot,
      ),
    ),
  );
  return makeTerm(arena, frame, form, { elements: nodes.map(() => 0) }, pointRule([[0, 0]]));
}
