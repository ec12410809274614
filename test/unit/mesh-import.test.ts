import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { elementCount } from '../../solver/mesh/mesh.ts';
import { BoundaryShape } from '../../solver/shape/boundary-shape.ts';
import {
  annulus,
  checkedVolume,
  facetsOn,
  gmsh,
  grid,
  joined,
  load,
  pointOf,
  pointsOn,
  su2,
} from '../mesh-samples.ts';

const smooth = { geometry: { smooth: true } };
const square = (x, sides) => grid('quadrilateral', [2, 2], (u, v) => [x + u, v], sides);
const worst = (points, miss) => Math.max(...points.map((point) => Math.abs(miss(...point))));
const tube = (shape, counts, radius = (v) => 1 + v) =>
  grid(shape, counts, (u, w, v) => [
    ...[Math.cos, Math.sin].map((part) => radius(v) * part(2 * Math.PI * u)),
    w,
  ]);
/** Thin at first, and growing by a constant factor. */
const layered = (v) => 1 + (1e5 ** v - 1) / (1e5 - 1);

function shuffled({ nodes, groups }, keys) {
  const order = [...nodes.keys()].sort((a, b) => (((a + 1) * keys) % 101) - (((b + 1) * keys) % 101));
  const cells = (group) => group.cells.map((cell) => cell.map((node) => order.indexOf(node)));
  return {
    nodes: order.map((node) => nodes[node]),
    groups: groups.map((group) => ({ ...group, cells: cells(group) })),
  };
}

describe('cells', () => {
  it('are split conformingly and subdivided, in any numbering and orientation', () => {
    const shape = fc.constantFrom(
      'triangle',
      'quadrilateral',
      'tetrahedron',
      'hexahedron',
      'prism',
      'pyramid',
    );
    const choices = [
      shape,
      fc.integer({ min: 1, max: 100 }),
      fc.constantFrom(1, -1),
      fc.constantFrom(gmsh, su2),
      fc.integer({ min: 1, max: 3 }),
    ];
    fc.assert(
      fc.property(...choices, (kind, keys, sign, write, refine) => {
        const counts = /tri|quad/.test(kind) ? [3, 2] : [2, 2, 1];
        const place = (u, v, w = 0) => [sign * (2 * u + 0.3 * v * (1 - v) * u * (1 - u)), v, w];
        const [whole, divided] = [1, refine].map(
          (own) => load(write(shuffled(grid(kind, counts, place), keys)), { mesh: { refine: own } }).mesh,
        );
        expect(checkedVolume(divided)).toBeCloseTo(2, 12);
        expect(elementCount(divided)).toBe(elementCount(whole) * refine ** counts.length);
        expect(divided.boundaries).toEqual(
          ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'].slice(0, 2 * counts.length),
        );
        expect(worst(pointsOn(divided, 'ymax'), (_, y) => y - 1)).toBe(0);
      }),
      { seed: 3, numRuns: 24 },
    );
  });

  it('keep the volume under a warped face, however thin they are', () => {
    const lid = grid('hexahedron', [2, 2, 1], (u, v, w) => [u, v, w * (1 + u * v)]);
    expect(checkedVolume(load(gmsh(lid)).mesh)).toBeCloseTo(1.25, 12);
    const foil = shuffled(
      grid('hexahedron', [2, 2, 3], (u, v, w) => [u, v, 1e-4 * w + u * v]),
      37,
    );
    expect(checkedVolume(load(gmsh(foil)).mesh)).toBeCloseTo(1e-4, 12);
  });

  it('are cut inside if they are not convex', () => {
    const dart = {
      nodes: [
        [0, 0, 0],
        [1, 0.3, 0],
        [0.9, 0, 0],
        [1, -0.3, 0],
      ],
      groups: [{ dimension: 2, cells: [[0, 1, 2, 3]] }],
    };
    expect(checkedVolume(load(gmsh(dart)).mesh)).toBeCloseTo(0.27, 12);
  });

  it('are eased if their curvature tangles them', () => {
    const nodes = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 0.4],
      [0.5, 0.5],
      [0, 0.5],
    ].map((point) => [...point, 0]);
    const { mesh, notices } = load(gmsh({ nodes, groups: [{ dimension: 2, cells: [[0, 1, 2, 3, 4, 5]] }] }));
    expect(checkedVolume(mesh)).toBeLessThan(0.5);
    expect(notices).toContain('1 edge had to be made straighter');
  });

  it('are 2D in any coordinate plane, without unused nodes, and scaled', () => {
    const sheet = grid('triangle', [2, 2], (u, v) => [u, 5, 2 * v]);
    sheet.nodes.push([9, 9, 9]);
    const { mesh, notices } = load(gmsh(sheet), { geometry: { scale: 10 } });
    expect([mesh.dimension, mesh.vertexCount, Math.round(checkedVolume(mesh))]).toEqual([2, 9, 200]);
    expect(notices).toMatch(/1 node that no element uses[^]*plane y = 50.*its z as y/);
  });

  it('are refined by whole numbers, within the limit', () => {
    const refined = (mesh) => load(gmsh(square(0)), { mesh });
    expect(elementCount(refined({ refine: 1.5 }).mesh)).toBe(32);
    expect(refined({ refine: 0.5, size: 1 }).notices).toMatch(/"size" cannot act[^]*cannot be made coarser/);
    expect(() => refined({ refine: 1e6 })).toThrow('Use a "refine" of at most 500');
  });

  it('stay above the axis', () => {
    const around = (own) => () => load(gmsh(own), { geometry: { axisymmetric: true } });
    expect(around(annulus('triangle', 8, 1))).toThrow('below the axis');
    expect(around(grid('prism', [1, 1, 1]))).toThrow('only a 2D one');
  });
});

