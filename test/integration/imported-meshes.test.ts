import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, swage, swageJson } from '../command-line.ts';
import { gradientError, optimize, relative, solve } from '../jobs.ts';
import { annulus, checkedVolume, gmsh, grid, load, meshCase, su2 } from '../mesh-samples.ts';

const heat = (boundaries, more) => ({ kind: 'heat', conductivity: 1, boundaries, ...more });
const ring = (more) =>
  meshCase(su2(annulus('quadrilateral', 16, 3)), {
    physics: heat({ inner: { temperature: 1 }, outer: { temperature: 0 } }),
    outputs: { total: { integral: 'T' }, area: { integral: 1 } },
    ...more,
  });

it('a smoothed ring has the temperature of the round one', () => {
  const exact = Math.PI * (1.5 / Math.LN2 - 1);
  const error = (smooth) =>
    relative(solve(ring({ geometry: { smooth }, mesh: { refine: 2 } })).outputs.total, exact);
  expect(error(false)).toBeGreaterThan(0.02);
  expect(error(true)).toBeLessThan(2e-4);
});

it.each(['hexahedron', 'prism', 'pyramid'])('a quadratic temperature is exact on a block of %s', (shape) => {
  const { outputs } = solve(
    meshCase(
      gmsh(
        grid(shape, [2, 2, 1], (u, v, w) => [u ** 2, v, w]),
        { version: 4.1, order: 'BE' },
      ),
      {
        physics: heat({ xmin: { temperature: 0 } }, { source: 2, otherwise: 'insulated' }),
        outputs: { total: { integral: 'T' } },
      },
    ),
  );
  expect(outputs.total).toBeCloseTo(2 / 3, 10);
});

it.each(['bezier', 'bspline', 'cst', 'ffd'])('a %s shape has an exact gradient', (kind) => {
  const design = { shape: [{ kind, on: 'inner', count: 4 }], minimize: 'total' };
  expect(gradientError(ring({ design }))).toBeLessThan(1e-6);
});

it('an oval hole with the shortest rim becomes round', () => {
  const oval = annulus('triangle', 24, 3);
  for (const point of oval.nodes) point[0] *= 1 + 0.3 * (2 - Math.hypot(...point));
  const { first, last } = optimize(
    meshCase(gmsh(oval), {
      geometry: { smooth: true },
      physics: heat({ inner: { flux: 1 }, outer: { temperature: 0 } }),
      outputs: {
        hole: { enclosed: 'inner' },
        rim: { integral: 1, over: 'inner' },
        total: { integral: 'T', over: 'inner' },
      },
      design: {
        shape: [{ kind: 'bspline', on: 'inner', count: 12 }],
        minimize: 'rim + 0.01 * total',
        subjectTo: ['hole == initial(hole)'],
      },
    }),
  );
  expect(relative(last.outputs.rim, 2 * Math.sqrt(Math.PI * first.outputs.hole))).toBeLessThan(1e-3);
});

it('inspect reports the file as it is, and refuses a CAD model', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'block.msh'), gmsh(grid('hexahedron', [2, 1, 1]), { order: 'LE' }));
  expect((await swageJson(folder, 'inspect', 'block.msh')).json).toMatchObject({
    kind: 'mesh',
    dimension: 3,
    nodes: 12,
    elements: 2,
    boundaries: ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'],
    volume: expect.closeTo(1, 12),
    solved: { elements: 12 },
    repairs: [expect.stringContaining('Split 2 cells'), expect.stringContaining('sharp edges')],
  });
  writeFileSync(join(folder, 'part.step'), 'ISO-10303-21;');
  expect(await swage(folder, 'inspect', 'part.step')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('gmsh part.step -3'),
  });
});

it('a flow has a pressure at the tip of a tetrahedron between walls', () => {
  const velocity = ['y^2', 0, 0];
  const text = gmsh(grid('prism', [2, 2, 2]));
  const settings = meshCase(text, {
    physics: {
      kind: 'incompressible',
      stokes: true,
      viscosity: 1,
      boundaries: Object.fromEntries(
        ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'].map((name) => [name, { velocity }]),
      ),
    },
    outputs: { high: { max: 'p - 2 * x' }, low: { max: '2 * x - p' } },
  });
  const { outputs, notices } = solve(settings);
  expect(outputs.high + outputs.low).toBeCloseTo(0, 8);
  expect(notices.join()).toContain('no inner edge');
  expect(checkedVolume(load(text, { physics: settings.physics }).mesh)).toBeCloseTo(1, 12);
});
