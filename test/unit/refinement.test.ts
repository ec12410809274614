import { describe, expect, test } from 'vitest';
import { meshAirfoil } from '../../solver/mesh/airfoil-mesh.ts';
import { Locator } from '../../solver/mesh/locate.ts';
import { elementCount } from '../../solver/mesh/mesh.ts';
import { meshOutline } from '../../solver/mesh/mesher.ts';
import { refineElements } from '../../solver/mesh/refinement.ts';
import {
  airfoil,
  anglesOf,
  boundaryMiss,
  expectConforming,
  expectValid,
  triangles,
  turbulent,
} from './meshes.ts';
import { apart, areaOf, box, circle, largest, least, mapPoint, nodeAt, outlineOf } from './outlines.ts';

const plate = outlineOf(
  [box, circle('hole', [0.5, 0.5], 0.2), circle('insert', [1.5, 0.5], 0.3)],
  [0.1, 0.1],
  [1.5, 0.5],
);
const plateMesh = meshOutline(plate, { size: 0.2 });
const section = airfoil({ camber: 0.04, gap: 0.002, radius: 2 });
const sectionMesh = meshAirfoil(section, { refine: 0.4 }, turbulent);

const elementAt = (mesh, point) => new Locator(mesh).locate(point).element;
const centreOf = (mesh, element) => mapPoint(mesh, element, [1 / 3, 1 / 3]);

describe.each([
  ['a plate with an inner border', plate, plateMesh, [1.5, 0.8001], 1e-4],
  ['stretched layers', section, sectionMesh, section.pieces[0].point(0.3), 2e-3],
])('%s', (_, outline, mesh, focus, strayed) => {
  test('is unchanged with nothing marked, and four times as many with all', () => {
    expect(new Set(triangles(refineElements(mesh, [])).map(String))).toEqual(
      new Set(triangles(mesh).map(String)),
    );
    const all = refineElements(mesh, mesh.elementRegion.keys());
    expect([elementCount(all), all.facets.length]).toEqual([4 * elementCount(mesh), 2 * mesh.facets.length]);
  });

  test('stays valid and keeps its domain and angles, refined again and again', () => {
    const angles = triangles(mesh).flatMap(anglesOf);
    let refined = mesh;
    for (let level = 0; level < 6; level++) {
      const scattered = [...refined.elementRegion.keys()].filter((element) => element % 211 === 17 * level);
      refined = refineElements(refined, [elementAt(refined, focus), ...scattered]);
    }
    expectValid(refined);
    expectConforming(refined, 1);
    for (const region of mesh.regions.keys())
      expect(areaOf(refined, region)).toBeCloseTo(areaOf(mesh, region), 10);
    const after = triangles(refined).flatMap(anglesOf);
    expect(least(after)).toBeGreaterThan(least(angles) / 2);
    expect(largest(after)).toBeLessThan(Math.max(140, largest(angles) + 1));
    expect(boundaryMiss(refined, { pieces: outline.curves })).toBeLessThan(strayed);
    const names = ({ facetCurve, facetBoundary }) =>
      new Set(Array.from(facetCurve, (curve, i) => `${curve} ${facetBoundary[i]}`));
    expect(names(refined)).toEqual(names(mesh));
  });

  test('splits a marked element at its middle nodes, and leaves most others', () => {
    const parent = elementAt(mesh, focus);
    const refined = refineElements(mesh, [parent]);
    const child = triangles(refined)[elementAt(refined, centreOf(mesh, parent))];
    const middles = [3, 4, 5].map((local) => nodeAt(mesh.nodes, mesh.elements[6 * parent + local]));
    expect(middles.map((middle) => least(child.map((corner) => apart(corner, middle))))).toEqual([0, 0, 0]);
    expect(elementCount(refined)).toBeLessThan(1.15 * elementCount(mesh));
  });
});

test('an element that does not exist cannot be marked', () => {
  expect(() => refineElements(plateMesh, [elementCount(plateMesh)])).toThrow(RangeError);
});
