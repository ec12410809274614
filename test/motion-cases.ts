/** Cases on moving domains, most with an exact solution. */
import { rectangle, ring } from './jobs.ts';

export const all = (condition) =>
  Object.fromEntries(['left', 'right', 'top', 'bottom'].map((name) => [name, condition]));

/** The map of Persson, Peraire and Bonet (2009), equations 25 and 26. Its period is the root of 125. */
export const deforming = {
  geometry: rectangle(0, 0, 20, 15),
  motion: {
    bodies: [
      {
        displacement: [2, 1.5].map(
          (size, k) => `${size}*sin(pi*x/10)*sin(pi*y/7.5)*sin(${2 * (k + 1)}*pi*t/sqrt(125))`,
        ),
      },
    ],
  },
};

/** Its output `drift` is the greatest difference from `state`, anywhere and at any step. */
export const staying = (state, physics, time = {}) => ({
  ...deforming,
  mesh: { size: 2.5 },
  physics,
  time: { end: 3, steps: 5, initial: state, ...time },
  outputs: {
    off: {
      max: Object.entries(state)
        .map(([name, value]) => `abs(${name} - ${value})`)
        .join(' + '),
    },
    drift: { greatest: 'off' },
  },
});

/** Not the free stream. */
const state = { rho: 1.3, u: 0.4, v: -0.7, p: 2.1 };
export const uniformGas = (physics, time) =>
  staying(state, { kind: 'compressible', mach: 0.5, boundaries: all({ state }), ...physics }, time);

export const uniformLiquid = (time) =>
  staying(
    { u: 0.4, v: -0.7 },
    {
      kind: 'incompressible',
      density: 2,
      viscosity: 0.01,
      stabilized: true,
      boundaries: all({ velocity: [0.4, -0.7] }),
    },
    time,
  );

/** A cylinder of radius 1 in a shell of radius 4. */
export const cylinder = (body, physics, time, motion = {}) => ({
  geometry: ring(1, 4),
  mesh: { size: 1.2, sizeOn: { inner: 0.4 } },
  physics: {
    kind: 'incompressible',
    density: 2,
    viscosity: 0.1,
    boundaries: { inner: 'wall', outer: 'wall' },
    ...physics,
  },
  time,
  motion: { bodies: [{ on: 'inner', ...body }], ...motion },
  outputs: {
    fx: { force: 'inner', direction: [1, 0] },
    fy: { force: 'inner', direction: [0, 1] },
    torque: { moment: 'inner' },
    power: { power: 'inner' },
    work: { timeIntegral: 'power' },
  },
});

/** It heaves, pitches and bulges, and its shape, frequency, pivot and ramp are variables. */
export function flapping(spread, physics = {}, time = {}) {
  const laws = {
    heave: 'a*sin(2*pi*f*t)',
    pitch: '40*a*sin(2*pi*f*t + 1)',
    pivot: ['c', 0],
    displacement: ['0.2*a*x*y*t', 0],
  };
  const { outputs, ...rest } = cylinder(
    laws,
    {},
    { end: '0.4/f', steps: 3, ...time },
    { spread, ramp: time.initial ? undefined : 'c' },
  );
  const boundaries = { inner: 'wall', outer: physics.kind ? 'farfield' : 'outflow' };
  return {
    ...rest,
    mesh: { size: 2, sizeOn: { inner: 0.8 } },
    physics: { ...(physics.kind ? {} : rest.physics), boundaries, ...physics },
    parameters: { a: 0.2, f: 0.5, c: 0.3 },
    outputs: { ...outputs, turn: { mean: 'torque + fx + fy', from: '0.1/f' } },
    design: {
      shape: [{ on: 'inner', kind: 'bspline', count: 4 }],
      vary: ['a', 'f', 'c'],
      minimize: 'work',
      subjectTo: ['turn <= 0'],
    },
  };
}
