/** Offers the plot along a line or a boundary as a tab of the charts. */
import { rangeOf, type Graph } from '../chart/graph.ts';
import { useCharts } from '../state/charts.ts';
import { useComparison } from '../state/comparison.ts';
import { plotTitle, usePlotting } from '../state/plotting.ts';
import { useView } from '../state/view.ts';

export function usePlotTab(): void {
  const [view, plotting, comparison] = [useView(), usePlotting(), useComparison()];

  function graphs(): Graph[] {
    const { plot, legend } = view.drawn.own ?? {};
    if (!legend || !plot?.some(({ value }) => Number.isFinite(value))) return [];
    const axis =
      plotting.against !== null && plotting.against < plot[0].point.length ? plotting.against : undefined;
    const curves = (['own', 'other'] as const).flatMap((side) => {
      const points = view.drawn[side]?.plot?.map(({ distance, point, value }) => [
        axis === undefined ? distance : point[axis],
        value,
      ]);
      const title = comparison.active ? comparison.captions[side] : legend.title;
      return points
        ? [
            {
              title,
              points,
              colour: side === 'own' ? 'var(--accent)' : 'var(--muted)',
              dashed: side === 'other',
            },
          ]
        : [];
    });
    const span = view.spanOf(view.scalars.find(({ title }) => title === legend.title));
    const yRange =
      span && rangeOf([span.least, span.most, ...curves.flatMap(({ points }) => points.map(([, y]) => y))]);
    return [{ xTitle: axis === undefined ? 'Distance' : 'xyz'[axis], yTitle: legend.title, curves, yRange }];
  }

  const empty = 'No part of the result on show lies on this line or boundary.';
  useCharts().offer(() =>
    plotting.path ? [{ title: plotTitle, graphs, empty, close: (): void => plotting.plot(null) }] : [],
  );
}
