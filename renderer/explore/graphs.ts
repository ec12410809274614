/** What is plotted of a training and of its model. */
import type { ModelSummary, SnapshotRecord } from '../../main/workspace/api.ts';
import type { Curve, Graph } from '../chart/graph.ts';
import { singularValueGraph } from '../chart/run-graphs.ts';
import { distinctOutputs } from '../results/figures.ts';

const roles = {
  sample: { title: 'Sample', colour: 'var(--accent)' },
  check: { title: 'Check', colour: 'var(--good)' },
  added: { title: 'Added', colour: 'var(--sample)' },
};
const mostOutputs = 4;

/** Against the number of the solve: the error indicator of greedy sampling, and the first outputs that change. */
export function trainingGraphs(snapshots: readonly SnapshotRecord[]): Graph[] {
  const graph = (yTitle: string, read: (record: SnapshotRecord) => number | undefined): Graph => ({
    xTitle: 'Solve',
    yTitle,
    wholeX: true,
    curves: Object.entries(roles)
      .map(([role, style]): Curve => {
        const own = snapshots.filter((record) => record.role === role && read(record) !== undefined);
        return {
          ...style,
          rings: true,
          points: own.map((record) => [record.iteration + 1, read(record) ?? NaN]),
        };
      })
      .filter(({ points }) => points.length > 0),
  });
  return [
    { ...graph('Error indicator', ({ indicator }) => indicator), logarithmic: true },
    ...distinctOutputs(snapshots.at(0)?.outputs)
      .filter(([name, first]) =>
        snapshots.some(({ outputs }) => Math.abs(outputs[name] - first) > 1e-9 * Math.abs(first)),
      )
      .slice(0, mostOutputs)
      .map(([name]) => graph(name, ({ outputs }) => outputs[name])),
  ].filter(({ curves }) => curves.length > 0);
}

export const basisGraphs = ({ spectra }: ModelSummary): Graph[] =>
  Object.entries(spectra).map(([field, { modes, singularValues }]) => {
    const graph = singularValueGraph(singularValues);
    const [all] = graph.curves;
    const curves = [
      { ...all, title: 'Kept', points: all.points.slice(0, modes) },
      {
        title: 'Left out',
        colour: 'var(--muted)',
        dashed: true,
        points: all.points.slice(Math.max(0, modes - 1)),
      },
    ];
    return { ...graph, yTitle: `Singular values of ${field}`, curves };
  });
