import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeDesign } from '../../solver/case/stored-design.ts';
import { InputError } from '../../solver/errors.ts';
import { bezierSpans, splinePoint } from '../../solver/formats/cubic-spline.ts';
import { exportDesign, exportFile } from '../../solver/formats/export.ts';
import { fitSpline } from '../../solver/formats/spline-fit.ts';
import { loadKernel } from '../../solver/formats/step-sweep.ts';
import { stepReal, stepString } from '../../solver/formats/step-text.ts';
import { minus, turn } from '../../solver/geometry/point.ts';
import { exported, moved, plate, plateOutline } from '../export-samples.ts';
import { bend, design, extrusion, solids, tetrahedra } from '../export-solids.ts';

const row = (count, point) => Array.from({ length: count + 1 }, (_, i) => point(i / count));
const text = (bytes) => new TextDecoder().decode(bytes);

describe('a fitted spline', () => {
  it('is within its stated error of any gentle wave, at any scale, and keeps its ends', () => {
    const wave = [
      fc.integer({ min: 1, max: 20 }),
      fc.integer({ min: 1, max: 30 }),
      fc.integer({ min: -6, max: 6 }),
    ];
    fc.assert(
      fc.property(...wave, (rate, percent, exponent) => {
        const scale = 10 ** exponent;
        const height = (x) => ((scale * percent) / 100 / Math.sqrt(rate)) * Math.sin((rate * x) / scale);
        const points = row(400, (t) => [scale * t, height(scale * t)]);
        const spline = fitSpline(points, () => 0);
        expect([spline.controls[0], spline.controls.at(-1)]).toEqual([points[0], points[400]]);
        expect(spline.error).toBeLessThan(1.5e-5 * scale);
        expect(spline.controls.length).toBeLessThan(10 + 5 * rate);
        const misses = row(997, (t) => splinePoint(spline, t)).map(([x, y]) => {
          const slope = (height(x + 1e-6 * scale) - height(x)) / (1e-6 * scale);
          return Math.abs(y - height(x)) / Math.hypot(1, slope);
        });
        expect(Math.max(...misses)).toBeLessThan(1.1 * spline.error);
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  it('closes an ellipse without a corner, and is the same in Bezier form', () => {
    const points = row(400, (t) => [
      2 * Math.cos(2 * Math.PI * (t % 1) + 1),
      Math.sin(2 * Math.PI * (t % 1) + 1),
    ]);
    const spline = fitSpline(points, () => 0);
    const { controls } = spline;
    expect(turn(minus(controls.at(-1), controls.at(-2)), minus(controls[1], controls[0]))).toBeCloseTo(0, 12);
    for (const span of bezierSpans(spline)) {
      const t = 0.3 * span.breaks[0] + 0.7 * span.breaks[1];
      expect(splinePoint(span, t)).toEqual(splinePoint(spline, t).map((value) => expect.closeTo(value, 12)));
    }
  });
});

/** Checks that each edge is met once in each direction, and returns the volume. */
function closedVolume(bytes) {
  const file = Buffer.from(bytes);
  const count = file.readUInt32LE(80);
  expect(file.length).toBe(84 + 50 * count);
  const edges = new Set();
  let volume = 0;
  for (let at = 96; at < file.length; at += 50) {
    const keys = [0, 12, 24].map((offset) => file.toString('latin1', at + offset, at + offset + 12));
    keys.forEach((key, i) => edges.add(key + keys[(i + 1) % 3]));
    const [a, b, c, d, e, f, g, h, i] = row(8, (t) => file.readFloatLE(at + 32 * t));
    volume += (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6;
  }
  expect(edges.size).toBe(3 * count);
  expect([...edges].every((edge) => edges.has(edge.slice(12) + edge.slice(0, 12)))).toBe(true);
  return volume;
}

describe('STL', () => {
  it.each([
    'planar, from its mesh',
    'thin at its tip',
    'airfoil',
    'a sector',
    'the ball inside',
    'a bent mesh',
    'two meshes',
  ])('is closed, faces outward and has the volume: %s', async (name) => {
    const [make, volume] = solids[name];
    const { bytes, summary } = await exportFile('.stl', make());
    expect(closedVolume(bytes) / summary.volume).toBeCloseTo(1, 10);
    expect(Math.abs(summary.volume / volume - 1)).toBeLessThan(1e-3);
  });

  it('refuses what single precision would spoil', () => {
    expect(() =>
      exported(
        '.stl',
        moved(plate(), ([x, y]) => [x + 1e9, y]),
      ),
    ).toThrow('far from the origin');
  });
});

describe('STEP', () => {
  let kernel;
  beforeAll(async () => void (kernel = await loadKernel()));

  it.each([
    ['in metres', 1e9, { CYLINDRICAL_SURFACE: 2, SURFACE_OF_LINEAR_EXTRUSION: 1, PLANE: 4 }],
    ['thick at its tip', 1, { MANIFOLD_SOLID_BREP: 1 }],
    ['with cavities', 1, { BREP_WITH_VOIDS: 1, SPHERICAL_SURFACE: 1, TOROIDAL_SURFACE: 1 }],
    ['airfoil', 1, { MANIFOLD_SOLID_BREP: 1 }],
    ['a bent mesh', 1, { MANIFOLD_SOLID_BREP: 1 }],
    ['two meshes', 1, { MANIFOLD_SOLID_BREP: 2, PLANE: 12, EDGE_CURVE: 24 }],
  ])('reads back as a valid solid with the volume: %s', (name, cubicMillimetres, counts) => {
    const [make, volume] = solids[name];
    const bytes = exportDesign('.step', make(), { kernel });
    for (const [entity, count] of Object.entries(counts))
      expect(text(bytes).match(new RegExp(`= ?${entity}\\(`, 'g'))).toHaveLength(count);
    kernel.FS.writeFile('/read.step', bytes);
    const [reader, properties] = [new kernel.STEPControl_Reader(), new kernel.GProp_GProps()];
    reader.ReadFile('/read.step');
    reader.TransferRoots(new kernel.Message_ProgressRange());
    expect(new kernel.BRepCheck_Analyzer(reader.OneShape()).IsValid()).toBe(true);
    kernel.BRepGProp.VolumeProperties(reader.OneShape(), properties, true, false, false);
    expect(properties.Mass() / cubicMillimetres / volume).toBeCloseTo(1, 4);
  });

  it('writes any name as a plain string, and any number with a point', () => {
    fc.assert(
      fc.property(
        fc.string({ unit: 'binary' }),
        fc.double({ min: -1e50, max: 1e50, noNaN: true }),
        (name, value) => {
          expect(stepString(name)).toMatch(/^'([\w .+-]|\\X2\\([\dA-F]{4})+\\X0\\)*'$/);
          expect(stepReal(value)).toMatch(/^-?\d+\.\d*(E[+-]\d+)?$/);
        },
      ),
      { seed: 1 },
    );
  });
});

describe('a plate', () => {
  const settings = (thickness) => ({
    geometry: { kind: 'mesh', file: 'plate.msh' },
    parameters: { t: { value: 2, range: [1, 9] } },
    physics: { kind: 'elastic', thickness, regions: { rib: { thickness: 7 } } },
    design: { vary: ['t'] },
  });

  it.each([
    [undefined, {}, 1],
    ['3 * t', {}, 6],
    ['3 * t', { variables: [0.1, 0.2, 4] }, 12],
    ['3 * t', { swept: { parameter: 't', value: 5 } }, 15],
    [3, { swept: { parameter: 'thickness', value: 5 } }, 5],
  ])('of thickness %s at %j is %d thick', (given, point, expected) => {
    const { thickness } = describeDesign({ case: settings(given), variables: [], ...point });
    expect([thickness('web'), thickness('rib')]).toEqual([expected, 7]);
  });

  it('that tapers needs a depth', () => {
    const tapered = {
      ...describeDesign({ case: settings('1 + x'), variables: [] }),
      mesh: plate(),
      fields: [],
    };
    expect(() => exportDesign('.stl', tapered)).toThrow('Give a depth');
    expect(closedVolume(exportDesign('.stl', { ...tapered, depth: 2 }))).toBeCloseTo(2 * solids.planar[1], 2);
  });
});

it('keeps names inside their fields in mesh files', () => {
  const mesh = plate({ names: ['a b', 'A%B', 'say "x"\n$EndPhysicalNames', 'hole'] });
  expect(exported('.su2', mesh).match(/(?<=MARKER_TAG= ).*/g)).toEqual([
    'a_b',
    'A_B_2',
    'say__x___EndPhysicalNames',
    'hole',
  ]);
  expect(exported('.msh', mesh)).toContain('\n1 3 "say _x__$EndPhysicalNames"\n');
});

it.each(
  [
    ['.stl', { depth: -1 }, 'above zero'],
    ['.stl', { depth: NaN }, 'above zero'],
    ['.dxf', { depth: 1 }, 'Only a solid has a depth'],
    ['.stl', { depth: 1, sweep: extrusion }, 'Only a planar design'],
    ['.msh', { inside: 'hole' }, 'has no mesh'],
    ['.stl', { inside: 'hol' }, 'Did you mean "hole"?'],
    ['.stl', { inside: 'roof' }, 'encloses no body'],
    ['.dxf', { ...tetrahedra(plateOutline(), 1, extrusion, 1, bend), outline: undefined }, 'has no profile'],
  ].map(([extension, options, cause]) => ({ extension, options, cause })),
)('refuses $extension: $cause', ({ extension, options, cause }) => {
  const attempt = () => exportDesign(extension, design(plateOutline(), 1, options));
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(cause);
});