describe('names', () => {
  it('tell holes and curved faces from flat ones', () => {
    expect(load(gmsh(tube('hexahedron', [12, 1, 1]))).mesh.boundaries).toEqual([
      'zmin',
      'zmax',
      'curved1',
      'hole1',
    ]);
    const wedge = gmsh(grid('triangle', [4, 2], (u, v) => [u, v * (1 + 0.25 * Math.abs(u - 0.5))]));
    expect(load(wedge).mesh.boundaries.slice(3)).toEqual(['curved1']);
    expect(load(wedge, { geometry: { sharpAngle: 20 } }).mesh.boundaries.slice(3)).toEqual([
      'flat1',
      'flat2',
    ]);
  });

  it('of points and edges become marks, which are subdivided too', () => {
    const cube = grid('hexahedron', [1, 1, 1]);
    cube.groups.push(
      { name: 'hinge', dimension: 1, cells: [[0, 1]] },
      { name: 'body', dimension: 0, cells: [[6]] },
    );
    const { mesh } = load(gmsh(cube, { version: 4.1 }), { mesh: { refine: 2 } });
    expect(
      mesh.marks.map(({ name, nodes }) => [name, Array.from(nodes, (node) => pointOf(mesh, node)).sort()]),
    ).toEqual([
      ['hinge', [0, 0.25, 0.5, 0.75, 1].map((x) => [x, 0, 0])],
      ['body_mark', [[1, 1, 1]]],
    ]);
  });

  it('that overlap go to the group with a condition, or else to the smaller', () => {
    const own = square(0, ['all', 'all', 'lid', 'all']);
    own.groups.push(
      { ...own.groups[3], name: 'all' },
      { name: 'core', dimension: 2, cells: own.groups[0].cells.slice(0, 1) },
    );
    const onLid = (boundaries, outputs) =>
      facetsOn(load(gmsh(own), { physics: { kind: 'heat', boundaries }, outputs }).mesh, 'lid').length;
    expect(onLid({})).toBe(2);
    expect(onLid({ all: 'insulated', lid: { flux: 1 } })).toBe(2);
    expect(onLid({ all: { temperature: 0 }, lid: 'insulated' })).toBe(0);
    expect(() => onLid({ lid: { flux: 1 } }, { heat: { integral: 'T', over: 'all' } })).toThrow(
      '"all" overlaps "lid"',
    );
    const { mesh } = load(gmsh(own));
    expect([mesh.regions, mesh.elementRegion.toSorted().join('')]).toEqual([['body', 'core'], '00000011']);
    expect(facetsOn(mesh, undefined)).toHaveLength(2);
  });

  it('decide whether coincident nodes are a seam or a slit', () => {
    const seam = gmsh(joined(square(0), square(1)));
    const slit = gmsh(joined(square(0, ['', 'front']), square(1, ['', '', '', 'back'])));
    const vertices = (text, merge) => load(text, { geometry: { merge } }).mesh.vertexCount;
    expect([vertices(seam), vertices(seam, false), vertices(slit), vertices(slit, true)]).toEqual([
      15, 18, 18, 15,
    ]);
    expect(load(seam).notices).toContain('Merged 3 nodes');
    expect(load(slit).notices).toMatch(/Left 3 nodes apart[^]*2 separate bodies/);
  });
});

