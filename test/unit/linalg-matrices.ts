/** Finite element matrices on unstructured triangles, made without the product's mesher or assembly. */
import type { Arena } from '../../solver/linalg/heap.ts';
import type { SparseMatrix } from '../../solver/linalg/sparse.ts';
import { randomSource } from './linalg-random.ts';

export interface Triangles {
  points: number[][];
  cells: number[][];
}

/** Splits each quadrilateral between rows of `length` points along its shorter diagonal. */
function triangulate(points: number[][], length: number, closed: boolean): Triangles {
  const distance = (a: number, b: number) =>
    Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
  const cells = points.slice(length).flatMap((_, a) => {
    const b = a - (a % length) + ((a + 1) % length);
    const [c, d] = [b + length, a + length];
    if (b < a && !closed) return [];
    return distance(a, c) < distance(b, d)
      ? [
          [a, b, c],
          [a, c, d],
        ]
      : [
          [a, b, d],
          [b, c, d],
        ];
  });
  return { points, cells };
}

/** Rows of points with unit spacing, shaken inside. */
export function rectangle(across: number, up: number): Triangles {
  const random = randomSource(across + up);
  const points = [];
  for (let j = 0; j <= up; j++) {
    for (let i = 0; i <= across; i++) {
      const inside = i > 0 && i < across && j > 0 && j < up;
      points.push(inside ? [i + random() / 4, j + random() / 4] : [i, j]);
    }
  }
  return triangulate(points, across + 1, false);
}

/** Rings of points about a hole, with cells that grow in proportion to the radius. */
export function gradedRing(around: number, rings: number): Triangles {
  const random = randomSource(around);
  const step = (2 * Math.PI) / around;
  const points = Array.from({ length: around * rings }, (_, k) => {
    const ring = Math.floor(k / around);
    const shake = ring > 0 && ring < rings - 1 ? 0.2 : 0;
    const [radius, angle] = [Math.exp(step * (ring + shake * random())), step * (k + shake * random())];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  return triangulate(points, around, true);
}

/** Sums dense blocks, given with their unknowns; negative unknowns are left out. */
export function assemble(size: number, blocks: [number[], ArrayLike<number>][], arena: Arena): SparseMatrix {
  const rows = Array.from({ length: size }, (_, i) => new Map([[i, 0]]));
  for (const [unknowns, block] of blocks) {
    unknowns.forEach((i, a) =>
      unknowns.forEach((j, b) => {
        if (i >= 0 && j >= 0) rows[i].set(j, (rows[i].get(j) ?? 0) + block[a * unknowns.length + b]);
      }),
    );
  }
  const rowStart = arena.i32(size + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.size));
  const [columns, values] = [arena.i32(rowStart[size]), arena.f64(rowStart[size])];
  rows.forEach((row, i) => {
    columns.set(Int32Array.from(row.keys()).sort(), rowStart[i]);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) values[k] = row.get(columns[k])!;
  });
  return { pattern: { size, rowStart, columns }, values };
}

export interface Flow {
  viscosity?: number;
  /** The speed of the flow that the equations are linearized about. */
  speed?: number;
  /** Multiplies all coordinates. */
  length?: number;
  /** Weights the integrals by y. */
  axisymmetric?: boolean;
  /** No outflow, so that the level of the pressure is undetermined. */
  enclosed?: boolean;
}

/** The rule of degree 4 with six points (Dunavant, 1985), in barycentric coordinates and then the weight. */
const quadrature = [
  [0.445948490915965, 0.223381589678011],
  [0.091576213509771, 0.109951743655322],
].flatMap(([a, weight]) =>
  [0, 1, 2].map((k) => [...[0, 1, 2].map((i) => (i === k ? 1 - 2 * a : a)), weight]),
);

