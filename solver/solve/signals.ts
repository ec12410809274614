/** Numbers that sum up a quantity over a window of time, with their derivatives. Time runs from 0 to 1 here. */
import type { Stage } from './schemes.ts';

export interface Signal {
  readonly grid: readonly number[];
  /** Both by step, then by stage. The last stage of a step is at its end. */
  readonly stages: readonly (readonly Stage[])[];
  readonly values: readonly (readonly number[])[];
}

export type Window = readonly [from: number, to: number];

export interface Summary {
  readonly value: number;
  /** Laid out as the signal's values are. */
  readonly byValues: number[][];
  readonly byWindow: number[];
}

export const noSlopes = ({ values }: Signal): number[][] => values.map((own) => own.map(() => 0));

/** A value that has no weight need not be a number. */
const weighted = ({ values }: Signal, weights: number[][]): number =>
  weights.reduce((sum, own, n) => own.reduce((part, w, i) => (w ? part + w * values[n][i] : part), sum), 0);

/**
 * The scheme solves dF/dt = f beside the equations (Zahr and Persson 2016), and Hermite's cubic joins the steps. These
 * are the weights of the values in a sum of F, or of its slope, at some times.
 */
function quadrature(
  signal: Signal,
  terms: readonly [time: number, sign: number][],
  slope: boolean,
): number[][] {
  const { grid, stages } = signal;
  const ends = grid.map(() => [0, 0]);
  for (const [time, sign] of terms) {
    const n = Math.max(
      1,
      grid.findIndex((end) => end >= time),
    );
    const h = grid[n] - grid[n - 1];
    const s = (time - grid[n - 1]) / h;
    const [rise, before, after] = slope
      ? [(6 * s * (1 - s)) / h, (1 - s) * (1 - 3 * s), s * (3 * s - 2)]
      : [s * s * (3 - 2 * s), h * s * (1 - s) ** 2, h * s * s * (s - 1)];
    ends[n - 1][0] += sign * (Number(!slope) - rise);
    ends[n - 1][1] += sign * before;
    ends[n][0] += sign * rise;
    ends[n][1] += sign * after;
  }
  const weights = noSlopes(signal);
  for (let n = grid.length - 1; n > 0; n--) {
    const ledger = [ends[n - 2], ends[n - 1], ...stages[n].slice(1).map(() => [0, 0]), ends[n]];
    for (let i = stages[n].length - 1; i >= 0; i--) {
      const { rate, past } = stages[n][i];
      const share = ledger[2 + i][0] / rate;
      weights[n][i] = ledger[2 + i][1] + share;
      for (const [slot, ofValue, ofSlope] of past) {
        ledger[slot][0] -= ofValue * share;
        ledger[slot][1] -= ofSlope * share;
      }
    }
  }
  weights[0][weights[0].length - 1] = ends[0][1];
  return weights;
}

export function integralOver(signal: Signal, [from, to]: Window): Summary {
  const limits: [number, number][] = [
    [from, -1],
    [to, 1],
  ];
  const byValues = quadrature(signal, limits, false);
  const byWindow = limits.map((limit) => weighted(signal, quadrature(signal, [limit], true)));
  return { value: weighted(signal, byValues), byValues, byWindow };
}

/** A weighted sum of the greatest and the least value at the ends of the steps in the window. */
export function extremesOver(signal: Signal, [from, to]: Window, shares: readonly [number, number]): Summary {
  const { grid, values } = signal;
  const within = [...grid.keys()].filter((n) => grid[n] >= from - 1e-9 && grid[n] <= to + 1e-9);
  const valueAt = (n: number): number => values[n][values[n].length - 1];
  const byValues = noSlopes(signal);
  if (within.length === 0 || within.some((n) => Number.isNaN(valueAt(n))))
    return { value: NaN, byValues, byWindow: [0, 0] };
  [1, -1].forEach((sign, k) => {
    const n = within.reduce((a, b) => (sign * valueAt(b) > sign * valueAt(a) ? b : a));
    byValues[n][values[n].length - 1] += shares[k];
  });
  return { value: weighted(signal, byValues), byValues, byWindow: [0, 0] };
}
