import type { PararealSummary } from '../../solver/process/parareal-summary.ts';
import { counted, figure } from './output.ts';

export function pararealLines(summary: PararealSummary | undefined): string[] {
  if (!summary) return [];
  const { slices, corrections, speedUps } = summary;
  const gains = speedUps.map(({ cores, speedUp }) => `${figure(speedUp, 2)} on ${cores} cores`);
  return [
    `Parareal took ${counted(corrections.length, 'iteration')} over ${counted(slices, 'slice')}.`,
    `  Corrections: ${corrections.map((size) => size.toExponential(1)).join(', ')}`,
    ...(gains.length > 0 ? [`  Speed-up, from counted work: ${gains.join(', ')}`] : []),
  ];
}
