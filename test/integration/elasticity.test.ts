import { describe, expect, it } from 'vitest';
import { example, rectangle, relative, solve } from '../jobs.ts';
import { bar, beamFrequency, block, cantilever, csm1, le1 } from '../structures.ts';

const at = (value, ...point) => ({ value, at: point });
const rollers = { left: 'symmetry', bottom: 'symmetry' };

describe('published values', () => {
  it('finds the stress at a hole in a plate', () => {
    expect(relative(solve(example('hole-in-plate')).outputs.peak, 500.6)).toBeLessThan(2e-3);
  });

  it('meets NAFEMS LE1', () => {
    expect(relative(solve(le1).outputs.stress, 92.7)).toBeLessThan(5e-3);
  });

  it('meets CSM1 of Turek and Hron on the default mesh', () => {
    const { tipX, tipY } = solve(csm1).outputs;
    expect(relative(tipX, -7.187e-3)).toBeLessThan(0.01);
    expect(relative(tipY, -66.1e-3)).toBeLessThan(5e-3);
  });

  it('follows the elastica of a cantilever under a tip force', () => {
    // Mattiasson (1981), for P L^2 / EI = 10.
    const physics = {
      model: 'st-venant-kirchhoff',
      young: 12e6,
      poisson: 0,
      boundaries: { left: 'fixed', right: { force: [0, -10] } },
    };
    const outputs = { short: at('-ux', 1, 0.005), low: at('-uy', 1, 0.005) };
    const { short, low } = solve(
      bar(physics, outputs, { geometry: rectangle(0, 0, 1, 0.01), mesh: { size: 0.01 } }),
    ).outputs;
    expect(relative(short, 0.555)).toBeLessThan(2e-3);
    expect(relative(low, 0.81061)).toBeLessThan(2e-3);
  });

  it.each([2, 3])('finds the frequencies of a cantilever in %iD', (dimension) => {
    const { outputs, solution } = solve(cantilever(dimension));
    const expected = [
      beamFrequency(1.8751, 10),
      dimension === 3 ? beamFrequency(1.8751, 15) : beamFrequency(4.6941, 10),
    ];
    expect(relative(outputs.frequency1, expected[0])).toBeLessThan(5e-3);
    expect(relative(outputs.frequency2, expected[1])).toBeLessThan(5e-3);
    expect(outputs.mass).toBeCloseTo(7850 * 0.4 * 0.01 * 0.015e-3, 12);
    expect(solution.fields[0]).toMatchObject({ name: 'mode1', components: dimension, deforms: 'mode' });
  });
});

describe('uniform tension', () => {
  const outputs = {
    long: at('ux', 4, 1),
    wide: at('uy', 4, 1),
    sxx: at('sxx', 2, 0.5),
    szz: at('szz', 2, 0.5),
    s1: at('s1', 2, 0.5),
  };

  it.each([
    ['stress', 0.08, -0.005, 0],
    ['strain', 0.075, -0.00625, 0.5],
  ])('in plane %s', (plane, long, wide, szz) => {
    const found = solve(
      bar({ plane, boundaries: { ...rollers, right: { traction: [2, 0] } } }, outputs),
    ).outputs;
    for (const [name, value] of Object.entries({ long, wide, szz, sxx: 2, s1: 2, compliance: 2 * long }))
      expect(found[name], name).toBeCloseTo(value, 10);
  });

  it('spreads a total force over the thickness, which makes it plane stress', () => {
    const physics = { thickness: 0.5, density: 3, boundaries: { ...rollers, right: { force: [1, 0] } } };
    const found = solve(bar(physics, { ...outputs, held: { reaction: 'left', direction: [1, 0] } })).outputs;
    for (const [name, value] of Object.entries({
      long: 0.08,
      sxx: 2,
      mass: 6,
      volume: 2,
      held: -1,
      peakStress: 2,
    }))
      expect(found[name], name).toBeCloseTo(value, 10);
  });

  // The nominal stress at a stretch s, and the stretch across, with no stress across.
  const [mu, lambda] = [40, 40];
  const laws = {
    'st-venant-kirchhoff': (s) => [50 * s * (s * s - 1), Math.sqrt(1 - 0.25 * (s * s - 1))],
    'neo-hookean': (s) => {
      let across = 1;
      for (let i = 0; i < 200; i++)
        across -= (mu * (across ** 2 - 1) + lambda * Math.log(s * across ** 2)) / 300;
      return [(mu * (s * s - across ** 2)) / s, across];
    },
  };
  it.each(
    Object.keys(laws).flatMap((model) =>
      [2, 3].flatMap((dimension) => [1.5, 0.8, 1 + 1e-7].map((s) => [model, dimension, s])),
    ),
  )('of %s in %iD to a stretch of %d', (model, dimension, s) => {
    const [nominal, across] = laws[model](s);
    const right = { displacement: [4 * (s - 1), null, null] };
    const wanted = { ...outputs, pull: { reaction: 'right', direction: [1, 0] } };
    const found = solve(
      dimension === 2
        ? bar({ model, thickness: 2, boundaries: { ...rollers, right } }, wanted)
        : block({ model, boundaries: { ...rollers, front: 'symmetry', right } }, wanted),
    ).outputs;
    expect(relative(found.pull, 2 * nominal)).toBeLessThan(1e-6);
    expect(relative(found.wide, across - 1)).toBeLessThan(1e-6);
    expect(relative(found.sxx, nominal / across ** 2)).toBeLessThan(1e-6);
  });

  it('lets a pressure follow the face, so that it is the true stress', () => {
    const physics = { model: 'neo-hookean', boundaries: { ...rollers, right: { pressure: -30 } } };
    expect(solve(bar(physics, outputs)).outputs.sxx).toBeCloseTo(30, 7);
  });

  it('stretches two materials in series', () => {
    const geometry = rectangle(0, 0, 4, 1);
    geometry.curves.push({
      line: [
        [1, 0],
        [1, 1],
      ],
    });
    geometry.regions = [
      { name: 'soft', at: [0.5, 0.5] },
      { name: 'hard', at: [2, 0.5] },
    ];
    const regions = { hard: { material: 'steel', poisson: 0, thickness: 2 } };
    const physics = {
      poisson: 0,
      young: 70e3,
      density: 1e-9,
      thickness: 1,
      regions,
      boundaries: { left: 'fixed', right: { force: [7, 0] } },
    };
    const peak = { max: 'sxx', except: ['soft'] };
    const found = solve(
      bar(physics, { ...outputs, peak, far: { max: 'ux', where: 'x <= 1' } }, { geometry, unit: 'mm' }),
    ).outputs;
    expect(relative(found.long, 7 / 70e3 + (3 * 3.5) / 210e3)).toBeLessThan(1e-9);
    expect(relative(found.mass, 1e-9 + 6 * 7.85e-9)).toBeLessThan(1e-9);
    expect([found.peakStress, found.peak, 1e4 * found.far].map((x) => +x.toFixed(8))).toEqual([7, 3.5, 1]);
  });

  it('has its table of materials in pounds and inches too', () => {
    const physics = {
      material: 'steel',
      young: undefined,
      thickness: 1,
      boundaries: { ...rollers, right: { traction: [1, 0] } },
    };
    const { long, mass } = solve(bar(physics, outputs, { unit: 'in' })).outputs;
    expect(relative(4 / long, 30.458e6)).toBeLessThan(1e-4);
    expect(relative((mass / 4) * 386.09, 0.2836)).toBeLessThan(1e-3);
  });
});

