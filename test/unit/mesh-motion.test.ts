import { expect, test } from 'vitest';
import { findFacets } from '../../solver/discretization/cells.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { meshAirfoil } from '../../solver/mesh/airfoil-mesh.ts';
import { crosses } from '../../solver/mesh/crossing.ts';
import { distortion } from '../../solver/mesh/quality.ts';
import { refineElements } from '../../solver/mesh/refinement.ts';
import { MeshMotion } from '../../solver/shape/motion.ts';
import { airfoil, expectValid, inviscid, turbulent } from './meshes.ts';
import { largest, nodeAt } from './outlines.ts';

/** The nodes at each design, if `modes` gives a boundary point's displacement for each variable. */
function moved(mesh, modes, designs) {
  using arena = new Arena();
  const nodes = Int32Array.from(new Set(mesh.facets)).sort();
  const rows = [...nodes].flatMap((node) =>
    [0, 1].flatMap((axis) => modes.map((mode) => mode(...nodeAt(mesh.nodes, node))[axis])),
  );
  const boundary = { nodes, sliding: [], linear: true, derivatives: () => Float64Array.from(rows) };
  const motion = new MeshMotion(arena, mesh, findFacets(mesh), boundary, new Float64Array(modes.length));
  const target = arena.f64(mesh.nodes.length);
  return designs.map((design) => {
    motion.positions(Float64Array.from(design), target);
    return target.slice();
  });
}

const onSection = (height) => (x, y) => [0, Math.hypot(x - 0.5, y) < 1 ? height(x, y) : 0];
const thicknessAndCamber = [onSection((_, y) => y), onSection((x) => 4 * x * (1 - x))];

const layered = meshAirfoil(airfoil({ radius: 500 }), {}, turbulent);
const coarse = meshAirfoil(airfoil({ gap: 0.002 }), { refine: 0.5 }, { ...turbulent, reynolds: 1e8 });

test.each([
  ['an inviscid mesh', meshAirfoil(airfoil(), {}, inviscid)],
  ['layers for Re 6e6', layered],
  ['coarse layers for Re 1e8 behind a base', coarse],
  [
    'refined layers',
    refineElements(
      coarse,
      [...coarse.elementRegion.keys()].filter((i) => i % 50 === 0),
    ),
  ],
])('%s follow a change of thickness and camber', (_, mesh) => {
  const shapes = moved(mesh, thicknessAndCamber, [
    [0.2, 0],
    [-0.2, 0],
    [0, 0.02],
    [0, -0.02],
    [-0.2, 0.02],
  ]);
  for (const nodes of shapes) {
    expect(distortion(mesh, nodes)).toBeGreaterThan(0.5);
    expect(crosses(mesh, nodes)).toBe(false);
  }
  expectValid({ ...mesh, nodes: shapes.at(-1) });
});

test('a rigid motion of the boundary moves every node of the layers rigidly', () => {
  const rigid = (x, y) => [0.3 - y, 0.2 + x];
  const [nodes] = moved(layered, [rigid], [[1]]);
  const misses = nodes.map(
    (value, i) => value - layered.nodes[i] - rigid(...nodeAt(layered.nodes, i >> 1))[i & 1],
  );
  expect(largest(misses.map(Math.abs))).toBeLessThan(1e-6);
  expect(distortion(layered, nodes)).toBeCloseTo(1, 5);
});

test('distortion sees a wall that bends through its first layer', () => {
  const middle = coarse.facets[3 * (coarse.facetCurve.indexOf(0) + 10) + 2];
  expect(
    distortion(coarse, coarse.nodes.with(2 * middle + 1, coarse.nodes[2 * middle + 1] + 1e-5)),
  ).toBeLessThan(0);
});
