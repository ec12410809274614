/** What is plotted of an optimization's history. A dot's position is its iteration. */
import { schemeObservable10 } from 'd3-scale-chromatic';
import type { PararealSummary } from '../../solver/process/parareal-summary.ts';
import type { IterationRecord, Method, Times } from '../../solver/process/protocol.ts';
import { spreadsOf } from '../results/figures.ts';
import { rangeOf, type Curve, type Graph } from './graph.ts';

type History = readonly IterationRecord[];
type Reading = (record: IterationRecord) => number | undefined | false;

const phaseTitles: Record<keyof Times, string> = {
  setup: 'Meshing and set-up',
  solves: 'Full solves',
  adjoints: 'Adjoints and sensitivities',
  basis: 'Basis and sampling',
  reduced: 'Reduced solves',
  output: 'Output',
};

function curve(history: History, read: Reading, style: Partial<Curve> = { dots: true }): Curve {
  const points = history.map((record): [number, number] => {
    const value = read(record);
    return [record.iteration, typeof value === 'number' ? value : NaN];
  });
  return { title: '', colour: 'var(--accent)', points, ...style };
}

const isDrawn = ({ points }: Curve): boolean => points.some(([, value]) => Number.isFinite(value));
const byIteration = (yTitle: string, curves: Curve[], more: Partial<Graph> = {}): Graph => ({
  xTitle: 'Iteration',
  yTitle,
  curves: curves.filter(isDrawn),
  wholeX: true,
  ...more,
});
const rejected = (history: History, read: Reading): Curve =>
  curve(history, (record) => !record.accepted && read(record), {
    title: 'Rejected step',
    colour: 'var(--bad)',
    rings: true,
  });
const withRejected = (history: History, read: Reading): Curve[] => [
  curve(history, read),
  rejected(history, read),
];

export const objectiveGraph = (history: History): Graph =>
  byIteration(
    'Objective',
    withRejected(history, ({ objective }) => objective),
  );

export function constraintGraphs(history: History): Graph[] {
  return (history.at(-1)?.constraints ?? []).map(({ text, bound }, i) => {
    const curves = [
      curve(history, ({ constraints }) => constraints?.[i].bound, {
        title: 'Bound',
        colour: 'var(--caution)',
        dashed: true,
      }),
      curve(history, ({ constraints }) => constraints?.[i].value, { title: 'Value', dots: true }),
    ];
    // A constraint that holds throughout is a flat line, and not its rounding errors.
    const values = [
      ...curves.flatMap(({ points }) => points.map(([, value]) => value)),
      0.999 * bound,
      1.001 * bound,
    ];
    return byIteration(text, curves, { yRange: rangeOf(values) });
  });
}

/** Of the trust region and the reduced models; none for a run without. */
export function modelGraphs(history: History, method: Method | undefined): Graph[] {
  return [
    byIteration(
      'Trust radius',
      withRejected(history, ({ trustRadius }) => trustRadius),
      { logarithmic: true },
    ),
    byIteration('Basis size', [curve(history, ({ basisSize }) => basisSize > 0 && basisSize)]),
    byIteration('Elements sampled, %', [
      curve(
        history,
        ({ basisSize, sampledFraction }) => method === 'eqp' && basisSize > 0 && 100 * sampledFraction,
      ),
    ]),
  ].filter(({ curves }) => curves.length > 0);
}

/** Of a design under uncertainty: each output that is uncertain. */
export function spreadGraphs(history: History): Graph[] {
  const spreads = spreadsOf(history.at(-1)?.outputs);
  const uncertain = spreads.filter(({ mean, deviation }) => deviation > 1e-7 * Math.abs(mean));
  return (uncertain.length > 0 ? uncertain : spreads).map(({ name }) => {
    const beside = (deviations: number, style: Partial<Curve>): Curve =>
      curve(
        history,
        ({ outputs }) => outputs[`mean(${name})`] + deviations * outputs[`deviation(${name})`],
        style,
      );
    return byIteration(name, [
      curve(history, ({ outputs }) => outputs[name], { title: 'Nominal', colour: 'var(--caution)' }),
      beside(0, { title: 'Mean', dots: true }),
      ...[1, -1].map((side) =>
        beside(side, { title: 'One deviation', colour: 'var(--muted)', dashed: true }),
      ),
    ]);
  });
}

export const gridGraphs = (history: History): Graph[] =>
  [
    byIteration('Nodes of the sparse grid', [
      curve(history, ({ grid }) => grid?.solved, {
        title: 'Solved in full',
        colour: 'var(--caution)',
        dashed: true,
      }),
      curve(history, ({ grid }) => grid?.nodes, { title: 'All nodes', dots: true }),
    ]),
    byIteration('Its error over the deviation', [curve(history, ({ grid }) => grid?.error || undefined)], {
      logarithmic: true,
    }),
  ].filter(({ curves }) => curves.length > 0);

export const sequence = (xTitle: string, yTitle: string, values: readonly number[]): Graph => ({
  xTitle,
  yTitle,
  curves: [
    { title: '', colour: 'var(--accent)', points: values.map((value, position) => [position + 1, value]) },
  ],
  wholeX: true,
  logarithmic: true,
});

/** With a ring round each point, which a few points need. */
export const ringed = (graph: Graph): Graph => ({
  ...graph,
  curves: graph.curves.flatMap((own) => [own, { ...own, rings: true }]),
});

export function pararealGraphs({ corrections, speedUps }: PararealSummary): Graph[] {
  const points = speedUps.map(({ cores, speedUp }): [number, number] => [cores, speedUp]);
  const curves = [{ title: '', colour: 'var(--accent)', points }];
  return [
    sequence(
      'Iteration',
      'Correction',
      corrections.map((size) => size || NaN),
    ),
    ...(points.length > 0
      ? [{ xTitle: 'Cores', yTitle: 'Speed-up, from counted work', curves, wholeX: true }]
      : []),
  ].map(ringed);
}

export const residualGraph = (residuals: readonly number[]): Graph =>
  sequence('Step', 'Residual of the full solves', residuals);
export const singularValueGraph = (values: readonly number[]): Graph =>
  sequence('Mode', 'Singular value over the first', values);

/** Those that took any time. */
export function phases(
  times: Times,
): { key: keyof Times; title: string; colour: string; seconds: number; percent: number }[] {
  const keys = Object.keys(phaseTitles) as (keyof Times)[];
  const total = keys.reduce((sum, key) => sum + times[key], 0);
  return keys
    .map((key, position) => ({
      key,
      title: phaseTitles[key],
      colour: schemeObservable10[position],
      seconds: times[key],
      percent: (100 * times[key]) / total,
    }))
    .filter(({ seconds }) => seconds > 0);
}

export function timeGraphs(history: History): Graph[] {
  const last = history.at(-1)?.times;
  const curves =
    last &&
    phases(last).map(({ key, title, colour }) =>
      curve(history, ({ times }) => times?.[key], { title, colour }),
    );
  return curves ? [byIteration('Seconds so far', curves)] : [];
}
