import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designedSection } from '../../solver/case/airfoil-design.ts';
import { CaseGeometry } from '../../solver/case/geometry.ts';
import { targetVariables } from '../../solver/case/target-shape.ts';
import { readAirfoil } from '../../solver/formats/airfoil.ts';
import { exportDesign } from '../../solver/formats/export.ts';
import { nacaSection } from '../../solver/geometry/naca.ts';
import { buildOutline } from '../../solver/geometry/outline.ts';
import { BoundaryShape } from '../../solver/shape/boundary-shape.ts';
import { cosines, datFile, distanceTo, refusal } from '../airfoil-samples.ts';

const files = { 'blunt.dat': datFile({ open: true }) };
const [naca, blunt] = [{ naca: '2412' }, { file: 'blunt.dat' }];

function build(entry, section = naca, reynolds = undefined) {
  const settings = {
    geometry: { kind: 'airfoil', farField: 3, ...section },
    mesh: { refine: 0.5 },
    physics: { kind: 'compressible', mach: 0.3, reynolds },
    design: { shape: [{ on: 'airfoil', ...entry }] },
    files,
  };
  const geometry = new CaseGeometry(
    settings,
    { reynolds, turbulent: false, mach: 0.3, alpha: 0, order: 2 },
    () => {},
  );
  return { settings, geometry, airfoil: geometry.airfoil, shape: geometry.shape };
}

const wavy = ({ spans }, size = 0.1, phase = 0) =>
  spans.map((span, i) => size * span * Math.sin(1 + phase + 2.3 * i));
const shiftAt = (shape, s, variables, piece = 0) =>
  shape.moved([0, 0], { piece, s }, Float64Array.from(variables));
const exported = (extension, settings, variables) =>
  new TextDecoder().decode(
    exportDesign(extension, { name: '2 of\nthem', unit: 'm', section: designedSection(settings, variables) }),
  );

describe('cst', () => {
  it('adds x^0.5 (1 - x) times Bernstein polynomials to y, upper first', () => {
    const { shape, airfoil } = build({ kind: 'cst', count: 6 }, { naca: '0012' });
    for (const s of [0, 0.1, 0.4, 0.499, 0.501, 0.7, 1]) {
      const [x] = airfoil.outline.curves[0].point(s);
      const [a, b, c] = s < 0.5 ? [1, 2, 3] : [4, 5, 6];
      const lift = Math.sqrt(x) * (1 - x) * (a * (1 - x) ** 2 + 2 * b * x * (1 - x) + c * x * x);
      expect(shiftAt(shape, s, [1, 2, 3, 4, 5, 6])).toEqual([0, expect.closeTo(lift, 12)]);
    }
  });

  it('takes a closed boundary of an outline for a section', () => {
    const curves = [{ name: 'rim', circle: { center: [5, 1], radius: 2 } }];
    const shape = new BoundaryShape(buildOutline({ curves, regions: [{ name: 'disc', at: [5, 1] }] }), [
      { kind: 'cst', on: 'rim', count: 2 },
    ]);
    expect([0.25, 0.75].map((s) => shiftAt(shape, s, [1, 3])[1])).toEqual(
      [1, 3].map((m) => expect.closeTo(m * 0.5 ** 1.5, 9)),
    );
  });
});

