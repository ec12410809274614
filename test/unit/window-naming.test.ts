import { describe, expect, it } from 'vitest';
import { drawingAsOutline, drawnRuns } from '../../main/workspace/drawings.ts';
import { Skin } from '../../renderer/sketch/mesh-parts.ts';
import { afterNaming } from '../../renderer/sketch/named-settings.ts';
import { CaseGeometry } from '../../solver/case/geometry.ts';
import { validateCase } from '../../solver/case/validate.ts';
import { nearestFacet } from '../../solver/mesh/imported/faces.ts';
import { at, box, circle, drawingCase, entity } from '../drawing-samples.ts';
import { annulus, checkedVolume, gmsh, grid, load, meshCase, pointsOn, su2 } from '../mesh-samples.ts';

const heat = (boundaries) => ({ kind: 'heat', conductivity: 1, boundaries });
const meshOf = (settings) => new CaseGeometry(validateCase(settings), {}, () => undefined).mesh();
const flat = (mesh, name, axis, level) =>
  pointsOn(mesh, name).every((point) => Math.abs(point[axis] - level) < 1e-12);

/** What the pop-over does for a click at a point. */
async function name(settings, point, title, to) {
  const skin = new Skin(settings, meshOf(settings));
  const parts = await skin.parts(nearestFacet(skin.mesh, skin.facets, point), async (near) =>
    drawnRuns(settings, near),
  );
  const { name: from, whole, named, facets } = parts.find((part) => part.title === title);
  const joins = skin.mesh.boundaries.includes(to);
  const after = afterNaming(named(settings, to), 'boundary', { from, to, whole, joins });
  const mesh = meshOf(after);
  if (!joins && !settings.mesh?.sizeOn)
    expect(facets.length).toBe(mesh.facetBoundary.filter((own) => mesh.boundaries[own] === to).length);
  return { after, mesh };
}

describe('faces of a mesh file', () => {
  const block = gmsh(grid('hexahedron', [2, 2, 2]));
  const walled = su2(grid('triangle', [3, 3], undefined, ['wall', 'wall', 'wall', 'wall']));

  it('are parted at sharp edges, and joined by a name', () => {
    const names = [
      { name: 'ends', at: [0, 0.5, 0.5] },
      { name: 'ends', at: [1.1, 0.9, 0.9] },
    ];
    const { mesh } = load(block, { geometry: { names, scale: 1000 } });
    expect(mesh.boundaries).toEqual(['ymin', 'ymax', 'zmin', 'zmax', 'ends']);
    expect(new Set(pointsOn(mesh, 'ends').map(([x]) => x))).toEqual(new Set([0, 1000]));
    expect(checkedVolume(mesh)).toBeCloseTo(1e9, 3);
  });

  it('go all round a smooth wall, and end where its name does', () => {
    const { mesh } = load(su2(annulus('triangle', 16, 2)), {
      geometry: { names: [{ name: 'bore', at: [1, 0] }] },
    });
    expect(mesh.boundaries).toEqual(['outer', 'bore']);
  });

  it.each([
    [{ name: 'body', at: [0, 0, 0] }, /already names a region/],
    [{ name: 'side', at: [0, 0] }, /Give 3 coordinates/],
  ])('refuses %j', (entry, message) =>
    expect(() => load(block, { geometry: { names: [entry] } })).toThrow(message),
  );

  it('take the condition of the boundary that they leave, and the settings follow the last one', async () => {
    const start = meshCase(walled, {
      geometry: { scale: 2 },
      mesh: { refine: 2 },
      physics: heat({ wall: { flux: 1 } }),
      outputs: { q: { integral: 'T', over: 'wall' } },
    });
    const { after, mesh } = await name(start, [0, 0.1], 'This face', 'inlet');
    expect(flat(mesh, 'inlet', 0, 0)).toBe(true);
    expect(after.physics.boundaries).toEqual({ wall: { flux: 1 }, inlet: { flux: 1 } });
    const again = await name(after, [0, 1.7], 'This face', 'in');
    expect(again.after.geometry.names).toHaveLength(1);
    const joined = await name(again.after, [2, 1], 'Whole boundary', 'in');
    expect(joined.mesh.boundaries).toEqual(['in']);
    expect(joined.after).toMatchObject({ outputs: { q: { over: 'in' } } });
    expect(Object.keys(joined.after.physics.boundaries)).toEqual(['in']);
  });
});

describe('parts of an outline', () => {
  const body = (more) => ({
    geometry: {
      kind: 'outline',
      curves: [
        {
          name: 'skin',
          line: [
            [0, 1],
            [2, 1],
            [2, 2],
            [0, 2],
          ],
          closed: true,
        },
      ],
      regions: [{ name: 'metal', at: [1, 1.5] }],
      ...more,
    },
    mesh: { size: 0.7 },
    physics: heat({ skin: 'insulated' }),
  });

  it.each([
    [{}, [0, 1.5]],
    [{ extrude: { length: 1 } }, [0, 1.5, 0.5]],
    [{ revolve: { angle: 90 } }, [0, 1, 1]],
  ])('one stretch of a polyline, with %j', async (more, point) => {
    const { after, mesh } = await name(body(more), point, 'This stretch', 'base');
    expect(flat(mesh, 'base', 0, 0)).toBe(true);
    expect(after.physics.boundaries.base).toBe('insulated');
  });

  it('an end face, and a curve that joins one', async () => {
    const start = body({ extrude: { length: 1 } });
    expect(flat((await name(start, [1, 1.5, 1], 'This face', 'lid')).mesh, 'lid', 2, 1)).toBe(true);
    expect((await name(start, [1, 1, 0.5], 'This curve', 'front')).mesh.boundaries).toEqual([
      'front',
      'back',
    ]);
  });
});

describe('a drawing', () => {
  const part = (entities) =>
    drawingCase(
      [box(0, 0, 10, 5), ...entities],
      {},
      { mesh: { size: 2 }, physics: heat({ 0: 'insulated' }) },
    );

  it('has its edges and loops named, with no entry left that names nothing', async () => {
    const first = await name(part([circle([5, 2.5], 1)]), [0, 2], 'This edge', 'base');
    expect(flat(first.mesh, 'base', 0, 0)).toBe(true);
    const { after, mesh } = await name(first.after, [5, 0], 'This loop', 'rim');
    expect(after.geometry.names).toMatchObject([{ name: 'rim', take: 'loop' }]);
    expect(mesh.boundaries.toSorted()).toEqual(['0', 'rim']);
  });

  it('becomes an outline of the same area', () => {
    const ellipse = entity('ELLIPSE', [
      ...at(10, [5, 2.5]),
      ...at(11, [3, 0]),
      [40, 0.5],
      [41, 0],
      [42, 2 * Math.PI],
    ]);
    const { files: _, ...settings } = part([ellipse]);
    const mesh = meshOf({ ...settings, geometry: drawingAsOutline(part([ellipse])) });
    expect(checkedVolume(mesh)).toBeCloseTo(50 - 4.5 * Math.PI, 2);
  });
});
