import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { NONE } from '../../solver/geometry/outline.ts';
import { triangulateBoundary } from '../../solver/mesh/constrained.ts';
import { elementCount } from '../../solver/mesh/mesh.ts';
import { meshOutline } from '../../solver/mesh/mesher.ts';
import { anglesOf, expectValid, freeEdges, sidesOf, triangles } from './meshes.ts';
import {
  apart,
  arc,
  areaOf,
  box,
  circle,
  elementsOf,
  largest,
  least,
  line,
  mean,
  nodeAt,
  outlineOf,
  polygon,
  refusal,
} from './outlines.ts';

const plate = outlineOf(
  [
    box,
    circle('hole', [0.6, 0.5], 0.2),
    {
      line: [
        [1.5, 0],
        [1.5, 1],
      ],
    },
  ],
  [0.1, 0.1],
  [1.8, 0.5],
);

const smallestAngles = (mesh) => triangles(mesh).map((corners) => least(anglesOf(corners)));

const edgesNear = (mesh, point, reach) =>
  triangles(mesh)
    .filter((corners) => corners.some((corner) => apart(corner, point) <= reach))
    .flatMap(sidesOf);

describe('a plate with a hole and two regions', () => {
  const mesh = meshOutline(plate, { size: 0.05 });

  test('is covered by valid, well-shaped elements of the size asked', () => {
    expectValid(mesh);
    expect(areaOf(mesh, 0)).toBeCloseTo(1.5 - 0.04 * Math.PI, 5);
    expect(areaOf(mesh, 1)).toBeCloseTo(0.5, 12);
    expect(mesh.nodes.length / 2 - mesh.vertexCount).toBe(mesh.vertexCount + elementCount(mesh));
    expect(least(smallestAngles(mesh))).toBeGreaterThan(30);
    expect(mean(smallestAngles(mesh))).toBeGreaterThan(50);
    expect(mean(triangles(mesh).flatMap(sidesOf)) / 0.05).toBeCloseTo(1, 1);
  });

  test('has every facet node on its curve, at its fraction', () => {
    const misses = Array.from(mesh.facets, (node, slot) => {
      const curve = plate.curves[mesh.facetCurve[Math.floor(slot / 3)]];
      return apart(nodeAt(mesh.nodes, node), curve.point(mesh.facetParameter[slot]));
    });
    expect(largest(misses)).toBeLessThan(1e-14);
    expect([...mesh.facetBoundary]).toEqual(Array.from(mesh.facetCurve, (curve) => [0, 1, -1][curve]));
  });

  test('has no triangle with all its vertices on the outer boundary', () => {
    const outer = new Set(freeEdges(mesh).flat());
    expect(elementsOf(mesh).filter((nodes) => nodes.slice(0, 3).every((node) => outer.has(node)))).toEqual(
      [],
    );
  });

  test('keeps consecutive elements close together', () => {
    const firsts = triangles(mesh).map(([corner]) => corner);
    expect(mean(firsts.slice(1).map((corner, i) => apart(corner, firsts[i])))).toBeLessThan(0.075);
  });

  test('is the same every time', () => expect(meshOutline(plate, { size: 0.05 })).toEqual(mesh));
});

describe('sizes', () => {
  test('the area of a disc converges at fourth order', () => {
    const disc = outlineOf([circle('rim', [0, 0], 1)], [0, 0]);
    const [coarse, fine] = [1, 2].map(
      (refine) => Math.PI - areaOf(meshOutline(disc, { size: Math.PI / 16, refine })),
    );
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 1);
  });

  test('refine = 2 gives about four times the elements', () => {
    for (const settings of [{}, { size: 1, sizeOn: { hole: 0.02 } }, { elements: 700 }]) {
      const [coarse, fine] = [1, 2].map((refine) =>
        elementCount(meshOutline(plate, { ...settings, refine })),
      );
      expect(Math.abs(fine / coarse - 4)).toBeLessThan(0.5);
    }
  });

  test.each([150, 1000, 25_000])('%i elements are met within 10%%', (elements) => {
    expect(Math.abs(elementCount(meshOutline(plate, { elements })) / elements - 1)).toBeLessThan(0.1);
  });

  test('the size grows by 0.2 per unit distance, over four orders of magnitude', () => {
    const ring = outlineOf([circle('body', [0, 0], 1), circle('far', [0, 0], 5000)], [0, 10]);
    const mesh = meshOutline(ring, { size: 1000, sizeOn: { body: 0.05 } });
    const ratios = triangles(mesh).map((corners) => {
      const gap = mean(corners.map((corner) => Math.hypot(...corner))) - 1;
      return mean(sidesOf(corners)) / (0.05 + 0.2 * gap);
    });
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.1);
    expect(largest(ratios)).toBeLessThan(1.4);
    expect(least(smallestAngles(mesh))).toBeGreaterThan(30);
  });

  test('a region has its own size', () => {
    const mesh = meshOutline(plate, { size: 0.2, sizeOn: { r1: 0.025 } });
    expect(mean(edgesNear(mesh, [1.75, 0.5], 0.2)) / 0.025).toBeCloseTo(1, 1);
  });

  test('a re-entrant corner is refined, and a convex one is not', () => {
    const ell = outlineOf([polygon('a', [0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2])], [0.5, 0.5]);
    const mesh = meshOutline(ell, { size: 0.1 });
    expect(mean(edgesNear(mesh, [1, 1], 0))).toBeLessThan(0.05);
    expect(mean(edgesNear(mesh, [0, 0], 0))).toBeGreaterThan(0.07);
  });
});

