/**
 * The dominant frequency of a signal: that of the sinusoid, with an offset, that fits it best under a Hann window.
 * Unlike the peak of a spectrum, this is exact for a pure tone of few periods, and smooth in the signal.
 */
import { dot } from '../linalg/vector.ts';
import { noSlopes, type Signal, type Summary, type Window } from './signals.ts';

interface Sample {
  readonly step: number;
  /** From -1/2 to 1/2 over the window. */
  readonly place: number;
  readonly value: number;
  readonly span: number;
  readonly weight: number;
}

const mostCycles = 2048;
const golden = (Math.sqrt(5) - 1) / 2;

/** By elimination, for a small matrix that is positive definite. */
function solved(matrix: readonly Float64Array[], right: Float64Array): Float64Array {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      pivot.forEach((entry, j) => (row[j] -= factor * entry));
    }
  });
  return right.map((_, i) => rows[i][right.length] / rows[i][i]);
}

/** The misfit of c + a cos(w s) + b sin(w s) at the parameters [c, a, b, w], and its slopes by them. */
function misfit({ place, value }: Sample, [c, a, b, w]: Float64Array): [number, Float64Array] {
  const [cosine, sine] = [Math.cos(w * place), Math.sin(w * place)];
  return [
    c + a * cosine + b * sine - value,
    Float64Array.of(1, cosine, sine, place * (b * cosine - a * sine)),
  ];
}

/** Of half the weighted squares of the misfits, by the first `count` parameters. */
function expansion(
  samples: readonly Sample[],
  at: Float64Array,
  count: number,
): [Float64Array[], Float64Array] {
  const gradient = new Float64Array(count);
  const hessian = Array.from(gradient, () => new Float64Array(count));
  for (const sample of samples) {
    const [{ weight, place }, [error, slopes]] = [sample, misfit(sample, at)];
    for (let i = 0; i < count; i++) {
      gradient[i] += weight * error * slopes[i];
      for (let j = 0; j < count; j++) hessian[i][j] += weight * slopes[i] * slopes[j];
    }
    if (count < 4) continue;
    const bends = [0, -slopes[2], slopes[1], (-place * (at[1] * slopes[1] + at[2] * slopes[2])) / 2];
    bends.forEach((bend, i) => {
      hessian[i][3] += weight * error * place * bend;
      hessian[3][i] += weight * error * place * bend;
    });
  }
  return [hessian, gradient];
}

/** The number of cycles in the window, to a half, at which the spectrum of a signal with no mean is greatest. */
function strongest(samples: readonly Sample[]): number {
  const [real, imaginary] = [0, 1].map(() => new Float64Array(Math.min(samples.length, 2 * mostCycles)));
  for (const { place, value, weight } of samples) {
    const [cosine, sine] = [Math.cos(Math.PI * place), Math.sin(Math.PI * place)];
    for (let k = 0, x = weight * value, y = 0; k < real.length; k++) {
      real[k] += x;
      imaginary[k] += y;
      const turned = x * cosine - y * sine;
      y = x * sine + y * cosine;
      x = turned;
    }
  }
  const powers = real.map((x, k) => Math.hypot(x, imaginary[k]));
  return powers.indexOf(Math.max(...powers)) / 2;
}

/** The parameters of the best sinusoid, or none if it is not one of at least a quarter of a cycle. */
function fitted(samples: readonly Sample[]): Float64Array | undefined {
  const fit = (w: number): { at: Float64Array; gain: number } => {
    const [hessian, gradient] = expansion(samples, Float64Array.of(0, 0, 0, w), 3);
    const step = solved(hessian, gradient);
    return { at: Float64Array.of(...step.map((x) => -x), w), gain: dot(step, gradient) };
  };
  const cycles = strongest(samples);
  const bracket = [Math.max(0.25, cycles - 1), cycles + 1].map((count) => 2 * Math.PI * count);
  let [low, high] = bracket;
  while (high - low > 1e-2) {
    const [left, right] = [high - golden * (high - low), low + golden * (high - low)];
    if (fit(left).gain > fit(right).gain) high = right;
    else low = left;
  }
  let { at } = fit((low + high) / 2);
  for (let round = 0; round < 4; round++) {
    const step = solved(...expansion(samples, at, 4));
    at = at.map((value, i) => value - step[i]);
  }
  return Math.abs(at[3] - (low + high) / 2) < 2e-2 ? at : undefined;
}

/** In cycles per unit of time; zero for a signal that does not oscillate. */
export function frequencyOver(signal: Signal, [from, to]: Window): Summary {
  const { grid, values } = signal;
  const raw = grid.flatMap((time, step): Sample[] => {
    if (time <= from || time >= to) return [];
    const [place, span] = [(time - from) / (to - from) - 0.5, grid[step + 1] - grid[step - 1]];
    const value = values[step][values[step].length - 1];
    return [{ step, place, value, span, weight: span * Math.cos(Math.PI * place) ** 2 }];
  });
  const total = (of: (sample: Sample) => number): number =>
    raw.reduce((sum, sample) => sum + sample.weight * of(sample), 0);
  const mean = total(({ value }) => value) / total(() => 1);
  const samples = raw.map((sample) => ({ ...sample, value: sample.value - mean }));
  const [byValues, byWindow] = [noSlopes(signal), [0, 0]];
  if (samples.length < 5 || !Number.isFinite(mean)) return { value: NaN, byValues, byWindow };
  const varies = samples.some(({ value }) => Math.abs(value) > 1e-9 * Math.abs(mean));
  const at = varies ? fitted(samples) : undefined;
  if (!at) return { value: 0, byValues, byWindow };

  // The fit stays stationary as the values and their weights change.
  const perTurn = 1 / (2 * Math.PI * (to - from));
  const adjoint = solved(expansion(samples, at, 4)[0], Float64Array.of(0, 0, 0, perTurn));
  for (const sample of samples) {
    const [{ step, place, span, weight }, [error, slopes]] = [sample, misfit(sample, at)];
    const share = dot(adjoint, slopes);
    byValues[step][values[step].length - 1] = weight * share;
    const byPlace = (error * share * span * Math.PI * Math.sin(2 * Math.PI * place)) / (to - from);
    byWindow[0] += byPlace * (place - 0.5);
    byWindow[1] -= byPlace * (place + 0.5);
  }
  return { value: at[3] * perTurn, byValues, byWindow };
}
