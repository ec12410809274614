import { describe, expect, it } from 'vitest';
import { rectangle, solve } from '../jobs.ts';
import { bar, block, rollers, valueAt as at } from '../structures.ts';

describe('supports and loads', () => {
  const reactions = (support, about) =>
    Object.fromEntries(
      [0, 1, 2].flatMap((k) => {
        const direction = [0, 0, 0].with(k, 1);
        return [
          [`f${k}`, { reaction: support, direction }],
          [`m${k}`, { reaction: support, direction, about }],
        ];
      }),
    );

  it('bends a beam exactly under a moment', () => {
    const physics = {
      plane: 'stress',
      boundaries: { left: { displacement: [0, null] }, right: { moment: 2 } },
      supports: { pin: { at: [0, 0], displacement: [null, 0] } },
    };
    const outputs = {
      low: at('sxx', 2, 0),
      tip: at('uy', 4, 0),
      held: { reaction: 'left', direction: [0, 0, 1], about: [0, 0] },
    };
    const found = solve(bar(physics, outputs)).outputs;
    expect(found.low).toBeCloseTo(12, 8);
    expect(found.tip).toBeCloseTo((2 * 16 * 12) / 200, 8);
    expect(found.held).toBeCloseTo(-2, 8);
  });

  it('balances a remote force, a moment, an edge load, a point load and weight in 3D', () => {
    const physics = {
      density: 0.5,
      gravity: [0, 0, -1],
      boundaries: { left: 'fixed', right: { force: [1, 2, 3], moment: [4, 5, 6], through: [7, 0, 0] } },
      loads: {
        edge: { on: ['top', 'back'], force: [0, -8, 0] },
        corner: { at: [4, 0, 0], force: [0, 0, 9] },
      },
    };
    const found = solve(block(physics, reactions('left', [0, 0, 0]))).outputs;
    const forces = [1, 2 - 8, 3 + 9 - 4];
    const moments = [4 + 16 - 2, 5 - 21 - 36 + 8, 6 + 14 - 16];
    for (const k of [0, 1, 2]) {
      expect(found[`f${k}`]).toBeCloseTo(-forces[k], 7);
      expect(found[`m${k}`]).toBeCloseTo(-moments[k], 7);
    }
  });

  it('shares the load of a simply supported beam by the lever rule', () => {
    const physics = {
      supports: { pin: { at: [0, 0] }, roller: { at: [4, 0], displacement: [null, 0] } },
      loads: { patch: { on: 'top', where: 'x <= 2', force: [0, -8] } },
    };
    const geometry = rectangle(0, 0, 4, 1);
    geometry.curves[2].line.splice(1, 0, [2, 1]);
    const up = (reaction) => ({ reaction, direction: [0, 1] });
    const { pin, roller } = solve(
      bar(physics, { pin: up('pin'), roller: up('roller') }, { geometry }),
    ).outputs;
    expect([pin, roller].map((x) => +x.toFixed(8))).toEqual([6, 2]);
  });

  it('divides the reaction between two supports that meet', () => {
    const given = { displacement: ['0.01 * y', 0] };
    const physics = {
      boundaries: { left: given, bottom: given, top: { traction: [0.4, 0] }, right: { traction: [0, 0.4] } },
    };
    const outputs = {
      left: { reaction: 'left', direction: [0, 1] },
      bottom: { reaction: 'bottom', direction: [1, 0] },
      push: { force: 'left', direction: [0, 1] },
      none: { reaction: 'left', direction: [1, 0] },
    };
    const { left, bottom, push, none } = solve(bar(physics, outputs)).outputs;
    for (const [found, exact] of [
      [left, -0.4],
      [bottom, -1.6],
      [push, 0.4],
      [none, 0],
    ])
      expect(found).toBeCloseTo(exact, 9);
  });

  it('solves load cases with their own supports, and takes the greatest maximum', () => {
    const loadCases = {
      pull: { weight: 3, boundaries: { right: { traction: [2, 0] } } },
      squeeze: { boundaries: { top: { displacement: [null, -0.05] } } },
    };
    const { outputs, solution } = solve(
      bar(
        { plane: 'stress', boundaries: rollers, loadCases },
        { long: at('ux', 4, 1), safety: '10 / peakStress' },
      ),
    );
    const expected = {
      'pull.peakStress': 2,
      'squeeze.peakStress': 5,
      peakStress: 5,
      safety: 2,
      'pull.safety': 5,
      long: 0.0725,
      volume: 4,
    };
    for (const [name, value] of Object.entries(expected)) expect(outputs[name], name).toBeCloseTo(value, 8);
    expect(outputs).not.toHaveProperty(['pull.volume']);
    expect(solution.fields.filter(({ deforms }) => deforms).map(({ name }) => name)).toEqual([
      'pull.displacement',
      'squeeze.displacement',
    ]);
  });
});