describe('smoothing', () => {
  it('is on for compressible flow and refined solids, unless the case says otherwise', () => {
    const text = gmsh(annulus('triangle', 12, 2));
    const gas = { physics: { kind: 'compressible' } };
    const areas = [{}, { ...gas, geometry: { smooth: false } }, gas, smooth].map((more) =>
      checkedVolume(load(text, more).mesh),
    );
    expect(areas).toEqual([9, 9, 3 * Math.PI, 3 * Math.PI].map((area) => expect.closeTo(area, 2)));
    expect(load(text, { physics: { kind: 'elastic' }, mesh: { refine: 2 } }).notices).toContain('Rounded 24');
    expect(load(text).notices).toContain('Set "smooth" to true');
  });

  it('puts the walls of thin layers on their circle, inside and outside', () => {
    for (const radius of [layered, (v) => 3 - layered(1 - v)]) {
      const { mesh, notices } = load(gmsh(annulus('quadrilateral', 16, 20, radius)), smooth);
      checkedVolume(mesh);
      expect(notices).not.toContain('in part');
      for (const [name, r] of [
        ['inner', 1],
        ['outer', 2],
      ])
        expect(worst(pointsOn(mesh, name), (x, y) => Math.hypot(x, y) - r)).toBeLessThan(1e-12);
    }
  });

  it('converges at fourth order on an ellipse', () => {
    const miss = (around) => {
      const own = annulus('triangle', around, 2);
      for (const point of own.nodes) point[0] *= 1.5;
      return worst(pointsOn(load(gmsh(own), smooth).mesh, 'inner'), (x, y) => Math.hypot(x / 1.5, y) - 1);
    };
    expect(miss(32) / miss(64)).toBeGreaterThan(13);
  });

  it.each([[[6, 2]], [[6, 2, 2]]])('keeps a slight kink between flat faces: %j', (counts) => {
    const ramp = gmsh(
      grid(counts[2] ? 'prism' : 'triangle', counts, (u, v, w = 0) => [u, v + 0.1 * Math.abs(u - 0.5), w]),
    );
    expect(load(ramp, smooth).mesh).toEqual(load(ramp).mesh);
  });

  it.each([
    ['tetrahedron', [16, 3, 2], 29],
    ['hexahedron', [16, 1, 2], 29],
    ['prism', [16, 2, 14], 29, layered],
    ['hexahedron', [16, 2, 14], 0, layered],
  ])('rounds a tube of %s %j, whose ends stay flat', (shape, counts, keys, radius) => {
    const { mesh } = load(gmsh(shuffled(tube(shape, counts, radius), keys)), smooth);
    expect(checkedVolume(mesh) / (3 * Math.PI)).toBeCloseTo(1, 3);
    // The facets miss by 0.019.
    expect(worst(pointsOn(mesh, 'hole1'), (x, y) => Math.hypot(x, y) - 1)).toBeLessThan(1e-3);
    expect(worst(pointsOn(mesh, 'zmax'), (x, y, z) => z - 1)).toBeLessThan(1e-14);
  });
});

describe('the outline of a plane mesh', () => {
  const ring = annulus('triangle', 32, 5);
  ring.groups.push({ name: 'tip', dimension: 0, cells: [[0]] });

  it('passes through the facets at their fractions', () => {
    const { imported, mesh } = load(gmsh(ring), { ...smooth, mesh: { refine: 2 } });
    const { pieces } = imported.outline();
    const misses = Array.from(mesh.facets, (node, slot) => {
      const [x, y] = pieces[mesh.facetCurve[Math.floor(slot / 3)]].point(mesh.facetParameter[slot]);
      return [x - pointOf(mesh, node)[0], y - pointOf(mesh, node)[1]];
    });
    expect(pieces).toHaveLength(2);
    expect(worst(misses, Math.hypot)).toBeLessThan(1e-3);
  });

  it('is meshed anew with the same sizes and marks', () => {
    const { imported, mesh } = load(gmsh(ring));
    const shape = new BoundaryShape(imported.outline(), [{ kind: 'bspline', on: 'inner', count: 4 }]);
    const fresh = imported.remesh(shape.deformed(new Float64Array(4).fill(0.1)));
    expect(checkedVolume(fresh)).toBeCloseTo(Math.PI * (4 - 0.81), 2);
    expect(Math.abs(elementCount(fresh) / elementCount(mesh) - 1)).toBeLessThan(0.3);
    expect(pointOf(fresh, fresh.marks[0].nodes[0])).toEqual([expect.closeTo(0.9, 3), expect.closeTo(0, 3)]);
  });

  it('is refused for a slit, and is not meshed anew if that would lose layers', () => {
    const { imported } = load(gmsh(joined(square(0), square(1))), { geometry: { merge: false } });
    expect(() => imported.outline()).toThrow('touch each other');
    const thin = load(gmsh(annulus('quadrilateral', 16, 20, layered))).imported;
    expect(() => thin.remesh(thin.outline())).toThrow('thin layers');
  });
});
