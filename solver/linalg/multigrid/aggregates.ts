/** Groups the points of a level by their strong links (Vanek, Mandel and Brezina, 1996). */
import type { Graph } from '../ordering/graph.ts';
import { diagonalOf } from '../sparse-probes.ts';
import type { Level } from './level.ts';

/** A link is strong above this share of the strongest at its two ends. That cuts at a jump in the material. */
const strongShare = 0.3;

/** Between points: the norm of their block, once the matrix is scaled to a unit diagonal. */
function linkStrengths({ matrix, points }: Level): Graph & { strengths: Float64Array } {
  const { rowStart, columns } = matrix.pattern;
  const size = points.length - 1;
  const weights = diagonalOf(matrix).map((entry) => 1 / Math.abs(entry));
  const pointOf = new Int32Array(weights.length);
  let room = 0;
  for (let point = 0; point < size; point++) {
    pointOf.fill(point, points[point], points[point + 1]);
    room += rowStart[points[point] + 1] - rowStart[points[point]];
  }
  const [start, neighbours] = [new Int32Array(size + 1), new Int32Array(room)];
  const strengths = new Float64Array(room);
  for (let point = 0; point < size; point++) {
    let at = 0;
    for (let row = points[point]; row < points[point + 1]; row++) {
      at = start[point] - 1;
      for (let k = rowStart[row], last = -1; k < rowStart[row + 1]; k++) {
        const other = pointOf[columns[k]];
        if (other === point) continue;
        if (other !== last) neighbours[++at] = last = other;
        strengths[at] += matrix.values[k] ** 2 * weights[row] * weights[columns[k]];
      }
    }
    start[point + 1] = at + 1;
  }
  return { size, start, neighbours, strengths: strengths.subarray(0, start[size]).map(Math.sqrt) };
}

/** The points of each aggregate. */
export function aggregates(level: Level): number[][] {
  const { size, start, neighbours, strengths } = linkStrengths(level);
  const strongest = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) strongest[i] = Math.max(strongest[i], strengths[k]);
  }
  const owners = new Int32Array(size).fill(-1);
  const groups: number[][] = [];
  for (let i = 0; i < size; i++) {
    if (owners[i] >= 0) continue;
    const group = [i];
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (strengths[k] > strongShare * Math.sqrt(strongest[i] * strongest[neighbours[k]]))
        group.push(neighbours[k]);
    }
    if (group.length === 1 || group.some((point) => owners[point] >= 0)) continue;
    for (const point of group) owners[point] = groups.length;
    groups.push(group);
  }
  // The rest join the aggregate that pulls on them hardest, as it stood before any of them joined.
  for (let i = 0; i < size; i++) {
    if (owners[i] >= 0) continue;
    const pulls = new Map<number, number>();
    let [best, hardest] = [-1, 0];
    for (let k = start[i]; k < start[i + 1]; k++) {
      const owner = owners[neighbours[k]];
      const pull = (pulls.get(owner) ?? 0) + strengths[k] ** 2;
      pulls.set(owner, pull);
      if (owner >= 0 && pull > hardest) [best, hardest] = [owner, pull];
    }
    if (best < 0) groups.push([i]);
    else groups[best].push(i);
  }
  return groups;
}
