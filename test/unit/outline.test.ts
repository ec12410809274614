import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildCurve } from '../../solver/geometry/curve.ts';
import { buildOutline, NONE } from '../../solver/geometry/outline.ts';
import { apart, arc, box, circle, line, outlineOf, polygon, refusal } from './outlines.ts';

describe('curves', () => {
  test('a Bézier parabola is measured by its arc length', () => {
    const curve = buildCurve(
      {
        bezier: [
          [0, 0],
          [0.5, 0],
          [1, 1],
        ],
      },
      0,
    );
    const lengthTo = (x) => (x * Math.hypot(1, 2 * x)) / 2 + Math.asinh(2 * x) / 4;
    expect(curve.length).toBeCloseTo(lengthTo(1), 13);
    for (const x of [0, 0.123, 0.5, 0.97, 1]) {
      const s = lengthTo(x) / lengthTo(1);
      expect(apart(curve.point(s), [x, x * x])).toBeLessThan(1e-12);
      expect(curve.tangent(s)[1] / curve.tangent(s)[0]).toBeCloseTo(2 * x, 11);
    }
  });

  test('repeated control points leave the length and the end tangents right', () => {
    const curve = buildCurve(
      {
        bezier: [
          [0, 0],
          [0, 0],
          [1 / 3, 0],
          [1, 1],
        ],
      },
      0,
    );
    expect(curve.length).toBeCloseTo((13 ** 1.5 - 8) / 27, 12);
    expect(apart(curve.tangent(0), [1, 0])).toBeLessThan(1e-9);
  });

  test('an arc runs from its start through its middle point, the long way if need be', () => {
    const curve = buildCurve(
      {
        arc: [
          [1, 0],
          [0, -1],
          [0, 1],
        ],
      },
      0,
    );
    expect(curve.length).toBeCloseTo(1.5 * Math.PI, 13);
    expect(apart(curve.point(2 / 3), [-1, 0])).toBeLessThan(1e-14);
    expect(apart(curve.tangent(0), [0, -1])).toBeLessThan(1e-14);
  });

  test('an open spline is natural', () => {
    // Equal chords make x linear, and y = (3 x - x^3) / 2 up to the apex.
    const [x, y] = buildCurve(
      {
        spline: [
          [0, 0],
          [1, 1],
          [2, 0],
        ],
      },
      0,
    ).point(0.2);
    expect(y).toBeCloseTo((3 * x - x ** 3) / 2, 13);
  });

  test('a closed spline is periodic', () => {
    const curve = buildCurve(
      {
        spline: [
          [1, 0],
          [0, 1],
          [-1, 0],
          [0, -1],
        ],
        closed: true,
      },
      0,
    );
    expect(apart(curve.point(1 / 8), [11 / 16, 11 / 16])).toBeLessThan(1e-12);
    expect(apart(curve.tangent(0), [0, 1])).toBeLessThan(1e-12);
  });
});

