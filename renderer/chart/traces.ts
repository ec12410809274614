/** What the convergence chart plots. */
import type { IterationRecord } from '../../solver/process/protocol.ts';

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
  x: number[];
  wholeX: boolean;
  traces: Trace[];
}

/** A logarithmic axis has no zero, and anything below this is rounding. */
const floor = 1e-16;

export function historyPlot(history: IterationRecord[], against: Abscissa, constrained: boolean): Plot {
  const violation: Trace = {
    title: 'Violation',
    colour: 'caution',
    axis: 'log',
    values: history.map((record) => Math.max(record.violation, floor)),
  };
  return {
    x: history.map((record) => record[against]),
    wholeX: against !== 'seconds',
    traces: [
      {
        title: 'Objective',
        colour: 'accent',
        axis: 'linear',
        values: history.map(({ objective }) => objective),
      },
      {
        title: 'Rejected',
        colour: 'bad',
        axis: 'linear',
        marksOnly: true,
        values: history.map(({ accepted, objective }) => (accepted ? null : objective)),
      },
      ...(constrained ? [violation] : []),
    ],
  };
}

export function residualPlot(residuals: number[]): Plot {
  const values = residuals.map((residual) => (Number.isFinite(residual) ? Math.max(residual, floor) : null));
  return {
    x: [...residuals.keys()],
    wholeX: true,
    traces: [{ title: 'Newton residual', colour: 'accent', axis: 'log', values }],
  };
}