describe('hard outlines', () => {
  const corner = line('a', [0, 0], [1, 0], [1, 1]);
  test.each([
    ['a narrow gap', [box, circle('a', [1, 0.3001], 0.3)], [0.1, 0.1], 2 - 0.09 * Math.PI, 28],
    ['a thin ring', [circle('a', [0, 0], 1), circle('b', [0, 0], 0.98)], [0, 0.99], 0.0396 * Math.PI, 28],
    ['a tip near a wall', [box, polygon('a', [1, 0.001], [1.1, 0.6], [0.9, 0.6])], [0.1, 0.1], 1.9401, 28],
    ['a tiny hole', [box, circle('a', [1, 0.5], 1e-7)], [0.1, 0.1], 2, 28],
    ['a wedge of one degree', [polygon('a', [0, 0], [1, 0], [1, 0.0175])], [0.9, 0.001], 0.00875, 0.9],
    ['two cusps', [corner, arc('b', [0, 0], [0.6, 0.2], [1, 1])], [0.9, 0.1], 1 - Math.PI / 4, 0],
    ['cusps that overshoot', [corner, arc('b', [0, 0], [0.7072, 0.2928], [1, 1])], [0.9, 0.1], 0.2144, 0],
    ['a circle on a wall', [box, circle('a', [0.7, 0.3], 0.3)], [1.5, 0.5], 2 - 0.09 * Math.PI, 0],
    ['a crescent', [circle('a', [0, 0], 1), circle('b', [0.18, 0.24], 0.7)], [-0.9, 0], 0.51 * Math.PI, 0],
  ])('%s', (_, curves, inside, area, angle) => {
    const outline = outlineOf(curves, inside);
    const mesh = meshOutline(outline, { size: 10 });
    expectValid(mesh);
    expectValid(meshOutline(outline, { size: 10, refine: 0.25 }));
    expect(areaOf(mesh) / area).toBeCloseTo(1, 3);
    expect(least(smallestAngles(mesh))).toBeGreaterThan(angle);
    expect(elementCount(mesh)).toBeLessThan(8000);
  });

  test('any curves give a valid mesh or an error with coordinates', () => {
    const coordinate = fc.integer({ min: 0, max: 8 }).map((value) => value / 8);
    const point = fc.tuple(coordinate, coordinate);
    const border = fc.tuple(
      fc.constantFrom('line', 'arc', 'bezier', 'spline'),
      coordinate,
      point,
      coordinate,
    );
    let meshed = 0;
    const property = fc.property(
      border,
      point,
      coordinate,
      fc.constantFrom(1e-6, 1, 1e6),
      ([kind, low, via, high], centre, radius, scale) => {
        const place = ([x, y]) => [(x + 100) * scale, y * scale];
        const curves = [
          polygon('a', ...box.line.map(place)),
          { name: 'b', [kind]: [[low, 0], via, [high, 1]].map(place) },
          circle('c', place([1 + centre[0] / 2, centre[1]]), (scale * (radius + 0.125)) / 4),
        ];
        try {
          expectValid(meshOutline(outlineOf(curves, place([1.99, 0.01])), { size: scale }));
          meshed++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).toMatch(/\(\S+, \S+\)/);
        }
      },
    );
    fc.assert(property, { seed: 2, numRuns: 80 });
    expect(meshed).toBeGreaterThan(15);
  });
});

