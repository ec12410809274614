import { describe, expect, it, vi } from 'vitest';
import { flowHints } from '../../solver/case/flow-hints.ts';
import { CaseGeometry } from '../../solver/case/geometry.ts';
import { bytesPerElement, memoryLimit } from '../../solver/case/memory.ts';
import { caseSchema } from '../../solver/case/schema.ts';
import { scratchSpace } from '../../solver/discretization/batch.ts';
import { Arena, freeBytes } from '../../solver/linalg/heap.ts';
import { elementCount } from '../../solver/mesh/mesh.ts';
import { box, circle, drawingCase } from '../drawing-samples.ts';
import { example, optimize, rectangle, section, solve } from '../jobs.ts';
import { refusal } from '../unit/outlines.ts';

const square = rectangle(0, 0, 1, 1);
const heat = {
  kind: 'heat',
  conductivity: 1,
  source: 1,
  boundaries: { left: { temperature: 0 } },
  otherwise: 'insulated',
};
const solid = {
  kind: 'elastic',
  young: 1,
  poisson: 0.3,
  density: 1,
  boundaries: { left: 'fixed', right: { pressure: 1 } },
  otherwise: 'free',
};
const cube = { geometry: { ...square, extrude: { length: 1 } }, physics: solid };
/** So many that few elements fit, and a mesh at the limit is quick to make. */
const loadCases = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`load${i}`, {}]));
const su2 = 'NDIME=2\nNELEM=2\n5 0 1 2\n5 0 2 3\nNPOIN=4\n0 0\n1 0\n1 1\n0 1\nNMARK=0\n';

function meshOf(settings) {
  const parsed = caseSchema.parse(settings);
  return new CaseGeometry(parsed, flowHints(parsed), () => {}).startMesh();
}

function changed(value, [key, ...rest], item) {
  return key === undefined ? item : { ...value, [key]: changed(value[key], rest, item) };
}

describe('a mesh that is too large is refused with a key and a value that fits', () => {
  const physics = { ...solid, loadCases };
  const plane = { ...physics, plane: 'stress' };
  const kinds = {
    outline: [{ geometry: square, physics: plane }, 'left'],
    drawing: [
      drawingCase([box(0, 0, 2, 1, { 8: 'left' }), circle([1, 0.5], 0.2)], {}, { physics: plane }),
      'left',
    ],
    airfoil: [
      { ...section('0012', { mach: 0.3, order: 3 }), points: { a: {}, b: {}, c: {}, d: {} } },
      'airfoil',
    ],
    extruded: [{ ...cube, physics }, 'back'],
    revolved: [{ geometry: { ...square, revolve: { angle: 90 } }, physics }, 'left'],
  };
  const layered = { geometry: { ...square, extrude: { length: 1, layers: 10_000 } }, physics };
  const imported = { geometry: { kind: 'mesh', file: 'a.su2' }, files: { 'a.su2': su2 }, physics: plane };
  it.each([
    ...Object.entries(kinds).flatMap(([kind, [settings, name]]) =>
      [
        [['size'], { size: 1e-9 }],
        [['size'], { size: 1e-300 }],
        [['sizeOn', name], { sizeOn: { [name]: 1e-9 } }],
        [['refine'], { refine: 1e6 }],
        [['refine'], { refine: 1e300 }],
        [['elements'], { elements: 1e12 }],
      ].map(([keys, mesh]) => [kind, mesh, ['mesh', ...keys], settings]),
    ),
    ['layered', { size: 0.3 }, ['geometry', 'extrude', 'layers'], layered],
    ['imported', { refine: 1e6 }, ['mesh', 'refine'], imported],
  ])('%s %j', (_, mesh, path, given) => {
    const settings = { ...given, mesh };
    const error = refusal(() => meshOf(settings));
    expect(error.path).toEqual(path);
    const value = Number(/at (?:least|most) ([\d.e-]*\d)/.exec(error.message)[1]);
    const fitting = meshOf(changed(settings, path, value));
    const share = elementCount(fitting) / memoryLimit(settings, fitting.dimension, 'solve').most;
    expect(share).toBeGreaterThan(0.4);
    expect(share).toBeLessThan(1.05);
  });
});

describe('the estimate of memory', () => {
  const iterative = (physics) => ({ ...physics, linearSolver: 'iterative' });
  const cylinder = example('cylinder-re20');

  it.each([
    ['heat', { geometry: square, physics: iterative(heat), mesh: { size: 0.03 } }, 2],
    [
      'flow',
      { ...cylinder, physics: iterative({ ...cylinder.physics, stokes: true }), mesh: { size: 0.04 } },
      2,
    ],
    ['solid', { ...cube, physics: iterative(solid), mesh: { size: 0.16 } }, 3],
  ])('is near the peak of the heap for %s', (_, settings, dimension) => {
    scratchSpace();
    const before = freeBytes();
    let least = before;
    const dispose = Object.getOwnPropertyDescriptor(Arena.prototype, Symbol.dispose).value;
    const spy = vi.spyOn(Arena.prototype, Symbol.dispose).mockImplementation(function () {
      least = Math.min(least, freeBytes());
      dispose.call(this);
    });
    const { elements } = solve(settings);
    spy.mockRestore();
    const ratio = (elements * bytesPerElement(settings, dimension, 'solve')) / (before - least);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
  });

  it('admits 530,000 unknowns of plane flow and of a solid', () => {
    expect(4.5 * memoryLimit(cylinder, 2, 'solve').most).toBeGreaterThan(530_000);
    expect(4.2 * memoryLimit(cube, 3, 'solve').most).toBeGreaterThan(530_000);
  });

  it('counts modes and design variables', () => {
    const design = { shape: [{ kind: 'bspline', on: 'top', count: 200 }], minimize: 'compliance' };
    const large = { ...cube, mesh: { elements: 200_000 }, design };
    expect(() => optimize(large)).toThrow(/4 GiB of memory, with 200 design variables and reduced models/);
    expect(() => solve({ ...large, physics: { ...solid, modes: 40 } })).toThrow(/with 40 modes/);
  });
});

it('refuses an expression that joins more varied parameters than a batch holds', () => {
  const vary = Array.from({ length: 200 }, (_, i) => `a${i}`);
  const settings = {
    ...cube,
    mesh: { size: 1 },
    parameters: Object.fromEntries(vary.map((name) => [name, { value: 0.001, range: [0, 1] }])),
    physics: { ...heat, source: `sin(${vary.join('+')})` },
    outputs: { heat: { integral: 'T' } },
    design: { vary, minimize: 'heat' },
  };
  expect(refusal(() => optimize(settings, 'eqp', { maxIterations: 1 })).path).toEqual(['parameters']);
});