describe('ffd', () => {
  const outline = buildOutline({
    curves: [
      { name: 'rim', circle: { center: [0, 0], radius: 1 } },
      {
        name: 'wall',
        line: [
          [2, -2],
          [2, 2],
        ],
      },
      {
        name: 'rest',
        line: [
          [2, 2],
          [-2, 2],
          [-2, -2],
          [2, -2],
        ],
      },
    ],
    regions: [{ name: 'plate', at: [1.5, 0] }],
  });
  const on = (name, more) => new BoundaryShape(outline, [{ kind: 'ffd', on: name, ...more }]);

  it('gives an affine map when the control points follow one', () => {
    const shape = on('rim', {
      count: 6,
      lattice: [3, 2],
      box: [
        [-2, -1],
        [2, 3],
      ],
      direction: 'xy',
    });
    const controls = [3, -1].flatMap((y) => [-2, 0, 2].map((x) => [x, y]));
    const map = ([x, y]) => [0.1 * x - 0.2 * y + 0.3, 0.05 * x + 0.4 * y];
    const variables = [0, 1].flatMap((axis) => controls.map((control) => map(control)[axis]));
    for (const s of [0, 0.2, 0.7]) {
      expect(shiftAt(shape, s, variables)).toEqual(
        map(outline.curves[0].point(s)).map((v) => expect.closeTo(v, 12)),
      );
    }
  });

  it('translates a closed boundary with equal coefficients, for any count', () => {
    for (const count of [1, 2, 5, 8]) {
      expect(shiftAt(on('rim', { count }), 0.3, Array(count).fill(0.1))).toEqual([
        0,
        expect.closeTo(0.1, 12),
      ]);
    }
  });

  it('bends a straight boundary across itself, and no other', () => {
    const shape = on('wall', { count: 1 });
    expect([...shape.movedBoundaries]).toEqual(['wall']);
    expect(shiftAt(shape, 0.25, [1], 1)).toEqual([expect.closeTo(2 * 0.25 * 0.75, 12), 0]);
  });

  it.each([
    { count: 7 },
    {
      count: 6,
      lattice: [4, 3],
      box: [
        [-0.2, -0.2],
        [1.3, 0.2],
      ],
      direction: 'xy',
    },
  ])('holds the leading and trailing edges: %j', (more) => {
    const { shape, airfoil } = build({ kind: 'ffd', ...more }, blunt, 1e4);
    for (const s of [0, airfoil.fractionAt(airfoil.section.nose), 1]) {
      expect(Math.hypot(...shiftAt(shape, s, wavy(shape)))).toBeLessThan(1e-12);
    }
  });
});

describe.each(['cst', 'ffd', 'bezier', 'bspline'])('%s on an airfoil', (kind) => {
  it('counts a fifth of the thickness as a large change', () => {
    const { shape } = build({ kind, count: 8 });
    shape.spans.forEach((span, i) => {
      const variables = shape.spans.map((_, j) => (i === j ? span : 0));
      const reach = Math.max(...cosines(150).map((s) => Math.hypot(...shiftAt(shape, s, variables))));
      expect(Math.abs(reach / 0.024 - 1)).toBeLessThan(0.05);
    });
  });

  it.each([
    [naca, undefined],
    [blunt, 1e4],
  ])('means the same on a mesh of a design: %j', (section, reynolds) => {
    const { shape, geometry, airfoil } = build({ kind, count: 8 }, section, reynolds);
    const variables = wavy(shape);
    const mesh = geometry.mesh(variables);
    const { nodes, positions } = shape.on(mesh);
    const own = (coordinates) =>
      Float64Array.from([...nodes].flatMap((node) => [coordinates[2 * node], coordinates[2 * node + 1]]));
    const placed = own(mesh.nodes);
    expect(Math.max(...positions(variables).map((value, i) => Math.abs(value - placed[i])))).toBeLessThan(
      1e-12,
    );
    expect(shape.deformed(variables).joints).toEqual(
      airfoil.outline.joints.map((joint) => joint.map((v) => expect.closeTo(v, 14))),
    );

    const off = { ...mesh, nodes: mesh.nodes.map((value, i) => value + 1e-6 * Math.sin(i)) };
    expect(shape.on(off, variables).positions(variables)).toEqual(own(off.nodes));
  });

  it('is read back from its .dat file', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 3, max: 15 }),
        fc.nat(100),
        fc.constantFrom('0012', '4412', '23015'),
        (half, phase, digits) => {
          const { shape, settings } = build({ kind, count: 2 * half }, { naca: digits });
          const variables = wavy(shape, 0.15, phase);
          const { section, repairs, points, name } = readAirfoil(
            exported('.dat', settings, [...variables, 1.25]),
          );
          expect({ repairs, points, name }).toEqual({ repairs: [], points: 201, name: 'Airfoil 2 of them' });
          const [surface] = shape.deformed(variables).pieces;
          const fractions = cosines(40).flatMap((part) => [part / 2, 0.5 + part / 2]);
          expect(Math.max(...fractions.map((s) => distanceTo(section, surface.point(s))))).toBeLessThan(1e-5);
        },
      ),
      { seed: 1, numRuns: 5 },
    );
  });
});

