import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crosses } from '../../solver/mesh/crossing.ts';
import { Locator } from '../../solver/mesh/locate.ts';
import { distortion } from '../../solver/mesh/quality.ts';
import { sectionOf } from '../../solver/mesh/section.ts';
import { disc, rectangle, relative, ring, shell } from '../jobs.ts';
import { checkConforming, geometryOf, mapped, measure, nodesOn, pointOf } from './bodies.ts';

const meshOf = (geometry, mesh) => geometryOf(geometry, mesh).mesh();
const count = (mesh) => mesh.elementRegion.length;
const hollowBall = (revolve = {}) => ({ ...shell(1, 2), axisymmetric: false, revolve });
const brick = (extrude = {}) => rectangle(0, 0, 2, 1, { extrude: { length: 3, ...extrude } });
const movedBy = (mesh, map) => mesh.nodes.map((_, i) => map(pointOf(mesh.nodes, Math.floor(i / 3)))[i % 3]);
const levelsOf = (mesh) =>
  [...new Set(mesh.nodes.subarray(0, 3 * mesh.vertexCount).filter((_, i) => i % 3 === 2))].sort(
    (a, b) => a - b,
  );

describe('swept meshes', () => {
  it('conform and have the volume of any polygon, extruded or revolved', () => {
    const heights = fc.array(fc.integer({ min: 3, max: 20 }), { minLength: 2, maxLength: 4 });
    const turns = fc.constantFrom(undefined, 20, 90, 180, 275, 360);
    fc.assert(
      fc.property(
        heights,
        turns,
        fc.constantFrom(0, 0, 0.2),
        fc.boolean(),
        (tenths, angle, floor, pointed) => {
          const top = tenths.map((height, x) => [x, pointed && x === 0 ? floor : height / 10]);
          const line = [...top, [top.length - 1, floor], ...(pointed ? [] : [[0, floor]])];
          const geometry = geometryOf(
            {
              kind: 'outline',
              curves: [{ name: 'skin', line, closed: true }],
              regions: [{ name: 'body', at: [0.9, floor + 0.01] }],
              ...(angle ? { revolve: { angle } } : { extrude: { length: 0.7 } }),
            },
            { size: 0.9 },
          );
          const mesh = geometry.mesh();
          const exact = top.slice(1).reduce((sum, [, b], i) => {
            const a = top[i][1];
            const swept = angle && (angle / 360) * Math.PI * ((a * a + a * b + b * b) / 3 - floor ** 2);
            return sum + (swept ?? 0.7 * ((a + b) / 2 - floor));
          }, 0);
          checkConforming(mesh);
          const { volume, least } = measure(mesh);
          expect(least).toBeGreaterThan(0);
          // The elements at the tip of a cone miss it at second order.
          expect(relative(volume, exact)).toBeLessThan(angle ? 2e-3 : 1e-12);
          expect(distortion(mesh, mesh.nodes)).toBeCloseTo(1, 9);
          expect(new Locator(mesh).locate(geometry.regionPoints[0]).distance).toBe(0);
          const section = sectionOf(mesh, geometry.sweep);
          // Euler's formula for a disc, and a closed rim.
          expect(2 * section.vertexCount - count(section) - section.facetCurve.length).toBe(2);
        },
      ),
      { seed: 4, numRuns: 20 },
    );
  });

  it('approach a curved volume at fourth order, with nodes on the true surface', () => {
    const errors = [1, 2].map((refine) => {
      const mesh = meshOf(hollowBall({ angle: 90 }), { size: 0.6, refine });
      for (const node of nodesOn(mesh, 'outer'))
        expect(Math.hypot(...pointOf(mesh.nodes, node))).toBeCloseTo(2, 12);
      expect(nodesOn(mesh, 'axis').size).toBe(0);
      return relative(measure(mesh).volume, (7 * Math.PI) / 3);
    });
    expect(errors[0] / errors[1]).toBeGreaterThan(10);
  });

  it('follow the mesh settings', () => {
    for (const geometry of [brick(), brick({ length: 0.02 }), brick({ length: 100 }), hollowBall()]) {
      expect(relative(count(meshOf(geometry)), 6000)).toBeLessThan(0.35);
      expect(relative(count(meshOf(geometry, { elements: 3000 })), 3000)).toBeLessThan(0.12);
    }
    const sized = meshOf(brick(), { size: 0.5 });
    expect(levelsOf(sized)).toHaveLength(7);
    expect(relative(count(meshOf(brick(), { size: 0.5, refine: 2 })), 8 * count(sized))).toBeLessThan(0.25);
    expect(levelsOf(meshOf(brick({ layers: 3 }), { size: 0.5, refine: 2 }))).toHaveLength(7);
    const graded = levelsOf(meshOf(brick(), { size: 1, sizeOn: { front: 0.2 } }));
    expect(graded[1]).toBeCloseTo(0.2, 1);
    expect(3 - graded.at(-2)).toBeGreaterThan(0.5);
  });

  it('name their end faces', () => {
    const mesh = meshOf(brick({ ends: ['in', 'top'] }), { size: 1 });
    expect(mesh.boundaries).toEqual(['bottom', 'right', 'top', 'left', 'in']);
    for (const node of nodesOn(mesh, 'in')) expect(mesh.nodes[3 * node + 2]).toBe(0);
    const rod = rectangle(0, 0, 2, 1, { revolve: {} });
    delete rod.curves[0].name;
    expect(meshOf(rod, { size: 1 }).boundaries).toEqual(['right', 'top', 'left']);
  });

  it.each([
    [{ ...brick(), revolve: {} }, {}, /"extrude" and "revolve"/],
    [{ ...brick(), axisymmetric: true }, {}, /"extrude" and "axisymmetric"/],
    [brick({ ends: ['body', 'back'] }), {}, /end face and a region/],
    [
      { ...disc(), curves: [{ ...disc().curves[0], name: 'front' }], extrude: { length: 1 } },
      {},
      /and a curve/,
    ],
    [{ ...disc(), revolve: {} }, {}, /below the axis/],
    [hollowBall({ ends: ['a', 'b'] }), {}, /no end faces/],
    [hollowBall({ layers: 4 }), {}, /at least 8 layers/],
    [brick(), { size: 1e-3 }, /size of at least 0.03/],
    [brick(), { refine: 50 }, /"refine" of at most 6/],
    [brick(), { elements: 1e8 }, /at most \d+/],
    [brick(), { sizeOn: { back: 1e-9 } }, /size of at least 0.0\d+/],
    [brick(), { sizeOn: { bak: 1 } }, /"back"/],
  ])('refuse bad settings %#', (geometry, mesh, message) => {
    expect(() => meshOf(geometry, mesh)).toThrow(message);
  });
});

