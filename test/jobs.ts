/** Runs solver jobs in the test's own process. A case brings its files as `files: { 'part.msh': bytesOrText }`. */
import { readFileSync } from 'node:fs';
import { caseSchema } from '../solver/case/schema.ts';
import { runJob } from '../solver/process/jobs.ts';

export const example = (name, changes = {}) => ({
  ...JSON.parse(readFileSync(new URL(`../resources/examples/${name}.json`, import.meta.url), 'utf8')),
  ...changes,
});

function run(job) {
  const events = [];
  const outcome = runJob({ ...job, case: caseSchema.parse(job.case) }, (event) => events.push(event));
  const notices = events.filter(({ kind }) => kind === 'notice').map(({ message }) => message);
  return { ...outcome, events, notices };
}

export function solve(settings) {
  const result = run({ kind: 'solve', case: settings });
  return { ...result, ...result.summary };
}

export const gradientError = (settings) =>
  run({ kind: 'check-gradient', case: settings }).check.relativeError;

export function optimize(settings, method = 'eqp', options = {}) {
  const result = run({ kind: 'optimize', case: settings, method, ...options });
  const iterates = result.events.filter(({ kind }) => kind === 'iterate').map(({ iterate }) => iterate);
  const history = iterates.map(({ record }) => record);
  return { ...result, iterates, history, first: history[0], last: history.at(-1) };
}

export const relative = (value, reference) => Math.abs(value / reference - 1);

/** A rectangle whose sides are named left, right, bottom and top. */
export const rectangle = (x0, y0, x1, y1, more = {}) => ({
  kind: 'outline',
  curves: [
    {
      name: 'bottom',
      line: [
        [x0, y0],
        [x1, y0],
      ],
    },
    {
      name: 'right',
      line: [
        [x1, y0],
        [x1, y1],
      ],
    },
    {
      name: 'top',
      line: [
        [x1, y1],
        [x0, y1],
      ],
    },
    {
      name: 'left',
      line: [
        [x0, y1],
        [x0, y0],
      ],
    },
  ],
  regions: [{ name: 'body', at: [0.7 * x0 + 0.3 * x1, 0.6 * y0 + 0.4 * y1] }],
  ...more,
});

/** A disc with the boundary `rim`. */
export const disc = (radius = 1, center = [0, 0]) => ({
  kind: 'outline',
  curves: [{ name: 'rim', circle: { center, radius } }],
  regions: [{ name: 'body', at: center }],
});

/** A ring with the boundaries `inner` and `outer`. */
export const ring = (inner, outer) => ({
  kind: 'outline',
  curves: [
    { name: 'inner', circle: { center: [0, 0], radius: inner } },
    { name: 'outer', circle: { center: [0, 0], radius: outer } },
  ],
  regions: [{ name: 'body', at: [(inner + outer) / 2, 0] }],
});

/** The space between two spheres, with the boundaries `inner`, `outer` and `axis`. */
export const shell = (inner, outer) => ({
  kind: 'outline',
  axisymmetric: true,
  curves: [
    {
      name: 'inner',
      arc: [
        [-inner, 0],
        [0, inner],
        [inner, 0],
      ],
    },
    {
      name: 'outer',
      arc: [
        [-outer, 0],
        [0, outer],
        [outer, 0],
      ],
    },
    {
      name: 'axis',
      line: [
        [inner, 0],
        [outer, 0],
      ],
    },
    {
      name: 'axis',
      line: [
        [-inner, 0],
        [-outer, 0],
      ],
    },
  ],
  regions: [{ name: 'body', at: [0, (inner + outer) / 2] }],
});

/** A NACA section in compressible flow, on a coarse mesh. */
export const section = (naca, physics, refine = 0.4) => ({
  geometry: { kind: 'airfoil', naca },
  mesh: { refine },
  physics: { kind: 'compressible', ...physics },
});
