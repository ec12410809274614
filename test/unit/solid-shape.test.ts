import { describe, expect, it } from 'vitest';
import { findFacets } from '../../solver/discretization/cells.ts';
import { matrix, multiply } from '../../solver/linalg/dense.ts';
import { symmetricEigen } from '../../solver/linalg/eigen.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { crosses } from '../../solver/mesh/crossing.ts';
import { distortion } from '../../solver/mesh/quality.ts';
import { rectangle, relative, ring, shell } from '../jobs.ts';
import { geometryOf, measure, nodesOn, pointOf } from './bodies.ts';

const brick = (length = 1) => rectangle(0, 0, 2, 1, { extrude: { length } });
const tube = { ...ring(1, 2), extrude: { length: 1 } };
const wedge = { ...shell(1, 2), axisymmetric: false, revolve: { angle: 50 } };
const mirrors = { front: 'symmetry', back: 'symmetry' };

/** The nodes at each design, on a mesh made for `origin`. */
function moved(geometry, designs, origin = new Float64Array(geometry.shape.count)) {
  using arena = new Arena();
  const mesh = geometry.mesh(origin);
  const motion = geometry.shape.motion(arena, mesh, findFacets(mesh), origin);
  const all = designs.map((design) => {
    const nodes = arena.f64(mesh.nodes.length);
    motion.positions(
      origin.map((_, j) => design(j)),
      nodes,
    );
    return nodes.slice();
  });
  return [mesh, ...all];
}
const shift = (mesh, nodes, node) => pointOf(nodes, node).map((x, k) => x - mesh.nodes[3 * node + k]);
const farthest = (mesh, nodes, own) =>
  Math.max(...[...own].map((node) => Math.hypot(...shift(mesh, nodes, node))));

