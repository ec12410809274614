/**
 * Implicit schemes, all in one form. At each stage the slope of any quantity X is `rate` X plus a combination of X and
 * its slope at earlier stages. No scheme reads an earlier residual, so rows that have no mass hold exactly at every
 * stage. Time runs from 0 to 1 here.
 */
export type Scheme = { readonly kind: 'bdf2' | 'dirk3' } | { readonly kind: 'theta'; readonly theta: number };

export interface Stage {
  readonly fraction: number;
  readonly rate: number;
  /** Slots 0 and 1 are the ends of the last two steps, and the stages of this step follow. */
  readonly past: readonly (readonly [slot: number, ofValue: number, ofSlope: number])[];
}

export const orderOf = (scheme: Scheme): number =>
  scheme.kind === 'dirk3' ? 3 : scheme.kind === 'theta' && scheme.theta > 0.5 ? 1 : 2;

/** Both are L-stable, and their last stage is the step's end (Alexander 1977). */
const [gamma, alpha] = [1 - Math.SQRT1_2, 0.435866521508459];
const dirk2 = [[gamma], [1 - gamma, gamma]];
const dirk3 = [
  [alpha],
  [(1 - alpha) / 2, alpha],
  [-(6 * alpha ** 2 - 16 * alpha + 1) / 4, (6 * alpha ** 2 - 20 * alpha + 5) / 4, alpha],
];
/** Of a step: how far apart the stages are that find a slope at the start. */
const probing = 0.01;

const rungeKutta = (tableau: number[][], from: number, to: number): Stage[] =>
  tableau.map((row, i) => {
    const rate = 1 / (row[i] * (to - from));
    return {
      fraction: i + 1 === tableau.length ? to : from + (to - from) * row.reduce((a, b) => a + b),
      rate,
      past: [[1, -rate, 0], ...row.slice(0, i).map((weight, j) => [2 + j, 0, -weight / row[i]] as const)],
    };
  });

/**
 * The theta scheme needs a slope at the start, and never forgets a start that breaks a constraint. Three short steps
 * of backward Euler meet the constraints, and give the value and slope at time 0 by extrapolation.
 */
function firstThetaStep(theta: number, from: number, to: number): Stage[] {
  const [gap, rate, lag] = [probing * (to - from), 1 / (theta * (to - from)), (1 - theta) / theta];
  const probes = [1, 2, 3].map((k): Stage => ({
    fraction: from + k * gap,
    rate: 1 / gap,
    past: [[k, -1 / gap, 0]],
  }));
  const past: Stage['past'] = [
    [2, -rate, 0],
    [3, 0, 2 * gap * rate - 3 * lag],
    [4, 0, 2 * lag - gap * rate],
  ];
  return [...probes, { fraction: to, rate, past }];
}

/** Of the step that ends at `grid[step]`. The last is at its end. A `first` step needs only the values before it. */
export function stagesOf(scheme: Scheme, grid: readonly number[], step: number, first = step === 1): Stage[] {
  const [from, to] = [grid[step - 1], grid[step]];
  if (scheme.kind === 'theta') {
    const { theta } = scheme;
    if (first && theta < 1) return firstThetaStep(theta, from, to);
    const rate = 1 / (theta * (to - from));
    return [{ fraction: to, rate, past: [[1, -rate, 1 - 1 / theta]] }];
  }
  if (scheme.kind === 'dirk3' || first) return rungeKutta(scheme.kind === 'dirk3' ? dirk3 : dirk2, from, to);
  const ratio = (to - from) / (from - grid[step - 2]);
  const [older, old] = [ratio ** 2 / (1 + ratio), -(1 + ratio)].map((weight) => weight / (to - from));
  const past: Stage['past'] = [
    [0, older, 0],
    [1, old, 0],
  ];
  return [{ fraction: to, rate: -(older + old), past }];
}

/**
 * Step 0, whose states are given. Equations of second order start with a slope too. A one-sided difference along the
 * initial velocity gives it, and so takes in the motion of supports.
 */
export function openingStages(order: number, steps: number): Stage[] {
  if (order === 1) return [{ fraction: 0, rate: 1, past: [] }];
  const gap = probing / steps;
  const rate = -1.5 / gap;
  const past: Stage['past'] = [
    [2, -0.5 / gap, 0],
    [3, 2 / gap, 0],
  ];
  return [2, 1, 0].map((k) => ({ fraction: k * gap, rate, past: k === 0 ? past : [] }));
}

/**
 * The parts of a model that are differentiated once and twice, as weights of its values with no share at +rate and
 * -rate. For the first order there is one part and one value; for the second, N comes before M.
 */
export const partWeights = (order: number, rate: number): number[][] =>
  order === 1
    ? [[1 / rate]]
    : [
        [0.5 / rate ** 2, 0.5 / rate ** 2],
        [0.5 / rate, -0.5 / rate],
      ];