describe('slivers', () => {
  const frame = (place) =>
    polygon(
      'a',
      ...[
        [0, 0],
        [6, 0],
        [6, 3],
        [0, 3],
      ].map(place),
    );
  const notched = (place, ...points) => [polygon('a', ...[[0, 0], ...points, [6, 3], [0, 3]].map(place))];
  /** Each has a feature of the size `e` near x = `a`, and gives the area that it takes from the frame. */
  const kinds = {
    step: (place, a, e) => [notched(place, [a, 0], [a, e], [6, e]), (6 - a) * e],
    'short line': (place, a, e) => [notched(place, [a, 0], [a + e, 0], [6, 0]), 0],
    slit: (place, a, e) => [notched(place, [a, 0], [a + e / 2, 2], [a + e, 0], [6, 0]), e],
    'thin hole': (place, a, e) => [
      [
        frame(place),
        polygon(
          'b',
          ...[
            [a, 1],
            [a + 0.9, 1.5],
            [a + 0.9, 1.5 + e],
          ].map(place),
        ),
      ],
      0.45 * e,
    ],
    'hole by a wall': (place, a, e) => [[frame(place), circle('b', place([a, 0.5 + e]), 0.5)], Math.PI / 4],
    'short arc': (place, a, e) => [
      [
        line(
          'a',
          ...[
            [a, 0],
            [0, 0],
            [0, 3],
            [6, 3],
            [6, 0],
            [a + e, 0],
          ].map(place),
        ),
        arc(
          'b',
          ...[
            [a, 0],
            [a + e / 2, e / 2],
            [a + e, 0],
          ].map(place),
        ),
      ],
      (Math.PI * e * e) / 8,
    ],
  };

  test.each([4e-3, 4e-5, 4e-7])('a step of %d meshes', (height) => {
    const [curves, taken] = kinds.step((point) => point, 2, height);
    const mesh = meshOutline(outlineOf(curves, [0.2, 2.8]), { size: 1 });
    expectValid(mesh);
    expect(areaOf(mesh)).toBeCloseTo(18 - taken, 10);
  });

  test('mesh at any angle and place', () => {
    const property = fc.property(
      fc.constantFrom(...Object.keys(kinds)),
      fc.integer({ min: 100, max: 500 }),
      fc.integer({ min: 10, max: 40 }),
      fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 359 })),
      fc.constantFrom(0, 100),
      fc.constantFrom(1, 0.25),
      (kind, at, decibels, degrees, offset, refine) => {
        const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
        const place = ([x, y]) => [offset + x * cos - y * sin, x * sin + y * cos];
        const [curves, taken] = kinds[kind](place, at / 100, 10 ** (-decibels / 10));
        const mesh = meshOutline(outlineOf(curves, place([0.2, 2.8])), { size: 1, refine });
        expectValid(mesh);
        expect(areaOf(mesh)).toBeCloseTo(18 - taken, 2);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 30, unbiased: true });
  });

  test('an edge is recovered through any crowd of vertices', () => {
    const height = fc.integer({ min: 1, max: 1000 });
    const property = fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 999 }), height, fc.integer({ min: 0, max: 9 })), {
        minLength: 2,
        maxLength: 40,
        size: 'max',
      }),
      fc.constantFrom(0, 0.7, -1),
      (points, slope) => {
        const others = points.map(([x, y, decades]) => [x, (-1) ** y * y * 10 ** -decades]);
        const vertices = [[0, 0], [1000, 0], ...others].flatMap(([x, y]) => [x, y + slope * x, 1]);
        const edges = [{ piece: { left: NONE, right: NONE }, start: 0, end: 1 }];
        expect(triangulateBoundary({ vertices, edges }, 0).tangled).toEqual([]);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe('refusals', () => {
  test.each([
    [{ size: 1e-9 }, ['size'], /at least 0.0016/],
    [{ sizeOn: { hole: 1e-9 } }, ['sizeOn', 'hole'], /at least/],
    [{ size: 5, refine: 1000 }, ['refine'], /at most/],
    [{ elements: 1e8 }, ['elements'], /2,000,000/],
    [{ sizeOn: { hoel: 1 } }, ['sizeOn', 'hoel'], /Did you mean "hole"/],
    [{ sizeOn: { constructor: 1 } }, ['sizeOn', 'constructor'], /There is no/],
  ])('%j', (settings, path, message) => {
    const error = refusal(() => meshOutline(plate, settings));
    expect(error.message).toMatch(message);
    expect(error.path).toEqual(['mesh', ...path]);
  });

  test('a gap too narrow to fill, however coarse the mesh', () => {
    const film = outlineOf([polygon('a', [0, 0], [1, 0], [1, 2e-8], [0, 2e-8])], [0.5, 1e-8]);
    expect(refusal(() => meshOutline(film, { elements: 100 })).message).toMatch(/only 2e-8 wide at/);
  });
});
