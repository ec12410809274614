/** Matrices with the pattern of discontinuous Galerkin: a block of unknowns for each triangle. */
import type { Arena } from '../../solver/linalg/heap.ts';
import type { SparseMatrix } from '../../solver/linalg/sparse.ts';
import type { Triangles } from './linalg-matrices.ts';
import { randomSource } from './linalg-random.ts';

export interface Face {
  other: number;
  /** Which side of the triangle it is, and which of the other. */
  side: number;
  otherSide: number;
  /** Outward, and as long as the side. */
  normal: number[];
}

export function facesOf({ points, cells }: Triangles): Face[][] {
  const key = (from: number, to: number) => from * points.length + to;
  const owners = new Map(
    cells.flatMap((cell, c) =>
      cell.map((from, side) => [key(from, cell[(side + 1) % 3]), [c, side]] as const),
    ),
  );
  return cells.map((cell) =>
    cell.flatMap((from, side) => {
      const to = cell[(side + 1) % 3];
      const normal = [points[to][1] - points[from][1], points[from][0] - points[to][0]];
      const owner = owners.get(key(to, from));
      return owner ? [{ other: owner[0], side, otherSide: owner[1], normal }] : [];
    }),
  );
}

export function shuffled({ points, cells }: Triangles, seed: number): Triangles {
  const random = randomSource(seed);
  const keyed = cells.map((cell) => ({ cell, key: random() }));
  return { points, cells: keyed.sort((a, b) => a.key - b.key).map(({ cell }) => cell) };
}

/** Splits every `step`-th triangle at its centre, into three that all adjoin each other. */
export function withStars({ points, cells }: Triangles, step: number): Triangles {
  const all = [...points];
  const split = cells.flatMap((cell, c) => {
    if (c % step) return [cell];
    const centre = all.push([0, 1].map((d) => cell.reduce((sum, v) => sum + points[v][d], 0) / 3)) - 1;
    return cell.map((from, side) => [from, cell[(side + 1) % 3], centre]);
  });
  return { points: all, cells: split };
}

/** The unknowns on a side of a quadratic triangle whose six nodes each have `components`. */
export const sideUnknowns = (components: number) => (side: number) =>
  [side, (side + 1) % 3, 3 + side]
    .sort()
    .flatMap((node) => Array.from({ length: components }, (_, k) => node * components + k));

export interface Blocks {
  size: number;
  /** The unknowns that a side couples, ascending. By default all. */
  onSide?: (side: number) => number[];
  /** Multiplies the random block by which a cell depends on its neighbour. */
  strength?: (cell: number, face: Face) => number;
}

/** Random blocks. The large entries are rotated within each four unknowns, so diagonal blocks need pivoting. */
export function blockMatrix(faces: Face[][], { size, onSide, strength }: Blocks, arena: Arena): SparseMatrix {
  const random = randomSource(size);
  const all = Array.from({ length: size }, (_, i) => i);
  const lines = [0, 1, 2].map((side) => onSide?.(side) ?? all);
  const entries = faces
    .flat()
    .reduce((sum, face) => sum + lines[face.side].length * lines[face.otherSide].length, 0);
  const rowStart = arena.i32(faces.length * size + 1);
  const columns = arena.i32(entries + faces.length * size ** 2);
  const values = arena.f64(columns.length);
  let count = 0;
  const add = (column: number, value: number) => {
    columns[count] = column;
    values[count++] = value;
  };
  faces.forEach((own, cell) => {
    const links = [{ other: cell, face: undefined }, ...own.map((face) => ({ other: face.other, face }))];
    links.sort((a, b) => a.other - b.other);
    for (const i of all) {
      for (const { other, face } of links) {
        if (!face) {
          const large = (i & ~3) + (((i & 3) + 1) % Math.min(4, size - (i & ~3)));
          for (const j of all)
            add(cell * size + j, j === large ? 4 + random() : j === i ? 0 : random() / size);
        } else if (lines[face.side].includes(i)) {
          const factor = (strength?.(cell, face) ?? 1) / Math.sqrt(size);
          for (const j of lines[face.otherSide]) add(other * size + j, factor * random());
        }
      }
      rowStart[cell * size + i + 1] = count;
    }
  });
  return { pattern: { size: faces.length * size, rowStart, columns }, values };
}