describe('queries on tetrahedra', () => {
  const mesh = meshOf(hollowBall(), { size: 0.9 });

  it('locate any point, or the nearest on the surface', () => {
    const locator = new Locator(mesh);
    const coordinate = fc.integer({ min: -250, max: 250 }).map((x) => x / 100);
    fc.assert(
      fc.property(fc.tuple(coordinate, coordinate, coordinate), (point) => {
        const { element, reference, distance } = locator.locate(point);
        const radius = Math.hypot(...point);
        expect(Math.abs(distance - Math.max(0, 1 - radius, radius - 2))).toBeLessThan(3e-3);
        expect(Math.hypot(...mapped(mesh, element, reference).map((x, k) => x - point[k]))).toBeCloseTo(
          distance,
          8,
        );
      }),
      { seed: 4, numRuns: 400 },
    );
  });

  it('measure distortion whatever the turn and scale, and see a fold of a middle node', () => {
    expect(
      distortion(
        mesh,
        movedBy(mesh, ([x, y, z]) => [3 * z + 1, 3 * x, 3 * y]),
      ),
    ).toBeCloseTo(1, 9);
    expect(
      distortion(
        mesh,
        movedBy(mesh, ([x, y, z]) => [x, y, z / 10]),
      ),
    ).toBeCloseTo(0.1 / 0.67 ** 1.5, 9);
    expect(
      distortion(
        mesh,
        movedBy(mesh, ([x, y, z]) => [x, y, -z]),
      ),
    ).toBeLessThan(0);
    const folded = mesh.nodes.slice();
    const [start, , , , middle] = mesh.elements;
    for (let k = 0; k < 3; k++)
      folded[3 * middle + k] += 0.6 * (folded[3 * start + k] - folded[3 * middle + k]);
    expect(distortion(mesh, folded)).toBeLessThan(0);
  });

  it('see a body run into itself, but not the two sides of a thin curved wall', () => {
    const open = meshOf(rectangle(0, 1, 1, 2, { revolve: { angle: 340 } }), { size: 0.8 });
    const wound = (factor) =>
      movedBy(open, ([x, y, z]) => {
        const angle = factor * (Math.atan2(z, y) + (z < 0 ? 2 * Math.PI : 0));
        const radius = Math.hypot(y, z) + 0.02 * angle;
        return [x + 0.03 * angle, radius * Math.cos(angle), radius * Math.sin(angle)];
      });
    expect(crosses(open, wound(1.05))).toBe(false);
    expect(distortion(open, wound(1.08))).toBeGreaterThan(0.5);
    expect(crosses(open, wound(1.08))).toBe(true);
    const tube = meshOf({ ...ring(0.97, 1), extrude: { length: 0.2 } }, { elements: 1000 });
    expect(
      crosses(
        tube,
        movedBy(tube, ([x, y, z]) => [x + z, 0.5 * y, z]),
      ),
    ).toBe(false);
  });
});
