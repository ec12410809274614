/** How uPlot is to draw a plot. */
import type uPlot from 'uplot';
import type { Palette } from '../styles/palette.ts';
import { formatNumber, formatTick } from '../text/numbers.ts';
import { logFloor } from './layout.ts';
import type { Plot, Trace } from './traces.ts';

const wholeSteps = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) => [power, 2 * power, 5 * power]);
const letterPixels = 6.6;

/** Logarithms are plotted on a linear axis, whose ticks fall on whole decades however many there are. */
export const plotData = ({ x, traces }: Plot): uPlot.AlignedData => [
  x,
  ...traces.map(({ values, axis }) =>
    axis === 'log'
      ? values.map((value) => (value === null ? null : Math.log10(Math.max(value, logFloor))))
      : values,
  ),
];

function paddedRange(_: uPlot, low: number, high: number): uPlot.Range.MinMax {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const padding = high - low > 1e-12 * size ? 0.08 * (high - low) : 0.01 * size || 1;
  return [low - padding, high + padding];
}

function series({ title, colour, axis, marksOnly }: Trace, palette: Palette): uPlot.Series {
  const stroke = palette[colour];
  const style = marksOnly
    ? { paths: (): null => null, points: { show: true, size: 9, width: 1.5, fill: palette.panel } }
    : { width: 1.5, points: { size: 4, fill: stroke } };
  return { label: title, scale: axis, stroke, ...style };
}

export function plotOptions(
  { wholeX, traces }: Plot,
  palette: Palette,
): Omit<uPlot.Options, 'width' | 'height'> {
  const common: uPlot.Axis = {
    stroke: palette.muted,
    font: '11px "Inter Variable", system-ui, sans-serif',
    grid: { stroke: palette.rule, width: 1 },
    ticks: { show: false },
    values: (_, ticks, _axis, _space, step) => ticks.map((value) => formatTick(value, step)),
  };
  const scales = [...new Set(traces.map(({ axis }) => axis))];
  const ordinates = scales.map((scale, position): uPlot.Axis => ({
    ...common,
    scale,
    space: 24,
    size: (_, labels) => 18 + letterPixels * Math.max(3, ...(labels ?? []).map(({ length }) => length)),
    ...(scale === 'log' && {
      incrs: wholeSteps,
      values: (_, decades) =>
        decades.map((decade) => (decade < 0 ? `1e${decade}` : formatNumber(10 ** decade))),
    }),
    ...(position > 0 && { side: 1, stroke: palette.caution, grid: { show: false } }),
  }));
  return {
    padding: [10, scales.length > 1 ? 0 : 18, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: {
      x: { time: false, range: ({ data: [x] }) => [0, x[x.length - 1] || 1] },
      linear: { range: paddedRange },
      log: { range: (_, low, high) => [Math.ceil(low) - 1, Math.max(Math.ceil(high), Math.ceil(low))] },
    },
    axes: [{ ...common, size: 24, gap: 6, ...(wholeX && { incrs: wholeSteps }) }, ...ordinates],
    series: [{}, ...traces.map((trace) => series(trace, palette))],
  };
}
