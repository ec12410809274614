/** What is plotted of the modes over a window of time. */
import { schemeObservable10 } from 'd3-scale-chromatic';
import type { WindowModes } from '../../solver/process/questions.ts';
import { formatNumber } from '../text/numbers.ts';
import type { Graph } from './graph.ts';
import { ringed, sequence } from './run-graphs.ts';

/** `shown` are the positions of the modes whose coefficients are drawn. */
export function modeGraphs({ times, energy, energies, coefficients }: WindowModes, shown: number[]): Graph[] {
  const shares = energies.map((own) => own / energy);
  const curves = shown.map((k) => ({
    title: `Mode ${k + 1}: ${formatNumber(100 * shares[k], 3)}%`,
    colour: schemeObservable10[k % schemeObservable10.length],
    points: times.map((time, n): [number, number] => [time, coefficients[k][n]]),
  }));
  return [
    ringed(sequence('Mode', 'Share of the energy', shares)),
    { xTitle: 'Time', yTitle: 'Coefficient', curves },
  ];
}
