/** Structural cases with known answers. */
import { rectangle } from './jobs.ts';

export const bar = (physics, outputs = {}, more = {}) => ({
  geometry: rectangle(0, 0, 4, 1),
  mesh: { size: 0.5 },
  physics: { kind: 'elastic', young: 100, poisson: 0.25, otherwise: 'free', ...physics },
  outputs,
  ...more,
});

/** The same, 2 deep. */
export const block = (physics, outputs = {}, more = {}) =>
  bar(physics, outputs, {
    geometry: rectangle(0, 0, 4, 1, { extrude: { length: 2 } }),
    mesh: { size: 1 },
    ...more,
  });

const quarterEllipse = (a, b) =>
  Array.from({ length: 101 }, (_, i) =>
    [a * Math.cos((Math.PI * i) / 200), b * Math.sin((Math.PI * i) / 200)].map((x) => +x.toFixed(12)),
  );

/** Of the NAFEMS benchmarks LE1 and LE10, in metres. */
const ellipticPlate = {
  kind: 'outline',
  curves: [
    { name: 'inner', spline: quarterEllipse(2, 1) },
    { name: 'outer', spline: quarterEllipse(3.25, 2.75) },
    {
      name: 'mirror',
      line: [
        [2, 0],
        [3.25, 0],
      ],
    },
    {
      name: 'mirror',
      line: [
        [0, 1],
        [0, 2.75],
      ],
    },
  ],
  regions: [{ name: 'plate', at: [2, 1] }],
};
const steel = { kind: 'elastic', young: 210e3, poisson: 0.3, otherwise: 'free' };

export const le1 = {
  geometry: ellipticPlate,
  mesh: { size: 0.2, sizeOn: { inner: 0.015 } },
  physics: { ...steel, thickness: 0.1, boundaries: { mirror: 'symmetry', outer: { pressure: -10 } } },
  outputs: { stress: { value: 'syy', at: [2, 0] } },
};

export const le10 = {
  geometry: { ...ellipticPlate, extrude: { length: 0.6, layers: 6 } },
  mesh: { size: 0.25, sizeOn: { inner: 0.06 } },
  physics: {
    ...steel,
    boundaries: { mirror: 'symmetry', back: { pressure: 1 }, outer: { displacement: [0, 0, null] } },
    supports: { midplane: { on: 'outer', where: 'z == 0.3', displacement: [null, null, 0] } },
  },
  outputs: { stress: { value: 'syy', at: [2, 0, 0.6] } },
};

/** The flag of Turek and Hron (2006) under its own weight. */
const root = 0.2 + Math.sqrt(0.05 ** 2 - 0.01 ** 2);
export const csm1 = {
  geometry: {
    kind: 'outline',
    curves: [
      {
        name: 'clamp',
        arc: [
          [root, 0.19],
          [0.25, 0.2],
          [root, 0.21],
        ],
      },
      {
        name: 'flag',
        line: [
          [root, 0.19],
          [0.6, 0.19],
          [0.6, 0.21],
          [root, 0.21],
        ],
      },
    ],
    regions: [{ name: 'solid', at: [0.4, 0.2] }],
  },
  physics: {
    kind: 'elastic',
    model: 'st-venant-kirchhoff',
    plane: 'strain',
    young: 1.4e6,
    poisson: 0.4,
    density: 1000,
    gravity: [0, -2],
    boundaries: { clamp: 'fixed', flag: 'free' },
  },
  outputs: { tipX: { value: 'ux', at: [0.6, 0.2] }, tipY: { value: 'uy', at: [0.6, 0.2] } },
};

/** Steel, 400 by 10 mm, and 15 mm wide in 3D. */
export const cantilever = (dimension, modes = 3) => ({
  unit: 'mm',
  geometry: rectangle(0, 0, 400, 10, dimension === 3 ? { extrude: { length: 15 } } : {}),
  mesh: { size: 6 },
  physics: {
    kind: 'elastic',
    material: 'steel',
    ...(dimension === 2 && { thickness: 15 }),
    boundaries: { left: 'fixed' },
    otherwise: 'free',
    modes,
  },
});

/** In hertz, by the theory of Euler and Bernoulli, for a depth in mm. */
export const beamFrequency = (root, depth) =>
  (root ** 2 / (2 * Math.PI * 0.4 ** 2)) * Math.sqrt((210e9 * (depth / 1000) ** 2) / 12 / 7850);

export const valueAt = (value, ...point) => ({ value, at: point });
export const rollers = { left: 'symmetry', bottom: 'symmetry' };
