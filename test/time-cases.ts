/** Small cases in time, each with an exact solution. */
import { rectangle } from './jobs.ts';

export const framesOf = ({ events }) => events.flatMap(({ frame }) => frame ?? []);
export const momentsOf = (result) => framesOf(result).flatMap(({ moments }) => moments);

/** The order that errors show as the step is halved. */
export const orderOf = ([coarse, fine]) => Math.log2(Math.abs(coarse / fine));

/** An ordinary differential equation for `u`, whose value is the output `y`. */
export const ode = (source, time, { outputs, ...more } = {}) => ({
  geometry: { kind: 'interval', from: 0, to: 1 },
  mesh: { elements: 2 },
  physics: { kind: 'equations', fields: { u: { source } } },
  time,
  outputs: { y: { value: 'u', at: [0.4] }, ...outputs },
  ...more,
});

/** T = (1 + x² + y²) cos t, which the elements hold exactly. */
export const warming = (time, more = {}) => ({
  geometry: rectangle(0, 0, 1, 1),
  mesh: { size: 0.5 },
  physics: {
    kind: 'heat',
    conductivity: 0.1,
    capacity: 2,
    source: '-2*(1 + x^2 + y^2)*sin(t) - 0.4*cos(t)',
    boundaries: {
      left: 'insulated',
      bottom: 'insulated',
      right: { temperature: '(2 + y^2)*cos(t)' },
      top: { flux: '0.2*cos(t)' },
    },
  },
  time: { end: 2, initial: { T: '1 + x^2 + y^2' }, ...time },
  outputs: { error: { value: 'T - (1 + x^2 + y^2)*cos(t)', at: [0.3, 0.6] } },
  ...more,
});

/** u = y (1 - y) cos t and p = (1 - x) sin t, in a channel. The fluid drags the bottom by 0.1 cos t. */
export const pulsing = (time, more = {}) => ({
  geometry: rectangle(0, 0, 1, 1),
  mesh: { size: 0.5 },
  physics: {
    kind: 'incompressible',
    density: 2,
    viscosity: 0.1,
    bodyForce: ['-2*y*(1 - y)*sin(t) + 0.2*cos(t) - sin(t)', 0],
    boundaries: {
      left: { velocity: ['y*(1 - y)*cos(t)', 0] },
      right: 'outflow',
      top: 'wall',
      bottom: 'wall',
    },
  },
  time: { end: 2, initial: { u: 'y*(1 - y)' }, ...time },
  outputs: {
    drag: { force: 'bottom', direction: [1, 0] },
    pressure: { value: 'p', at: [0.3, 0.6] },
  },
  ...more,
});

/** A bar whose waves travel at speed 1. Its first mode is sin(pi x / 2), at a frequency of 1/4. */
export const bar = (time, physics = {}, more = {}) => ({
  geometry: rectangle(0, 0, 1, 0.1),
  mesh: { size: 0.125 },
  physics: {
    kind: 'elastic',
    young: 3,
    poisson: 0,
    density: 3,
    boundaries: { left: 'fixed' },
    otherwise: 'free',
    ...physics,
  },
  time: { end: 3, initial: { vx: 'sin(pi*x/2)*pi/2' }, ...time },
  outputs: { tip: { value: 'ux', at: [1, 0.05] }, hold: { reaction: 'left', direction: [1, 0] } },
  ...more,
});