describe('export', () => {
  it('gives an inviscid design the gap of its section', () => {
    const { shape, settings } = build({ kind: 'cst', count: 2 }, blunt);
    const start = readAirfoil(files['blunt.dat']).section;
    const { section } = readAirfoil(exported('.dat', settings, [0.02, 0]));
    expect(shape.deformed(Float64Array.of(0.02, 0)).curves).toHaveLength(2);
    expect(section.gap).toBeCloseTo(0.00252, 9);
    expect(section.thicknessAt(0.81) - start.thicknessAt(0.81)).toBeCloseTo(0.02 * 0.9 * 0.19, 5);
  });

  it('draws the section and its base without the far field', () => {
    const { settings } = build({ kind: 'cst', count: 2 }, blunt);
    const table = exported('.csv', settings)
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(','));
    expect(new Set(table.map(([name, curve]) => name + curve))).toEqual(new Set(['airfoil1', 'airfoil2']));
    expect(table.at(-1).slice(2)).toEqual(table[0].slice(2));
    expect(exported('.dxf', settings).match(/^(SPLINE|LINE|CIRCLE|ARC)(?=\r?$)/gm)).toEqual([
      'SPLINE',
      'LINE',
    ]);
  });

  it('refuses .dat for an outline', () => {
    expect(refusal(() => exported('.dat', { geometry: { kind: 'outline' } })).message).toContain(
      'Only an airfoil',
    );
  });
});

describe('targets', () => {
  const fit = ({ geometry, settings }, of, more = {}) => {
    const notices = [];
    const variables = targetVariables(geometry, { ...settings, files: more }, of, ['of'], (text) =>
      notices.push(text),
    );
    return { variables, notices };
  };

  it.each(['cst', 'bezier'])('finds the %s variables that made the target', (kind) => {
    const built = build({ kind, count: 6 });
    const made = wavy(built.shape, 0.4);
    const { variables } = fit(
      built,
      { file: 't.dat' },
      { 't.dat': exported('.dat', built.settings, [...made]) },
    );
    variables.forEach((value, i) =>
      expect(Math.abs(value - made[i])).toBeLessThan(1e-3 * built.shape.spans[i]),
    );
  });

  it('reports the distance that remains, and no other design is nearer', () => {
    const built = build({ kind: 'cst', count: 4, bounds: [-0.02, 0.1] }, { naca: '0012' });
    const { variables, notices } = fit(built, { naca: '4409' });
    const { airfoil, shape } = built;
    const target = nacaSection('4409', []);
    const distance = (own) =>
      Math.hypot(
        ...airfoil.section
          .cosineParameters(100)
          .map((t) =>
            distanceTo(
              target,
              shape.moved(airfoil.section.surface.point(t), { piece: 0, s: airfoil.fractionAt(t) }, own),
            ),
          ),
      ) / Math.sqrt(201);
    const least = distance(variables);
    expect(Math.max(...variables)).toBe(0.1);
    expect(notices[0]).toContain(
      `some at their bounds, to NACA 4409. It misses that by ${Number(least.toPrecision(2))} `,
    );
    variables.forEach((value, i) => {
      for (const other of [value - 1e-3, value + 1e-3].filter((own) => own <= 0.1)) {
        expect(distance(variables.with(i, other))).toBeGreaterThan(least);
      }
    });
  });
});

it.each([
  [() => build({ kind: 'cst', count: 7 }), 'such as 8', 'count'],
  [() => build({ kind: 'bspline', count: 7, ends: 'slide' }), 'cannot slide', 'ends'],
  [() => build({ kind: 'ffd', count: 7, lattice: [6, 2] }), 'has 8 free control points', 'lattice'],
  [
    () =>
      build({
        kind: 'ffd',
        count: 4,
        box: [
          [0, -1],
          [0.5, 1],
        ],
      }),
    'whole boundary',
    'box',
  ],
  [
    () => targetVariables(build({ kind: 'cst', count: 4 }).geometry, {}, { variables: [1] }, []),
    'has 4 variables',
    'variables',
  ],
])('%#: refuses faulty settings at their key', (work, cause, key) => {
  const { message, path } = refusal(work);
  expect([message, path.at(-1)]).toEqual([expect.stringContaining(cause), key]);
});