/** Unknowns: two velocities at each vertex and then at each opposite edge, then three pressures. */
function oseenBlock(corners: number[][], { viscosity = 1, speed = 0, length = 1, axisymmetric }: Flow) {
  const edges = [0, 1, 2].map((i) =>
    [0, 1].map((d) => length * (corners[(i + 2) % 3][d] - corners[(i + 1) % 3][d])),
  );
  const twiceArea = edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0];
  const slopes = edges.map(([x, y]) => [-y / twiceArea, x / twiceArea]);
  const block = new Float64Array(225);
  for (const point of quadrature) {
    const [x, y] = [0, 1].map((d) => corners.reduce((sum, corner, i) => sum + point[i] * corner[d], 0));
    const weight = (point[3] * Math.abs(twiceArea) * (axisymmetric ? y * length : 1)) / 2;
    const shapes = [0, 1, 2, 3, 4, 5].map((n) => {
      const [j, k] = [(n + 1) % 3, (n + 2) % 3];
      return n < 3
        ? [...slopes[n].map((slope) => (4 * point[n] - 1) * slope), point[n] * (2 * point[n] - 1)]
        : [
            ...[0, 1].map((d) => 4 * (point[j] * slopes[k][d] + point[k] * slopes[j][d])),
            4 * point[j] * point[k],
          ];
    });
    const wind = [speed * (1 + Math.sin(y / 9) / 2), (speed * Math.cos(x / 7)) / 3];
    shapes.forEach((v, a) => {
      for (const d of [0, 1]) {
        shapes.forEach((u, b) => {
          const convection = (wind[0] * u[0] + wind[1] * u[1]) * v[2];
          block[15 * (2 * a + d) + 2 * b + d] +=
            weight * (viscosity * (u[0] * v[0] + u[1] * v[1]) + convection);
        });
        const divergence = v[d] + (axisymmetric && d === 1 ? v[2] / (y * length) : 0);
        for (const p of [0, 1, 2]) {
          block[15 * (2 * a + d) + 12 + p] -= weight * point[p] * divergence;
          block[15 * (12 + p) + 2 * a + d] -= weight * point[p] * divergence;
        }
      }
    });
  }
  return block;
}

/** The Taylor-Hood matrix with the velocities on the boundary removed, except at its right end. */
export function taylorHood({ points, cells }: Triangles, flow: Flow, arena: Arena) {
  const nodes = [...points];
  const middles = new Map<number, { node: number; ends: number[]; cells: number }>();
  const cellNodes = cells.map((cell) => [
    ...cell,
    ...[0, 1, 2].map((i) => {
      const ends = [cell[(i + 1) % 3], cell[(i + 2) % 3]].sort((a, b) => a - b);
      const key = ends[0] * points.length + ends[1];
      if (!middles.has(key)) {
        const node = nodes.push([0, 1].map((d) => (points[ends[0]][d] + points[ends[1]][d]) / 2)) - 1;
        middles.set(key, { node, ends, cells: 0 });
      }
      middles.get(key)!.cells++;
      return middles.get(key)!.node;
    }),
  ]);
  const right = points.reduce((most, [x]) => Math.max(most, x), -Infinity);
  const fixed = new Set(
    [...middles.values()]
      .filter(({ node, cells }) => cells === 1 && (flow.enclosed || nodes[node][0] < 0.98 * right))
      .flatMap(({ node, ends }) => [node, ...ends]),
  );
  const [velocity, pressure] = [nodes.map(() => [-1, -1]), nodes.map(() => -1)];
  const coordinates: number[] = [];
  const isPressure: boolean[] = [];
  const unknownAt = (node: number, ofPressure: boolean) => {
    coordinates.push(...nodes[node]);
    return isPressure.push(ofPressure) - 1;
  };
  for (const node of new Set(cellNodes.flat())) {
    if (!fixed.has(node)) velocity[node] = [unknownAt(node, false), unknownAt(node, false)];
    if (node < points.length) pressure[node] = unknownAt(node, true);
  }
  const blocks = cellNodes.map((own, c): [number[], Float64Array] => [
    [...own.flatMap((node) => velocity[node]), ...cells[c].map((vertex) => pressure[vertex])],
    oseenBlock(
      cells[c].map((vertex) => points[vertex]),
      flow,
    ),
  ]);
  const hints = { coordinates: Float64Array.from(coordinates), dimension: 2 };
  return { matrix: assemble(isPressure.length, blocks, arena), hints, isPressure, blocks };
}

/** y = A x by the definition. */
export function plainProduct(
  { pattern, values }: SparseMatrix,
  x: Float64Array,
  columns = 1,
  transposed = false,
) {
  const y = new Float64Array(x.length);
  for (let row = 0; row < pattern.size; row++) {
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
      const [i, j] = transposed ? [pattern.columns[k], row] : [row, pattern.columns[k]];
      for (let c = 0; c < columns; c++) y[i * columns + c] += values[k] * x[j * columns + c];
    }
  }
  return y;
}
