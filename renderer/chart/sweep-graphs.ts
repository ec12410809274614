/** What is plotted of a sweep. */
import { schemeObservable10 } from 'd3-scale-chromatic';
import type { SweepDetail } from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import { rangeOf, type Graph } from './graph.ts';

/** The polars of a compressible flow, then each output that the case asks for and the sweep changes; a curve for each operating point. */
export function sweepGraphs({ parameter, values, points }: SweepDetail, settings: Case): Graph[] {
  const names = Object.keys(settings.points ?? {});
  /** With no `x`, against the parameter. */
  function graph(y: string, x?: string): Graph {
    const curves = (names.length > 0 ? names : ['']).map((title, position) => {
      const prefix = title && `${title}.`;
      return {
        title,
        colour: title ? schemeObservable10[position % 10] : 'var(--accent)',
        dots: true,
        points: points.map(({ value, outputs }): [number, number] => [
          x === undefined ? value : (outputs[prefix + x] ?? NaN),
          outputs[prefix + y] ?? NaN,
        ]),
      };
    });
    return {
      xTitle: x ?? parameter,
      yTitle: y,
      curves,
      xRange: x === undefined ? rangeOf(values) : undefined,
    };
  }
  const polars = settings.physics.kind === 'compressible' ? ['cl', 'cd', 'cm'] : [];
  const solved = points.filter(({ converged }) => converged);
  const changes = (name: string): boolean =>
    solved.some(({ outputs }) => outputs[name] !== solved[0].outputs[name]);
  const asked = Object.keys(settings.outputs ?? {});
  const others = [...polars, ...asked].some(changes)
    ? asked.filter((name) => changes(name) && !polars.includes(name))
    : asked;
  return [
    ...polars.map((name) => graph(name)),
    ...(polars.length > 0 ? [graph('cl', 'cd')] : []),
    ...others.map((name) => graph(name)),
  ];
}
