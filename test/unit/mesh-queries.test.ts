import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { crosses } from '../../solver/mesh/crossing.ts';
import { Locator } from '../../solver/mesh/locate.ts';
import { elementCount } from '../../solver/mesh/mesh.ts';
import { meshOutline } from '../../solver/mesh/mesher.ts';
import { distortion } from '../../solver/mesh/quality.ts';
import { apart, box, circle, mapPoint, nodeAt, outlineOf } from './outlines.ts';

const curves = [box, circle('hole', [0.6, 0.5], 0.3), circle('moon', [4, 0], 1)];
const mesh = meshOutline(outlineOf(curves, [0.1, 0.1], [4, 0]), { size: 0.3, sizeOn: { hole: 0.03 } });

const mapped = (map) => mesh.nodes.map((_, i) => map(...nodeAt(mesh.nodes, i >> 1))[i & 1]);

describe('distortion', () => {
  test('is 1 under a similarity', () => {
    expect(
      distortion(
        mesh,
        mapped((x, y) => [3 * x - 4 * y + 7, 4 * x + 3 * y]),
      ),
    ).toBeCloseTo(1, 10);
  });

  test('is the mean ratio under a stretch', () => {
    expect(
      distortion(
        mesh,
        mapped((x, y) => [3 * x, y]),
      ),
    ).toBeCloseTo(0.6, 10);
  });

  test('is not positive for a mirror image or a lost node', () => {
    expect(
      distortion(
        mesh,
        mapped((x, y) => [-x, y]),
      ),
    ).toBeLessThan(0);
    expect(distortion(mesh, mesh.nodes.with(5, NaN))).toBeLessThanOrEqual(0);
  });

  test('changes sign as a middle node passes the quarter point', () => {
    const single = {
      ...mesh,
      nodes: Float64Array.of(0, 0, 1, 0, 0, 1, 0.5, 0, 0.5, 0.5, 0, 0.5),
      elements: Int32Array.of(0, 1, 2, 3, 4, 5),
      elementRegion: Int32Array.of(0),
    };
    // The least Jacobian is 0.04, and the centre is sheared by 4/3 of the shift.
    expect(distortion(single, single.nodes.with(6, 0.26))).toBeCloseTo((2 * 0.04) / (2 + 0.32 ** 2), 12);
    expect(distortion(single, single.nodes.with(6, 0.24))).toBeLessThan(0);
  });
});

describe('Locator', () => {
  test.each([
    ['its own nodes', mesh.nodes],
    [
      'nodes that bend every element',
      mapped((x, y) => [x + 0.2 * Math.sin(3 * y), y + 0.1 * Math.sin(3 * x)]),
    ],
  ])('inverts the element map with %s', (_, nodes) => {
    const locator = new Locator(mesh, nodes);
    const fraction = fc.integer({ min: 1, max: 999 }).map((value) => value / 1000);
    const property = fc.property(fc.nat(elementCount(mesh) - 1), fraction, fraction, (element, xi, rest) => {
      const reference = [xi, rest * (1 - xi)];
      expect(locator.locate(mapPoint(mesh, element, reference, nodes))).toEqual({
        element,
        reference: reference.map((value) => expect.closeTo(value, 10)),
        distance: 0,
      });
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });

  test.each([
    [
      [-1, 0.33],
      [0, 0.33],
    ],
    [
      [-3, 5],
      [0, 1],
    ],
    [
      [0.66, 0.58],
      [0.78, 0.74],
    ],
    [
      [4, 3],
      [4, 1],
    ],
  ])('finds the mesh point nearest to %j', (point, expected) => {
    const { element, reference, distance } = new Locator(mesh).locate(point);
    expect(distance).toBeCloseTo(apart(point, expected), 4);
    expect(apart(mapPoint(mesh, element, reference), expected)).toBeLessThan(2e-3);
  });
});

test('crosses sees one body moved over another, though no element changes', () => {
  const shifted = (shift) => mapped((x, y) => [x > 2.5 ? x - shift : x, y]);
  expect(crosses(mesh, shifted(0.9))).toBe(false);
  expect(crosses(mesh, shifted(1.1))).toBe(true);
  expect(
    crosses(
      mesh,
      mapped((x, y) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]),
    ),
  ).toBe(false);
});
