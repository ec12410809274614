/** What the convergence chart plots. */
import type { IterationRecord } from '../../solver/process/protocol.ts';
import { feasibleViolation } from '../results/figures.ts';
import type { Graph } from './graph.ts';

export const abscissas = { iteration: 'Iteration', fullSolves: 'Full solves', seconds: 'Seconds' };
export type Abscissa = keyof typeof abscissas;

export interface Trace {
  title: string;
  colour: 'accent' | 'bad' | 'caution';
  /** Null where there is no point. */
  values: (number | null)[];
  /** `log` is at the right if there is a linear axis too. */
  axis: 'linear' | 'log';
  marksOnly?: boolean;
}

export interface Plot {
  xTitle: string;
  x: number[];
  wholeX: boolean;
  traces: Trace[];
}

/** Rejected steps and violated constraints are plotted only for a run that has had some. */
export function historyPlot(history: IterationRecord[], against: Abscissa): Plot {
  const traces: Trace[] = [
    {
      title: 'Objective',
      colour: 'accent',
      axis: 'linear',
      values: history.map(({ objective }) => objective),
    },
  ];
  if (history.some(({ accepted }) => !accepted)) {
    const values = history.map(({ accepted, objective }) => (accepted ? null : objective));
    traces.push({ title: 'Rejected step', colour: 'bad', axis: 'linear', marksOnly: true, values });
  }
  if (history.some(({ violation }) => violation > feasibleViolation)) {
    const values = history.map(({ violation }) => violation);
    traces.push({ title: 'Violation', colour: 'caution', axis: 'log', values });
  }
  return {
    xTitle: abscissas[against],
    x: history.map((record) => record[against]),
    wholeX: against !== 'seconds',
    traces,
  };
}

/** The same numbers, for export. */
export const graphsOf = ({ xTitle, x, traces }: Plot): Graph[] =>
  (x.length > 0 ? traces : []).map(({ title, colour, values }) => ({
    xTitle,
    yTitle: title,
    curves: [{ title: '', colour, points: x.map((at, position) => [at, values[position] ?? NaN]) }],
  }));

export function residualPlot(residuals: number[]): Plot {
  const values = residuals.map((residual) => (Number.isFinite(residual) ? residual : null));
  return {
    xTitle: 'Step',
    x: [...residuals.keys()],
    wholeX: true,
    traces: [{ title: 'Newton residual', colour: 'accent', axis: 'log', values }],
  };
}
