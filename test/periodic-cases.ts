/** Small periodic cases, each with an exact solution. */
import { bar, pulsing, warming } from './time-cases.ts';

export const parameters = { w: { value: 2, range: [1, 3] }, c: { value: 0.3, range: [0.1, 1] } };
export const period = (time) => ({ end: '2*pi/w', periodic: {}, ...time });

/** u'' + c u' + u + cubic u³ = cos wt. The force is a field with no mass. */
export const oscillator = (time, { cubic = 0, ...more } = {}) => ({
  parameters,
  geometry: { kind: 'interval', from: 0, to: 1 },
  mesh: { elements: 2 },
  physics: {
    kind: 'equations',
    fields: {
      u: { source: 'v' },
      v: { source: 'f - c*v' },
      f: { mass: 0, source: `cos(w*t) - u - ${cubic}*u^3 - f` },
    },
  },
  time: period(time),
  outputs: {
    y: { value: 'u', at: [0.4] },
    force: { value: 'f', at: [0.4] },
    square: { mean: 'y^2' },
    work: { timeIntegral: 'force^2' },
  },
  ...more,
});

/** Van der Pol's equation. Diffusion keeps the nodes in phase. */
export const vanDerPol = (time, mu = 1) => ({
  geometry: { kind: 'interval', from: 0, to: 1 },
  mesh: { elements: 2 },
  physics: {
    kind: 'equations',
    fields: { u: { source: 'v', flux: ['-u_x'] }, v: { source: `${mu}*(1 - u^2)*v - u`, flux: ['-v_x'] } },
    otherwise: 'closed',
  },
  time: { end: 6, scheme: 'dirk3', initial: { u: 1 }, periodic: { selfSustained: true, warmUp: 1 }, ...time },
  outputs: { y: { value: 'u', at: [0.4] }, swing: { amplitude: 'y' }, span: { timeIntegral: '1' } },
});

const fromRest = (make) => (time, more) =>
  make({ end: '2*pi', initial: undefined, periodic: {}, ...time }, more);
export const [periodicHeat, periodicFlow] = [warming, pulsing].map(fromRest);

/** The bar, pulled at its tip. Its first mode has the angular frequency pi/2. */
export const shakenBar = (time, more = {}) =>
  bar(
    period({ initial: undefined, ...time }),
    {
      damping: { mass: 'c', stiffness: 0.02 },
      boundaries: { left: 'fixed', right: { traction: ['cos(w*t)', 0] } },
    },
    { parameters, mesh: { size: 0.25 }, ...more },
  );