describe('joining', () => {
  test('order, direction, units and position do not matter', () => {
    const drawn = [
      ['line', [0, 0], [2, 0], [2, 1]],
      ['arc', [2, 1], [1, 2], [0, 1]],
      ['bezier', [0, 1], [0.3, 0.5], [0, 0]],
      ['line', [1.6, 0], [1.6, 1.8]],
    ];
    const flips = fc.array(fc.boolean(), { minLength: 4, maxLength: 4 });
    const order = fc.shuffledSubarray(drawn, { minLength: 4 });
    const property = fc.property(
      order,
      flips,
      fc.integer({ min: -6, max: 6 }),
      fc.nat(10_000),
      (curves, flip, power, offset) => {
        const place = (point) => point.map((value) => (value + offset) * 10 ** power);
        const outline = outlineOf(
          curves.map(([kind, ...points], i) => ({
            name: kind,
            [kind]: (flip[i] ? points.toReversed() : points).map(place),
          })),
          place([1, 1]),
          place([1.8, 1]),
        );
        const area = outline.loops.reduce((sum, loop) => sum + Math.max(0, loop.area), 0);
        expect(outline.pieces).toHaveLength(7);
        expect(area / 100 ** power).toBeCloseTo(1.9 + Math.PI / 2, 5);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('an end typed to four digits meets a circle', () => {
    const outline = outlineOf(
      [
        circle('rim', [0, 0], 1),
        {
          line: [
            [-1, 0],
            [0, 0],
            [0.7071, 0.7071],
          ],
        },
      ],
      [0, 0.5],
      [0, -0.5],
    );
    expect(outline.pieces.filter(({ curve }) => curve === 0).map(({ to }) => to)).toEqual(
      [1 / 8, 1 / 2, 1].map((s) => expect.closeTo(s, 9)),
    );
  });

  test('a very thin layer is not taken for a gap to close', () => {
    const layer = [line('a', [0, 0], [1, 0]), line('a', [0, 1e-6], [1, 1e-6])];
    const ends = [line('b', [0, 0], [0, 1e-6]), line('b', [1, 0], [1, 1e-6])];
    expect(outlineOf([...layer, ...ends], [0.5, 5e-7]).loops.map(({ area }) => Math.abs(area))).toEqual([
      expect.closeTo(1e-6, 15),
      expect.closeTo(1e-6, 15),
    ]);
  });

  test('holes, islands and separate bodies get the regions their points give', () => {
    const rings = [0.4, 0.3, 0.2, 0.1].map((radius, i) => circle(`ring${i}`, [1, 0.5], radius));
    const outline = outlineOf(
      [box, ...rings, circle('moon', [4, 0], 1)],
      [0.1, 0.1],
      [1, 0.85],
      [1, 0.5],
      [4, 0],
    );
    expect(outline.boundaries).toEqual(['wall', 'ring0', 'ring1', 'ring3', 'moon']);
    expect(outline.pieces.slice(4).map(({ left, right }) => [left, right])).toEqual([
      [1, 0],
      [NONE, 1],
      [2, NONE],
      [3, NONE],
    ]);
  });

  test('a point between an arc and its chords is on the right side of the arc', () => {
    const near = (radius) => [radius * Math.cos(0.04), radius * Math.sin(0.04)];
    expect(outlineOf([circle('rim', [0, 0], 1)], near(1 - 1e-6)).regions).toEqual(['r0']);
    expect(refusal(() => outlineOf([circle('rim', [0, 0], 1)], near(1 + 1e-6))).message).toContain('outside');
  });
});

describe('errors', () => {
  test.each([
    [
      'a gap',
      [line('a', [0, 0], [2, 0], [2, 1], [0, 1], [0, 0.001])],
      0,
      /gap.*\(0, 0\).*\(0, 0.001\), 0.001 away/,
    ],
    ['a stub', [box, line('a', [1, 0], [1, 0.5])], 1, /gap.*\(1, 0.5\)/],
    ['a crossing', [box, circle('a', [2, 0.5], 0.25)], 1, /crosses curves\[0\] at \(2, 0.[27]5\)/],
    ['a crossing between chords', [box, circle('a', [1, 0.29999], 0.3)], 1, /crosses/],
    ['a figure of eight', [polygon('a', [0, 0], [2, 1], [2, 0], [0, 1])], 0, /crosses itself at \(1, 0.5\)/],
    [
      'a loop',
      [
        {
          name: 'a',
          bezier: [
            [0, 0],
            [3, 2],
            [-1, 2],
            [2, 0],
          ],
        },
        line('a', [0, 0], [2, 0]),
      ],
      0,
      /crosses itself at \(1, /,
    ],
    ['an overlap', [box, line('a', [0.5, 0], [1.5, 0])], 1, /runs along curves\[0\] at \(1, 0\)/],
    [
      'a duplicate',
      [box, circle('a', [1, 0.5], 0.2), circle('b', [1, 0.5], 0.2)],
      2,
      /runs along curves\[1\]/,
    ],
    ['a flat arc', [box, arc('a', [0, 0], [1, 0.5], [2, 1])], 1, /\(1, 0.5\).*one line/],
    ['no length', [box, line('a', [1, 1], [1, 1])], 1, /no length.*\(1, 1\)/],
    ['a closed pair', [polygon('a', [0, 0], [1, 1])], 0, /encloses nothing/],
    ['an overflow', [polygon('a', [0, 0], [1e308, 0], [0, 1e308])], 0, /too long/],
    ['no name', [box, circle(undefined, [1, 0.5], 0.25)], 1, /no name.*\(0.75, 0.5\)/],
  ])('%s', (_, curves, index, message) => {
    const error = refusal(() => outlineOf(curves, [0.1, 0.5]));
    expect(error.message).toMatch(message);
    expect(error.path).toEqual(['geometry', 'curves', index]);
  });

  test.each([
    ['b', [3, 0.5], 'at', /\(3, 0.5\).*outside/],
    ['b', [2, 0.5], 'at', /\(2, 0.5\).*on a curve/],
    ['b', [1.5, 0.5], 'at', /\(1.5, 0.5\).*same area as region "a"/],
    ['wall', [1.5, 0.5], 'name', /both the region.*and a boundary/],
  ])('region %s at %j', (name, at, key, message) => {
    const regions = [
      { name: 'a', at: [1, 0.5] },
      { name, at },
    ];
    const error = refusal(() => buildOutline({ curves: [box], regions }));
    expect(error.message).toMatch(message);
    expect(error.path).toEqual(['geometry', 'regions', 1, key]);
  });

  test('a curve below the axis', () => {
    const geometry = {
      axisymmetric: true,
      curves: [circle('a', [0, 0.9], 1)],
      regions: [{ name: 'b', at: [0, 1] }],
    };
    expect(refusal(() => buildOutline(geometry)).message).toMatch(/below the axis at \(.*, -0\./);
  });
});
