/** The numbers of a chart, as the rows of a table. */
import type { Cell } from '../../main/workspace/api.ts';
import type { Graph } from './graph.ts';

/** A column for each curve, after one for its x unless the curve before has the same. */
export function tableOf(graphs: readonly Graph[]): Cell[][] {
  const columns: Cell[][] = [];
  let abscissas = '';
  for (const { xTitle, yTitle, curves } of graphs) {
    for (const { title, faint, points } of curves) {
      const [xs, ys] = [0, 1].map((axis) =>
        points.map((point) => (Number.isFinite(point[axis]) ? point[axis] : null)),
      );
      const notes = [title, faint && 'start'].filter(Boolean).join(', ');
      if (abscissas !== (abscissas = [xTitle, ...xs].join())) columns.push([xTitle, ...xs]);
      columns.push([notes ? `${yTitle} (${notes})` : yTitle, ...ys]);
    }
  }
  const length = Math.max(0, ...columns.map((column) => column.length));
  return Array.from({ length }, (_, row) => columns.map((column) => column[row] ?? null));
}
