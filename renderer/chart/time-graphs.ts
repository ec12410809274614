/** What is plotted of a run in time. */
import type { Moment } from '../../solver/process/protocol.ts';
import { distinctOutputs } from '../results/figures.ts';
import { formatNumber } from '../text/numbers.ts';
import type { Point } from '../viewport/bounds.ts';
import type { Graph } from './graph.ts';
import { peakOf, spectrumOf } from './spectrum.ts';

type Moments = readonly Moment[];

/** A spectrum is shown as far as it reaches this share of its peak. */
const visibleShare = 0.01;

const graphOf = (xTitle: string, yTitle: string, points: Point[], title = ''): Graph => ({
  xTitle,
  yTitle,
  curves: [{ title, colour: 'var(--accent)', points }],
});
const historyOf = (moments: Moments, name: string): Point[] =>
  moments.map(({ time, outputs }) => [time, outputs[name] ?? NaN]);

export const momentaryOutputs = (moments: Moments): string[] =>
  distinctOutputs(moments.at(-1)?.outputs).map(([name]) => name);

/** Those that change by more than rounding; if none does, all. */
export function changingOutputs(moments: Moments): string[] {
  const names = momentaryOutputs(moments);
  const changing = names.filter((name) => {
    const last = moments[moments.length - 1].outputs[name];
    return moments.some(({ outputs }) => Math.abs(outputs[name] - last) > 1e-10 * Math.abs(last));
  });
  return changing.length > 0 ? changing : names;
}

export const historyGraph = (moments: Moments, name: string): Graph =>
  graphOf('Time', name, historyOf(moments, name));

export const phaseGraph = (moments: Moments, x: string, y: string): Graph =>
  graphOf(
    x,
    y,
    moments.map(({ outputs }) => [outputs[x] ?? NaN, outputs[y] ?? NaN]),
  );

/** None if the history is too short. */
export function spectrumGraphs(moments: Moments, name: string): Graph[] {
  const spectrum = spectrumOf(historyOf(moments, name));
  if (spectrum.length === 0) return [];
  const [[highest], peak] = [spectrum[spectrum.length - 1], peakOf(spectrum)];
  const [reach = highest] = (peak && spectrum.findLast(([, size]) => size > visibleShare * peak[1])) ?? [];
  const title = peak && `Peak of ${formatNumber(peak[1], 3)} at ${formatNumber(peak[0], 4)}`;
  const graph = graphOf('Frequency', `Amplitude of ${name}`, spectrum, title);
  return [{ ...graph, xRange: [0, Math.min(1.5 * reach, highest)] }];
}
