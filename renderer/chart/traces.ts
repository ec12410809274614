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

/** Up to this relative violation a design counts as feasible. */
const feasibleViolation = 1e-6;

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
  return { x: history.map((record) => record[against]), wholeX: against !== 'seconds', traces };
}

export function residualPlot(residuals: number[]): Plot {
  const values = residuals.map((residual) => (Number.isFinite(residual) ? residual : null));
  return {
    x: [...residuals.keys()],
    wholeX: true,
    traces: [{ title: 'Newton residual', colour: 'accent', axis: 'log', values }],
  };
}