describe('a lattice on a body', () => {
  it('moves its boundary outward, leaves the others, and meets them with no kink', () => {
    const geometry = geometryOf(brick(), { size: 0.12 }, [{ kind: 'ffd', on: 'top', count: 8 }]);
    const [mesh, nodes] = moved(geometry, [() => 0.1]);
    for (const name of ['left', 'right', 'bottom', 'front', 'back'])
      expect(farthest(mesh, nodes, nodesOn(mesh, name))).toBe(0);
    const top = [...nodesOn(mesh, 'top')];
    expect(farthest(mesh, nodes, top)).toBeGreaterThan(0.07);
    expect(farthest(mesh, nodes, top)).toBeLessThan(0.1);
    const rise = (row) =>
      Math.max(
        ...top
          .filter((node) => Math.abs(16 * mesh.nodes[3 * node + 2] - row) < 1e-6)
          .map((node) => shift(mesh, nodes, node)[1]),
      );
    expect(rise(2) / rise(1)).toBeGreaterThan(2.7);
    expect(geometry.outlineAt(new Float64Array(8).fill(0.1))).toBeUndefined();
  });

  it.each([['normal'], ['xyz'], [[1, 2, 3]]])(
    'slides in oblique planes of symmetry, along %j',
    (direction) => {
      const geometry = geometryOf(
        wedge,
        { size: 0.5 },
        [{ kind: 'ffd', on: 'outer', count: 5, direction }],
        mirrors,
      );
      const [mesh, nodes] = moved(geometry, [(j) => 0.15 * Math.cos(j)]);
      const angle = (50 * Math.PI) / 180;
      for (const node of nodesOn(mesh, 'front')) expect(Math.abs(nodes[3 * node + 2])).toBeLessThan(1e-12);
      for (const node of nodesOn(mesh, 'back'))
        expect(nodes[3 * node + 1] * Math.sin(angle) - nodes[3 * node + 2] * Math.cos(angle)).toBeCloseTo(
          0,
          12,
        );
      expect(farthest(mesh, nodes, nodesOn(mesh, 'back'))).toBeGreaterThan(0.03);
      expect(farthest(mesh, nodes, nodesOn(mesh, 'inner'))).toBe(0);
      expect(distortion(mesh, nodes)).toBeGreaterThan(0.5);
    },
  );

  it('widens a hole evenly between faces that slide', () => {
    const entry = { kind: 'ffd', on: 'inner', count: 7, slide: ['front', 'back'] };
    const [mesh, nodes] = moved(geometryOf(tube, { size: 0.4 }, [entry]), [() => -0.3]);
    for (const node of nodesOn(mesh, 'inner'))
      expect(Math.hypot(...pointOf(nodes, node).slice(0, 2))).toBeCloseTo(1.3, 2);
  });

  it.each([
    [brick(), 'top', 12],
    [brick(), ['top', 'front', 'right'], 17],
    [tube, 'inner', 10],
    [wedge, 'outer', 30],
  ])('has independent variables that all move the surface %#', (body, on, count) => {
    const geometry = geometryOf(body, { size: 0.4 }, [{ kind: 'ffd', on, count }]);
    const [mesh, ...all] = moved(
      geometry,
      Array.from({ length: count }, (_, i) => (j) => Number(i === j)),
    );
    const skin = [on].flat().flatMap((name) => [...nodesOn(mesh, name)]);
    const modes = matrix(count, 3 * skin.length);
    modes.values.set(all.flatMap((nodes) => skin.flatMap((node) => shift(mesh, nodes, node))));
    const { values } = symmetricEigen(multiply(modes, modes, { transposeB: true }));
    expect(Math.sqrt(values[0] / values[count - 1])).toBeLessThan(100);
  });

  it('means the same on a finer mesh', () => {
    const [coarse, fine] = [1, 1.7].map((refine) => {
      const geometry = geometryOf(tube, { size: 0.5, refine }, [{ kind: 'ffd', on: 'outer', count: 9 }], {
        front: 'symmetry',
      });
      const [mesh, nodes] = moved(geometry, [(j) => -0.1 * (j % 4)]);
      return measure(mesh, nodes).volume - measure(mesh).volume;
    });
    expect(relative(coarse, fine)).toBeLessThan(0.02);
  });

  it('bends a thin plate far, and shrinks a body across its sharp edges', () => {
    const bend = [{ kind: 'ffd', on: ['front', 'back'], count: 2, direction: [0, 0, 1] }];
    const [plate, bent] = moved(geometryOf(brick(0.01), { size: 0.15 }, bend), [() => 0.1]);
    expect(distortion(plate, bent)).toBeGreaterThan(0.6);
    expect(crosses(plate, bent)).toBe(false);
    const around = [{ kind: 'ffd', on: ['top', 'bottom', 'front', 'back', 'right'], count: 6 }];
    const [bar, slim] = moved(geometryOf(brick(), { size: 0.17 }, around), [() => -0.15]);
    expect(measure(bar, slim).volume).toBeLessThan(1.3);
    expect(distortion(bar, slim)).toBeGreaterThan(0.25);
  });

  it('moves only what a given box holds', () => {
    const box = [
      [1, 0, -1],
      [3, 2, 2],
    ];
    const entry = { kind: 'ffd', on: 'top', count: 2, lattice: [2, 1, 1], box };
    const [mesh, nodes] = moved(geometryOf(brick(), { size: 0.3 }, [entry]), [() => 0.1]);
    const top = [...nodesOn(mesh, 'top')];
    expect(
      farthest(
        mesh,
        nodes,
        top.filter((node) => mesh.nodes[3 * node] <= 1),
      ),
    ).toBe(0);
    expect(farthest(mesh, nodes, top)).toBeGreaterThan(0.05);
  });

  it('adds up with other lattices and the shapes of the outline', () => {
    const entries = [
      { kind: 'ffd', on: 'back', count: 1 },
      { kind: 'bezier', on: 'top', count: 1 },
      { kind: 'ffd', on: 'left', count: 1, slide: ['back'] },
    ];
    const geometry = geometryOf(brick(), { size: 0.4 }, entries);
    const [mesh, sum, ...each] = moved(geometry, [
      () => 0.1,
      ...[0, 1, 2].map((i) => (j) => (i === j ? 0.1 : 0)),
    ]);
    const misses = sum.map((x, i) => Math.abs(each[0][i] + each[1][i] + each[2][i] - 2 * mesh.nodes[i] - x));
    expect(Math.max(...misses)).toBeLessThan(1e-14);
    expect(measure(mesh, each[1]).volume).toBeCloseTo(2 + 0.2 / 3, 12);
    expect(geometry.outlineAt(Float64Array.of(0, 0.1, 0))).toBeDefined();
  });

  it.each([
    [tube, { on: 'iner' }, /"inner"/],
    [tube, { on: 'front', slide: ['outer'] }, /not flat/],
    [tube, { on: 'front', slide: ['front'] }, /cannot slide too/],
    [tube, { on: 'inner', direction: [0, 0, 1] }, /leads out of the surface/],
    [tube, { on: 'inner', direction: [0, 0] }, /not zero/],
    [tube, { on: 'inner', count: 200 }, /too coarse/],
    [tube, { on: 'front', lattice: [1, 2, 2] }, /Only 2 control points/],
    [tube, { on: 'front', lattice: [2, 2] }, /x, y and z/],
    [
      tube,
      {
        on: 'front',
        box: [
          [5, 5, 5],
          [6, 6, 6],
        ],
      },
      /Let the box hold/,
    ],
    [tube, { kind: 'bezier', on: 'front' }, /end face/],
    [wedge, { on: 'axis' }, /on the axis/],
    [wedge, { kind: 'bspline', on: 'axis' }, /along the axis/],
    [ring(1, 2), { on: 'inner', direction: 'xyz' }, /is 2D/],
    [ring(1, 2), { on: ['inner', 'outer'] }, /is 2D/],
  ])('refuses bad entries %#', (body, entry, message) => {
    expect(() => geometryOf(body, { size: 0.6 }, [{ kind: 'ffd', count: 4, ...entry }]).shape).toThrow(
      message,
    );
  });
});

describe('the outline of a swept body', () => {
  it.each([1, 0])('moves a revolution, on a mesh made %i of the way to its design', (share) => {
    const ball = { ...wedge, revolve: {} };
    const geometry = geometryOf(ball, { size: 0.8 }, [
      { kind: 'bspline', on: 'outer', count: 4, ends: 'slide' },
    ]);
    const [mesh, nodes] = moved(geometry, [() => 0.5], new Float64Array(4).fill(0.3 * share));
    for (const node of nodesOn(mesh, 'outer'))
      expect(Math.hypot(...pointOf(nodes, node))).toBeCloseTo(2.5, 6);
    expect(relative(measure(mesh, nodes).volume, (4 * Math.PI * (2.5 ** 3 - 1)) / 3)).toBeLessThan(3e-4);
    expect(distortion(mesh, nodes)).toBeGreaterThan(0.7);
  });
});