describe('a thick tube under pressure', () => {
  // Lame's solution in plane strain, for radii 1 and 2.
  const [hoop, swelling] = [5 / 3, (1.25 / 100) * (0.5 / 3 + 4 / 3)];

  it('is found as a body of revolution', () => {
    const boundaries = { left: 'symmetry', right: 'symmetry', bottom: { pressure: 1 } };
    const outputs = {
      hoop: at('szz', 0.5, 1),
      swelling: at('uy', 0.5, 1),
      axial: { reaction: 'right', direction: [1, 0] },
    };
    const found = solve(
      bar({ boundaries }, outputs, {
        geometry: rectangle(0, 1, 1, 2, { axisymmetric: true }),
        mesh: { size: 0.1 },
      }),
    ).outputs;
    expect(relative(found.hoop, hoop)).toBeLessThan(3e-3);
    expect(relative(found.swelling, swelling)).toBeLessThan(1e-4);
    expect(relative(found.axial, (0.5 / 3) * 3 * Math.PI)).toBeLessThan(1e-4);
  });

  it('is found as a sector between slanted planes of symmetry', () => {
    const boundaries = {
      left: 'symmetry',
      right: 'symmetry',
      front: 'symmetry',
      back: 'symmetry',
      bottom: { pressure: 1 },
    };
    const normal = [0, -0.5, Math.sqrt(0.75)];
    const outputs = { swelling: at('uy', 0.25, 1, 0), pull: { reaction: 'back', direction: normal } };
    const geometry = rectangle(0, 1, 0.5, 2, { revolve: { angle: 30 } });
    const found = solve(bar({ boundaries }, outputs, { geometry, mesh: { size: 0.2 } })).outputs;
    expect(relative(found.swelling, swelling)).toBeLessThan(1e-3);
    expect(relative(found.pull, 0.5)).toBeLessThan(1e-3);
  });
});

it.each([2, 3])('converges at orders 3 and 2 in %iD', (dimension) => {
  // u = (sin x sin y, 0), with mu = lambda = 40.
  const exact = ['sin(x) * sin(y)', 0, 0].slice(0, dimension);
  const physics = {
    bodyForce: ['160 * sin(x) * sin(y)', '-80 * cos(x) * cos(y)'],
    boundaries: Object.fromEntries(
      ['left', 'right', 'top', 'bottom', ...(dimension === 3 ? ['front', 'back'] : [])].map((name) => [
        name,
        { displacement: exact },
      ]),
    ),
  };
  const outputs = {
    value: { integral: '(ux - sin(x) * sin(y))^2 + uy^2' },
    slope: { integral: '(exx - cos(x) * sin(y))^2 + eyy^2' },
  };
  const geometry = rectangle(0, 0, 2, 2, dimension === 3 ? { extrude: { length: 1 } } : {});
  const [coarse, fine] = [0.5, 0.25].map((size) =>
    solve(bar(physics, outputs, { geometry, mesh: { size } })),
  );
  const order = (name) =>
    (dimension * Math.log(coarse.outputs[name] / fine.outputs[name])) /
    2 /
    Math.log(fine.elements / coarse.elements);
  expect(order('value')).toBeGreaterThan(2.7);
  expect(order('slope')).toBeGreaterThan(1.8);
});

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