describe('a part that is not held', () => {
  const slanted = {
    kind: 'outline',
    curves: [
      {
        name: 'slope',
        line: [
          [0, 0],
          [3, 4],
        ],
      },
      {
        name: 'rest',
        line: [
          [3, 4],
          [3, 0],
          [0, 0],
        ],
      },
    ],
    regions: [{ name: 'body', at: [2, 1] }],
  };
  const ring = {
    kind: 'outline',
    curves: [
      { name: 'bore', circle: { center: [5, 2], radius: 1 } },
      { name: 'rim', circle: { center: [5, 2], radius: 2 } },
    ],
    regions: [{ name: 'body', at: [6.5, 2] }],
  };
  const pair = {
    kind: 'outline',
    curves: [...rectangle(0, 0, 1, 1).curves, { name: 'rim', circle: { center: [5, 2], radius: 1 } }],
    regions: [
      { name: 'body', at: [0.5, 0.5] },
      { name: 'loose', at: [5, 2] },
    ],
  };

  it.each([
    [bar({}), 'free to slide and turn in every direction'],
    [bar({ boundaries: { left: 'symmetry' } }), 'free to slide along y.'],
    [bar({ supports: { pin: { at: [4, 1] } } }), 'free to turn about (4, 1).'],
    [
      bar({
        supports: { a: { at: [0, 0], displacement: [null, 0] }, b: { at: [4, 1], displacement: [0, null] } },
      }),
      'free to turn about (0, 1).',
    ],
    [
      bar({ boundaries: { slope: 'symmetry' } }, {}, { geometry: slanted }),
      'free to slide along (0.6, 0.8).',
    ],
    [bar({ boundaries: { bore: 'symmetry' } }, {}, { geometry: ring }), 'free to turn about (5, 2).'],
    [
      bar({ boundaries: { bore: 'symmetry' } }, {}, { geometry: { ...ring, extrude: { length: 1 } } }),
      'free to slide along z and turn about the axis along z through (5, 2, 0.5).',
    ],
    [bar({ boundaries: { left: 'fixed' } }, {}, { geometry: pair }), /The body at \(.*\) is not held/],
    [
      bar(
        { boundaries: { bottom: 'symmetry' } },
        {},
        { geometry: rectangle(0, 0, 1, 1, { axisymmetric: true }) },
      ),
      'free to slide along x.',
    ],
    [
      block({ boundaries: { left: 'symmetry' } }),
      'free to slide along y, slide along z, and turn about the axis along x',
    ],
    [
      block({ supports: { hinge: { on: ['left', 'top'] } } }),
      'free to turn about the axis along z through (0, 1, 1).',
    ],
  ])('names its free motion (%#)', (settings, message) => {
    expect(() => solve(settings)).toThrow(message);
  });
});

it.each([
  [{ young: undefined }, 'physics', 'Give "young", or a "material"'],
  [{ poisson: 0.5 }, 'physics.poisson', 'below 0.5'],
  [{ gravity: [0, -1] }, 'physics.gravity', 'Gravity needs a "density"'],
  [{ modes: 1 }, 'physics', 'Give "density"'],
  [{ otherwise: undefined }, 'physics.boundaries', 'has no condition'],
  [{ regions: { bdy: {} } }, 'physics.regions.bdy', 'Did you mean "body"'],
  [{ loads: { a: { at: [9, 9], force: [1, 0] } } }, 'physics.loads.a.at', 'is not on the part'],
  [{ loads: { a: { at: [4, 1], moment: 1 } } }, 'physics.loads.a.moment', 'needs a whole face'],
  [{ loads: { a: { on: 'top' } } }, 'physics.loads.a', 'Give a "force"'],
  [{ loads: { a: { on: 'top', force: ['x', 0] } } }, 'physics.loads.a.force', 'is a total'],
  [{ supports: { a: { on: ['top', 'bottom'] } } }, 'physics.supports.a', 'picks no face'],
  [
    { loadCases: { a: { boundaries: { tpo: 'fixed' } } } },
    'physics.loadCases.a.boundaries.tpo',
    'Did you mean "top"',
  ],
])('refuses %j', (physics, path, message) => {
  const attempt = () => solve(bar({ boundaries: { left: 'fixed' }, ...physics }));
  expect(attempt).toThrow(message);
  expect(attempt).toThrow(expect.objectContaining({ path: path.split('.') }));
});
